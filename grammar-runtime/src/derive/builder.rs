//! Lays a derivation out as a tree's records.
//!
//! Records are in postorder, which is how a parser finds them. The last child of a node is the
//! record before it, and the children form a ring: each links to the next, and the last to the
//! first. `(S (A) (B (C)))` is
//!
//! ```text
//! index   0      1  2  3  4
//! record  head   A  C  B  S
//! next    4      3  2  1  -
//! ```
//!
//! Until a record has a parent, it links to the widest node that starts right after it, which is
//! all that adding a node needs to know.

use super::{Output, SolidEnd};
use crate::input::Tape;
use crate::limits::{Budget, Exceeded};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::{Class, Ending, OutlineId, Role, TreeGrammar};

/// A node, or a leaf that its parent's role does not imply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Record {
    pub outline: OutlineId,
    pub start: u32,
    pub end: u32,
    next: u32,
}

/// A tree. The first record is no node, and the last is the root.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Records(Vec<Record>);

impl Records {
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Record {
        self.0[index]
    }

    #[inline]
    pub(crate) fn root(&self) -> usize {
        self.0.len() - 1
    }

    #[inline]
    pub(crate) fn first_child(&self, parent: usize) -> Option<usize> {
        Some(self.0[parent - 1].next as usize).filter(|&first| first < parent)
    }

    #[inline]
    pub(crate) fn next_sibling(&self, child: usize) -> Option<usize> {
        Some(self.0[child].next as usize).filter(|&next| next > child)
    }

    /// The record that comes after `index` when each comes before its children.
    #[inline]
    pub(crate) fn next_in_preorder(&self, index: usize) -> Option<usize> {
        // The parent of a last child is the record after it.
        self.first_child(index)
            .or_else(|| (index..self.root()).find_map(|it| self.next_sibling(it)))
    }

    /// An empty node at the end of its parent moves in with that, to before the skipped text.
    fn gather(&mut self) {
        for index in (1..self.root()).rev() {
            let limit = match self.next_sibling(index) {
                Some(next) => self.0[next].start,
                None => self.0[index + 1].end,
            };
            let record = &mut self.0[index];
            (record.start, record.end) = (record.start.min(limit), record.end.min(limit));
        }
    }

    /// Turns positions on `tape` into offsets, and gives what each record had.
    pub(crate) fn locate(&mut self, tape: &Tape) -> Vec<Range<u32>> {
        let mut has_empty = false;
        let locate = |record: &mut Record| {
            let (positions, span) =
                (record.start..record.end, tape.locate(record.start as usize..record.end as usize));
            (record.start, record.end) = (span.start as u32, span.end as u32);
            has_empty |= positions.is_empty();
            positions
        };
        let positions = core::iter::once(0..0).chain(self.0[1..].iter_mut().map(locate)).collect();
        if has_empty {
            self.gather();
        }
        positions
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}

pub(crate) struct Builder {
    records: Vec<Record>,
    solid_end: SolidEnd,
    /// Whether an empty node stands after skipped text.
    has_stray_node: bool,
    skips_text: bool,
    /// Whether a lexer does that.
    has_gaps: bool,
    /// The offset of the end of the input.
    end: u32,
}

impl Builder {
    const FEWEST_RECORDS: u64 = 32;
    /// Indices have 32 bits, and more records may come before the next check.
    const MOST_RECORDS: usize = u32::MAX as usize / 2;

    pub(crate) fn new(grammar: &TreeGrammar, has_gaps: bool, end: u32) -> Self {
        let records = vec![Record { outline: OutlineId(0), start: 0, end: 0, next: 0 }];
        Self {
            records,
            solid_end: SolidEnd(0),
            has_stray_node: false,
            has_gaps,
            skips_text: has_gaps || grammar.skip.is_some(),
            end,
        }
    }

    /// Doubles the arena, or adds only what the rest of the input is likely to need.
    #[cold]
    fn grow(&mut self, at: u32) {
        let len = self.records.len() as u64;
        let likely = len * u64::from(self.end.saturating_sub(at)) / u64::from(at.max(1));
        self.records.reserve_exact((likely + len / 4).min(len).max(Self::FEWEST_RECORDS) as usize);
    }

    pub(crate) fn finish(self) -> Records {
        let mut records = Records(self.records);
        if self.has_stray_node {
            records.gather();
        }
        records
    }
}

impl Output for Builder {
    #[inline(always)]
    fn mark(&self) -> u32 {
        self.records.len() as u32
    }

    #[inline(always)]
    fn token(&mut self, _: Class, span: Range<u32>) {
        self.solid_end = SolidEnd(span.end);
    }

    #[inline(always)]
    fn add(&mut self, ending: &Ending, Range { start, mut end }: Range<u32>, mark: u32) {
        match ending.role {
            Role::Transparent | Role::Skipped => return,
            _ if start == end => self.has_stray_node |= self.skips_text && end > self.solid_end.0,
            role => end = self.solid_end.trim(role, end, self.has_gaps),
        }
        let index = self.records.len();
        if index == self.records.capacity() {
            self.grow(end);
        }
        self.records[index - 1].next = self.records[mark as usize - 1].next;
        self.records[mark as usize - 1].next = index as u32;
        self.records.push(Record { outline: ending.outline, start, end, next: 0 });
    }

    #[inline]
    fn check(&self, other_bytes: usize, budget: &Budget) -> Result<(), Exceeded> {
        if self.records.len() > Self::MOST_RECORDS {
            return Err(Exceeded::Length);
        }
        budget.hold(size_of_val(&self.records[..]) + other_bytes)
    }

    fn restart(&mut self) {
        self.records.truncate(1);
        self.records.shrink_to_fit();
        (self.records[0].next, self.solid_end, self.has_stray_node) = (0, SolidEnd(0), false);
    }
}
