use grammar::grammar;

grammar! { #[accepts("ab", "aab", "ac")] #[rejects("b", "aaab")] mod wrong; S -> a+ b; }
grammar! { #[input(words)] #[accepts("go  to", "goto")] mod words; S -> go to; }
grammar! { #[input(u8)] #[accepts("1")] mod tokens; S -> [1]; }
grammar! { #[accepts(b"\xff")] #[rejects(a)] mod forms; S -> a; }
grammar! { #[start(A, B, A, Missing)] mod starts; A -> a; B -> b; }

fn main() {}
