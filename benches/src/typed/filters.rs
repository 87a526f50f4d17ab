//! Conditions as in SQL's `WHERE`: tokens, keywords in any case, and precedence levels.

use super::{name, number, phrase, pick, repeated};
use fastrand::Rng;

grammar::grammar! {
    #[skip(Space)]

    Filters: Vec<Filter<'input>> -> (Filter ';')*;
    Filter: Filter<'input>
        -> #[left] l:Filter "or"i r:Filter => { Filter::Or(l.into(), r.into()) }
         | #[left] l:Filter "and"i r:Filter => { Filter::And(l.into(), r.into()) }
         | #[right] "not"i inner:Filter => { Filter::Not(inner.into()) }
         | '(' Filter ')'
         | field:Name sign:('=' | "<>" | '<' | "<=" | '>' | ">=") value:Value => { Filter::Compare(field, sign, value) }
         | field:Name "in"i '(' values:Value+ % ',' ')' => { Filter::In(field, values) }
         | field:Name "is"i not:"not"i? "null"i => { Filter::Null(field, not.is_none()) };
    Value: Value<'input> -> digits:Number => { Value::number(digits) } | text:Text => { Value::Text(text) };

    #[token] Name -> ('a'..='z' | 'A'..='Z' | '_') ('a'..='z' | 'A'..='Z' | '0'..='9' | '_')*;
    #[token] Number -> '0'..='9'+;
    #[token] Text -> '\'' ~'\'';
    Space -> ' ' | '\n';
}

#[derive(Debug, PartialEq)]
pub enum Filter<'a> {
    Or(Box<Self>, Box<Self>),
    And(Box<Self>, Box<Self>),
    Not(Box<Self>),
    Compare(&'a str, &'a str, Value<'a>),
    In(&'a str, Vec<Value<'a>>),
    Null(&'a str, bool),
}

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Number(u64),
    Text(&'a str),
}

impl Value<'_> {
    pub fn number(digits: &str) -> Self {
        Self::Number(super::arith::number(digits.as_bytes()))
    }
}

/// One filter a line, of four comparisons on average.
pub fn input(length: usize) -> String {
    repeated(length, |rng, text| *text += &(filter(rng, 2) + ";\n"))
}

fn filter(rng: &mut Rng, depth: usize) -> String {
    let mut text = operand(rng, depth);
    for _ in 0..rng.usize(..4) {
        text += pick(rng, &[" AND ", " and ", " OR "]);
        text += &operand(rng, depth);
    }
    text
}

fn operand(rng: &mut Rng, depth: usize) -> String {
    let value = |rng: &mut Rng| {
        if rng.bool() { number(rng).to_string() } else { format!("'{}'", phrase(rng)) }
    };
    match rng.u8(..10) {
        0 | 1 if depth > 0 => format!("{}({})", pick(rng, &["", "NOT "]), filter(rng, depth - 1)),
        2 => format!(
            "{} IN ({})",
            name(rng),
            Vec::from_iter((0..rng.usize(1..6)).map(|_| value(rng))).join(", ")
        ),
        3 => format!("{} IS {}NULL", name(rng), pick(rng, &["", "NOT "])),
        _ => format!(
            "{} {} {}",
            name(rng),
            pick(rng, &["=", "=", "<>", "<", "<=", ">", ">="]),
            value(rng)
        ),
    }
}
