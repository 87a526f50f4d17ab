//! `#[choose(ordered)]`: the first parse that backtracking would find.
//!
//! The [`search`] does backtrack, but only among the [`moves`] that the next symbol leaves, and does
//! nothing costly twice. By the time it goes back past a call, it has seen every end of that call,
//! in order. Those are remembered, and a later call of the rule at that place only goes through
//! them. So an input whose first guesses hold is linear and remembers nothing, and none is worse
//! than cubic. What it has done is on a [`trail`].

mod moves;
mod search;
pub(crate) mod trail;

pub(crate) use search::{Outcome, Scratch, Search};
