//! Declarations of records with generic types: the user's own tokens, and rules with parameters.

use super::{name, number, pick, repeated};
use fastrand::Rng;

grammar::grammar! {
    #[input(Token<'input>)]

    Schema: Vec<Item<'input>> -> Item*;
    Item: Item<'input>
        -> Token::Struct [Token::Name(name)] fields:Block<Field> => { Item::Struct(name, fields) }
         | Token::Enum [Token::Name(name)] variants:Block<Name> => { Item::Enum(name, variants) };
    Block<X>: Vec<X> -> Token::Begin all:X* %% Token::Comma Token::End;
    Field: Field<'input>
        -> [Token::Name(name)] Token::Colon kind:Type default:(Token::Equals Number)? => { Field { name, kind, default } };
    Type: Type<'input>
        -> [Token::Name(name)] => { Type::Named(name) }
         | [Token::Name(name)] Token::Less arguments:Type+ % Token::Comma Token::Greater => { Type::Generic(name, arguments) }
         | inner:Type Token::Question => { Type::Optional(inner.into()) };
    Name: &'input str -> [Token::Name(name)] => { name };
    Number: u32 -> [Token::Number(number)] => { *number };
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Struct,
    Enum,
    Begin,
    End,
    Comma,
    Colon,
    Equals,
    Less,
    Greater,
    Question,
    Name(&'a str),
    Number(u32),
}

#[derive(Debug, PartialEq)]
pub enum Item<'a> {
    Struct(&'a str, Vec<Field<'a>>),
    Enum(&'a str, Vec<&'a str>),
}

#[derive(Debug, PartialEq)]
pub struct Field<'a> {
    pub name: &'a str,
    pub kind: Type<'a>,
    pub default: Option<u32>,
}

#[derive(Debug, PartialEq)]
pub enum Type<'a> {
    Named(&'a str),
    Generic(&'a str, Vec<Self>),
    Optional(Box<Self>),
}

/// Three records to each enumeration, of one to eight members. A space ends each token.
pub fn input(length: usize) -> String {
    repeated(length, |rng, text| {
        let is_record = rng.u8(..4) > 0;
        *text += &format!("{} {} {{ ", if is_record { "struct" } else { "enum" }, name(rng));
        for _ in 0..rng.usize(1..9) {
            *text += &match rng.u8(..6) {
                _ if !is_record => format!("{} , ", name(rng)),
                0 => format!("{} : u32 = {} , ", name(rng), number(rng)),
                _ => format!("{} : {} , ", name(rng), kind(rng)),
            };
        }
        *text += "} ";
    })
}

fn kind(rng: &mut Rng) -> String {
    match rng.u8(..10) {
        0 => format!("Vec < {} >", kind(rng)),
        1 => format!("Map < String , {} >", kind(rng)),
        2 => format!("{} ?", kind(rng)),
        _ => pick(rng, &["u32", "String", "bool", "Date"]).into(),
    }
}

pub fn lex(text: &str) -> Vec<Token<'_>> {
    let token = |word| match word {
        "struct" => Token::Struct,
        "enum" => Token::Enum,
        "{" => Token::Begin,
        "}" => Token::End,
        "," => Token::Comma,
        ":" => Token::Colon,
        "=" => Token::Equals,
        "<" => Token::Less,
        ">" => Token::Greater,
        "?" => Token::Question,
        _ => str::parse(word).map_or(Token::Name(word), Token::Number),
    };
    text.split_whitespace().map(token).collect()
}
