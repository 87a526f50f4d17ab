//! Arithmetic and JSON, each bent to suit peg, pest and LALRPOP.

use crate::race::Race;
use pest::Parser;

peg::parser! {
    grammar bytes() for [u8] {
        pub rule sum() = product() ([b'+'] product())*
        rule product() = factor() ([b'*'] factor())*
        rule factor() = digit()+ / [b'('] sum() [b')']
        rule digit() = [b'0'..=b'9']

        pub rule json() = _ value() _
        rule value() = string() / object() / array() / number() / "true" / "false" / "null"
        rule object() = [b'{'] _ (member() ([b','] _ member())*)? [b'}']
        rule member() = string() _ [b':'] _ value() _
        rule array() = [b'['] _ (value() _ ([b','] _ value() _)*)? [b']']
        rule string() = [b'"'] ([^ b'"' | b'\\' | 0..=0x1f] / escape())* [b'"']
        rule escape() = [b'\\'] ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / [b'u'] hex()*<4>)
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']
        rule number() = [b'-']? ([b'0'] / [b'1'..=b'9'] digit()*) ([b'.'] digit()+)? ([b'e' | b'E'] [b'+' | b'-']? digit()+)?
        rule _ = [b' ' | b'\t' | b'\n' | b'\r']*
    }
}

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
arith   = @{ SOI ~ sum ~ EOI }
sum     = _{ product ~ ("+" ~ product)* }
product = _{ factor ~ ("*" ~ factor)* }
factor  = _{ ASCII_DIGIT+ | "(" ~ sum ~ ")" }

json   = @{ SOI ~ space ~ value ~ space ~ EOI }
value  = _{ string | object | array | number | "true" | "false" | "null" }
object = _{ "{" ~ space ~ (member ~ ("," ~ space ~ member)*)? ~ "}" }
member = _{ string ~ space ~ ":" ~ space ~ value ~ space }
array  = _{ "[" ~ space ~ (value ~ space ~ ("," ~ space ~ value ~ space)*)? ~ "]" }
string = _{ "\"" ~ ('\u{5d}'..'\u{10ffff}' | '\u{23}'..'\u{5b}' | ' '..'!' | escape)* ~ "\"" }
escape = _{ "\\" ~ ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4}) }
number = _{ "-"? ~ ("0" | ASCII_NONZERO_DIGIT ~ ASCII_DIGIT*) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
space  = _{ (" " | "\n" | "\t" | "\r")* }
"#]
struct Pest;

/// JSON with a pair for each value and member.
pub mod pairs {
    #[derive(pest_derive::Parser)]
    #[grammar_inline = r#"
    json       = _{ SOI ~ value ~ EOI }
    value      = _{ string | object | array | number | word }
    object     =  { "{" ~ (member ~ ("," ~ member)*)? ~ "}" }
    member     =  { string ~ ":" ~ value }
    array      =  { "[" ~ (value ~ ("," ~ value)*)? ~ "]" }
    word       =  { "true" | "false" | "null" }
    string     = @{ "\"" ~ ('\u{5d}'..'\u{10ffff}' | '\u{23}'..'\u{5b}' | ' '..'!' | escape)* ~ "\"" }
    escape     = _{ "\\" ~ ("\"" | "\\" | "/" | "b" | "f" | "n" | "r" | "t" | "u" ~ ASCII_HEX_DIGIT{4}) }
    number     = @{ "-"? ~ ("0" | ASCII_NONZERO_DIGIT ~ ASCII_DIGIT*) ~ ("." ~ ASCII_DIGIT+)? ~ (^"e" ~ ("+" | "-")? ~ ASCII_DIGIT+)? }
    WHITESPACE = _{ " " | "\n" | "\t" | "\r" }
    "#]
    struct Pairs;

    pub fn parse(text: &str) -> bool {
        <Pairs as pest::Parser<Rule>>::parse(Rule::json, text).is_ok()
    }
}

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    lalr,
    "/peers/lalr.rs"
);

/// The bytes of `text` as LALRPOP's tokens, with one byte standing for each class of them.
fn tokens(text: &str) -> impl Iterator<Item = char> {
    static CLASSES: [u8; 256] = {
        let (mut classes, mut byte) = ([0; 256], 0);
        while byte < 256 {
            classes[byte] = match byte as u8 {
                b'1'..=b'9' => b'1',
                b'\t' | b'\n' | b'\r' => b'\n',
                0..=0x1f => 0,
                b'c' | b'd' | b'A'..=b'D' | b'F' => b'c',
                own @ (b' ' | b'"' | b'('..=b'0' | b':' | b'E' | b'['..=b']' | b'{' | b'}') => own,
                own @ (b'a' | b'b' | b'e' | b'f' | b'l' | b'n' | b'r'..=b'u') => own,
                _ => b'x',
            };
            byte += 1;
        }
        classes
    };
    text.bytes().map(|byte| CLASSES[usize::from(byte)].into())
}

pub fn enter_arith<'a>(race: Race<'a>, inputs: &'a [String]) -> Race<'a> {
    race.with("peg", inputs, |text| bytes::sum(text.as_bytes()).is_ok())
        .with("LALRPOP", inputs, |text| lalr::SumParser::new().parse(tokens(text)).is_ok())
        .with("pest", inputs, |text| Pest::parse(Rule::arith, text).is_ok())
}

pub fn enter_json<'a>(race: Race<'a>, inputs: &'a [String]) -> Race<'a> {
    race.with("serde_json", inputs, |text| {
        serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
    })
    .with("peg", inputs, |text| bytes::json(text.as_bytes()).is_ok())
    .with("LALRPOP", inputs, |text| lalr::JsonParser::new().parse(tokens(text)).is_ok())
    .with("pest", inputs, |text| Pest::parse(Rule::json, text).is_ok())
}
