//! JSON.

use crate::typed::json::unquote;
use serde_json::Value;

peg::parser! {
    pub grammar by_peg() for [u8] {
        pub rule json(source: &str) -> Value = _ whole:value(source) { whole }
        rule value(source: &str) -> Value = found:(
            text:string(source) { Value::String(text) }
            / [b'{'] _ members:member(source) ** ([b','] _) [b'}'] { Value::Object(members.into_iter().collect()) }
            / [b'['] _ items:value(source) ** ([b','] _) [b']'] { Value::Array(items) }
            / start:position!() numeral() end:position!() {? source[start..end].parse().map(Value::Number).or(Err("a number")) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }
        ) _ { found }
        rule member(source: &str) -> (String, Value) = name:string(source) _ [b':'] _ found:value(source) { (name, found) }
        rule string(source: &str) -> String
            = start:position!() [b'"'] ([^ b'"' | b'\\' | 0..=0x1f] / escape())* [b'"'] end:position!() {? unquote(&source[start..end]) }
        rule escape() = [b'\\'] ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / [b'u'] [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>)
        rule numeral() = [b'-']? ([b'0'] / [b'1'..=b'9'] [b'0'..=b'9']*) ([b'.'] [b'0'..=b'9']+)? ([b'e' | b'E'] [b'+' | b'-']? [b'0'..=b'9']+)?
        rule _ = [b' ' | b'\t' | b'\n' | b'\r']*
    }
}

/// It dispatches on the first byte, as winnow's own fast example does.
pub mod by_winnow {
    use super::{Value, unquote};
    use winnow::ascii::{digit0, digit1, multispace0};
    use winnow::combinator::{alt, delimited, opt, repeat, separated, separated_pair};
    use winnow::error::EmptyError;
    use winnow::stream::AsChar;
    use winnow::token::{one_of, take_while};
    use winnow::{LocatingSlice, Parser, Stateful};

    /// The bytes, and beside them the text, so that a string needs no check of its UTF-8.
    type Input<'a> = Stateful<LocatingSlice<&'a [u8]>, &'a str>;
    type Outcome<T> = Result<T, EmptyError>;

    pub fn json(text: &str) -> Option<Value> {
        value.parse(Stateful { input: LocatingSlice::new(text.as_bytes()), state: text }).ok()
    }

    fn value(input: &mut Input<'_>) -> Outcome<Value> {
        multispace0(input)?;
        let found = match input.first() {
            Some(b'"') => Value::String(string(input)?),
            Some(b'{') => {
                let member =
                    separated_pair(delimited(multispace0, string, multispace0), b':', value);
                let members: Vec<_> =
                    delimited(b'{', separated(0.., member, b','), (multispace0, b'}'))
                        .parse_next(input)?;
                Value::Object(members.into_iter().collect())
            }
            Some(b'[') => Value::Array(
                delimited(b'[', separated(0.., value, b','), (multispace0, b']'))
                    .parse_next(input)?,
            ),
            Some(b't') => b"true".map(|_| Value::Bool(true)).parse_next(input)?,
            Some(b'f') => b"false".map(|_| Value::Bool(false)).parse_next(input)?,
            Some(b'n') => b"null".map(|_| Value::Null).parse_next(input)?,
            _ => number(input)?,
        };
        multispace0(input).map(|_| found)
    }

    fn string(input: &mut Input<'_>) -> Outcome<String> {
        let plain = || take_while(0.., |byte| !matches!(byte, b'"' | b'\\' | 0..=0x1f));
        let escape = (
            b'\\',
            alt((one_of(b"\"\\/bfnrt").void(), (b'u', take_while(4, AsChar::is_hex_digit)).void())),
        );
        let rest = repeat::<_, _, (), _, _>(0.., (escape, plain()));
        let span = (b'"', plain(), rest, b'"').span().parse_next(input)?;
        unquote(&input.state[span]).or(Err(EmptyError))
    }

    fn number(input: &mut Input<'_>) -> Outcome<Value> {
        let whole = alt((b'0'.void(), (one_of(b'1'..=b'9'), digit0).void()));
        let exponent = (one_of(b"eE"), opt(one_of(b"+-")), digit1);
        let span =
            (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent)).span().parse_next(input)?;
        str::parse(&input.state[span]).map(Value::Number).or(Err(EmptyError))
    }
}
