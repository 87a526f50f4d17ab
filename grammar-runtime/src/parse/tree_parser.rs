//! The tables that one tree is found with.

use grammar_tables::{Outlines, Program, TreeGrammar};

/// Each `strategy` is a type, so that a program links only that of its grammar.
pub struct TreeParser<S, G = ()> {
    pub outlines: &'static Outlines,
    /// The grammar to parse with, which may lack trees that are never chosen.
    pub grammar: &'static TreeGrammar,
    /// The parser that the macro has generated, which `parse` and `build` try first.
    pub generated: G,
    pub strategy: S,
}

/// The strategy of `#[choose(ordered)]`.
pub struct Ordered(pub &'static Program);

/// The strategy beside a generated parser that takes every sentence. It links no table.
pub struct NoTables;
