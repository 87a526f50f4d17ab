//! The dense table of a long input, tiled so that its products run from the cache.
//!
//! A strip is 512 starts. A tile is one rule's part of a strip in a group of 64 columns.

use super::dense::{Dense, Pair};
use crate::engine::Stuck;
use crate::kernel::product::{Block, Product, Tile, Unions};
use crate::kernel::{Cpu, ones};
use crate::tables::Class;
use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;

/// How many groups of columns share each pass over the finished part of the table. It
/// divides 8, so that a batch ends no more than one strip.
const BATCH: usize = 8;

pub(crate) struct Strips<'a> {
    dense: &'a Dense,
    pairs: Vec<Pair>,
    /// By symbol: a bit for each rule that derives it.
    leaves: &'a [u32],
    /// By strip, then by group from the strip's first on, then by rule.
    tiles: &'a mut [Tile],
    /// By column and rule: the word of starts that lies in the column's own group.
    diagonal: Vec<u64>,
    groups: usize,
    unions: Box<Unions>,
    cpu: Cpu,
}

impl<'a> Strips<'a> {
    /// How many groups the strips before `strip` hold in all.
    fn groups_before(strip: usize, groups: usize) -> usize {
        strip * (groups + 4 - 4 * strip)
    }

    fn tile_count(rules: usize, symbols: usize) -> usize {
        rules * Self::groups_before(symbols / 512 + 1, symbols / 64 + 1)
    }

    pub(crate) fn bytes(rules: usize, symbols: usize) -> usize {
        // The table of more symbols than this fits no machine, and its size no 32-bit word.
        const MOST: usize = 1 << 20;
        if symbols > MOST {
            usize::MAX
        } else {
            Self::tile_count(rules, symbols).saturating_mul(size_of::<Tile>())
        }
    }

    /// Fills the table of the symbols that `leaves` stands for.
    pub(crate) fn fill(dense: &'a Dense, leaves: &'a [u32], tiles: &'a mut Vec<Tile>) -> Self {
        let groups = leaves.len() / 64 + 1;
        tiles.clear();
        tiles.resize(Self::tile_count(dense.rules, leaves.len()), [Block::default(); 64]);
        let diagonal = vec![0; groups * 64 * dense.rules];
        let pairs = dense.pairs.iter().collect();
        let mut table = Self {
            dense,
            pairs,
            leaves,
            tiles,
            diagonal,
            groups,
            unions: Box::default(),
            cpu: Cpu::detect(),
        };
        for first in (0..groups).step_by(BATCH) {
            let batch = first..groups.min(first + BATCH);
            for strip in (0..=first / 8).rev() {
                table.fill_strip(strip, batch.clone());
            }
        }
        table
    }

    /// Fills `strip` in the groups of `batch`, given all earlier groups and all later strips.
    fn fill_strip(&mut self, strip: usize, batch: Range<usize>) {
        let beyond = (strip + 1) * 8;
        for word in beyond..batch.start {
            self.multiply(strip, word, batch.start, 0..batch.len() * 64);
        }
        for group in batch.clone() {
            (beyond.max(batch.start)..group)
                .for_each(|word| self.multiply(strip, word, group, 0..64));
            for column in (group * 64).max(1)..(group * 64 + 64).min(self.leaves.len() + 1) {
                self.finish(strip, column);
            }
        }
    }

    /// Applies the splits in the column's own group and in `strip`, which depend on each other.
    fn finish(&mut self, strip: usize, column: usize) {
        let (rules, group, lane) = (self.dense.rules, column / 64, column % 64);
        let target = self.tile(strip, group);
        let last = column - 1;
        if last / 512 == strip {
            for rule in ones(self.leaves[last].into()) {
                self.tiles[target + rule][lane].0[last / 64 % 8] |= 1 << (last % 64);
            }
        }
        if group / 8 > strip {
            self.multiply(strip, group, group, lane..lane + 1);
        }
        let mut starts = [0; Dense::MAX_RULES];
        for word in (strip * 8..=group.min(strip * 8 + 7)).rev() {
            let tiles = &mut self.tiles[target..][..rules];
            tiles
                .iter()
                .zip(&mut starts)
                .for_each(|(tile, starts)| *starts = tile[lane].0[word % 8]);
            (self.dense.close)(&mut starts, &self.diagonal[word * 64 * rules..]);
            tiles
                .iter_mut()
                .zip(&starts)
                .for_each(|(tile, &starts)| tile[lane].0[word % 8] = starts);
            if word == group {
                self.diagonal[column * rules..][..rules].copy_from_slice(&starts[..rules]);
            }
            if word > strip * 8 {
                self.multiply(strip, word, group, lane..lane + 1);
            }
        }
    }

    fn multiply(&mut self, strip: usize, word: usize, group: usize, columns: Range<usize>) {
        let (left, right, target) =
            (self.tile(strip, word), self.tile(word / 8, group), self.tile(strip, group));
        self.cpu.multiply(
            self.tiles,
            &self.pairs,
            &Product { left, right, word, target, columns, rules: self.dense.rules },
            &mut self.unions,
        );
    }

    /// The index of the first rule's tile.
    fn tile(&self, strip: usize, group: usize) -> usize {
        (Self::groups_before(strip, self.groups) + group - strip * 8) * self.dense.rules
    }

    pub(super) fn starts(&self, rule: usize, column: usize, word: usize) -> u64 {
        self.tiles[self.tile(word / 8, column / 64) + rule][column % 64].0[word % 8]
    }

    fn is_sentence(&self, symbols: usize) -> bool {
        if symbols == 0 { self.dense.accepts_empty() } else { self.starts(0, symbols, 0) & 1 != 0 }
    }

    pub(crate) fn accepts(&self) -> bool {
        self.is_sentence(self.leaves.len())
    }

    /// Finds the first symbol that no rule waits for. The result counts symbols.
    pub(crate) fn diagnose(&self) -> Stuck {
        // By word and rule: the places at which a sentence could have that rule next.
        let mut waits = vec![[0u64; Dense::MAX_RULES]; self.groups];
        let mut at = 0;
        let awaited = loop {
            let awaited = self.awaited(at, &waits);
            if self.leaves.get(at).is_none_or(|leaf| leaf & awaited == 0) {
                break awaited;
            }
            ones(awaited.into()).for_each(|rule| waits[at / 64][rule] |= 1 << (at % 64));
            at += 1;
        };
        let is_expected = |&class: &Class| match class {
            Class::END => self.is_sentence(at),
            _ => self.dense.lexical.get(class.index()) & awaited != 0,
        };
        Stuck {
            at,
            expected: (0..self.dense.lexical.len()).map(Class::new).filter(is_expected).collect(),
        }
    }

    /// The rules that can come next at `column`, given those of every earlier one.
    fn awaited(&self, column: usize, waits: &[[u64; Dense::MAX_RULES]]) -> u32 {
        let mut awaited = u32::from(column == 0);
        for pair in &self.pairs {
            let continues = |word: usize| {
                let starts = self.starts(pair.left.index(), column, word);
                ones(pair.heads.into()).any(|head| waits[word][head] & starts != 0)
            };
            awaited |= u32::from((0..=column / 64).rev().any(continues)) << pair.right.0;
        }
        loop {
            let corners = self.pairs.iter().filter(|pair| pair.heads & awaited != 0);
            let wider = corners.fold(awaited, |all, pair| all | 1 << pair.left.0);
            if wider == awaited {
                return awaited;
            }
            awaited = wider;
        }
    }
}
