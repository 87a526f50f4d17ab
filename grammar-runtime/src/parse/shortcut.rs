//! Verdicts for a grammar with precedence levels that no deterministic engine fits.
//!
//! Earley's algorithm follows every grouping that the language needs, but one tree is enough to
//! accept an input. So where it finds an input hard, the left-corner parser looks for the tree that
//! the levels choose.

use super::{Aim, LeftCorner, LiftedRestrictions, NoOutput, Pass, TreeParser};
use crate::engine::{Recognizer, Scratch, Stuck, earley::Earley};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};

/// What Earley's algorithm may spend first. The left-corner parser has a table to build, which
/// takes about as long.
const TRIAL_STEPS: u64 = 100_000;

pub struct Shortcut<'a, const HAS_RESTRICTIONS: bool>(
    pub &'static Earley,
    pub &'a TreeParser<LeftCorner<HAS_RESTRICTIONS>>,
);

impl<const HAS_RESTRICTIONS: bool> Shortcut<'_, HAS_RESTRICTIONS> {
    /// The verdict, if it is cheap to find.
    fn try_quickly(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &Budget,
    ) -> Option<bool> {
        let Self(earley, tree_parser) = self;
        let trial = &mut Budget::new(budget.limits.work(budget.steps_left().min(TRIAL_STEPS)));
        earley.recognize(input, scratch, trial).ok().or_else(|| {
            let stats = &mut scratch.stats;
            let (lifted, scratch) = (LiftedRestrictions::default(), &mut Default::default());
            let (output, budget) = (&mut NoOutput, &mut budget.clone());
            let pass = match HAS_RESTRICTIONS {
                true => {
                    let strict = lifted.on(input, tree_parser.grammar);
                    tree_parser.strategy.pass(
                        tree_parser.grammar,
                        strict,
                        Aim::Chosen,
                        output,
                        scratch,
                        budget,
                    )
                }
                false => tree_parser.strategy.pass(
                    tree_parser.grammar,
                    input,
                    Aim::Chosen,
                    output,
                    scratch,
                    budget,
                ),
            };
            pass.count(stats);
            (pass != Pass::Failed).then_some(true)
        })
    }
}

impl<const HAS_RESTRICTIONS: bool> Recognizer for Shortcut<'_, HAS_RESTRICTIONS> {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        match self.try_quickly(input, scratch, budget) {
            Some(verdict) => Ok(verdict),
            None => Ok(scratch.diagnose_hard_input(self.0, input, budget)?.is_none()),
        }
    }

    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        match self.try_quickly(input, scratch, budget) {
            Some(true) => Ok(None),
            Some(false) => self.0.diagnose(input, scratch.earley(), budget),
            None => scratch.diagnose_hard_input(self.0, input, budget),
        }
    }
}
