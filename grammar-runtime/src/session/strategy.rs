//! The strategies that find the chosen tree, of which the macro picks one for each grammar.
//!
//! Each first tries to get through the input, and only asks the recognizer for a verdict if that
//! fails.

use super::explain::{Explainer, MessageLabels, Outcome};
use crate::engine::ordered::Goal;
use crate::engine::{self, Recognizer};
use crate::error::Error;
use crate::input::Source;
use crate::lazy::Lazy;
use crate::limits::{Budget, Exceeded};
use crate::parse::chart::from_chart;
use crate::parse::generated::{CallStack, GeneratedParser, Stop, drive};
use crate::parse::{
    self, Aim, LeftCorner, LiftedRestrictions, NoOutput, NoTables, Ordered, Output, Pass,
    TreeParser,
};
use crate::stats::Algorithm;
use grammar_tables::TreeGrammar;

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
pub struct Task<'a, E, C, I, S> {
    engine: &'a E,
    explainer: Explainer<C>,
    grammar: &'static TreeGrammar,
    strategy: &'a S,
    pub(super) input: I,
    aim: Aim,
}

impl<'a, 'i, E: Recognizer, C: MessageLabels, I: Source<'i>, S: Strategy> Task<'a, E, C, I, S> {
    /// The task of finding the chosen tree.
    #[inline]
    pub(super) fn new<G>(
        engine: &'a E,
        explainer: Explainer<C>,
        parser: &'a TreeParser<S, G>,
        input: I,
    ) -> Self {
        let TreeParser { grammar, strategy, .. } = parser;
        Self { engine, explainer, grammar, strategy, input, aim: Aim::Chosen }
    }

    pub(super) fn with_aim(self, aim: Aim) -> Self {
        Self { aim, ..self }
    }

    fn check(&self, buffers: &mut Buffers, budget: &Budget) -> Outcome<'i, (), I> {
        let found = self.engine.diagnose_failure(
            self.input,
            &mut buffers.engines,
            &mut Budget::new(budget.limits),
        );
        self.explainer.outcome(self.input, found, budget.limits)
    }

    /// Gives `output` the chosen tree: by `generated`, which is one version of the parser `G`, or by the
    /// strategy if that cannot.
    #[inline]
    pub(super) fn run<G: GeneratedParser, O: Output>(
        self,
        generated: impl FnOnce(I, &mut CallStack, &mut O) -> Result<(), Stop>,
        buffers: &mut Buffers,
        output: &mut O,
        budget: &mut Budget,
    ) -> Outcome<'i, (), I> {
        let (input, stats) = (self.input, &mut buffers.engines.stats);
        // Only the end of an input shows that it needs no restriction lifted, and an action cannot be taken back.
        let rehearsal = match G::HAS_RESTRICTIONS && !O::can_forget() {
            true => drive(&mut NoOutput, stats, budget, |stack, output| {
                G::verdict(input, stack, output)
            }),
            false => Ok(()),
        };
        let limit = match rehearsal.and_then(|()| {
            drive(output, stats, budget, |stack, output| generated(input, stack, output))
        }) {
            Ok(()) | Err(Stop::Failed) => return Ok(()),
            Err(Stop::Memory) => Exceeded::Memory(budget.memory_left()),
            Err(Stop::Length) => Exceeded::Length,
            Err(Stop::Refused) if !G::HAS_RESTRICTIONS => {
                return Err(self
                    .check(buffers, budget)
                    .expect_err("a generated parser refuses no sentence"));
            }
            Err(Stop::Refused) => {
                output.restart();
                return S::parse(self, buffers, output, budget).map(drop);
            }
            Err(Stop::Unfit) => return S::parse(self, buffers, output, budget).map(drop),
        };
        // An input that is wrong further on has a better error.
        self.check(buffers, budget).and_then(|()| Err(Error::limit(input, limit)))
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

impl Strategy for NoTables {
    fn parse<'i, I: Source<'i>, O: Output>(
        _: Task<'_, impl Recognizer, impl MessageLabels, I, Self>,
        _: &mut Buffers,
        _: &mut O,
        _: &mut Budget,
    ) -> Outcome<'i, (Pass, LiftedRestrictions), I> {
        unreachable!("the generated parser takes every sentence")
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
        let Task { grammar, strategy, input, aim, .. } = task;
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
        let Task { grammar, strategy, input, aim, .. } = task;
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
        let (input, Self(program)) = (task.input, task.strategy);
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
