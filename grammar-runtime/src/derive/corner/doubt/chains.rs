//! Right recursion, in which one end forces the next, all the way down the stack.
//!
//! In `L -> a ',' L | a`, if a `,` may also come after the list, each one could end every `L` so
//! far. A chain of ends that leave no choice is walked once, and a few of them remember its last,
//! as in Leo's cure for Earley's parser. It needs no decisions, so the parser can follow it unaided.

use super::ends::{End, Turn};
use super::graph::{Children, FrameId, Log, Reading, Source};
use super::search::{Buffers, Search};
use crate::derive::corner::{Move, Row, Sequel};
use alloc::vec::Vec;
use grammar_tables::hash::Map;
use grammar_tables::{Class, RuleId, TreeGrammar};

/// One end in so many looks for a chain, and one in so many of a chain remembers it.
const SPACING: usize = 8;
/// The steps of a [`Budget`](crate::limits::Budget) that a forced end takes.
const END_STEPS: u64 = 2;

/// The end of a rule, at a class. With its start and state, a frame is never taken for a later one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    frame: FrameId,
    start: u32,
    row: Row,
    rule: RuleId,
    class: Class,
}

/// An end on a chain, and the decisions of the readings that wait on the way to it.
#[derive(Clone, Copy)]
struct Stop {
    frame: FrameId,
    rule: RuleId,
    log: Log,
}

#[derive(Default)]
pub(super) struct Chains {
    /// The last ends of chains from the parser's frames, and from the readings' own.
    settled: Map<Key, Stop>,
    branches: Map<Key, Stop>,
    /// The chain being walked: the first end and the decisions of each [`SPACING`] in a row.
    stretches: Vec<(Key, Log)>,
}

impl Chains {
    pub(super) fn forget_branches(&mut self) {
        if !self.branches.values.is_empty() {
            self.branches = Map::default();
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.settled.bytes() + self.branches.bytes()
    }
}

impl Search<'_> {
    /// The last end that `end` forces, before another has its turn.
    #[inline(always)]
    pub(super) fn follow_chain(&mut self, mut end: End) -> End {
        for _ in 0..SPACING {
            let Turn { frame, .. } = end.turn;
            let Some(next) = self.forced(frame, self.row(frame), end.rule) else { return end };
            let turn = self.turn(next.frame, next.rule);
            if !self.followed.has(next.rule) || self.is_taken(turn) {
                return end;
            }
            self.steps += END_STEPS;
            if end.source == Source::INHERITED && next.frame != frame {
                end.source = self.buffers.graph.waiter(frame, 0).source;
            }
            let log = self.buffers.graph.join(next.log, end.log);
            end = End { turn, rule: next.rule, log, descent: Default::default(), ..end };
        }
        self.walk(end)
    }

    /// Whether an end in `turn` would have to wait for another, which it may be ranked against.
    #[inline(always)]
    fn is_taken(&self, turn: Turn) -> bool {
        self.buffers.ends.last().is_some_and(|other| other.turn >= turn)
    }

    #[inline(never)]
    fn walk(&mut self, end: End) -> End {
        let mut last = Stop { frame: end.turn.frame, rule: end.rule, log: Log::EMPTY };
        self.buffers.chains.stretches.clear();
        let mut walked = 0;
        loop {
            let row = self.row(last.frame);
            let key = Key {
                frame: last.frame,
                start: self.start(last.frame),
                row,
                rule: last.rule,
                class: self.class,
            };
            let chains = &self.buffers.chains;
            let known = if last.frame.0 < self.buffers.graph.base {
                &chains.settled
            } else {
                &chains.branches
            };
            if let Some(&known) = known.get(&key) {
                last = known;
                break;
            }
            let Some(next) = self.forced(last.frame, row, last.rule) else { break };
            let Buffers { chains: Chains { stretches, .. }, graph, .. } = self.buffers;
            match stretches.get_mut(walked / SPACING) {
                Some((_, log)) => *log = graph.join(next.log, *log),
                None => stretches.push((key, next.log)),
            }
            last = Stop { log: Log::EMPTY, ..next };
            walked += 1;
        }
        self.steps += END_STEPS * walked as u64;

        let Buffers { chains: Chains { settled, branches, stretches }, graph, .. } = self.buffers;
        for (number, &(key, log)) in stretches.iter().enumerate().rev() {
            last.log = graph.join(last.log, log);
            if number < walked / SPACING {
                if key.frame.0 < graph.base { &mut *settled } else { &mut *branches }
                    .add(key, last);
            }
        }

        let turn = self.turn(last.frame, last.rule);
        if turn == end.turn || self.is_taken(turn) {
            return end;
        }
        // Looking at the frame tells the memo that the doubt depends on it.
        self.row(last.frame);
        let log = self.buffers.graph.join(last.log, end.log);
        let source = self.source(end.turn.frame, end.source);
        End {
            turn,
            source,
            rule: last.rule,
            children: Children::NONE,
            log,
            descent: Default::default(),
            ..end
        }
    }

    /// The one end that follows from that of `rule` in `frame`, which has `row`, if nothing else does.
    #[inline(always)]
    fn forced(&self, frame: FrameId, row: Row, rule: RuleId) -> Option<Stop> {
        if rule == TreeGrammar::ROOT {
            return None;
        }
        let (machine, graph) = (self.machine, &self.buffers.graph);
        let (row, frame, log) = match machine.after_at(row, rule, self.class) {
            Sequel::Enter(row) => (row, frame, Log::EMPTY),
            Sequel::Resume(row) if graph.width(frame) == 1 => {
                let Reading { frame, log, .. } = graph.waiter(frame, 0);
                (row, frame, log)
            }
            _ => return None,
        };
        let Move::End(alt) = machine.cell(row, self.class).as_move() else { return None };
        let rule = machine.endings[alt.index()].rule;
        // The end of a gap changes where the last terminal ends.
        (Some(rule) != machine.grammar.skip).then_some(Stop { frame, rule, log })
    }
}
