//! The ways to a verdict, of which the macro picks one for each grammar.

use super::cyk::{self, Cyk, frontier::Frontier};
use super::ordered::{self, Outcome, Search};
use super::{Stuck, dfa, ll1};
use crate::input::Reader;
use crate::lazy::Lazy;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::{Class, Dfa, Moves, Program};

/// The buffers that the engines keep between calls.
#[derive(Default)]
pub struct Scratch {
    stack: Vec<ll1::Resume>,
    /// As one, so that a call on another engine has little to set up or drop.
    general: Lazy<General>,
}

#[derive(Default)]
struct General {
    cyk: cyk::Scratch,
    frontier: Lazy<Frontier>,
    ordered: Lazy<ordered::Scratch>,
}

impl Scratch {
    fn general(&mut self) -> &mut General {
        self.general.get_or_default()
    }

    pub(crate) fn cyk(&mut self) -> &mut cyk::Scratch {
        &mut self.general().cyk
    }

    pub(crate) fn frontier(&mut self, cyk: &'static Cyk) -> &mut Frontier {
        self.general().frontier.get_or_make(|| Frontier::new(&cyk.network))
    }

    pub(crate) fn ordered(&mut self) -> &mut ordered::Scratch {
        self.general().ordered.get_or_default()
    }

    /// About what it holds.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        let Some(General { cyk, frontier, ordered }) = self.general.get() else { return 0 };
        size_of::<General>()
            + cyk.bytes()
            + frontier.get().map_or(0, |it| it.bytes())
            + ordered.get().map_or(0, |it| it.bytes())
    }
}

/// The tables of an engine.
pub trait Recognizer {
    #[inline]
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        Ok(self.check(input, scratch, budget)?.is_none())
    }

    /// Where `input` leaves the language, if it does.
    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded>;
}

impl Recognizer for Dfa {
    #[inline]
    fn recognize(
        &self,
        input: impl Reader,
        _: &mut Scratch,
        _: &mut Budget,
    ) -> Result<bool, Exceeded> {
        Ok(dfa::recognize(self, input))
    }

    #[inline]
    fn check(
        &self,
        input: impl Reader,
        _: &mut Scratch,
        _: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        Ok((!dfa::recognize(self, input)).then(|| dfa::diagnose(self, input)))
    }
}

impl Recognizer for Moves {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        ll1::recognize(self, input, &mut scratch.stack, budget)
    }

    #[inline]
    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        let is_sentence = self.recognize(input, scratch, budget)?;
        Ok((!is_sentence).then(|| ll1::diagnose(self, input, &mut scratch.stack)))
    }
}

impl Recognizer for Cyk {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        match self.try_unrolled(input, budget) {
            Some(verdict) => Ok(verdict),
            None => self.accepts(input, scratch.cyk(), budget),
        }
    }

    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        match self.try_unrolled(input, budget) {
            Some(true) => Ok(None),
            _ => self.diagnose(input, scratch.cyk(), budget),
        }
    }
}

/// A deterministic engine for tokens, which hands over to CYK if one matches several patterns.
pub struct Fallback<'a, E>(pub &'a E, pub &'a Cyk);

impl<E: Recognizer> Recognizer for Fallback<'_, E> {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        if self.0.recognize(input, scratch, budget)? {
            return Ok(true);
        }
        let overlaps = input.offsets().any(|at| input.peek(at).0 == Class::OVERLAP);
        Ok(overlaps && self.1.recognize(input, scratch, budget)?)
    }

    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        match self.0.recognize(input, scratch, budget)? {
            true => Ok(None),
            false => self.1.diagnose(input, scratch.cyk(), budget),
        }
    }
}

/// Verdicts for a grammar with an ordered choice. One parse is enough to accept, and CYK's
/// remembered columns refuse. Its input needs no `EOF`.
pub struct InOrder<'a>(pub &'static Cyk, pub &'a Program);

impl Recognizer for InOrder<'_> {
    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        let Self(cyk, program) = *self;
        let trial = budget.afresh(|it| {
            it.with_half(|budget| Search::run(program, input, scratch.ordered(), false, budget))
        });
        match (trial, program.end_of_input) {
            (Ok(Outcome::Found), _) => Ok(None),
            (_, None) => cyk.diagnose(input, scratch.cyk(), budget),
            (_, end) => scratch.frontier(cyk).diagnose(input, end, budget),
        }
    }
}
