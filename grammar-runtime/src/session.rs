//! The calls behind a generated `Parser`.

use crate::definitions::Grammar;
use crate::derive::chart::{FullChart, choose};
use crate::derive::values::{Cursor, Evaluator, Failure};
use crate::derive::{self, Builder, Deriver, Output, Pass, Records};
use crate::engine::{Recognizer, Scratch, cyk::Cyk, hints::Hints};
use crate::error::{Error, Origin};
use crate::forest::Forest;
use crate::input::{Reader, Source};
use crate::limits::{Budget, Exceeded, Limits};
use crate::sample::{Sample, Sampler};
use crate::stream::Stream;
use crate::tree::{Context, Tree};
use crate::triangle::Table;
use alloc::boxed::Box;
use grammar_tables::{ActionId, Alphabet, Dense, TreeGrammar};

/// Limits, and buffers that belong to one grammar.
///
/// Each method takes only the tables that it needs, so a program links no others.
pub struct Session {
    limits: Limits,
    scratch: Scratch,
    /// Made on first use, so that other calls have nothing to set up or drop.
    derivation: Option<Box<derive::Scratch>>,
    sampler: Option<Box<Sampler>>,
}

/// The tables that say why an input is refused.
#[derive(Clone, Copy)]
pub struct Explainer {
    pub cyk: &'static Cyk,
    /// The rules as written, if a message can name more than their terminals.
    pub as_written: Option<&'static TreeGrammar>,
}

type Outcome<'i, T, I> = Result<T, Error<<I as Source<'i>>::Symbols>>;

impl Session {
    #[inline]
    pub fn new(limits: Limits) -> Self {
        Self { limits, scratch: Scratch::default(), derivation: None, sampler: None }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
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
        explainer: Explainer,
        input: I,
    ) -> Outcome<'i, (), I> {
        match engine.check(explainer.cyk, input, &mut self.scratch, &mut Budget::new(self.limits)) {
            Ok(None) => Ok(()),
            Ok(Some(stuck)) => {
                let budget = &mut Budget::modest(self.limits, stuck.at);
                Err(Error::stuck(
                    input,
                    &stuck,
                    explainer.as_written.and_then(|grammar| Hints::find(grammar, input, budget)),
                    Origin::START,
                ))
            }
            Err(limit) => Err(Error::limit(input, limit)),
        }
    }

    pub fn parse<'i, I: Source<'i>, R>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer,
        deriver: &'static Deriver,
        rules: &'static [R],
        input: I,
    ) -> Outcome<'i, Tree<'i, R, I::Input>, I> {
        let (records, _) =
            self.records(engine, explainer, deriver, input, &mut Budget::new(self.limits))?;
        Ok(Tree::new(Context::new(deriver.outlines, rules, input), records))
    }

    /// Calls `actions` for the nodes of the chosen tree, each after its children.
    #[inline]
    pub fn build<'i, I: Source<'i>>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer,
        deriver: &'static Deriver,
        kept_tokens: &'static [bool],
        input: I,
        actions: impl FnMut(ActionId, Cursor<'_, I>) -> Result<(), Failure>,
    ) -> Outcome<'i, (), I> {
        let mut evaluator = Evaluator::new(input, self.limits, kept_tokens, actions);
        let budget = &mut Budget::new(self.limits);
        let derived = self.derive(engine, explainer, deriver, input, &mut evaluator, budget);
        match evaluator.failure {
            Some(failure) => Err(Error::failed(input, failure)),
            None => derived.map(drop),
        }
    }

    /// The chosen tree, and how the single pass did.
    fn records<'i, I: Source<'i>>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer,
        deriver: &Deriver,
        input: I,
        budget: &mut Budget,
    ) -> Outcome<'i, (Records, Pass), I> {
        let mut builder = Builder::new(deriver.grammar, I::HAS_GAPS, input.end() as u32);
        let pass = self.derive(engine, explainer, deriver, input, &mut builder, budget)?;
        Ok((builder.finish(), pass))
    }

    /// Gives `output` the chosen tree, in a single pass or else from a chart.
    fn derive<'i, I: Source<'i>>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer,
        deriver: &Deriver,
        input: I,
        output: &mut impl Output,
        budget: &mut Budget,
    ) -> Outcome<'i, Pass, I> {
        let limit = |limit| Error::limit(input, limit);
        let is_short = input.end() < u32::MAX as usize;
        if is_short {
            let scratch = self.derivation.get_or_insert_default();
            let pass = budget.with_half(|budget| deriver.pass(input, output, scratch, budget));
            if let Ok(pass @ (Pass::Unique | Pass::Chosen)) = pass {
                return Ok(pass);
            } else if output.has_failed() {
                return Ok(Pass::Failed);
            }
            output.restart();
        }
        // A limit is not reported yet, as an input that is wrong further on has a better error.
        self.check(engine, explainer, input)?;
        if !is_short {
            return Err(limit(Exceeded::Length));
        }
        let kept = budget.kept();
        let chart = FullChart::record(deriver.grammar, input, budget).map_err(limit)?;
        choose(&chart, chart.whole(), output, budget).map_err(limit)?;
        budget.release_to(kept);
        Ok(Pass::Failed)
    }

    /// `grammar` has all the trees, where that of `deriver` may lack some.
    pub fn forest<'i, I: Source<'i>, R>(
        &mut self,
        engine: &impl Recognizer,
        explainer: Explainer,
        deriver: &'static Deriver,
        rules: &'static [R],
        grammar: &'static TreeGrammar,
        input: I,
    ) -> Outcome<'i, Forest<'i, R, I::Input>, I> {
        let (context, budget) =
            (Context::new(deriver.outlines, rules, input), &mut Budget::new(self.limits));
        let (chosen, pass) = self.records(engine, explainer, deriver, input, budget)?;
        if pass == Pass::Unique && core::ptr::eq(grammar, deriver.grammar) {
            return Ok(Forest::of_one(context, chosen));
        }
        budget.keep(chosen.bytes());
        FullChart::record(grammar, input, budget)
            .and_then(|chart| Forest::new(context, chosen, chart, budget))
            .map_err(|limit| Error::limit(input, limit))
    }

    pub fn stream<K: ?Sized>(&self, cyk: &'static Cyk, alphabet: &'static Alphabet) -> Stream<K> {
        Stream::new(&cyk.network, alphabet, self.limits)
    }

    #[track_caller]
    pub fn sample<T: Sample>(
        &mut self,
        grammar: &TreeGrammar,
        alphabet: &'static Alphabet,
        seed: u64,
        length: usize,
    ) -> T {
        let sampler = self.sampler.get_or_insert_with(|| Box::new(Sampler::new(grammar, alphabet)));
        let found = sampler.sample(seed, length);
        T::spell(
            found.expect("no sentence was found: its tokens run together, or can never win"),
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
