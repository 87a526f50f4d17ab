//! Generated parsers: the left-corner parser, specialised to one table that has no conflicts.
//!
//! The table-driven parser spends most of its time on finding out what to do next, though that is the same for
//! every input. So this stage runs it at compile time, and writes down only what depends on the input. The result
//! makes the table's moves in the table's order, and that is why it gives the same trees and values.
//!
//! With `S -> '(' S ')' | x` over words, the version that only gives a verdict is this [`flowgraph`]:
//!
//! ```text
//! 0: call goal 1 at 1, saving [] → 2
//! 1: on {")", _, ε} → 3, {"("} → 4, {"x"} → 5
//! 2: on {ε} → 6, {"(", ")", "x", _} → 3
//! 3: refuse
//! 4: advance → 7
//! 5: advance → 8
//! 6: accept
//! 7: call goal 1 at 1, saving [] → 9
//! 8: on {")", ε} → 10, {"(", "x", _} → 3
//! 9: on {"(", "x", _, ε} → 3, {")"} → 5
//! 10: return 0
//! ```
//!
//! | Module | Job |
//! |---|---|
//! | [`parser`] | The list of passes. Start here |
//! | [`flowgraph`], [`listing`] | The intermediate form, and its text |
//! | [`automaton`] | The table, unpacked, or its first conflict |
//! | [`inlining`] | Which rules are called, and which written out |
//! | [`effects`], [`children`] | What a move does for a tree, and for values |
//! | [`threads`], [`specialize`] | The partial evaluation |
//! | [`liveness`], [`minimize`], [`runs`] | Optimisations of a flowgraph |
//! | [`lexer`], [`dfa`], [`keywords`], [`letters`] | A lexer as a flowgraph |
//! | [`layout`] | A flowgraph as loops and blocks, for `emit` |

pub mod automaton;
mod children;
mod dfa;
mod effects;
pub mod flowgraph;
mod inlining;
pub mod keywords;
pub mod layout;
pub mod letters;
pub mod lexer;
pub mod listing;
mod liveness;
mod minimize;
mod parser;
mod runs;
mod specialize;
mod threads;

pub use parser::{GeneratedParser, Obstacle};
