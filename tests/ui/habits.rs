grammar::grammar! { mod glued; S -> AB | aSb | 0S1 | c; A -> a; B -> b; }
grammar::grammar! { mod operators; E -> E + T | T; T -> T * F | F; F -> a; }
grammar::grammar! { mod arrows; S ::= A B; A = a; B : b; }
grammar::grammar! { mod brackets; S -> [A] {B} | 1 {0}; A -> a; B -> b; }
grammar::grammar! { mod semicolon; S -> A B  A -> a; B -> b }
grammar::grammar! { mod unquoted; S -> a - S | a / S | a == S | <S> a | a; }

fn main() {}
