//! What a tree works out on first use, so that a program which only goes down pays for none of it.

use crate::error::Position;
use crate::once::Shared;
use crate::scan::Trivia;
use alloc::{boxed::Box, vec::Vec};

#[derive(Default)]
pub(super) struct Indexes {
    /// By record.
    pub parents: Shared<Vec<u32>>,
    pub siblings: Shared<Vec<Siblings>>,
    pub starts: Shared<Minima>,
    /// All leaves that are not empty, in order.
    pub leaves: Shared<Vec<LeafRecord>>,
    /// All tokens, if the lexer has modes.
    pub trivia: Shared<Box<[Trivia]>>,
    pub lines: Shared<Lines>,
}

/// The nodes beside a record. Record 0 is no node, and stands for none.
#[derive(Clone, Copy, Default)]
pub(super) struct Siblings {
    pub before: u32,
    pub after: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LeafKind {
    Terminal,
    Skipped,
    Deleted,
}

/// A leaf, apart from its tree.
#[derive(Clone, Copy)]
pub(super) struct LeafRecord {
    pub kind: LeafKind,
    /// For a terminal: the record of its node.
    pub parent: u32,
    /// Offsets. For a terminal of a tree with a token buffer, positions in that.
    pub start: u32,
    pub end: u32,
}

/// A tree of minima over some values, which finds the next small one in logarithmic time.
#[derive(Clone)]
pub(super) struct Minima {
    /// The values, and above each level the minima of its groups.
    levels: Vec<Vec<u32>>,
}

impl Minima {
    const GROUP: usize = 32;

    pub(super) fn new(values: Vec<u32>) -> Self {
        let least = |group: &[u32]| group.iter().copied().fold(u32::MAX, u32::min);
        let above = |level: &Vec<u32>| {
            (level.len() > Self::GROUP).then(|| level.chunks(Self::GROUP).map(least).collect())
        };
        Self { levels: core::iter::successors(Some(values), above).collect() }
    }

    /// The first index from `from` on whose value is at most `bound`.
    pub(super) fn next_at_most(&self, from: usize, bound: usize) -> Option<usize> {
        let in_group = |level: &[u32], from: usize| {
            let end = (from + 1).next_multiple_of(Self::GROUP).min(level.len());
            (from..end).find(|&index| level[index] as usize <= bound)
        };
        let (mut height, mut from) = (0, from);
        let found = loop {
            match in_group(self.levels.get(height)?, from) {
                Some(found) => break found,
                None => (height, from) = (height + 1, from / Self::GROUP + 1),
            }
        };
        self.levels[..height]
            .iter()
            .try_rfold(found, |group, level| in_group(level, group * Self::GROUP))
    }
}

/// The line and column at regular offsets of a text, so that a long line is no slower than a short one.
#[derive(Clone)]
pub(super) struct Lines(Vec<Position>);

impl Lines {
    const SPACING: usize = 256;

    pub(super) fn new(text: &str) -> Self {
        let (mut position, mut done) = (Position::START, 0);
        let advance = |number| {
            let mark = Self::mark(text, number);
            position = position.after(&text[core::mem::replace(&mut done, mark)..mark]);
            position
        };
        Self((0..=text.len() / Self::SPACING).map(advance).collect())
    }

    /// The offset of the numbered position, which is never inside a character.
    fn mark(text: &str, number: usize) -> usize {
        (0..=number * Self::SPACING).rfind(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
    }

    pub(super) fn position(&self, text: &str, offset: usize) -> Option<Position> {
        let number = offset / Self::SPACING;
        Some(self.0.get(number)?.after(text.get(Self::mark(text, number)..offset)?))
    }
}
