//! Verdicts from a generated parser.

use super::{GeneratedParser, Stop, drive};
use crate::engine::{Recognizer, Scratch, Stuck};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use crate::parse::NoOutput;

/// A generated parser, and the recognizer that explains what it refuses and takes what it cannot read.
pub struct GeneratedFirst<'a, G, E>(pub G, pub &'a E);

#[inline]
fn attempt<G: GeneratedParser>(
    input: impl Reader,
    scratch: &mut Scratch,
    budget: &Budget,
) -> Result<(), Stop> {
    drive(&mut NoOutput, &mut scratch.stats, budget, |stack, output| {
        G::verdict(input, stack, output)
    })
}

impl<G: GeneratedParser, E: Recognizer> Recognizer for GeneratedFirst<'_, G, E> {
    #[inline]
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        match attempt::<G>(input, scratch, budget) {
            Ok(()) => Ok(true),
            Err(Stop::Refused) if !G::HAS_RESTRICTIONS => Ok(false),
            // A recognizer runs on simplified rules, so it may need less memory.
            Err(_) => self.1.recognize(input, scratch, budget),
        }
    }

    #[inline]
    fn check(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        match attempt::<G>(input, scratch, budget) {
            Ok(()) => Ok(None),
            Err(_) => self.diagnose_failure(input, scratch, budget),
        }
    }

    #[inline]
    fn diagnose_failure(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        self.1.check(input, scratch, budget)
    }
}
