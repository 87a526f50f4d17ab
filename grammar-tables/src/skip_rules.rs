//! The automaton that tells which rule some skipped text is.
//!
//! The lexer does not tell one kind of skipped text from another, which keeps it small and fast. Only a
//! program that asks a leaf for its rule reads the text again, with this.

use crate::array::{Array, Lists, record};
use crate::index::{Class, StateId};

record! {
/// A transition on the classes of characters, bytes, words or tokens in `first..=last`.
pub struct SkipShift {
pub first: Class,
pub last: Class,
pub to: StateId,
}
}

record! {
/// What the text that leads to a state is. A rule goes by its position in the `Rule` enum.
pub struct SkipState {
pub rule: Option<u32>,
/// The rule of any longer text that no later state has one for. Nested comments need that.
pub open_rule: Option<u32>,
}
}

/// Each mode of the lexer starts in the state with its number.
#[derive(Clone)]
pub struct SkipRules {
    pub states: Array<SkipState>,
    /// One for each state.
    pub shifts: Lists<SkipShift>,
    /// The rule of all other skipped text.
    pub otherwise: Option<u32>,
}

impl SkipRules {
    pub fn shift(&self, from: StateId, class: Class) -> Option<StateId> {
        let mut shifts = self.shifts.get(from.index());
        shifts.find(|it| it.first <= class && class <= it.last).map(|it| it.to)
    }
}
