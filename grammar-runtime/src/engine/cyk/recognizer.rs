//! The recognizer of `#[engine(dense)]`: CYK, and nothing else.

use super::{Triangle, unrolled};
use crate::input::{Reader, Symbols};
use crate::limits::{Budget, Exceeded};
use crate::stats::{Algorithm, Stats};
use grammar_tables::{CykTables, Unrolled};

/// One grammar's normal form, in the two shapes that the macro generates.
pub struct CykRecognizer {
    /// As tables, for the fills that take any length and any number of rules.
    pub cyk: &'static CykTables,
    /// As straight code, if it is small.
    pub unrolled: Option<&'static Unrolled>,
}

impl CykRecognizer {
    #[inline]
    pub(crate) fn recognize(
        &self,
        input: impl Reader,
        stats: &mut Stats,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        if let Some(verdict) = self.unrolled.and_then(|it| unrolled::recognize(it, input, budget)) {
            stats.count_answer(Algorithm::GeneratedCyk);
            return Ok(verdict);
        }
        stats.count_answer(Algorithm::Cyk);
        let (cyk, mut symbols) = (self.cyk, Symbols::of(input));
        Ok(!symbols.cut_at_stranger(cyk)
            && Triangle::fill(cyk, &symbols, budget)?.contains(cyk, cyk.start, 0..symbols.len()))
    }
}
