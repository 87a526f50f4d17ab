//! The table, filled one length at a time.
//!
//! For a rule and a length, the starts at which it derives that many symbols are a row of bits.
//! With `A -> B C`, the row of `A` at length 5 is
//!
//! ```text
//! B[1] & C[4] >> 1  |  B[2] & C[3] >> 2  |  B[3] & C[2] >> 3  |  B[4] & C[1] >> 4
//! ```
//!
//! The cells of a row do not depend on each other, so a word of 64 is one operation. Each row is
//! also kept by its last symbols, which makes the shift the same for all splits, so that a vector
//! takes several splits at once.
//!
//! A word that is full needs no more splits, and a rule whose children will stay full needs no
//! more rows. Where the table does not fill up the time is cubic, and the fill gives up as soon as
//! [`Columns`] would be faster.

mod rows;

use super::columns::Columns;
use super::{Cells, Symbols};
use crate::kernel::{Cpu, Kernel, LANES, Simd};
use crate::limits::{Budget, Exceeded};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::{CykTables, Pair, RuleId};
use rows::{Diagonal, Layout, Splits};

/// How many splits take as long as one step of a [`Budget`].
const SPLITS_PER_STEP: usize = 12;
/// Up to this length, rows say little about the longer ones.
const SHORT: usize = 12;
/// The fill goes on at least until it has lost this part of what columns would take.
const PATIENCE: u64 = 16;

/// A finished table.
#[derive(Clone)]
pub(crate) struct Diagonals {
    layout: Layout,
    words: Vec<u64>,
    /// One for each rule.
    lengths: Vec<Lengths>,
}

/// What is known of a rule's rows so far.
#[derive(Clone, Copy)]
struct Lengths {
    /// The first and the last that are not empty.
    shortest: u32,
    longest: u32,
    /// The length from which all are full. They may not be written.
    full_from: u32,
    /// Whether the last row has a full word.
    is_filling: bool,
}

impl Lengths {
    /// Past every length, and twice this still fits.
    const NEVER: u32 = u32::MAX / 2;
    const NONE: Self =
        Self { shortest: Self::NEVER, longest: 0, full_from: Self::NEVER, is_filling: false };

    /// The splits of `length` at which neither child of `pair` is known to be empty.
    #[inline(always)]
    fn splits(by_rule: &[Self], pair: Pair, length: u32) -> Option<Splits> {
        let (left, right) = (&by_rule[pair.left.index()], &by_rule[pair.right.index()]);
        let first = left.shortest.max(length.saturating_sub(right.longest));
        let more = left.longest.min(length.saturating_sub(right.shortest)).checked_sub(first)?;
        // The CPU foresees the end of a loop that is as long for every body.
        let (first, more) = if more >= length / 2 { (1, length - 2) } else { (first, more) };
        Some(Splits { first: first as usize, vectors: more as usize / LANES + 1 })
    }
}

impl Diagonals {
    /// The table of `symbols`, unless columns would be faster or this one too large.
    pub(super) fn fill(
        cyk: &CykTables,
        symbols: &Symbols,
        cpu: Cpu,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exceeded> {
        let layout = Layout::new(symbols.len());
        let size = layout.stride.saturating_mul(cyk.rules());
        if budget.hold(size.saturating_mul(size_of::<u64>())).is_err() {
            return Ok(None);
        }
        let mut words = vec![0; size];
        symbols.leaves_by_word(cyk, |rule, word, starts| {
            words[layout.by_start(rule, word, 1)] |= starts
        });
        let table = Self { layout, words, lengths: vec![Lengths::NONE; cyk.rules()] };
        let open = (0..cyk.rules()).map(RuleId::new).collect::<Vec<_>>();
        cpu.run(Filler { cyk, table, open, row: vec![0; layout.lines], budget })
    }

    /// About how many steps the table of `symbols` takes if no word of it is ever full.
    pub(super) fn steps(cyk: &CykTables, symbols: usize) -> u64 {
        let rest = Rest::after(0, symbols);
        (cyk.size() as u64).saturating_mul(rest.steps(1, 1))
    }
}

impl Cells for Diagonals {
    #[inline]
    fn contains(&self, rule: RuleId, Range { start, end }: Range<usize>) -> bool {
        end - start >= self.lengths[rule.index()].full_from as usize
            || self.words[self.layout.by_start(rule, start / 64, end - start)] >> (start % 64) & 1
                != 0
    }
}

/// A table in the making.
struct Filler<'a> {
    cyk: &'a CykTables,
    table: Diagonals,
    /// In order: the rules whose longer rows are not known yet.
    open: Vec<RuleId>,
    row: Vec<u64>,
    budget: &'a mut Budget,
}

