//! Conflicts that have been resolved before.
//!
//! How a conflict ends depends only on where it began, on the symbols that were read, and on the
//! states of the frames that were looked at. Each of those is a question, and the answers so far
//! decide which is asked next. So the conflicts form a trie of answers, with decisions at its
//! leaves, and the second `": "` of a JSON text costs a few look-ups.

use super::head::{Decision, Situation};
use crate::input::Reader;
use crate::parse::left_corner::table::Frame;
use alloc::vec::Vec;
use grammar_tables::Class;
use grammar_tables::hash::Map;

/// A conflict that asks more questions than this hardly ever comes back.
const MOST_QUESTIONS: usize = 48;

#[derive(Clone, Copy)]
enum Next {
    Symbol,
    /// The question for the state of the next frame down.
    Frame,
    Known(Known),
}

#[derive(Clone, Copy)]
pub(super) struct Known {
    /// The conflict's decisions, each at the number of a symbol.
    first: u32,
    count: u8,
    pub is_ambiguous: bool,
}

/// An answer, after those that lead to the numbered node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TrieEdge(u64);

impl TrieEdge {
    #[inline]
    fn new(node: usize, answer: u32) -> Self {
        Self((node as u64) << u32::BITS | u64::from(answer))
    }

    /// The first one. It starts from no node, and says which kind of situation its answer is.
    #[inline]
    fn root(situation: Situation, before: Class) -> Self {
        match situation {
            Situation::In(row) => Self::new(!(before.0 + 1) as usize, row.0),
            Situation::Ended(rule) => Self::new(u32::MAX as usize, rule.0),
        }
    }
}

#[derive(Default)]
pub(super) struct Memo {
    nodes: Map<TrieEdge, Next>,
    decisions: Vec<Decision>,
    /// The open conflict: its root, and each question with its answer. It has no root once it is
    /// not worth remembering.
    root: Option<TrieEdge>,
    asked: Vec<(Next, u32)>,
    frames_asked: usize,
    /// The offsets of the symbols that have been asked about.
    offsets: Vec<u32>,
}

impl Memo {
    pub(super) fn bytes(&self) -> usize {
        self.nodes.bytes() + size_of_val(&self.decisions[..])
    }

    /// Replaces `decisions` with those for the conflict at `start`, if it is known, and gives the
    /// offset up to which they go.
    #[inline]
    pub(super) fn recall(
        &mut self,
        input: impl Reader,
        start: usize,
        situation: Situation,
        before: Class,
        stack: &[Frame],
        decisions: &mut Vec<Decision>,
    ) -> Option<(Known, usize)> {
        self.offsets.clear();
        let (mut branch, mut at, mut frames) =
            (TrieEdge::root(situation, before), start, stack.iter().rev());
        loop {
            let node = self.nodes.keys.number_of(&branch)?;
            let answer = match self.nodes.values[node] {
                Next::Symbol => {
                    let (class, next) = input.peek(at);
                    self.offsets.push(at as u32);
                    at = next.max(at + 1);
                    class.0
                }
                Next::Frame => frames.next()?.row.0,
                Next::Known(known) => {
                    let own = &self.decisions[known.first as usize..][..known.count.into()];
                    decisions.clear();
                    decisions.extend(
                        own.iter().map(|it| Decision { at: self.offsets[it.at as usize], ..*it }),
                    );
                    // The last symbol was only looked at.
                    return Some((known, *self.offsets.last()? as usize));
                }
            };
            branch = TrieEdge::new(node, answer);
        }
    }

    pub(super) fn begin(&mut self, situation: Situation, before: Class) {
        (self.root, self.frames_asked) =
            (Some(TrieEdge::root(situation, before)).filter(|_| before != Class::OVERLAP), 0);
        self.asked.clear();
        self.offsets.clear();
    }

    /// Notes that a symbol has been looked at, and then these `frames` in all.
    #[inline]
    pub(super) fn note(&mut self, class: Class, offset: u32, frames: &[Frame]) {
        let new = &frames[..frames.len() - self.frames_asked];
        self.root
            .take_if(|_| class == Class::OVERLAP || self.asked.len() + new.len() >= MOST_QUESTIONS);
        if self.root.is_some() {
            self.asked.push((Next::Symbol, class.0));
            self.offsets.push(offset);
            self.asked.extend(new.iter().rev().map(|frame| (Next::Frame, frame.row.0)));
            self.frames_asked = frames.len();
        }
    }

    /// Ends the open conflict. The memo stays within `room` bytes.
    pub(super) fn remember(&mut self, decisions: &[Decision], is_ambiguous: bool, room: usize) {
        let (Some(mut branch), Ok(count)) = (self.root, u8::try_from(decisions.len())) else {
            return;
        };
        if self.bytes() >= room {
            return;
        }
        for &(question, answer) in &self.asked {
            branch = TrieEdge::new(self.nodes.add(branch, question), answer);
        }
        self.nodes.add(
            branch,
            Next::Known(Known { first: self.decisions.len() as u32, count, is_ambiguous }),
        );
        self.decisions.extend(decisions.iter().map(|it| Decision {
            at: self.offsets.partition_point(|&offset| offset < it.at) as u32,
            ..*it
        }));
    }
}
