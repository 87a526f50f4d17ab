//! Lays a derivation out as a tree's records.

use crate::engine::ll1::Listener;
use crate::tables::shapes::{Role, Shapes};
use crate::tables::{AltId, RuleId};
use alloc::vec::Vec;

/// A node, or a leaf that its parent's role does not imply. Records are in preorder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Record {
    pub alt: AltId,
    pub start: u32,
    pub end: u32,
    /// The index after its last descendant. While it is open, that of its parent.
    pub after: u32,
}

/// The indices of the records directly below `parent`.
pub(crate) fn below(records: &[Record], parent: usize) -> impl Iterator<Item = usize> {
    let within = move |&child: &usize| child < records[parent].after as usize;
    core::iter::successors(Some(parent + 1).filter(within), move |&child| {
        Some(records[child].after as usize).filter(within)
    })
}

pub(crate) struct Builder {
    shapes: &'static Shapes,
    records: Vec<Record>,
    innermost: u32,
    /// The offset of the end of the input.
    end: u32,
}

impl Builder {
    pub(crate) fn new(shapes: &'static Shapes, end: u32) -> Self {
        Self { shapes, records: Vec::new(), innermost: 0, end }
    }

    #[inline]
    pub(crate) fn open(&mut self, rule: RuleId, at: u32) {
        if self.shapes.rule(rule).role != Role::Transparent {
            if self.records.len() == self.records.capacity() {
                self.grow(at);
            }
            let parent = core::mem::replace(&mut self.innermost, self.records.len() as u32);
            self.records.push(Record { alt: AltId(0), start: at, end: at, after: parent });
        }
    }

    /// Doubles the arena, or adds only what the rest of the input is likely to need.
    #[cold]
    fn grow(&mut self, at: u32) {
        let len = self.records.len() as u64;
        let likely = len * u64::from(self.end - at) / u64::from(at.max(1));
        self.records.reserve_exact((likely + len / 8).min(len).max(16) as usize);
    }

    #[inline]
    pub(crate) fn close(&mut self, alt: AltId, at: u32) {
        let role = self.shapes.outlines.get(alt.index()).role;
        if role == Role::Transparent {
            return;
        }
        let index = self.innermost as usize;
        let Record { start, after: parent, .. } = self.records[index];
        self.innermost = parent;
        if role == Role::Skipped {
            return self.records.truncate(index);
        }
        self.records[index] = Record { alt, start, end: at, after: self.records.len() as u32 };
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        // More records than their indices can number are past any limit.
        if self.records.len() < u32::MAX as usize {
            size_of_val(&self.records[..])
        } else {
            usize::MAX / 2
        }
    }

    pub(crate) fn finish(mut self) -> Vec<Record> {
        if self.shapes.has_skip {
            self.trim();
        }
        self.records
    }

    /// Takes the skipped text after its last terminal off each node.
    fn trim(&mut self) {
        let records = &mut self.records;
        for index in (0..records.len()).rev() {
            if self.shapes.outlines.get(records[index].alt.index()).role == Role::Spaced {
                let solid = below(records, index)
                    .map(|child| records[child])
                    .filter(|it| it.start < it.end);
                records[index].end = solid.last().map_or(records[index].start, |last| last.end);
            }
        }
        // Empty nodes after that text move in with the end of their parent.
        for parent in 0..records.len() {
            let (mut child, Record { end, after, .. }) = (parent + 1, records[parent]);
            while let Some(record) = records[..after as usize].get_mut(child) {
                (record.start, record.end) = (record.start.min(end), record.end.min(end));
                child = record.after as usize;
            }
        }
    }
}

impl Listener for Builder {
    #[inline]
    fn enter(&mut self, rule: RuleId, at: usize) {
        self.open(rule, at as u32);
    }

    #[inline]
    fn leave(&mut self, alt: AltId, at: usize) {
        self.close(alt, at as u32);
    }

    #[inline]
    fn bytes(&self) -> usize {
        self.bytes()
    }
}
