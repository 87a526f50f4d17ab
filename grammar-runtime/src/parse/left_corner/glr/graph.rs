//! The graph-structured stack, with the children and decisions that stack heads share.
//!
//! Everything in it is an index, and refers to what was made before it.

use super::head::{Children, Decision, FrameId, Head, Log};
use crate::parse::left_corner::table::Frame;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use grammar_tables::left_corner::{Cell, Row};
use grammar_tables::{Child, Class};

/// The last of a list of children. Symbols are left out: they are what no child covers.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub before: Children,
    pub child: Child,
    pub start: u32,
    pub end: u32,
    /// The child's end without trivia.
    pub trimmed: u32,
    /// The class of its last symbol.
    pub class: Class,
}

#[derive(Clone, Copy)]
pub(super) enum Entry {
    Decided(Log, Decision),
    Joined(Log, Log),
}

/// A node of the graph-structured stack: a frame that stack heads have pushed.
#[derive(Clone)]
pub(super) struct StackNode {
    pub row: Row,
    pub start: u32,
    /// The stack heads that wait in it.
    pub waiting: Range<u32>,
    /// Whether there is more than one way from it down to the parser's stack.
    pub is_forked: bool,
    /// Whether a stack head in it has waited in another.
    pub is_waited_in: bool,
    /// Whether only one stack head is ever in it.
    pub is_private: bool,
}

#[derive(Default)]
pub(super) struct Graph {
    /// How many frames the parser's stack has.
    pub base: u32,
    pub branches: Vec<StackNode>,
    pub waiting: Vec<Head>,
    pub links: Vec<Link>,
    pub entries: Vec<Entry>,
    /// The lowest of the parser's frames whose state has been looked at.
    /// It is only atomic so that a `Parser` is `Sync`.
    pub deepest: AtomicU32,
    /// Room to compare two lists of children in.
    pub rests: [Vec<Link>; 2],
}

impl Graph {
    pub(super) fn restart(&mut self, stack: &[Frame]) {
        let nothing = Link {
            before: Children::NONE,
            child: Child::Nothing,
            start: 0,
            end: 0,
            trimmed: 0,
            class: Class::END,
        };
        self.base = stack.len() as u32;
        *self.deepest.get_mut() = self.base;
        self.branches.clear();
        self.waiting.clear();
        self.links.clear();
        self.links.extend([nothing; 2]);
        self.entries.clear();
        self.entries.push(Entry::Joined(Log::EMPTY, Log::EMPTY));
    }

    #[inline]
    pub(super) fn branch(&self, frame: FrameId) -> Option<&StackNode> {
        self.branches.get(frame.0.wrapping_sub(self.base) as usize)
    }

    #[inline]
    pub(super) fn branch_mut(&mut self, frame: FrameId) -> Option<&mut StackNode> {
        self.branches.get_mut(frame.0.wrapping_sub(self.base) as usize)
    }

    #[inline]
    pub(super) fn add_branch(&mut self, branch: StackNode) -> FrameId {
        self.branches.push(branch);
        FrameId(self.base + self.branches.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn row(&self, stack: &[Frame], frame: FrameId) -> Row {
        match self.branch(frame) {
            Some(branch) => branch.row,
            None => {
                self.deepest.store(self.deepest.load(Relaxed).min(frame.0), Relaxed);
                stack[frame.index()].row
            }
        }
    }

    #[inline]
    pub(super) fn start(&self, stack: &[Frame], frame: FrameId) -> u32 {
        self.branch(frame).map_or_else(|| stack[frame.index()].start, |branch| branch.start)
    }

    /// How many stack heads wait in `frame`.
    #[inline]
    pub(super) fn width(&self, frame: FrameId) -> usize {
        self.branch(frame).map_or(usize::from(frame.0 > 0), |branch| branch.waiting.len())
    }

    /// One of the stack heads that wait in `frame`. Of the parser's own, only the frame is known.
    #[inline]
    pub(super) fn waiter(&self, frame: FrameId, number: usize) -> Head {
        match self.branch(frame) {
            Some(branch) => self.waiting[branch.waiting.start as usize + number],
            None => {
                Head { frame: FrameId(frame.0 - 1), children: Children::SETTLED, ..Head::default() }
            }
        }
    }

    #[inline]
    pub(super) fn is_forked(&self, frame: FrameId) -> bool {
        self.branch(frame).is_some_and(|branch| branch.is_forked)
    }

    /// The branch of a `frame` that is not the parser's.
    #[inline]
    pub(super) fn own_branch(&mut self, frame: FrameId) -> &mut StackNode {
        &mut self.branches[(frame.0 - self.base) as usize]
    }

    #[inline]
    pub(super) fn link(&mut self, link: Link) -> Children {
        self.links.push(link);
        Children::new(self.links.len() - 1)
    }

    #[inline]
    pub(super) fn decide(&mut self, before: Log, at: u32, cell: Cell) -> Log {
        self.entries.push(Entry::Decided(before, Decision { at, cell }));
        Log::new(self.entries.len() - 1)
    }

    #[inline]
    pub(super) fn join(&mut self, before: Log, after: Log) -> Log {
        if before == Log::EMPTY || after == Log::EMPTY {
            return before.max(after);
        }
        self.entries.push(Entry::Joined(before, after));
        Log::new(self.entries.len() - 1)
    }

    /// Adds the decisions of `log` to `decisions`, the last one first.
    pub(super) fn unroll(
        &self,
        mut log: Log,
        decisions: &mut Vec<Decision>,
        pending: &mut Vec<Log>,
    ) {
        loop {
            log = match self.entries[log.index()] {
                _ if log == Log::EMPTY => match pending.pop() {
                    Some(earlier) => earlier,
                    None => return,
                },
                Entry::Decided(before, decision) => {
                    decisions.push(decision);
                    before
                }
                Entry::Joined(before, after) => {
                    pending.push(before);
                    after
                }
            };
        }
    }

    #[inline]
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.branches[..])
            + size_of_val(&self.waiting[..])
            + size_of_val(&self.links[..])
            + size_of_val(&self.entries[..])
    }
}
