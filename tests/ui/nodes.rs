use grammar::grammar;

grammar! { #[nodes(Lsit, Item, Item)] mod listed; List -> Item*; Item -> a; }
grammar! { #[nodes()] mod empty; S -> a; }
grammar! { #[nodes] mod groups; S -> pair:(A A) signs:('+' '-') x:A x:A; A -> at:@ a; }
grammar! { #[nodes(S)] mod unlisted; S -> A T; A -> first:'a'; #[token] T -> letter:'t'; }
grammar! { mod names; S -> #[name] a | b #[name(B)] | (#[name(C)] c | d); #[name(D)] D -> d; }
grammar! { #[deny(ambiguous)] mod sampled; S -> X{30} (A | B); X -> a | b; A -> c; B -> c; }
grammar! { #[deny(ambiguous)] #[skip(Gap)] #[accepts("a ")] mod example; S -> a ' '?; Gap -> ' '; }

fn main() {}
