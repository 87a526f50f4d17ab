//! Where the rows of a table are, and the product of two rules' rows.

use crate::kernel::{LANES, Simd, Vector};
use grammar_tables::{Pair, RuleId};

/// Where a table keeps its words.
///
/// A rule has a line for each 64 symbols. From its left end on, a line has those symbols as
/// starts, a word for each length. From its right end back, it has them as last symbols. The two
/// never meet, as the further right a symbol is, the fewer lengths start and the more end there.
/// Zeros stand for the lengths below 1, so a vector can run past the last split.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub symbols: usize,
    pub lines: usize,
    line: usize,
    /// The words of one rule.
    pub stride: usize,
}

impl Layout {
    pub(super) fn new(symbols: usize) -> Self {
        let (lines, line) = (symbols.div_ceil(64), symbols.saturating_add(symbols.min(64) + LANES));
        Self { symbols, lines, line, stride: lines.saturating_mul(line) }
    }

    #[inline(always)]
    pub(super) fn by_start(self, rule: RuleId, word: usize, length: usize) -> usize {
        rule.index() * self.stride + word * self.line + length - 1
    }

    #[inline(always)]
    fn by_last(self, rule: RuleId, word: usize, length: usize) -> usize {
        rule.index() * self.stride + (word + 1) * self.line - LANES - length
    }

    /// Makes the rows of `rule` full, from `length` on.
    pub(super) fn flood(self, words: &mut [u64], rule: RuleId, length: usize) {
        for word in 0..self.lines {
            let (most_starting, most_ending) =
                (self.symbols - word * 64, self.symbols.min(word * 64 + 64));
            if length <= most_starting {
                words[self.by_start(rule, word, length)..=self.by_start(rule, word, most_starting)]
                    .fill(u64::MAX);
            }
            if length <= most_ending {
                words[self.by_last(rule, word, most_ending)..=self.by_last(rule, word, length)]
                    .fill(u64::MAX);
            }
        }
    }
}

/// The shape of the rows of one length. In an open row, the bits past the last start are set.
#[derive(Clone, Copy)]
pub(super) struct Diagonal {
    pub layout: Layout,
    pub length: usize,
    pub words: usize,
    /// The bits of the last word that are past the last start.
    pub beyond: u64,
    /// How far a start is from its last symbol: whole words, and then bits.
    words_ahead: usize,
    shift: u32,
}

impl Diagonal {
    #[inline(always)]
    pub(super) fn new(layout: Layout, length: usize) -> Self {
        let last_start = layout.symbols - length;
        Self {
            layout,
            length,
            words: last_start / 64 + 1,
            beyond: !1 << (last_start % 64),
            words_ahead: (length - 1) / 64,
            shift: ((length - 1) % 64) as u32,
        }
    }

    #[inline(always)]
    pub(super) fn store(self, words: &mut [u64], rule: RuleId, row: &[u64]) {
        let mut by_start = self.layout.by_start(rule, 0, self.length);
        let mut by_last = self.layout.by_last(rule, self.words_ahead, self.length);
        let mut carry = 0;
        for &starts in row {
            words[by_start] = starts;
            words[by_last] = starts << self.shift | carry;
            carry = starts.unbounded_shr(64 - self.shift);
            by_start += self.layout.line;
            by_last += self.layout.line;
        }
        if carry != 0 {
            words[by_last] = carry;
        }
    }

    /// The starts that `pairs` derive in an input of one word, which has so few splits that it is
    /// quickest to try them all.
    #[inline(always)]
    pub(super) fn narrow_products(
        self,
        simd: impl Simd,
        words: &[u64],
        pairs: impl Iterator<Item = Pair>,
    ) -> u64 {
        let (layout, vectors) = (self.layout, (self.length - 1).div_ceil(LANES));
        let blocks = |at: usize| &words[at..].as_chunks::<LANES>().0[..vectors];
        let mut found = simd.zero();
        for pair in pairs {
            let lefts = blocks(layout.by_start(pair.left, 0, 1));
            for (left, right) in
                lefts.iter().zip(blocks(layout.by_last(pair.right, 0, self.length - 1)))
            {
                found = found.or(simd.load(left).and(simd.load(right).shift_right(self.shift)));
            }
        }
        found.merged()
    }

    /// Adds to `row` the starts that `pair` derives at `splits`. Returns how many words are
    /// still not full.
    #[inline(always)]
    pub(super) fn add_product(
        self,
        simd: impl Simd,
        words: &[u64],
        pair: Pair,
        splits: Splits,
        row: &mut [u64],
    ) -> usize {
        let Self { layout, shift, .. } = self;
        let blocks = |at: usize| words[at..at + LANES * splits.vectors].as_chunks::<LANES>().0;
        let lefts = layout.by_start(pair.left, 0, splits.first);
        let rights = layout.by_last(pair.right, self.words_ahead, self.length - splits.first);
        let mut open = 0;
        for (word, starts) in row.iter_mut().enumerate() {
            if *starts == u64::MAX {
                continue;
            }
            let (lefts, rights) = (blocks(lefts + word * layout.line), rights + word * layout.line);
            let mut found = simd.zero();
            if word + self.words_ahead + 1 == layout.lines {
                for (left, right) in lefts.iter().zip(blocks(rights)) {
                    found = found.or(simd.load(left).and(simd.load(right).shift_right(shift)));
                }
            } else {
                for ((left, low), high) in
                    lefts.iter().zip(blocks(rights)).zip(blocks(rights + layout.line))
                {
                    let right = simd
                        .load(low)
                        .shift_right(shift)
                        .or(simd.load(high).shift_left(64 - shift));
                    found = found.or(simd.load(left).and(right));
                }
            }
            *starts |= found.merged();
            open += usize::from(*starts != u64::MAX);
        }
        open
    }
}

/// Lengths of a left child: `first` and the next ones, as many as fill the `vectors`.
#[derive(Clone, Copy)]
pub(super) struct Splits {
    pub first: usize,
    pub vectors: usize,
}
