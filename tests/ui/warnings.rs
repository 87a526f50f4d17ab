#![deny(warnings)]

grammar::grammar! { mod unreachable; S -> a; A -> b; }
grammar::grammar! { mod duplicate; S -> a S | b | 'a' S; }
grammar::grammar! { mod cycle; S -> A | a; A -> B S; B -> b | ε; }
grammar::grammar! { mod parentheses; E -> F '+' E | F; F -> ( E ) '!' | ( F F ) | ( ) a; }
grammar::grammar! { mod epsilon; S -> a S | epsilon | b eps; }
grammar::grammar! { #[warn(ambiguous)] mod ambiguous; S -> E; E -> E '+' E | a; }
grammar::grammar! { #[deny(cycle)] mod denied; S -> S | a; }
grammar::grammar! {
    #[allow(unreachable, duplicate, cycle, parentheses, epsilon)]
    mod silenced;
    S -> S | (a) | a | eps; A -> a;
}

fn main() {}
