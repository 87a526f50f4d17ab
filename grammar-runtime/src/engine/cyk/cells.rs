//! A filled table, however it was filled.

use core::ops::Range;
use grammar_tables::{RuleId, ones};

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
