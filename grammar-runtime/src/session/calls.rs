//! The calls behind a generated `Parser`.

use super::explain::{Explainer, MessageLabels, Outcome};
use super::strategy::{Buffers, Strategy, Task};
use crate::definitions::Grammar;
use crate::engine::{Recognizer, cyk::CykRecognizer, earley::Earley, guided};
use crate::error::Error;
use crate::forest::Forest;
use crate::input::{Builtin, Lexed, Reader, Source, Spelt, TokenBuffer};
use crate::lazy::Lazy;
use crate::limits::{Budget, Limits};
use crate::parse::chart::FullChart;
use crate::parse::generated::GeneratedParser;
use crate::parse::values::{Cursor, Evaluator, Failure};
use crate::parse::{Aim, Builder, Pass, TreeParser};
use crate::recover::Repairer;
use crate::sample::{Sample, Sampler};
use crate::stats::Stats;
use crate::stream::Stream;
use crate::table::Table;
use crate::tree::{Context, Tree};
use grammar_tables::{ActionId, Alphabet, CykTables, TreeGrammar};

/// Limits, and buffers that belong to one grammar.
///
/// Each method takes only the tables that it needs, so a program links no others.
pub struct Session {
    pub(super) limits: Limits,
    pub(super) buffers: Buffers,
    /// The sampler and the repairer, as one, so that other calls have little to set up or drop.
    pub(super) extras: Lazy<Extras>,
}

#[derive(Default)]
pub(super) struct Extras {
    sampler: Lazy<Sampler>,
    pub repairer: Lazy<Repairer>,
}

impl Session {
    #[inline]
    pub fn new(limits: Limits) -> Self {
        Self { limits, buffers: Buffers::default(), extras: Lazy::default() }
    }

