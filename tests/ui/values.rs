use grammar::grammar;

grammar! { mod twice; S: u8 -> n:A '+' n:A => { n }; A: u8 -> a => { 1 }; }
grammar! { mod untyped; S: u8 -> A => { 1 }; A -> n:a => { 1 } | n:b; }
grammar! { mod braces; S: u8 -> a => 1 | (b => { 2 }) | c @ | type:d => { 3 }; }
grammar! { mod retyped; S: u8 -> a => { 1 }; S: u16 -> b => { 2 }; }
grammar! { mod ended; S: u8 -> A => { 1 } A: u8 -> a => { 1 }; }
grammar! { #[state(count)] mod state; S -> a; }
grammar! { mod token; S: u8 -> T; #[token] T: u8 -> one:~"a" ~"b" => { one.len() as u8 }; }
grammar! { mod undefined; S: Vec<u8> -> Missing*; }

fn main() {
    let _: usize = undefined::build("").unwrap().len() + undefined::Parser::new().build("").unwrap().len();
}
