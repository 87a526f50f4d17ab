//! The strategies that find the chosen tree, of which the macro picks one for each grammar.
//!
//! Each first tries to get through the input, and only asks the recognizer for a verdict if that
//! fails.

use super::explain::{Explainer, MessageLabels, Outcome, check};
use crate::engine::ordered::Goal;
use crate::engine::{self, Recognizer};
use crate::error::Error;
use crate::input::Source;
use crate::lazy::Lazy;
use crate::limits::Budget;
use crate::parse::chart::from_chart;
use crate::parse::{
    self, Aim, Deterministic, LeftCorner, LiftedRestrictions, NoOutput, Ordered, Output, Pass,
    TreeParser,
};
use crate::stats::Algorithm;

#[derive(Default)]
pub struct Buffers {
    pub(super) engines: engine::Scratch,
    derivation: Lazy<parse::Scratch>,
}

impl Buffers {
    fn derivation(&mut self) -> &mut parse::Scratch {
        self.derivation.get_or_default()
    }

    /// About how many bytes they hold.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.engines.bytes() + self.derivation.get().map_or(0, |it| it.bytes())
    }
}

/// An input whose tree is wanted, and all that it takes to find that or to say why there is none.
pub struct Task<'a, E, C, I, W> {
    pub(super) engine: &'a E,
    pub(super) explainer: Explainer<C>,
    pub(super) tree_parser: &'a TreeParser<W>,
    pub(super) input: I,
    pub(super) aim: Aim,
}

impl<'i, E: Recognizer, C: MessageLabels, I: Source<'i>, W> Task<'_, E, C, I, W> {
    fn check(&self, buffers: &mut Buffers, budget: &Budget) -> Outcome<'i, (), I> {
        check(self.engine, self.explainer, self.input, &mut buffers.engines, budget.limits)
    }
}

pub trait Strategy: Sized {
    const HAS_RESTRICTIONS: bool = false;

    /// Gives `output` the chosen tree, unless that has no use for more of it.
    fn parse<'i, I: Source<'i>, O: Output>(
        task: Task<'_, impl Recognizer, impl MessageLabels, I, Self>,
        buffers: &mut Buffers,
        output: &mut O,
        budget: &mut Budget,
    ) -> Outcome<'i, (Pass, LiftedRestrictions), I>;
}

impl Strategy for Deterministic {
    fn parse<'i, I: Source<'i>, O: Output>(
        task: Task<'_, impl Recognizer, impl MessageLabels, I, Self>,
        buffers: &mut Buffers,
        output: &mut O,
        budget: &mut Budget,
    ) -> Outcome<'i, (Pass, LiftedRestrictions), I> {
        let Task { tree_parser, input, .. } = task;
        let pass = tree_parser.strategy.pass(input, output, buffers.derivation(), budget);
        pass.unwrap_or(Pass::Failed).count(&mut buffers.engines.stats);
        if matches!(pass, Ok(Pass::Failed) | Err(_)) && !output.has_failed() {
            task.check(buffers, budget)?;
            assert!(pass.is_err(), "a table without doubts takes every sentence");
        }
        Ok((pass.map_err(|limit| Error::limit(input, limit))?, LiftedRestrictions::default()))
    }
}

/// By the left-corner parser, or else from a chart.
impl Strategy for LeftCorner<false> {
    fn parse<'i, I: Source<'i>, O: Output>(
        task: Task<'_, impl Recognizer, impl MessageLabels, I, Self>,
        buffers: &mut Buffers,
        output: &mut O,
        budget: &mut Budget,
    ) -> Outcome<'i, (Pass, LiftedRestrictions), I> {
        let Task { tree_parser: &TreeParser { grammar, ref strategy, .. }, input, aim, .. } = task;
        let pass = strategy.pass(grammar, input, aim, output, buffers.derivation(), budget);
        pass.count(&mut buffers.engines.stats);
        if pass == Pass::Failed && !output.has_failed() {
            output.restart();
            task.check(buffers, budget)?;
            from_chart(grammar, input, output, budget).map_err(|it| Error::limit(input, it))?;
            buffers.engines.stats.count_answer(Algorithm::Chart);
        }
        Ok((pass, LiftedRestrictions::default()))
    }
}

/// Likewise, with those follow restrictions lifted that would leave the input no tree.
impl Strategy for LeftCorner<true> {
    const HAS_RESTRICTIONS: bool = true;

    fn parse<'i, I: Source<'i>, O: Output>(
        task: Task<'_, impl Recognizer, impl MessageLabels, I, Self>,
        buffers: &mut Buffers,
        output: &mut O,
        budget: &mut Budget,
    ) -> Outcome<'i, (Pass, LiftedRestrictions), I> {
        let Task { tree_parser: &TreeParser { grammar, ref strategy, .. }, input, aim, .. } = task;
        let (mut lifted, limit) =
            (LiftedRestrictions::default(), |limit| Error::limit(input, limit));
        // Most inputs need no restriction lifted, but only their end shows that.
        let (strict, scratch) = (lifted.on(input, grammar), buffers.derivation());
        let mut pass = match O::can_forget() {
            true => strategy.pass(grammar, strict, aim, output, scratch, budget),
            false => strategy.pass(grammar, strict, aim, &mut NoOutput, scratch, budget),
        };
        if pass == Pass::Failed {
            task.check(buffers, budget)?;
            lifted = LiftedRestrictions::find(grammar, input, budget).map_err(limit)?;
        } else if O::can_forget() {
            pass.count(&mut buffers.engines.stats);
            return Ok((pass, lifted));
        }
        let input = lifted.on(input, grammar);
        if pass != Pass::Failed || !lifted.is_empty() {
            output.restart();
            pass = strategy.pass(grammar, input, aim, output, buffers.derivation(), budget);
        }
        pass.count(&mut buffers.engines.stats);
        if pass == Pass::Failed && !output.has_failed() {
            output.restart();
            from_chart(grammar, input, output, budget).map_err(limit)?;
            buffers.engines.stats.count_answer(Algorithm::Chart);
        }
        Ok((pass, lifted))
    }
}

impl Strategy for Ordered {
    fn parse<'i, I: Source<'i>, O: Output>(
        task: Task<'_, impl Recognizer, impl MessageLabels, I, Self>,
        buffers: &mut Buffers,
        output: &mut O,
        budget: &mut Budget,
    ) -> Outcome<'i, (Pass, LiftedRestrictions), I> {
        let (input, Self(program)) = (task.input, &task.tree_parser.strategy);
        let limit = |limit| Error::limit(input, limit);
        let search = |buffers: &mut Buffers, budget: &mut Budget| {
            buffers.engines.backtrack(program, input, Goal::Tree, budget)
        };
        // To show that an input has no parse can take cubic time here, and linear time in `check`.
        let is_found = !program.is_lenient
            && budget.with_share(Budget::linear_steps(input.end()), |share| search(buffers, share))
                == Ok(true);
        if !is_found {
            task.check(buffers, budget)?;
            assert!(search(buffers, budget).map_err(limit)?, "backtracking finds every sentence");
        }
        parse::replay::<I>(program, buffers.engines.ordered(), output, budget).map_err(limit)?;
        Ok((Pass::Chosen, LiftedRestrictions::default()))
    }
}
