//! Verdicts for a grammar with precedence levels that no deterministic engine fits.
//!
//! Earley's algorithm follows every grouping that the language needs, but one tree is enough to
//! accept an input. So where it finds an input hard, the left-corner parser looks for the tree that
//! the levels choose.

use super::{Aim, LeftCorner, LiftedRestrictions, NoOutput, NoTables, Pass, TreeParser};
use crate::engine::{Recognizer, Scratch, Stuck, earley::Earley};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use crate::stats::Stats;

/// What Earley's algorithm may spend first. The left-corner parser has a table to build, which
/// takes about as long.
const TRIAL_STEPS: u64 = 100_000;

pub struct Shortcut<'a, P>(pub &'static Earley, pub &'a P);

/// A parser that may show an input to be a sentence.
pub trait FindsTree {
    /// Whether it has found a tree. If not, there may still be one.
    fn finds_tree(&self, input: impl Reader, stats: &mut Stats, budget: &Budget) -> bool;
}

impl<const HAS_RESTRICTIONS: bool, G> FindsTree for TreeParser<LeftCorner<HAS_RESTRICTIONS>, G> {
    fn finds_tree(&self, input: impl Reader, stats: &mut Stats, budget: &Budget) -> bool {
        let Self { grammar, strategy, .. } = self;
        let (lifted, scratch) = (LiftedRestrictions::default(), &mut Default::default());
        let (output, budget) = (&mut NoOutput, &mut budget.clone());
        let pass = match HAS_RESTRICTIONS {
            true => strategy.pass(
                grammar,
                lifted.on(input, grammar),
                Aim::Chosen,
                output,
                scratch,
                budget,
            ),
            false => strategy.pass(grammar, input, Aim::Chosen, output, scratch, budget),
        };
        pass.count(stats);
        pass != Pass::Failed
    }
}

/// The generated parser has been asked first, and has refused the input.
impl<G> FindsTree for TreeParser<NoTables, G> {
    fn finds_tree(&self, _: impl Reader, _: &mut Stats, _: &Budget) -> bool {
        false
    }
}

impl<P: FindsTree> Shortcut<'_, P> {
    /// The verdict, if it is cheap to find.
    fn try_quickly(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &Budget,
    ) -> Option<bool> {
        let Self(earley, parser) = self;
        let trial = &mut Budget::new(budget.limits.work(budget.steps_left().min(TRIAL_STEPS)));
        let verdict = earley.recognize(input, scratch, trial).ok();
        verdict.or_else(|| parser.finds_tree(input, &mut scratch.stats, budget).then_some(true))
    }
}

impl<P: FindsTree> Recognizer for Shortcut<'_, P> {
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
