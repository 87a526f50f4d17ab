//! A file of settings: `#[skip]` without tokens, and lists that may end with a comma.

use super::{name, number, phrase, pick, repeated};
use fastrand::Rng;

grammar::grammar! {
    #[skip(Space)]

    Entries: Vec<(&'input str, Setting<'input>)> -> (Name '=' Setting)* %% ',';
    Setting: Setting<'input>
        -> '{' entries:Entries '}' => { Setting::Table(entries) }
         | '[' items:Setting* %% ',' ']' => { Setting::List(items) }
         | digits:Number => { Setting::number(digits) }
         | text:Text => { Setting::Text(text) }
         | "true" => { Setting::Flag(true) }
         | "false" => { Setting::Flag(false) };

    #[atomic] Name -> ('a'..='z' | '_') ('a'..='z' | '0'..='9' | '_')*;
    #[atomic] Number -> '0'..='9'+;
    #[atomic] Text -> '"' ~'"';
    Space -> ' ' | '\n' | '#' ~'\n';
}

#[derive(Debug, PartialEq)]
pub enum Setting<'a> {
    Table(Vec<(&'a str, Self)>),
    List(Vec<Self>),
    Number(u64),
    Text(&'a str),
    Flag(bool),
}

impl Setting<'_> {
    pub fn number(digits: &str) -> Self {
        Self::Number(super::arith::number(digits.as_bytes()))
    }
}

/// Tables up to four deep, indented, with a comment before one entry in eight.
pub fn input(length: usize) -> String {
    repeated(length, |rng, text| entry(rng, 0, text))
}

fn entry(rng: &mut Rng, depth: usize, text: &mut String) {
    let margin = "    ".repeat(depth);
    if rng.u8(..8) == 0 {
        *text += &format!("{margin}# {} {}\n", phrase(rng), phrase(rng));
    }
    *text += &format!("{margin}{} = ", name(rng));
    match rng.u8(..8) {
        0 | 1 if depth < 3 => {
            *text += "{\n";
            (0..rng.usize(1..7)).for_each(|_| entry(rng, depth + 1, text));
            *text += &format!("{margin}}}");
        }
        2 => {
            *text += &format!(
                "[{}]",
                Vec::from_iter((0..rng.usize(..6)).map(|_| scalar(rng))).join(", ")
            )
        }
        _ => *text += &scalar(rng),
    }
    *text += ",\n";
}

fn scalar(rng: &mut Rng) -> String {
    match rng.u8(..5) {
        0 => pick(rng, &["true", "false"]).into(),
        1 | 2 => number(rng).to_string(),
        _ => format!("\"{}\"", phrase(rng)),
    }
}
