//! What the benchmarks share: grammars, inputs, peers and a stopwatch.

pub mod antlr;
mod classic;
pub mod inputs;
pub mod levels;
pub mod lox;
pub mod peers;
pub mod race;
pub mod shapes;
pub mod values;

pub mod grammars {
    pub use crate::classic::*;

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
