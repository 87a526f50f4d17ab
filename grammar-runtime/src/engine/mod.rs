//! The recognizers.

pub(crate) mod cyk;
pub(crate) mod dense;
pub(crate) mod dfa;
pub(crate) mod guided;
pub(crate) mod hints;
pub(crate) mod ll1;
pub(crate) mod ordered;

use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::{boxed::Box, vec::Vec};
use cyk::Cyk;
use grammar_tables::Class;

/// The buffers that the engines keep between calls.
#[derive(Default)]
pub struct Scratch {
    stack: Vec<ll1::Resume>,
    /// Made on first use, so that a call on another engine has nothing to set up or drop.
    cyk: Option<Box<cyk::Scratch>>,
    frontier: Option<Box<cyk::frontier::Frontier>>,
    ordered: Option<Box<ordered::Scratch>>,
}

impl Scratch {
    pub(crate) fn ordered(&mut self) -> &mut ordered::Scratch {
        self.ordered.get_or_insert_default()
    }

    pub(crate) fn frontier(&mut self, cyk: &'static Cyk) -> &mut cyk::frontier::Frontier {
        self.frontier.get_or_insert_with(|| Box::new(cyk::frontier::Frontier::new(&cyk.network)))
    }

    fn cyk(&mut self) -> &mut cyk::Scratch {
        self.cyk.get_or_insert_default()
    }
}

/// The tables of an engine.
pub trait Recognizer {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded>;

    /// Where `input` leaves the language, if it does. A deterministic engine tracks nothing for
    /// errors, so `cyk` reads what it refuses again.
    #[inline]
    fn check(
        &self,
        cyk: &Cyk,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        if self.recognize(input, scratch, budget)? {
            return Ok(None);
        }
        cyk.diagnose(input, scratch, budget)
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
}

/// Where an input leaves the language.
pub struct Stuck {
    pub at: usize,
    pub expected: Vec<Class>,
}