/// What one length took.
#[derive(Default)]
struct Tally {
    /// The rules whose rows are not empty, and those whose rows are full.
    present: usize,
    full: usize,
    /// The splits that were tried, beyond one vector a body.
    splits: usize,
}

impl Kernel for Filler<'_> {
    type Output = Result<Option<Diagonals>, Exceeded>;

    #[inline(always)]
    fn run(mut self, simd: impl Simd) -> Self::Output {
        let (layout, mut lost) = (self.table.layout, 0);
        for length in 1..=layout.symbols {
            let diagonal = Diagonal::new(layout, length);
            let tally = match layout.lines {
                1 => self.fill_diagonal::<true>(simd, diagonal),
                _ => self.fill_diagonal::<false>(simd, diagonal),
            };
            let scanning = (tally.splits / SPLITS_PER_STEP) as u64;
            self.budget.spend(self.open_size() as u64 * diagonal.words as u64 + scanning)?;
            lost += scanning;
            if tally.full > 0 && length % 2 == 0 {
                self.close_rules(length + 1);
            }
            if self.open.is_empty() {
                break;
            }
            if layout.lines > 1 && length > SHORT && self.should_give_up(diagonal, &tally, lost) {
                return Ok(None);
            }
        }
        Ok(Some(self.table))
    }
}

