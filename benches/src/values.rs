//! Grammars with actions, and peers that make the same values.

use serde_json::{Number, Value};

grammar::grammar! {
    pub mod arith;

    E: u64 -> l:E '+' r:T => { l.wrapping_add(r) } | T;
    T: u64 -> l:T '*' r:F => { l.wrapping_mul(r) } | F;
    F: u64 -> '(' E ')' | digits:'0'..='9'+ => { number(digits.as_bytes()) };
}

grammar::grammar! {
    pub mod sum;

    Sum: u64 -> sum:Sum ',' next:Number => { sum + next } | Number;
    Number: u64 -> digits:'0'..='9'+ => { number(digits.as_bytes()) };
}

grammar::grammar! {
    #[skip(Space)]
    pub mod json;

    Value: Value
        -> '{' members:(String ':' Value)* % ',' '}' => { Value::Object(members.into_iter().collect()) }
         | '[' items:Value* % ',' ']' => { Value::Array(items) }
         | text:String => { Value::String(text) }
         | text:Number =>? { text.parse::<Number>().map(Value::Number) }
         | "true" => { Value::Bool(true) }
         | "false" => { Value::Bool(false) }
         | "null" => { Value::Null };
    #[token] String: String -> text:('"' (!('"' | '\\' | '\0'..='\x1f') | '\\' (
        '"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' char::is_ascii_hexdigit{4}
    ))* '"') =>? { unquote(text) };
    #[token] Number -> '-'? ('0' | '1'..='9' '0'..='9'*) ('.' '0'..='9'+)? (('e' | 'E') ('+' | '-')? '0'..='9'+)?;
    Space -> ' ' | '\t' | '\n' | '\r';
}

fn number(digits: &[u8]) -> u64 {
    digits
        .iter()
        .fold(0, |value: u64, digit| value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')))
}

fn unquote(text: &str) -> Result<String, &'static str> {
    match text.contains('\\') {
        true => serde_json::from_str(text).or(Err("a whole character")),
        false => Ok(text[1..text.len() - 1].into()),
    }
}

peg::parser! {
    pub grammar by_peg() for [u8] {
        pub rule sum() -> u64 = precedence! {
            l:(@) [b'+'] r:@ { l.wrapping_add(r) }
            --
            l:(@) [b'*'] r:@ { l.wrapping_mul(r) }
            --
            digits:$(digit()+) { number(digits) }
            [b'('] inner:sum() [b')'] { inner }
        }
        rule digit() = [b'0'..=b'9']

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
        rule numeral() = [b'-']? ([b'0'] / [b'1'..=b'9'] digit()*) ([b'.'] digit()+)? ([b'e' | b'E'] [b'+' | b'-']? digit()+)?
        rule _ = [b' ' | b'\t' | b'\n' | b'\r']*
    }
}

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    lalr,
    "/values.rs"
);

#[derive(Clone, Debug)]
pub enum Token {
    Digit(u8),
    Sign(char),
}

pub fn sum_by_lalrpop(text: &str) -> Option<u64> {
    let token = |byte: u8| {
        if byte.is_ascii_digit() { Token::Digit(byte - b'0') } else { Token::Sign(byte.into()) }
    };
    lalr::SumParser::new().parse(text.bytes().map(token)).ok()
}
