//! The calls behind a generated `Parser`.

use crate::derive::{self, Builder, Spans};
use crate::engine::{Recognizer, Scratch, cyk::Cyk};
use crate::error::Error;
use crate::forest::Forest;
use crate::input::{Reader, Source};
use crate::limits::{Budget, Exceeded, Limits};
use crate::listing::Grammar;
use crate::tables::{dense::Dense, shapes::Shapes};
use crate::tree::{Context, Tree};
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
        match engine.check(cyk, input, &mut self.scratch, &mut Budget::new(self.limits)) {
            Ok(None) => Ok(()),
            Ok(Some(stuck)) => Err(Error::stuck(input, &stuck)),
            Err(limit) => Err(Error::limit(input, limit)),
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
        dense: &'static Dense,
        input: I,
    ) -> Outcome<'i, Table, I> {
        Table::new(cnf, dense, input, &mut Budget::new(self.limits))
            .map_err(|limit| Error::limit(input, limit))
    }
}
