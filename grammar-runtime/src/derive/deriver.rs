//! The tables that one tree is found with.

use grammar_tables::{Outlines, Program, TreeGrammar};

/// Each `way` is a type, so that a program links only that of its grammar.
pub struct Deriver<W> {
    pub outlines: &'static Outlines,
    /// It may lack trees that are never chosen.
    pub grammar: &'static TreeGrammar,
    pub way: W,
}

/// The way of `#[choose(ordered)]`.
pub struct Ordered(pub &'static Program);
