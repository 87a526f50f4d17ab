use grammar::grammar;

enum Token { Number(u8) }

grammar! { mod unfit; S: u8 -> A | A A | 'x'; A: u8 -> a => { "one" }; }
grammar! { mod unknown; S: u8 -> n:A => { nothing(n) }; A: Missing -> a => { 1 }; }
grammar! { mod fallible; S: u8 -> a =>? { Err(()) } | b =>? { 1 }; }
grammar! { mod branches; S: u8 -> n:(A | b) => { n }; A: u8 -> a => { 1 }; }
grammar! { #[input(Token)] mod twice; S: u8 -> [Token::Number(n)] [Token::Number(n)] => { *n }; }

fn main() {}
