//! The calls behind a generated `Parser`.

mod explain;
mod recovery;

use crate::definitions::Grammar;
use crate::derive::chart::{FullChart, from_chart};
use crate::derive::values::{Cursor, Evaluator, Failure};
use crate::derive::{self, Aim, Builder, Deriver, NoOutput, Output, Pass, Waivers};
use crate::engine::ordered::{self, Search};
use crate::engine::{Recognizer, Scratch, cyk::Cyk, guided};
use crate::error::Error;
use crate::forest::Forest;
use crate::input::{Builtin, Lexed, Reader, Source, Spelt, Tape};
use crate::limits::{Budget, Limits};
use crate::recover::Mender;
use crate::sample::{Sample, Sampler};
use crate::stream::Stream;
use crate::tree::{Context, Tree};
use crate::triangle::Table;
use alloc::boxed::Box;
pub use explain::{Captions, Explainer};
use grammar_tables::{ActionId, Alphabet, Dense, Program, TreeGrammar};
pub use recovery::{Recovery, merge};

/// Limits, and buffers that belong to one grammar.
///
/// Each method takes only the tables that it needs, so a program links no others.
pub struct Session {
    limits: Limits,
    scratch: Scratch,
    /// Made on first use, so that other calls have nothing to set up or drop.
    derivation: Option<Box<derive::Scratch>>,
    sampler: Option<Box<Sampler>>,
    mender: Option<Box<Mender>>,
}

/// An input whose tree is wanted, and all that it takes to find that or to say why there is none.
struct Task<'a, E, C, I, const HAS_GUARDS: bool, const IS_ORDERED: bool> {
    engine: &'a E,
    explainer: Explainer<C>,
    deriver: &'a Deriver<HAS_GUARDS, IS_ORDERED>,
    input: I,
    aim: Aim,
}

type Outcome<'i, T, I> = Result<T, Error<<I as Source<'i>>::Symbols>>;

