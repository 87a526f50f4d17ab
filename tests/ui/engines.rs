grammar::grammar! { #[engine(dfa)] mod nested; S -> List; List -> '(' List ')' | ε; }
grammar::grammar! { #[engine(ll1)] mod palindromes; P -> ε | 0 | 1 | 0 P 0 | 1 P 1; }
grammar::grammar! { #[engine(ll1)] #[input(words)] mod dangling; S -> if c S | if c S else S | x; }
grammar::grammar! { #[engine(dfa)] mod too_large; S -> (a | b)* a (a | b){20}; }

grammar::grammar! { #[engine(dense)] mod contextual; S -> 'a' End; #[token(contextual)] End -> '\n'; }

fn main() {}
