//! What the benchmarks share: grammars, inputs, peers and a stopwatch.

pub mod grammars;
pub mod inputs;
pub mod peers;
pub mod race;

use std::path::PathBuf;

/// The path of a file of the corpora, if `GRAMMAR_CORPORA` says where they are.
pub fn corpus(file: &str) -> Option<PathBuf> {
    std::env::var_os("GRAMMAR_CORPORA").map(|folder| PathBuf::from(folder).join(file))
}

/// Whether the command line asks for `name`: it names nothing, or a part of it.
pub fn is_wanted(name: &str) -> bool {
    let mut filters =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).peekable();
    filters.peek().is_none() || filters.any(|filter| name.contains(&filter))
}
