//! Unpruned CYK over the normal form, for a grammar of any size.
//!
//! It is for `table`, and for an input so ambiguous that pruning saves nothing. The table is
//! filled by [`diagonals`] if the input is short or the cells fill up, and else by [`columns`].
//! A few symbols on a small grammar only need a verdict from [`unrolled`].

mod cells;
mod columns;
mod diagonals;
mod leaves;
mod recognizer;
mod refusal;
#[cfg(test)]
mod tests;
pub(crate) mod unrolled;

use super::Stuck;
use crate::input::Symbols;
use crate::kernel::Cpu;
use crate::limits::{Budget, Exceeded};
pub(crate) use cells::Cells;
pub(crate) use columns::Columns;
use core::ops::Range;
use diagonals::Diagonals;
use grammar_tables::{CykTables, RuleId};
pub use recognizer::CykRecognizer;

/// For each stretch of an input, the rules that derive it.
#[derive(Clone)]
pub(crate) enum Triangle {
    Diagonals(Diagonals),
    Columns(Columns),
}

impl Triangle {
    pub(crate) fn fill(
        cyk: &CykTables,
        symbols: &Symbols,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let cpu = Cpu::detect();
        match Diagonals::fill(cyk, symbols, cpu, budget)? {
            Some(diagonals) => Ok(Self::Diagonals(diagonals)),
            None => Columns::fill(cyk, symbols, cpu, budget).map(Self::Columns),
        }
    }

    /// About how many steps a table of `symbols` takes that is dense, but not full.
    pub(crate) fn steps(cyk: &CykTables, symbols: usize) -> u64 {
        Diagonals::steps(cyk, symbols).min(Columns::steps(cyk.size(), symbols))
    }

    /// Whether `rule` derives the symbols in `span`.
    pub(crate) fn contains(&self, cyk: &CykTables, rule: RuleId, span: Range<usize>) -> bool {
        match span.is_empty() {
            true => rule == cyk.start && cyk.accepts_empty,
            false => Cells::contains(self, rule, span),
        }
    }

    /// Where `symbols`, which are not a sentence, leave the language. The offset counts symbols.
    pub(crate) fn diagnose(
        &self,
        cyk: &CykTables,
        symbols: &Symbols,
        budget: &mut Budget,
    ) -> Result<Stuck, Exceeded> {
        refusal::diagnose(cyk, self, symbols, budget)
    }
}

impl Cells for Triangle {
    fn contains(&self, rule: RuleId, span: Range<usize>) -> bool {
        match self {
            Self::Diagonals(cells) => cells.contains(rule, span),
            Self::Columns(cells) => cells.contains(rule, span),
        }
    }

    #[inline]
    fn starts_among(&self, rule: RuleId, end: usize, candidates: &[u64]) -> bool {
        match self {
            Self::Diagonals(cells) => cells.starts_among(rule, end, candidates),
            Self::Columns(cells) => cells.starts_among(rule, end, candidates),
        }
    }
}
