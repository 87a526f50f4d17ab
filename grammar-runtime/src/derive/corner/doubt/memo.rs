//! Doubts that have been resolved before.
//!
//! How a doubt ends depends only on where it began, on the symbols that were read, and on the
//! states of the frames that were looked at. Each of those is a question, and the answers so far
//! decide which is asked next. So the doubts form a trie of answers, with decisions at its leaves,
//! and the second `": "` of a JSON text costs a few look-ups.

use super::{Decision, Situation};
use crate::derive::corner::Frame;
use crate::hash::Map;
use crate::input::Reader;
use crate::tables::Class;
use alloc::vec::Vec;
use core::ops::Range;

/// A doubt that asks more questions than this hardly ever comes back.
const MOST_QUESTIONS: usize = 48;

#[derive(Clone, Copy)]
enum Next {
    Symbol,
    /// The state of the next frame down.
    Frame,
    Known(Known),
}

#[derive(Clone, Copy)]
pub(super) struct Known {
    /// Its decisions, whose offsets count from its start.
    first: u32,
    count: u8,
    pub length: u8,
    pub is_ambiguous: bool,
}

/// An answer, after those that lead to the numbered node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Branch(u64);

impl Branch {
    #[inline]
    fn new(node: usize, answer: u32) -> Self {
        Self((node as u64) << u32::BITS | u64::from(answer))
    }

    /// The first one. It starts from no node, and says which kind of situation its answer is.
    #[inline]
    fn root(situation: Situation, before: Class) -> Self {
        match situation {
            Situation::In(row, _) => Self::new(!(before.0 + 1) as usize, row.0),
            Situation::Ended(rule) => Self::new(u32::MAX as usize, rule.0),
        }
    }
}

/// A symbol takes at most four offsets.
#[inline]
fn symbol_answer(class: Class, width: usize) -> u32 {
    class.0 << 3 | width as u32
}

#[derive(Default)]
pub(super) struct Memo {
    nodes: Map<Branch, Next>,
    decisions: Vec<Decision>,
    /// The open doubt: its root, and each question with its answer. It has no root once it is
    /// not worth remembering.
    root: Option<Branch>,
    asked: Vec<(Next, u32)>,
    frames_asked: usize,
}

impl Memo {
    /// Replaces `decisions` with those for the doubt at `start`, if it is known.
    #[inline]
    pub(super) fn recall(
        &self,
        input: impl Reader,
        start: usize,
        situation: Situation,
        before: Class,
        stack: &[Frame],
        decisions: &mut Vec<Decision>,
    ) -> Option<Known> {
        let (mut branch, mut at, mut frames) =
            (Branch::root(situation, before), start, stack.iter().rev());
        loop {
            let node = self.nodes.number_of(&branch)?;
            let answer = match self.nodes.entries[node].1 {
                Next::Symbol => {
                    let (class, next) = input.peek(at);
                    symbol_answer(class, next - core::mem::replace(&mut at, next))
                }
                Next::Frame => frames.next()?.row.0,
                Next::Known(known) => {
                    let own = &self.decisions[known.first as usize..][..known.count.into()];
                    decisions.clear();
                    decisions
                        .extend(own.iter().map(|it| Decision { at: it.at + start as u32, ..*it }));
                    return Some(known);
                }
            };
            branch = Branch::new(node, answer);
        }
    }

    pub(super) fn begin(&mut self, situation: Situation, before: Class) {
        (self.root, self.frames_asked) =
            (Some(Branch::root(situation, before)).filter(|_| before != Class::OVERLAP), 0);
        self.asked.clear();
    }

    /// Notes that a symbol has been read, and that these `frames` have been looked at in all.
    #[inline]
    pub(super) fn note(&mut self, class: Class, width: usize, frames: &[Frame]) {
        let new = &frames[..frames.len() - self.frames_asked];
        self.root
            .take_if(|_| class == Class::OVERLAP || self.asked.len() + new.len() >= MOST_QUESTIONS);
        if self.root.is_some() {
            self.asked.push((Next::Symbol, symbol_answer(class, width)));
            self.asked.extend(new.iter().rev().map(|frame| (Next::Frame, frame.row.0)));
            self.frames_asked = frames.len();
        }
    }

    /// Ends the open doubt, which was over `span`. The memo stays within `room` bytes.
    pub(super) fn remember(
        &mut self,
        span: Range<usize>,
        decisions: &[Decision],
        is_ambiguous: bool,
        room: usize,
    ) {
        let (Some(mut branch), Ok(count), Ok(length)) =
            (self.root, u8::try_from(decisions.len()), u8::try_from(span.len()))
        else {
            return;
        };
        if self.nodes.bytes() + size_of_val(&self.decisions[..]) >= room {
            return;
        }
        for &(question, answer) in &self.asked {
            branch = Branch::new(self.nodes.add(branch, question), answer);
        }
        self.nodes.add(
            branch,
            Next::Known(Known { first: self.decisions.len() as u32, count, length, is_ambiguous }),
        );
        self.decisions
            .extend(decisions.iter().map(|it| Decision { at: it.at - span.start as u32, ..*it }));
    }
}
