//! The parser of `#[choose(ordered)]`, which finds the first parse that backtracking would.
//!
//! It is a backtracking recursive-descent parser with two additions:
//!
//! - A lazily built table of [`moves`] makes in one step all the calls and returns that the next
//!   symbol leaves no choice about, and passes over the branches that it rules out.
//! - Once [`backtrack`] has taken more than a few steps a symbol, it stops guessing. It asks a
//!   memoised recognizer, in [`viability`], which branches lead past the trouble, and takes only those.
//!
//! Only the backtracker makes nodes, and it keeps them on one stack, which it cuts back when it
//! retreats. So whatever the recognizer remembers or merges, the nodes are those of one real path
//! through the program, and so a derivation.
//!
//! An input whose guesses hold or fail soon takes linear time, and remembers nothing. No input takes
//! more than cubic time and quadratic memory.

mod allowance;
mod backtrack;
mod moves;
mod stacks;
mod symbols;
mod viability;

pub(crate) use backtrack::{Backtracker, Goal, Node};
