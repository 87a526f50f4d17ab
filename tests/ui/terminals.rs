enum Token { Plus }

grammar::grammar! { mod reversed; S -> 'z'..='a' | a{3,1} | 'a'..'z'; }
grammar::grammar! { mod negation; S -> !"ab" | !(a b) | !S | a; }
grammar::grammar! { mod text; S -> b'a' | 0x00..=0x1f | Token::Plus | "a"x; }
grammar::grammar! { #[input(bytes)] mod bytes; S -> 'é' | 0x100; }
grammar::grammar! { #[input(words)] mod words; S -> 'a'..='z'; }
grammar::grammar! { #[input(Token)] mod tokens; S -> "+" | Plus | Token::Plus; }

fn main() {}
