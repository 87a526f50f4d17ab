//! The tables that one tree is found with.

use grammar_tables::{Outlines, Program, TreeGrammar};

/// Each `strategy` is a type, so that a program links only that of its grammar.
pub struct TreeParser<W> {
    pub outlines: &'static Outlines,
    /// The grammar to parse with, which may lack trees that are never chosen.
    pub grammar: &'static TreeGrammar,
    pub strategy: W,
}

/// The strategy of `#[choose(ordered)]`.
pub struct Ordered(pub &'static Program);
