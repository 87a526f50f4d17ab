//! Unpruned CYK over the normal form, for a grammar of any size.
//!
//! It is for `table`, and for an input so ambiguous that pruning saves nothing. The table is
//! filled by [`diagonals`] if the input is short or the cells fill up, and else by [`columns`].
//! A few symbols on a small grammar only need a verdict from [`unrolled`].

mod columns;
mod diagonals;
mod refusal;
#[cfg(test)]
mod tests;
pub(crate) mod unrolled;

use super::Stuck;
use crate::input::Symbols;
use crate::kernel::Cpu;
use crate::limits::{Budget, Exceeded};
pub(crate) use columns::Columns;
use core::ops::Range;
use diagonals::Diagonals;
use grammar_tables::{Class, Dense, RuleId, ones};

impl Symbols {
    /// Drops the first symbol that no rule derives and all after it. Returns whether there is one.
    pub(crate) fn cut_at_stranger(&mut self, dense: &Dense) -> bool {
        let stranger = (0..self.len()).find(|&at| self.leaves_at(dense, at).next().is_none());
        stranger.inspect(|&position| self.classes.truncate(position)).is_some()
    }

    /// Calls `visit` with a rule, a word of 64 positions, and some of those whose symbols are a body
    /// of that rule, until it has had them all.
    fn leaves_by_word(&self, dense: &Dense, mut visit: impl FnMut(RuleId, usize, u64)) {
        for (word, classes) in self.classes.chunks(64).enumerate() {
            let mut done = 0;
            for (bit, &class) in classes.iter().enumerate() {
                if done >> bit & 1 == 0 {
                    let is_alike = |&other: &usize| {
                        other == bit || (classes[other] == class && class != Class::OVERLAP)
                    };
                    let alike =
                        (bit..classes.len()).filter(is_alike).fold(0, |all, bit| all | 1 << bit);
                    self.leaves_at(dense, word * 64 + bit)
                        .for_each(|rule| visit(rule, word, alike));
                    done |= alike;
                }
            }
        }
    }

    /// The rules that have the symbol at `position` as a body.
    #[inline]
    fn leaves_at(&self, dense: &Dense, position: usize) -> impl Iterator<Item = RuleId> {
        self.at(position).iter().flat_map(|&class| dense.leaves_of(class))
    }
}

/// A filled table.
pub(crate) trait Cells {
    /// Whether `rule` derives the symbols in `span`, which is not empty.
    fn contains(&self, rule: RuleId, span: Range<usize>) -> bool;

    /// Whether `rule` derives the symbols up to `end` from one of `candidates`, a row of bits.
    #[inline]
    fn starts_among(&self, rule: RuleId, end: usize, candidates: &[u64]) -> bool {
        (0..end.div_ceil(64)).any(|word| {
            let starts = ones(candidates[word]).map(|bit| word * 64 + bit);
            starts.take_while(|&start| start < end).any(|start| self.contains(rule, start..end))
        })
    }
}

/// For each stretch of an input, the rules that derive it.
#[derive(Clone)]
pub(crate) enum Triangle {
    Diagonals(Diagonals),
    Columns(Columns),
}

impl Triangle {
    pub(crate) fn fill(
        dense: &Dense,
        symbols: &Symbols,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let cpu = Cpu::detect();
        match Diagonals::fill(dense, symbols, cpu, budget)? {
            Some(diagonals) => Ok(Self::Diagonals(diagonals)),
            None => Columns::fill(dense, symbols, cpu, budget).map(Self::Columns),
        }
    }

    /// About how many steps a table of `symbols` takes that is dense, but not full.
    pub(crate) fn steps(dense: &Dense, symbols: usize) -> u64 {
        Diagonals::steps(dense, symbols).min(Columns::steps(dense.size(), symbols))
    }

    /// Whether `rule` derives the symbols in `span`.
    pub(crate) fn contains(&self, dense: &Dense, rule: RuleId, span: Range<usize>) -> bool {
        match self {
            _ if span.is_empty() => rule == dense.start && dense.accepts_empty,
            Self::Diagonals(cells) => cells.contains(rule, span),
            Self::Columns(cells) => cells.contains(rule, span),
        }
    }

    /// Where `symbols`, which are not a sentence, leave the language. The offset counts symbols.
    pub(crate) fn diagnose(
        &self,
        dense: &Dense,
        symbols: &Symbols,
        budget: &mut Budget,
    ) -> Result<Stuck, Exceeded> {
        match self {
            Self::Diagonals(cells) => refusal::diagnose(dense, cells, symbols, budget),
            Self::Columns(cells) => refusal::diagnose(dense, cells, symbols, budget),
        }
    }
}
