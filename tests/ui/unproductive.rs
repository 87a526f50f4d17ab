grammar::grammar! { mod root_cause; S -> A | a; A -> B b; B -> b B; }
grammar::grammar! { mod mutual; S -> A | a; A -> a B; B -> b A; }
grammar::grammar! { mod empty_language; S -> a S; }
grammar::grammar! { #[allow(unproductive)] mod even_if_allowed; S -> A; A -> a A; }
grammar::grammar! { #[allow(undefined)] mod nothing_left; S -> a Missing; }
grammar::grammar! { mod no_symbol; S -> a | A; A -> !_; }
grammar::grammar! { mod no_rules; }

fn main() {}
