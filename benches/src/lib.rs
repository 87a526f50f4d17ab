//! What the benchmarks share: grammars, inputs, peers and a stopwatch.

pub mod antlr;
mod classic;
pub mod inputs;
pub mod levels;
pub mod lox;
pub mod peers;
pub mod race;
pub mod shapes;
pub mod twins;
pub mod typed;
pub mod values;

pub mod grammars {
    pub use crate::classic::*;

    /// The classroom grammars again, on an engine that not every release has.
    pub mod on_dense {
        use grammar::grammar;

        grammar! { #[engine(dense)] pub mod catalan; S -> S S | a; }
        grammar! { #[engine(dense)] pub mod hopcroft; S -> A B | B C; A -> B A | a; B -> C C | b; C -> A B | a; }
        grammar! { #[engine(dense)] pub mod ambiguous; E -> E '+' E | E '*' E | '(' E ')' | a; }
        grammar! { #[engine(dense)] pub mod palindrome; P -> ε | 0 | 1 | 0 P 0 | 1 P 1; }
    }

    include!(concat!(env!("OUT_DIR"), "/dense.rs"));
    #[cfg(corpora)]
    include!(concat!(env!("OUT_DIR"), "/corpora.rs"));
}

/// Whether the command line asks for `name`: it names nothing, or a part of it.
pub fn is_wanted(name: &str) -> bool {
    let mut filters =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).peekable();
    filters.peek().is_none() || filters.any(|filter| name.contains(&filter))
}
