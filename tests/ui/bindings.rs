#![deny(unused)]

grammar::grammar! { S: u8 -> text:a => { let spare = 2; 1 }; }

fn main() {}
