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

use super::{Output, TrimmedEnd, WholeNode};
use crate::input::TokenBuffer;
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
pub(crate) struct Records {
    list: Vec<Record>,
    /// For each record of a tree over a token buffer: whether it is empty, and at the end of a node
    /// that is not. Records past the end of this list are not.
    is_trailing: Vec<bool>,
}

impl Records {
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Record {
        self.list[index]
    }

    #[inline]
    pub(crate) fn root(&self) -> usize {
        self.list.len() - 1
    }

    #[inline]
    pub(crate) fn first_child(&self, parent: usize) -> Option<usize> {
        Some(self.list[parent - 1].next as usize).filter(|&first| first < parent)
    }

    #[inline]
    pub(crate) fn sibling_after(&self, child: usize) -> Option<usize> {
        Some(self.list[child].next as usize).filter(|&next| next > child)
    }

    /// The record that comes after `index` when each comes before its children.
    #[inline]
    pub(crate) fn next_in_preorder(&self, index: usize) -> Option<usize> {
        // The parent of a last child is the record after it.
        self.first_child(index)
            .or_else(|| (index..self.root()).find_map(|it| self.sibling_after(it)))
    }

    /// For each record: its parent. The root has itself.
    pub(crate) fn parents(&self) -> Vec<u32> {
        let mut parents = vec![self.root() as u32; self.list.len()];
        for index in (1..self.root()).rev() {
            let next = self.list[index].next as usize;
            parents[index] = if next > index { parents[next] } else { index as u32 + 1 };
        }
        parents
    }

    /// An empty node at the end of its parent moves in with that, to before the skipped text.
    fn gather(&mut self) {
        for index in (1..self.root()).rev() {
            let limit = match self.sibling_after(index) {
                Some(next) => self.list[next].start,
                None => self.list[index + 1].end,
            };
            let record = &mut self.list[index];
            (record.start, record.end) = (record.start.min(limit), record.end.min(limit));
        }
    }

    /// Does for positions in a token buffer, where trivia does not show, what [`Self::gather`] does
    /// for offsets.
    fn find_trailing(&mut self) {
        // The end of the next record that is not empty.
        let mut next_end = None;
        for (index, record) in self.list.iter().enumerate().skip(1).rev() {
            if record.start < record.end {
                next_end = Some(record.end);
            } else if next_end == Some(record.end) {
                self.is_trailing.resize(self.is_trailing.len().max(index + 1), false);
                self.is_trailing[index] = true;
            }
        }
    }

    /// The span of the record at `index`, which holds positions on `buffer`.
    #[inline]
    pub(crate) fn locate(&self, index: usize, buffer: &TokenBuffer) -> Range<usize> {
        let (start, end) = (self.list[index].start as usize, self.list[index].end as usize);
        if start == end && self.is_trailing.get(index) == Some(&true) {
            let end = buffer.locate(start - 1..end).end;
            return end..end;
        }
        buffer.locate(start..end)
    }

    /// Has positions count from `first`, which no record is before.
    pub(crate) fn count_from(&mut self, first: u32) {
        for record in &mut self.list[1..] {
            (record.start, record.end) = (record.start - first, record.end - first);
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.list[..])
    }
}

pub struct Builder {
    records: Vec<Record>,
    trimmed_end: TrimmedEnd,
    has_empty_node: bool,
    skips_text: bool,
    /// Whether it is a lexer that skips text.
    has_trivia: bool,
    /// The offset of the end of the input.
    end: u32,
}

impl Builder {
    const FEWEST_RECORDS: u64 = 32;
    /// Indices have 32 bits, and more records may come before the next check.
    const MOST_RECORDS: usize = u32::MAX as usize / 2;

    pub(crate) fn new(grammar: &TreeGrammar, has_trivia: bool, end: u32) -> Self {
        let mut records = Vec::with_capacity(Self::FEWEST_RECORDS as usize);
        records.push(Record { outline: OutlineId(0), start: 0, end: 0, next: 0 });
        Self {
            records,
            trimmed_end: TrimmedEnd(0),
            has_empty_node: false,
            has_trivia,
            skips_text: has_trivia || grammar.skip.is_some(),
            end,
        }
    }

    /// Doubles the arena, or adds only what the rest of the input is likely to need.
    #[cold]
    pub(super) fn grow(&mut self, at: u32) {
        let len = self.records.len() as u64;
        let likely = len * u64::from(self.end.saturating_sub(at)) / u64::from(at.max(1));
        self.records.reserve_exact((likely + len / 4).min(len).max(Self::FEWEST_RECORDS) as usize);
    }

    #[inline(always)]
    pub(super) fn is_full(&self) -> bool {
        self.records.len() == self.records.capacity()
    }

    /// Adds a node over the trimmed `span`, whose children came after `mark`.
    #[inline(always)]
    pub(super) fn push(&mut self, outline: OutlineId, Range { start, end }: Range<u32>, mark: u32) {
        let index = self.records.len();
        link(&mut self.records, index, mark);
        self.records.push(Record { outline, start, end, next: 0 });
    }

    #[inline(always)]
    pub(super) fn note_empty_node(&mut self) {
        self.has_empty_node = true;
    }

    /// The tree, whose offsets are positions in a token buffer if it `is_buffered`.
    pub(crate) fn finish(self, is_buffered: bool) -> Records {
        let mut records = Records { list: self.records, is_trailing: Vec::new() };
        // A lexer leaves trivia out of the token buffer, where it has no positions.
        let has_skipped_spans = self.skips_text && !(is_buffered && self.has_trivia);
        if self.has_empty_node && has_skipped_spans {
            records.gather();
        }
        if self.has_empty_node && is_buffered {
            records.find_trailing();
        }
        records
    }
}

impl Output for Builder {
    #[inline]
    fn add_all(&mut self, nodes: impl ExactSizeIterator<Item = WholeNode>) -> bool {
        let mut has_empty = false;
        self.records.reserve_exact(nodes.len());
        // Until it is linked, a record has its mark in place of a link.
        self.records.extend(nodes.map(|WholeNode { outline, span, first }| {
            has_empty |= span.is_empty();
            Record { outline, start: span.start, end: span.end, next: first + 1 }
        }));
        for index in 1..self.records.len() {
            let mark = core::mem::take(&mut self.records[index].next);
            link(&mut self.records, index, mark);
        }
        self.has_empty_node = has_empty;
        true
    }

    #[inline(always)]
    fn mark(&self) -> u32 {
        self.records.len() as u32
    }

    #[inline(always)]
    fn token(&mut self, _: Class, span: Range<u32>) {
        self.trimmed_end = TrimmedEnd(span.end);
    }

    #[inline(always)]
    fn add(&mut self, ending: &Ending, Range { start, mut end }: Range<u32>, mark: u32) {
        debug_assert!(start <= end, "a span runs forwards");
        match ending.role {
            Role::Transparent | Role::Skipped => return,
            _ if start == end => self.note_empty_node(),
            role => end = self.trimmed_end.trim(role, end, self.has_trivia),
        }
        if self.is_full() {
            self.grow(end);
        }
        self.push(ending.outline, start..end, mark);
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
        (self.records[0].next, self.trimmed_end, self.has_empty_node) = (0, TrimmedEnd(0), false);
    }
}

/// Makes the records from `mark` up to `index` the descendants of the one at `index`.
#[inline(always)]
fn link(records: &mut [Record], index: usize, mark: u32) {
    debug_assert!((1..=index).contains(&(mark as usize)), "a node comes after its descendants");
    records[index - 1].next = records[mark as usize - 1].next;
    records[mark as usize - 1].next = index as u32;
}
