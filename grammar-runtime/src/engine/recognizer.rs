//! The [`Recognizer`] of each engine. The macro picks one for each grammar.

use super::earley::{self, Earley, lazy_dfa::LazyDfa};
use super::ordered::{Backtracker, Goal};
use super::{Stuck, dfa, ll1};
use crate::input::Reader;
use crate::lazy::Lazy;
use crate::limits::{Budget, Exceeded};
use crate::stats::{Algorithm, Stats};
use alloc::vec::Vec;
use grammar_tables::{Class, Dfa, Ll1Table, Program};

/// The buffers that the engines keep between calls.
#[derive(Default)]
pub struct Scratch {
    pub(crate) stats: Stats,
    stack: Vec<ll1::Resume>,
    /// The buffers of the general engines, as one, so that a call on another engine has little to
    /// set up or drop.
    general: Lazy<General>,
}

#[derive(Default)]
struct General {
    earley: earley::Scratch,
    lazy_dfa: Lazy<LazyDfa>,
    ordered: Lazy<Backtracker>,
    /// The steps that [`InOrder`] has spent on the ordered parser before asking the lazy DFA.
    head_start: u64,
}

impl Scratch {
    fn general(&mut self) -> &mut General {
        self.general.get_or_default()
    }

    pub(crate) fn earley(&mut self) -> &mut earley::Scratch {
        &mut self.general().earley
    }

    pub(crate) fn lazy_dfa(&mut self, earley: &'static Earley) -> &mut LazyDfa {
        self.general().lazy_dfa.get_or_make(|| LazyDfa::new(&earley.network))
    }

    pub(crate) fn ordered(&mut self) -> &mut Backtracker {
        self.general().ordered.get_or_default()
    }

    /// Runs the ordered parser, and counts how that ends.
    pub(crate) fn backtrack(
        &mut self,
        program: &Program,
        input: impl Reader,
        goal: Goal,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        let parser = self.ordered();
        let outcome = parser.run(program, input, goal, budget);
        let mut algorithm = Algorithm::Backtracking;
        if parser.has_memoised {
            self.stats.count_fallback(algorithm);
            algorithm = Algorithm::MemoisedBacktracking;
        }
        match outcome {
            Ok(true) => self.stats.count_answer(algorithm),
            _ => self.stats.count_fallback(algorithm),
        }
        outcome
    }

    /// Where `input` leaves the language, if it does, read as a stream reads it. It may lack any
    /// `end_of_input`.
    fn diagnose_by_lazy_dfa(
        &mut self,
        earley: &'static Earley,
        input: impl Reader,
        end_of_input: Option<Class>,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        let found = self.lazy_dfa(earley).diagnose(input, end_of_input, budget);
        match found {
            Ok(_) => self.stats.count_answer(Algorithm::LazyDfa),
            Err(_) => self.stats.count_fallback(Algorithm::LazyDfa),
        }
        found
    }

    /// Like [`Self::diagnose_by_lazy_dfa`], for an input that is hard for Earley's chart. With
    /// every set in the lazy DFA, more of its parses become one. Only dense ambiguity is left to
    /// the chart, which hands that over to CYK.
    pub(crate) fn diagnose_hard_input(
        &mut self,
        earley: &'static Earley,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        let found = budget
            .afresh(|it| it.with_half(|half| self.diagnose_by_lazy_dfa(earley, input, None, half)));
        found.or_else(|_| budget.afresh(|budget| earley.diagnose(input, self.earley(), budget)))
    }

    pub(crate) fn stats(&self) -> Stats {
        self.general.get().map_or(self.stats, |general| self.stats + general.earley.stats)
    }

    /// About how many bytes it holds.
    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        let Some(General { earley, lazy_dfa, ordered, .. }) = self.general.get() else { return 0 };
        size_of::<General>()
            + earley.bytes()
            + lazy_dfa.get().map_or(0, |it| it.bytes())
            + ordered.get().map_or(0, |it| it.bytes())
    }
}

/// The tables of an engine, which can give a verdict on an input.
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

    /// [`Self::check`] for an input on which a parser has failed. It is not worth another parser's attempt.
    #[inline]
    fn diagnose_failure(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        self.check(input, scratch, budget)
    }
}

impl Recognizer for Dfa {
    #[inline]
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        _: &mut Budget,
    ) -> Result<bool, Exceeded> {
        scratch.stats.count_answer(Algorithm::Dfa);
        Ok(dfa::recognize(self, input))
    }

    #[inline]
    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        Ok((!self.recognize(input, scratch, budget)?).then(|| dfa::diagnose(self, input)))
    }
}

impl Recognizer for Ll1Table {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        scratch.stats.count_answer(Algorithm::Ll1);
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

impl Recognizer for Earley {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        match self.try_unrolled(input, budget) {
            Some(verdict) => {
                scratch.stats.count_answer(Algorithm::GeneratedCyk);
                Ok(verdict)
            }
            None => self.accepts(input, scratch.earley(), budget),
        }
    }

    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        match self.try_unrolled(input, budget) {
            Some(true) => {
                scratch.stats.count_answer(Algorithm::GeneratedCyk);
                Ok(None)
            }
            _ => self.diagnose(input, scratch.earley(), budget),
        }
    }
}

/// A deterministic engine for the user's tokens, which hands over to Earley's algorithm if a token
/// matches several patterns.
pub struct Fallback<'a, E>(pub &'a E, pub &'a Earley);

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
            false => self.1.diagnose(input, scratch.earley(), budget),
        }
    }
}

/// Verdicts for a grammar with an ordered choice. Its input needs no `EOF`.
///
/// The lazy DFA over Earley sets, which streams use, is the fastest way once it has learnt the grammar.
/// So a new parser backtracks, until that has cost as much as the learning will. Each of the two is slow
/// on some ambiguous inputs that the other finds easy, so both get linear time before either gets more.
pub struct InOrder<'a>(pub &'static Earley, pub &'a Program);

impl Recognizer for InOrder<'_> {
    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        let Self(earley, program) = *self;
        /// What the lazy DFA takes to learn a grammar, for each instruction of its program.
        const LEARNING_STEPS: u64 = 64;
        let backtracks = |scratch: &mut Scratch, budget: &mut Budget| {
            scratch.backtrack(program, input, Goal::Verdict, budget) == Ok(true)
        };

        let head_start = (LEARNING_STEPS * program.instructions.len() as u64)
            .saturating_sub(scratch.general().head_start);
        let is_accepted_early = head_start > input.end() as u64
            && budget.with_share(head_start, |share| {
                let is_accepted = backtracks(scratch, share);
                scratch.general().head_start += share.spent();
                is_accepted
            });
        if is_accepted_early {
            return Ok(None);
        }
        let linear = Budget::linear_steps(input.end());
        let found = budget.with_share(linear, |share| {
            scratch.diagnose_by_lazy_dfa(earley, input, program.end_of_input, share)
        });
        if found.is_ok() {
            return found;
        } else if budget.with_share(linear, |share| backtracks(scratch, share)) {
            return Ok(None);
        }
        let found = match program.end_of_input {
            None => scratch.diagnose_hard_input(earley, input, budget),
            end => budget.afresh(|budget| scratch.diagnose_by_lazy_dfa(earley, input, end, budget)),
        };
        found.or_else(|limit| if backtracks(scratch, budget) { Ok(None) } else { Err(limit) })
    }
}