impl Filler<'_> {
    /// About how much of the grammar is still open.
    fn open_size(&self) -> usize {
        self.cyk.size() / self.cyk.rules() * self.open.len()
    }

    /// Whether columns would be faster, if the longer rows are like those of `diagonal`.
    fn should_give_up(&self, diagonal: Diagonal, tally: &Tally, lost: u64) -> bool {
        let (cyk, symbols) = (self.cyk, self.table.layout.symbols);
        let present = tally.present + cyk.rules() - self.open.len();
        let columns = Columns::steps(cyk.size(), symbols) / cyk.rules() as u64 * present as u64;
        let bodies_tried = tally.splits / (diagonal.length * diagonal.words);
        let left = Rest::after(diagonal.length, symbols).steps(self.open_size(), bodies_tried);
        lost > columns / PATIENCE && left > columns
    }

    /// An input that `IS_NARROW` has one word a row.
    #[inline(always)]
    fn fill_diagonal<const IS_NARROW: bool>(
        &mut self,
        simd: impl Simd,
        diagonal: Diagonal,
    ) -> Tally {
        let Diagonals { layout, words, lengths } = &mut self.table;
        let last = if IS_NARROW { 0 } else { diagonal.words - 1 };
        let row = &mut self.row[..=last];
        let (length, mut tally) = (diagonal.length as u32, Tally::default());
        for &rule in &self.open {
            // A rule's leaves were written where its first row is.
            for (word, starts) in row.iter_mut().enumerate() {
                *starts = words[layout.by_start(rule, word, diagonal.length)];
            }
            for unit in self.cyk.units.get(rule.index()) {
                debug_assert!(unit < rule, "with `A -> B`, the row of `B` is filled first");
                for (word, starts) in row.iter_mut().enumerate() {
                    *starts |= words[layout.by_start(unit, word, diagonal.length)];
                }
            }
            row[last] |= diagonal.beyond;

            let pairs = self.cyk.pairs.get(rule.index());
            if IS_NARROW {
                let is_present = |rule: RuleId| lengths[rule.index()].longest > 0;
                let pairs = pairs.filter(|pair| is_present(pair.left) && is_present(pair.right));
                row[0] |= diagonal.narrow_products(simd, words, pairs);
                tally.splits += self.cyk.pairs.range(rule.index()).len() * diagonal.length;
            } else {
                // Two long children are the likeliest to cover everything, so they are tried first.
                let middle = Splits { first: diagonal.length / 2, vectors: 1 };
                let mut is_full = false;
                if lengths[rule.index()].is_filling && diagonal.length > SHORT {
                    for pair in self.cyk.pairs.get(rule.index()) {
                        is_full =
                            is_full || diagonal.add_product(simd, words, pair, middle, row) == 0;
                    }
                }
                for pair in pairs {
                    if !is_full && let Some(splits) = Lengths::splits(lengths, pair, length) {
                        let open = diagonal.add_product(simd, words, pair, splits, row);
                        tally.splits += open * (splits.vectors - 1) * LANES;
                        is_full = open == 0;
                    }
                }
            }

            let own = &mut lengths[rule.index()];
            let full_words = row.iter().filter(|&&starts| starts == u64::MAX).count();
            own.is_filling = full_words > 0;
            own.full_from =
                if full_words == row.len() { own.full_from.min(length) } else { Lengths::NEVER };
            tally.full += usize::from(full_words == row.len());
            row[last] &= !diagonal.beyond;
            if row.iter().any(|&starts| starts != 0) {
                (own.shortest, own.longest) = (own.shortest.min(length), length);
                tally.present += 1;
                diagonal.store(words, rule, row);
            }
        }
        tally
    }

    /// Closes the rules that are full from `length` on: the largest set in which each has a unit
    /// production to a full rule, or two children that are both full early enough to make up that
    /// length.
    fn close_rules(&mut self, length: usize) {
        let (cyk, Diagonals { layout, words, lengths }) = (self.cyk, &mut self.table);
        let mut full_from = lengths.iter().map(|it| it.full_from).collect::<Vec<_>>();
        let mut is_settled = false;
        while !is_settled {
            is_settled = true;
            for rule in self.open.iter().map(|rule| rule.index()) {
                let from = |child: RuleId| full_from[child.index()] as usize;
                if full_from[rule] != Lengths::NEVER
                    && !cyk.pairs.get(rule).any(|pair| from(pair.left) + from(pair.right) <= length)
                    && !cyk.units.get(rule).any(|unit| from(unit) <= length)
                {
                    (full_from[rule], is_settled) = (Lengths::NEVER, false);
                }
            }
        }

        let is_open = |rule: &RuleId| full_from[rule.index()] == Lengths::NEVER;
        if self.open.iter().any(is_open) {
            for &rule in self.open.iter().filter(|rule| !is_open(rule)) {
                lengths[rule.index()].longest = Lengths::NEVER;
                layout.flood(words, rule, length);
            }
        }
        self.open.retain(is_open);
    }
}

/// The rows that one rule has left.
struct Rest {
    words: u64,
    /// The mean length of those words.
    length: u64,
}

impl Rest {
    fn after(length: usize, symbols: usize) -> Self {
        let (length, left) = (length as u64, (symbols - length) as u64);
        Self { words: left.saturating_mul(left + 64) / 128, length: length + left / 3 }
    }

    /// The steps that it takes to visit `size` things for each word, and to try every split of
    /// so many `bodies`.
    fn steps(&self, size: usize, bodies: usize) -> u64 {
        self.words
            .saturating_mul(size as u64 + bodies as u64 * self.length / SPLITS_PER_STEP as u64)
    }
}