impl Session {
    #[inline]
    pub fn new(limits: Limits) -> Self {
        Self { limits, scratch: Scratch::default(), derivation: None, sampler: None, mender: None }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The tokens of an input whose lexer needs more than the longest match. Any `EOF` is left
    /// out unless the call `needs_ends`.
    pub fn scan<I: Spelt + ?Sized>(
        &mut self,
        cyk: &'static Cyk,
        input: Lexed<'_, '_, I>,
        needs_ends: bool,
    ) -> Result<Tape, Error<Builtin>> {
        guided::record(
            cyk,
            input.cutter(),
            needs_ends,
            &mut self.scratch,
            &mut Budget::new(self.limits),
        )
        .map_err(|limit| Error::limit(input, limit))
    }

    #[inline]
    #[track_caller]
    pub fn recognize(&mut self, engine: &impl Recognizer, input: impl Reader) -> bool {
        match engine.recognize(input, &mut self.scratch, &mut Budget::new(self.limits)) {
            Ok(verdict) => verdict,
            Err(limit) => panic!("{limit}"),
        }
    }

    #[inline]
    pub fn check<'i, I: Source<'i>>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer<impl Captions>,
        input: I,
    ) -> Outcome<'i, (), I> {
        match engine.check(input, &mut self.scratch, &mut Budget::new(self.limits)) {
            Ok(None) => Ok(()),
            Ok(Some(stuck)) => Err(explainer.explain(input, stuck, self.limits)),
            Err(limit) => Err(Error::limit(input, limit)),
        }
    }

    pub fn parse<'i, I: Source<'i>, R, const HAS_GUARDS: bool, const IS_ORDERED: bool>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer<impl Captions>,
        deriver: &'static Deriver<HAS_GUARDS, IS_ORDERED>,
        rules: &'static [R],
        input: I,
    ) -> Outcome<'i, Tree<'i, R, I::Input>, I> {
        let mut builder = Builder::new(deriver.grammar, I::HAS_GAPS, input.end() as u32);
        let task = Task { engine, explainer, deriver, input, aim: Aim::Chosen };
        self.derive(task, &mut builder, &mut Budget::new(self.limits))?;
        Ok(Tree::new(Context::new(deriver.outlines, rules, input), builder.finish(), input.tape()))
    }

    /// Calls `actions` for the nodes of the chosen tree, each after its children.
    #[inline]
    pub fn build<'i, I: Source<'i>, const HAS_GUARDS: bool, const IS_ORDERED: bool>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer<impl Captions>,
        deriver: &'static Deriver<HAS_GUARDS, IS_ORDERED>,
        kept_tokens: &'static [bool],
        input: I,
        actions: impl FnMut(ActionId, Cursor<'_, I>) -> Result<(), Failure>,
    ) -> Outcome<'i, (), I> {
        let mut evaluator = Evaluator::new(input, self.limits, kept_tokens, actions);
        let task = Task { engine, explainer, deriver, input, aim: Aim::Chosen };
        let derived = self.derive(task, &mut evaluator, &mut Budget::new(self.limits));
        match evaluator.failure {
            Some(failure) => Err(Error::failed(input, failure)),
            None => derived.map(drop),
        }
    }

    /// Gives `output` the chosen tree, in a single pass or else from a chart.
    fn derive<'i, I: Source<'i>, O: Output, const HAS_GUARDS: bool, const IS_ORDERED: bool>(
        &mut self,
        task: Task<'_, impl Recognizer, impl Captions, I, HAS_GUARDS, IS_ORDERED>,
        output: &mut O,
        budget: &mut Budget,
    ) -> Outcome<'i, (Pass, Waivers), I> {
        let Task { engine, explainer, deriver, input, aim } = task;
        let (grammar, limit) = (deriver.grammar, |limit| Error::limit(input, limit));
        if IS_ORDERED {
            let program = deriver.program.expect("an ordered choice has a program");
            return self
                .derive_in_order(program, engine, explainer, input, output, budget)
                .map(|()| (Pass::Chosen, Waivers::default()));
        }
        let (scratch, mut waivers) = (self.derivation.get_or_insert_default(), Waivers::default());
        if !HAS_GUARDS {
            let pass = deriver.pass(input, aim, output, scratch, budget);
            if pass == Pass::Failed && !output.has_failed() {
                output.restart();
                self.check(engine, explainer, input)?;
                from_chart(grammar, input, output, budget).map_err(limit)?;
            }
            return Ok((pass, waivers));
        }

        // Most inputs need no waiver, but only their end shows that.
        let strict = waivers.on(input, grammar);
        let mut pass = match O::can_forget() {
            true => deriver.pass(strict, aim, output, scratch, budget),
            false => deriver.pass(strict, aim, &mut NoOutput, scratch, budget),
        };
        if pass == Pass::Failed {
            self.check(engine, explainer, input)?;
            waivers = Waivers::find(grammar, input, budget).map_err(limit)?;
        } else if O::can_forget() {
            return Ok((pass, waivers));
        }
        let (input, scratch) =
            (waivers.on(input, grammar), self.derivation.get_or_insert_default());
        if pass != Pass::Failed || !waivers.is_empty() {
            output.restart();
            pass = deriver.pass(input, aim, output, scratch, budget);
        }
        if pass == Pass::Failed && !output.has_failed() {
            output.restart();
            from_chart(grammar, input, output, budget).map_err(limit)?;
        }
        Ok((pass, waivers))
    }

    fn derive_in_order<'i, I: Source<'i>>(
        &mut self,
        program: &Program,
        engine: &impl Recognizer,
        explainer: Explainer<impl Captions>,
        input: I,
        output: &mut impl Output,
        budget: &mut Budget,
    ) -> Outcome<'i, (), I> {
        let limit = |limit| Error::limit(input, limit);
        let search = |this: &mut Self, is_patient, budget: &mut Budget| {
            Search::run(program, input, this.scratch.ordered(), is_patient, budget)
        };
        let first = (!program.is_lenient)
            .then(|| budget.afresh(|it| it.with_half(|it| search(self, false, it))));
        if !matches!(first, Some(Ok(ordered::Outcome::Found))) {
            self.check(engine, explainer, input)?;
            let outcome = search(self, true, budget).map_err(limit)?;
            assert!(
                matches!(outcome, ordered::Outcome::Found),
                "backtracking finds every sentence"
            );
        }
        derive::replay(program, input, &self.scratch.ordered().trail, output, budget).map_err(limit)
    }

    /// `grammar` has all the trees, where that of `deriver` may lack some.
    pub fn forest<'i, I: Source<'i>, R, const HAS_GUARDS: bool, const IS_ORDERED: bool>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer<impl Captions>,
        deriver: &'static Deriver<HAS_GUARDS, IS_ORDERED>,
        rules: &'static [R],
        grammar: &'static TreeGrammar,
        input: I,
    ) -> Outcome<'i, Forest<'i, R, I::Input>, I> {
        let (context, budget) =
            (Context::new(deriver.outlines, rules, input), &mut Budget::new(self.limits));
        let has_all = core::ptr::eq(grammar, deriver.grammar);
        let aim = if has_all { Aim::Uniqueness } else { Aim::Chosen };
        let mut builder = Builder::new(deriver.grammar, I::HAS_GAPS, input.end() as u32);
        let task = Task { engine, explainer, deriver, input, aim };
        let (pass, waivers) = budget.afresh(|budget| self.derive(task, &mut builder, budget))?;
        let chosen = builder.finish();
        if pass == Pass::Unique && has_all {
            return Ok(Forest::of_one(context, chosen, input.tape()));
        }
        budget.keep(chosen.bytes());
        let chart = match HAS_GUARDS {
            true => FullChart::record(grammar, waivers.on(input, grammar), budget),
            false => FullChart::record(grammar, input, budget),
        };
        chart
            .and_then(|chart| {
                Forest::of_one(context, chosen, input.tape()).with_others(chart, budget)
            })
            .map_err(|limit| Error::limit(input, limit))
    }

    pub fn stream<K: ?Sized>(&self, cyk: &'static Cyk, alphabet: &'static Alphabet) -> Stream<K> {
        Stream::new(&cyk.network, alphabet, self.limits)
    }

    #[track_caller]
    pub fn sample<T: Sample>(
        &mut self,
        grammar: &'static TreeGrammar,
        alphabet: &'static Alphabet,
        seed: u64,
        length: usize,
    ) -> T {
        let sampler = self.sampler.get_or_insert_with(|| Box::new(Sampler::new(grammar, alphabet)));
        let found = sampler.sample(seed, length);
        T::spell(
            found.expect("no sentence was found: its tokens run together, can never win, or need `more` or a mode that a random walk misses"),
            alphabet,
        )
    }

    pub fn table<'i, I: Source<'i>>(
        &mut self,
        cnf: &'static Grammar,
        dense: &'static Dense,
        input: I,
    ) -> Outcome<'i, Table, I> {
        Table::new(cnf, dense, input, &mut Budget::new(self.limits))
            .map_err(|limit| Error::limit(input, limit))
    }
}
