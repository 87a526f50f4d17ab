//! The finished columns, and what they cost.

use crate::engine::cyk::Cells;
use crate::kernel::{Block, LANES};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::RuleId;

/// The positions of one block.
pub(super) const BLOCK: usize = 64 * LANES;

/// About how many splits a body takes in a column, once rows cover each other.
const USUAL_SPLITS: u64 = 4;

/// The blocks of a row at `end`. They have room for `end` itself.
#[inline(always)]
pub(super) fn width(end: usize) -> usize {
    end / BLOCK + 1
}

/// The steps of a [`Budget`] that it takes to go over a row of so many `blocks`.
#[inline(always)]
pub(super) fn row_steps(blocks: usize) -> usize {
    2 + blocks / 2
}

/// The finished columns.
#[derive(Clone)]
pub(crate) struct Columns {
    /// How many ends there are.
    pub(super) ends: usize,
    /// Indexed by rule, then end.
    pub(super) entries: Vec<Entry>,
    /// The rows, each from its first start on.
    pub(super) pieces: Vec<Piece>,
}

/// One block of a row.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) starts: Block,
    /// The ends of the rows that the row covers, and its own.
    pub(super) covered: Block,
}

/// Where a row is. An empty one has no pieces.
#[derive(Clone, Copy, Default)]
pub(super) struct Entry {
    pub(super) first: u32,
    pub(super) pieces: u16,
    /// The row's first 16 starts. They show at a glance that most other rows do not cover it.
    pub(super) sample: u16,
}

impl Columns {
    /// About how many steps a table of `symbols` takes in which no row is empty, given the
    /// [size](CykTables::size) of the grammar.
    pub(crate) fn steps(size: usize, symbols: usize) -> u64 {
        let body = USUAL_SPLITS * row_steps(width(symbols / 2)) as u64;
        (size as u64).saturating_mul(symbols as u64).saturating_mul(body)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.pieces[..])
    }

    /// The entries of `rule`, by end.
    #[inline(always)]
    pub(super) fn entries(&self, rule: RuleId) -> &[Entry] {
        &self.entries[rule.index() * self.ends..][..self.ends]
    }

    /// The row of `entry`, which is at `end`, and the blocks that its pieces stand for.
    #[inline(always)]
    pub(super) fn row(&self, entry: Entry, end: usize) -> (&[Piece], Range<usize>) {
        let pieces = usize::from(entry.pieces);
        (&self.pieces[entry.first as usize..][..pieces], width(end) - pieces..width(end))
    }

    /// The starts of `rule` at `end`, a word at a time.
    #[inline]
    pub(crate) fn starts(&self, rule: RuleId, end: usize) -> impl Fn(usize) -> u64 {
        let (row, blocks) = self.row(self.entries(rule)[end], end);
        move |word| {
            (word / LANES).checked_sub(blocks.start).map_or(0, |at| row[at].starts[word % LANES])
        }
    }
}

impl Cells for Columns {
    #[inline]
    fn contains(&self, rule: RuleId, Range { start, end }: Range<usize>) -> bool {
        self.starts(rule, end)(start / 64) >> (start % 64) & 1 != 0
    }

    #[inline]
    fn starts_among(&self, rule: RuleId, end: usize, candidates: &[u64]) -> bool {
        let starts = self.starts(rule, end);
        (0..end.div_ceil(64)).rev().any(|word| starts(word) & candidates[word] != 0)
    }
}
