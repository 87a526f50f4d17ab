//! The Cocke–Younger–Kasami algorithm over the Chomsky normal form, on rows of bits.
//!
//! It serves `table`, `recognize` under `#[engine(dense)]`, and any input that is so ambiguous that
//! the pruning of Earley's algorithm saves nothing. It takes at worst O(n³ · |G| / 64) time and
//! O(n² · rules) bits.
//!
//! The invariant is the textbook's: a rule is in the cell of a span exactly if it derives the
//! symbols there. It departs from the textbook in three ways:
//!
//! - A machine word holds one rule's entry for 64 cells, so one operation tries a split for all of them.
//! - Unit productions stay, and are closed over in each cell, as writing them out can square the grammar.
//! - A split is passed over where it provably adds nothing.
//!
//! There are three orders to fill the triangle in, as each is several times faster than the others
//! on some inputs:
//!
//! | Module | Order | For |
//! |---|---|---|
//! | [`unrolled`] | By end, in generated straight code | A few symbols and a small grammar |
//! | [`diagonals`] | By length, as textbooks do | Short input, and cells that fill up |
//! | [`columns`] | By end | All else |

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

/// The CYK table: for each span of an input, the rules that derive it.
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
