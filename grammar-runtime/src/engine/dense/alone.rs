//! The recognizer of `#[engine(dense)]`: CYK, and nothing else.

use super::{Triangle, unrolled};
use crate::input::{Reader, Symbols};
use crate::limits::{Budget, Exceeded};
use crate::stats::{Algorithm, Stats};
use grammar_tables::{Dense, Unrolled};

/// One grammar's normal form, in the two shapes that the macro generates.
pub struct CykAlone {
    /// As tables, for the fills that take any length and any number of rules.
    pub dense: &'static Dense,
    /// As straight code, if it is small.
    pub unrolled: Option<&'static Unrolled>,
}

impl CykAlone {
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
        let (dense, mut symbols) = (self.dense, Symbols::of(input));
        Ok(!symbols.cut_at_stranger(dense)
            && Triangle::fill(dense, &symbols, budget)?.contains(
                dense,
                dense.start,
                0..symbols.len(),
            ))
    }
}
