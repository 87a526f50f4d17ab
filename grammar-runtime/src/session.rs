//! The calls behind a generated `Parser`.

use crate::derive::{self, Spans};
use crate::engine::{Recognizer, Scratch, cyk::Cyk};
use crate::error::Error;
use crate::forest::Forest;
use crate::input::{Reader, Source};
use crate::limits::{Budget, Exceeded, Limits};
use crate::listing::Grammar;
use crate::tables::shapes::Shapes;
use crate::tree::{Builder, Context, Tree};
use crate::triangle::Table;

/// Limits, and buffers that belong to one grammar.
///
/// Each method takes only the tables that it needs, so a program links no others.
pub struct Session {
    limits: Limits,
    scratch: Scratch,
}

type Outcome<'i, T, I> = Result<T, Error<<I as Source<'i>>::Symbols>>;

impl Session {
    #[inline]
    pub fn new(limits: Limits) -> Self {
        Self { limits, scratch: Scratch::default() }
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
        cyk: &Cyk,
        input: I,
    ) -> Outcome<'i, (), I> {
        match engine.recognize(input, &mut self.scratch, &mut Budget::new(self.limits)) {
            Ok(true) => Ok(()),
            Ok(false) => Err(self.explain(cyk, input)),
            Err(limit) => Err(Error::limit(input, limit)),
        }
    }

    /// The engines track nothing for errors, so a refused input is read again.
    #[cold]
    fn explain<'i, I: Source<'i>>(&mut self, cyk: &Cyk, input: I) -> Error<I::Symbols> {
        match cyk.diagnose(input, &mut self.scratch, &mut Budget::new(self.limits)) {
            Ok(stuck) => Error::stuck(input, &stuck),
            Err(limit) => Error::limit(input, limit),
        }
    }

    pub fn parse<'i, I: Source<'i>, R>(
        &mut self,
        engine: &impl Recognizer,
        cyk: &Cyk,
        shapes: &'static Shapes,
        rules: &'static [R],
        input: I,
    ) -> Outcome<'i, Tree<'i, R, I::Input>, I> {
        let budget = &mut Budget::new(self.limits);
        let limit = |limit| Error::limit(input, limit);
        let records = match self.predict(shapes, input, budget) {
            Ok(Some(builder)) => builder.finish(),
            // A limit is not reported yet, as an input that is wrong further on has a better error.
            _ => {
                self.check(engine, cyk, input)?;
                let spans = Spans::record(shapes, input, budget).map_err(limit)?;
                derive::choose(&spans, budget).map_err(limit)?
            }
        };
        Ok(Tree::new(Context::new(shapes, rules, input), records))
    }

    /// The tree of an input in which one symbol of lookahead forces every move.
    fn predict(
        &mut self,
        shapes: &'static Shapes,
        input: impl Reader,
        budget: &Budget,
    ) -> Result<Option<Builder>, Exceeded> {
        let (Some(moves), Ok(end)) = (&shapes.moves, u32::try_from(input.end())) else {
            return Ok(None);
        };
        let mut builder = Builder::new(shapes, end);
        Ok(moves.descend(input, &mut self.scratch.stack, &mut builder, budget)?.then_some(builder))
    }

    pub fn forest<'i, I: Source<'i>, R>(
        &mut self,
        engine: &impl Recognizer,
        cyk: &Cyk,
        shapes: &'static Shapes,
        rules: &'static [R],
        input: I,
    ) -> Outcome<'i, Forest<'i, R, I::Input>, I> {
        self.check(engine, cyk, input)?;
        let budget = &mut Budget::new(self.limits);
        Spans::record(shapes, input, budget)
            .and_then(|spans| Forest::new(Context::new(shapes, rules, input), spans, budget))
            .map_err(|limit| Error::limit(input, limit))
    }

    pub fn table<'i, I: Source<'i>>(
        &mut self,
        cnf: &'static Grammar,
        input: I,
    ) -> Outcome<'i, Table, I> {
        Table::new(cnf, input, &mut Budget::new(self.limits))
            .map_err(|limit| Error::limit(input, limit))
    }
}
