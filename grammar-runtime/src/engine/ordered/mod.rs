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

use super::cyk::Cyk;
use super::{Recognizer, Stuck};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use grammar_tables::Program;
pub(crate) use search::{Outcome, Scratch, Search};

/// Verdicts for a grammar with an ordered choice. One parse is enough to accept, and CYK's
/// remembered columns refuse. Its input needs no `EOF`.
pub struct InOrder<'a>(pub &'static Cyk, pub &'a Program);

impl Recognizer for InOrder<'_> {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut super::Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        Ok(self.check(self.0, input, scratch, budget)?.is_none())
    }

    fn check(
        &self,
        _: &Cyk,
        input: impl Reader,
        scratch: &mut super::Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        let Self(cyk, program) = *self;
        let trial = budget.afresh(|it| {
            it.with_half(|budget| Search::run(program, input, scratch.ordered(), false, budget))
        });
        match (trial, program.end_of_input) {
            (Ok(Outcome::Found), _) => Ok(None),
            (_, None) => cyk.diagnose(input, scratch, budget),
            (_, end) => scratch.frontier(cyk).diagnose(input, end, budget),
        }
    }
}
