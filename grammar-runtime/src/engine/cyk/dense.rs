//! Unpruned CYK over a small grammar in Chomsky normal form, with its rules compiled in.
//!
//! For an end `j` and a rule `A`, the starts `i` with `A` over `i..j` are a set of bits.

use super::strips::Strips;
use crate::input::Reader;
use crate::kernel::ones;
use crate::limits::Budget;
use crate::tables::array::{Array, record};
use crate::tables::{Class, RuleId};
use alloc::vec::Vec;

record! {
    /// All the productions with the body `left right`.
    pub struct Pair {
        pub left: RuleId,
        pub right: RuleId,
        /// A bit for each rule.
        pub heads: u32,
    }
}

/// [`close_word`] for one grammar.
pub type CloseWord = dyn Fn(&mut [u64], &[u64]) + Sync;

/// A grammar of at most [`Self::MAX_RULES`] rules, of which the first is the start.
pub struct Dense {
    pub rules: usize,
    pub pairs: Array<Pair>,
    /// By class: a bit for each rule that derives it. For [`Class::END`], the empty string.
    pub lexical: Array<u32>,
    pub close: &'static CloseWord,
}

/// Completes one word of a column, whose entry for each rule is in `word`.
///
/// `diagonal` has the same word of the 64 columns that these starts stand for. `combine` is the
/// grammar: for each `A -> B C` it does `heads[A] |= left[B] & right[C]`.
#[inline(always)]
pub fn close_word<const N: usize>(
    word: &mut [u64],
    diagonal: &[u64],
    combine: impl Fn(&mut [u64; N], &[u64; N], &[u64; N]),
) {
    let Some(word) = word.first_chunk_mut::<N>() else { return };
    let mut heads = *word;
    let splits = 64 - heads.iter().fold(0, |all, starts| all | starts).leading_zeros() as usize;
    // A split only adds starts below itself, so one pass from the top is enough.
    for (split, left) in diagonal.as_chunks::<N>().0[..splits].iter().enumerate().rev() {
        let right = heads.map(|starts| (starts >> split & 1).wrapping_neg());
        combine(&mut heads, left, &right);
    }
    *word = heads;
}

impl Dense {
    pub const MAX_RULES: usize = 32;

    /// Whether an input of at most `symbols` is quicker done here than by the chart.
    #[inline]
    pub(crate) fn suits_short(&self, symbols: usize, budget: &Budget) -> bool {
        symbols <= 64
            && symbols * symbols * self.pairs.len() <= 64 * 64 * 8
            && budget.can_spend(self.steps(symbols))
    }

    /// Whether an input of at most `symbols` is within the limits.
    pub(crate) fn fits(&self, symbols: usize, budget: &Budget) -> bool {
        budget.can_spend(self.steps(symbols))
            && budget.hold(Strips::bytes(self.rules, symbols)).is_ok()
    }

    /// About how many of the chart's steps take as long as `symbols` do here.
    #[inline]
    pub(crate) fn steps(&self, symbols: usize) -> u64 {
        let symbols = symbols as u64;
        let factors = [symbols, symbols, symbols.saturating_add(2048)];
        match factors.into_iter().try_fold((self.pairs.len() + self.rules) as u64, u64::checked_mul)
        {
            Some(product) => product >> 17,
            None => u64::MAX,
        }
    }

    /// The rules that derive the symbol at `at`.
    #[inline]
    fn leaf(&self, input: impl Reader, at: usize) -> u32 {
        let heads = |class: Class| self.lexical.get(class.index());
        match input.read(at).0 {
            Class::OVERLAP => {
                input.overlap(at).into_iter().fold(0, |all, class| all | heads(class))
            }
            class => heads(class),
        }
    }

    /// The rules that derive each symbol.
    pub(crate) fn leaves(&self, input: impl Reader) -> Vec<u32> {
        input.offsets().filter(|&at| at < input.end()).map(|at| self.leaf(input, at)).collect()
    }

    pub(crate) fn accepts_empty(&self) -> bool {
        self.lexical.get(Class::END.index()) != 0
    }

    /// Decides at most 64 symbols, with one word a column and no heap.
    pub(crate) fn recognize_short(&self, input: impl Reader) -> bool {
        if self.rules <= 8 {
            self.fill_short(input, &mut [0; 65 * 8])
        } else {
            self.fill_short(input, &mut [0; 65 * Self::MAX_RULES])
        }
    }

    fn fill_short(&self, input: impl Reader, columns: &mut [u64]) -> bool {
        let mut accepts = self.accepts_empty();
        for (start, at) in input.offsets().filter(|&at| at < input.end()).enumerate() {
            let (before, column) = columns.split_at_mut((start + 1) * self.rules);
            ones(self.leaf(input, at).into()).for_each(|rule| column[rule] = 1 << start);
            (self.close)(column, before);
            accepts = column[0] & 1 != 0;
        }
        accepts
    }
}
