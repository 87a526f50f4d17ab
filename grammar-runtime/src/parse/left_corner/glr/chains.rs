//! Right recursion, in which one reduction forces the next, all the way down the stack.
//!
//! In `L -> a ',' L | a`, if a `,` may also come after the list, each one could end every `L` so
//! far. A chain of reductions that leave no choice is walked once, and a few of them remember its
//! last, as in Leo's cure for Earley's algorithm. It needs no decisions, so the parser can follow
//! it unaided.

use super::ends::Ends;
use super::head::{Children, End, FrameId, Head, Log, Source, Turn};
use super::scene::Scene;
use alloc::vec::Vec;
use grammar_tables::hash::Map;
use grammar_tables::left_corner::{Goto, Move, Row};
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

/// An end on a chain, and the decisions of the stack heads that wait on the way to it.
#[derive(Clone, Copy)]
struct Stop {
    frame: FrameId,
    rule: RuleId,
    log: Log,
}

#[derive(Default)]
pub(super) struct Chains {
    /// The last ends of chains from the parser's frames, and from the stack heads' own.
    settled: Map<Key, Stop>,
    branches: Map<Key, Stop>,
    /// The chain being walked: the first end and the decisions of each [`SPACING`] in a row.
    constituents: Vec<(Key, Log)>,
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

    /// The last end that `end` forces, before another has its turn.
    #[inline(always)]
    pub(super) fn follow(&mut self, scene: &mut Scene<'_>, ends: &Ends, mut end: End) -> End {
        for _ in 0..SPACING {
            let Turn { frame, .. } = end.turn;
            let Some(next) = forced(scene, frame, scene.row(frame), end.rule) else { return end };
            let turn = scene.turn(next.frame, next.rule);
            if !scene.followed.has(next.rule) || ends.is_taken(turn) {
                return end;
            }
            scene.steps += END_STEPS;
            if end.source == Source::INHERITED && next.frame != frame {
                end.source = scene.graph.waiter(frame, 0).source;
            }
            let log = scene.graph.join(next.log, end.log);
            end = End { turn, rule: next.rule, log, descent: Default::default(), ..end };
        }
        self.walk(scene, ends, end)
    }

    #[inline(never)]
    fn walk(&mut self, scene: &mut Scene<'_>, ends: &Ends, end: End) -> End {
        let mut last = Stop { frame: end.turn.frame, rule: end.rule, log: Log::EMPTY };
        self.constituents.clear();
        let mut walked = 0;
        loop {
            let row = scene.row(last.frame);
            let key = Key {
                frame: last.frame,
                start: scene.start(last.frame),
                row,
                rule: last.rule,
                class: scene.class,
            };
            let known =
                if last.frame.0 < scene.graph.base { &self.settled } else { &self.branches };
            if let Some(&known) = known.get(&key) {
                last = known;
                break;
            }
            let Some(next) = forced(scene, last.frame, row, last.rule) else { break };
            let (constituents, graph) = (&mut self.constituents, &mut *scene.graph);
            match constituents.get_mut(walked / SPACING) {
                Some((_, log)) => *log = graph.join(next.log, *log),
                None => constituents.push((key, next.log)),
            }
            last = Stop { log: Log::EMPTY, ..next };
            walked += 1;
        }
        scene.steps += END_STEPS * walked as u64;

        let (Self { settled, branches, constituents }, graph) = (self, &mut *scene.graph);
        for (number, &(key, log)) in constituents.iter().enumerate().rev() {
            last.log = graph.join(last.log, log);
            if number < walked / SPACING {
                if key.frame.0 < graph.base { &mut *settled } else { &mut *branches }
                    .add(key, last);
            }
        }

        let turn = scene.turn(last.frame, last.rule);
        if turn == end.turn || ends.is_taken(turn) {
            return end;
        }
        // Looking at the frame tells the memo that the conflict depends on it.
        scene.row(last.frame);
        let log = scene.graph.join(last.log, end.log);
        let source = scene.source(end.turn.frame, end.source);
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
}

/// The one end that follows from that of `rule` in `frame`, which has `row`, if nothing else does.
#[inline(always)]
fn forced(scene: &Scene<'_>, frame: FrameId, row: Row, rule: RuleId) -> Option<Stop> {
    if rule == TreeGrammar::ROOT {
        return None;
    }
    let (machine, graph) = (scene.machine, &scene.graph);
    let (row, frame, log) = match machine.table.after_at(row, rule, scene.class) {
        Goto::Enter(row) => (row, frame, Log::EMPTY),
        Goto::Resume(row) if graph.width(frame) == 1 => {
            let Head { frame, log, .. } = graph.waiter(frame, 0);
            (row, frame, log)
        }
        _ => return None,
    };
    let Move::Reduce(alt) = machine.table.cell(row, scene.class).as_move() else { return None };
    let rule = machine.table.endings[alt.index()].rule;
    // The end of trivia changes where the last terminal ends.
    (Some(rule) != machine.grammar.skip).then_some(Stop { frame, rule, log })
}