    /// About how many bytes it holds.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        let repairer = self.extras.get().and_then(|it| it.repairer.get());
        self.buffers.bytes() + repairer.map_or(0, Repairer::bytes)
    }

    pub fn stats(&self) -> Stats {
        self.buffers.engines.stats()
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The tokens of an input whose lexer needs more than the longest match. Any `EOF` is left
    /// out unless the call `needs_ends`.
    pub fn scan<I: Spelt + ?Sized>(
        &mut self,
        earley: &'static Earley,
        input: Lexed<'_, '_, I>,
        needs_ends: bool,
    ) -> Result<TokenBuffer, Error<Builtin>> {
        guided::record(
            earley,
            input.tokenizer(),
            needs_ends,
            &mut self.buffers.engines,
            &mut Budget::new(self.limits),
        )
        .map_err(|limit| Error::limit(input, limit))
    }

    /// Like [`Self::scan`], for a lexer that never asks the parser.
    pub fn scan_unguided<I: Spelt + ?Sized>(
        &self,
        input: Lexed<'_, '_, I>,
    ) -> Result<TokenBuffer, Error<Builtin>> {
        guided::record_with(input.tokenizer(), &mut Budget::new(self.limits), |_, _, _| Ok(()))
            .map_err(|limit| Error::limit(input, limit))
    }

    #[inline]
    #[track_caller]
    pub fn recognize(&mut self, engine: &impl Recognizer, input: impl Reader) -> bool {
        match engine.recognize(input, &mut self.buffers.engines, &mut Budget::new(self.limits)) {
            Ok(verdict) => verdict,
            Err(limit) => panic!("{limit}"),
        }
    }

    /// `recognize` under `#[engine(dense)]`.
    #[inline]
    #[track_caller]
    pub fn recognize_by_cyk(&mut self, engine: &CykRecognizer, input: impl Reader) -> bool {
        match engine.recognize(
            input,
            &mut self.buffers.engines.stats,
            &mut Budget::new(self.limits),
        ) {
            Ok(verdict) => verdict,
            Err(limit) => panic!("{limit}"),
        }
    }

    #[inline]
    pub fn check<'i, I: Source<'i>>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer<impl MessageLabels>,
        input: I,
    ) -> Outcome<'i, (), I> {
        let found = engine.check(input, &mut self.buffers.engines, &mut Budget::new(self.limits));
        explainer.outcome(input, found, self.limits)
    }

    pub fn parse<'i, I: Source<'i>, R, G: GeneratedParser>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer<impl MessageLabels>,
        tree_parser: &'static TreeParser<impl Strategy, G>,
        rules: &'static [R],
        input: I,
    ) -> Outcome<'i, Tree<'i, R, I::Input>, I> {
        let mut builder = Builder::new(tree_parser.grammar, I::HAS_TRIVIA, input.end() as u32);
        let (task, budget) =
            (Task::new(engine, explainer, tree_parser, input), &mut Budget::new(self.limits));
        task.run::<G, _>(G::tree, &mut self.buffers, &mut builder, budget)?;
        Ok(Tree::new(
            Context::new(tree_parser.outlines, rules, input),
            input.input(),
            builder.finish(input.buffer().is_some()),
            input.buffer(),
        ))
    }

    /// Calls `actions` for the nodes of the chosen tree, each after its children.
    #[inline]
    pub fn build<'i, I: Source<'i>, G: GeneratedParser>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer<impl MessageLabels>,
        tree_parser: &'static TreeParser<impl Strategy, G>,
        kept_tokens: &'static [bool],
        input: I,
        actions: impl FnMut(ActionId, Cursor<'_, I>) -> Result<(), Failure>,
    ) -> Outcome<'i, (), I> {
        let mut evaluator = Evaluator::new(input, self.limits, kept_tokens, actions);
        let (task, budget) =
            (Task::new(engine, explainer, tree_parser, input), &mut Budget::new(self.limits));
        let derived = task.run::<G, _>(G::values, &mut self.buffers, &mut evaluator, budget);
        evaluator.failure.map_or(derived, |failure| Err(Error::failed(input, failure)))
    }

    /// `grammar` has all the trees, where that of `tree_parser` may lack some.
    pub fn forest<'i, I: Source<'i>, R, S: Strategy>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer<impl MessageLabels>,
        tree_parser: &'static TreeParser<S, impl GeneratedParser>,
        rules: &'static [R],
        grammar: &'static TreeGrammar,
        input: I,
    ) -> Outcome<'i, Forest<'i, R, I::Input>, I> {
        let (context, budget) =
            (Context::new(tree_parser.outlines, rules, input), &mut Budget::new(self.limits));
        let has_all = core::ptr::eq(grammar, tree_parser.grammar);
        let aim = if has_all { Aim::Uniqueness } else { Aim::Chosen };
        let mut builder = Builder::new(tree_parser.grammar, I::HAS_TRIVIA, input.end() as u32);
        let task = Task::new(engine, explainer, tree_parser, input).with_aim(aim);
        let (pass, lifted) =
            budget.afresh(|budget| S::parse(task, &mut self.buffers, &mut builder, budget))?;
        let chosen = builder.finish(input.buffer().is_some());
        if pass == Pass::Unique && has_all {
            return Ok(Forest::of_one(context, input.input(), chosen, input.buffer()));
        }
        budget.keep(chosen.bytes());
        let chart = match S::HAS_RESTRICTIONS {
            true => FullChart::record(grammar, lifted.on(input, grammar), budget),
            false => FullChart::record(grammar, input, budget),
        };
        chart
            .and_then(|chart| {
                Forest::of_one(context, input.input(), chosen, input.buffer())
                    .with_others(chart, budget)
            })
            .map_err(|limit| Error::limit(input, limit))
    }

    pub fn stream<K: ?Sized>(
        &self,
        earley: &'static Earley,
        alphabet: &'static Alphabet,
    ) -> Stream<K> {
        Stream::new(&earley.network, alphabet, self.limits)
    }

    #[track_caller]
    pub fn sample<T: Sample>(
        &mut self,
        grammar: &'static TreeGrammar,
        alphabet: &'static Alphabet,
        seed: u64,
        length: usize,
    ) -> T {
        self.try_sample(grammar, alphabet, seed, length).expect("no sentence was found: its tokens run together, can never win, or need `more` or a mode that a random walk misses")
    }

    pub fn try_sample<T: Sample>(
        &mut self,
        grammar: &'static TreeGrammar,
        alphabet: &'static Alphabet,
        seed: u64,
        length: usize,
    ) -> Option<T> {
        let extras = self.extras.get_or_default();
        let sampler = extras.sampler.get_or_make(|| Sampler::new(grammar, alphabet));
        Some(T::spell(sampler.sample(seed, length)?, alphabet))
    }

    pub fn table<'i, I: Source<'i>>(
        &mut self,
        cnf: &'static Grammar,
        cyk: &'static CykTables,
        input: I,
    ) -> Outcome<'i, Table, I> {
        Table::new(cnf, cyk, input, &mut Budget::new(self.limits))
            .map_err(|limit| Error::limit(input, limit))
    }
}
