//! All readings, over one symbol.
//!
//! First they make every move that takes no symbol, until no reading is on the agenda and no rule
//! waits to end. Then those that can take the symbol do.

use super::chains::Chains;
use super::checkpoint::Checkpoint;
use super::column::Column;
use super::cycles::Cycles;
use super::ends::End;
use super::graph::{Children, FrameId, Graph, Link, Log, Reading};
use super::order::{Ranking, Rules};
use super::prune::Rival;
use super::{Decision, Situation};
use crate::derive::corner::followers::Followed;
use crate::derive::corner::{Cell, Frame, Lead, Machine, Move, Row};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{AltId, Child, Class};

/// How many frames are looked through for the start of a gap.
const DEEPEST_GAP: usize = 8;
/// The steps of a [`Budget`](crate::limits::Budget) that one move takes.
pub(super) const MOVE_STEPS: u64 = 4;
/// Buffers that have grown past this many bytes are not kept.
const LARGEST_KEPT: usize = 1 << 18;

#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Open,
    /// All is decided before this offset, by this reading.
    Settled(u32, Reading),
    /// No reading is left, or the best one is not known.
    Failed,
}

#[derive(Default)]
pub(super) struct Buffers {
    pub graph: Graph,
    pub column: Column,
    pub before: Column,
    /// By state: its place among the groups of the column, if the group there agrees.
    pub places: Vec<u32>,
    /// The members whose moves are still to be made.
    pub agenda: Vec<u32>,
    /// In order of their turns.
    pub ends: Vec<End>,
    pub cycles: Cycles,
    pub chains: Chains,
    pub rivals: Vec<Rival>,
    pub lists: [Vec<Link>; 2],
    logs: Vec<Log>,
}

impl Buffers {
    pub(super) fn restart(&mut self, machine: &Machine) {
        self.places.resize(machine.states.len(), 0);
        self.chains = Chains::default();
    }
}

pub(super) struct Search<'a> {
    pub machine: &'a Machine,
    pub stack: &'a [Frame],
    pub buffers: &'a mut Buffers,
    pub position: u32,
    /// The offset of the open symbol, its class, and the class of the one before.
    offset: u32,
    pub class: Class,
    pub last_class: Class,
    /// The rules that the open symbol and the next can follow.
    pub followed: Followed<'a>,
    /// The log of the whole input, once the root has ended.
    pub accepted: Option<Log>,
    /// The steps of the open symbol, and how many it may take.
    pub steps: u64,
    pub most_steps: u64,
    /// How large the graph may grow before it is collected.
    pub room: usize,
    pub checkpoint: Option<Checkpoint>,
    pub is_ambiguous: bool,
    pub has_given_up: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        machine: &'a Machine,
        stack: &'a [Frame],
        buffers: &'a mut Buffers,
        situation: Situation,
        start: u32,
        before: Class,
    ) -> Self {
        buffers.graph.restart(stack);
        buffers.column.clear();
        buffers.ends.clear();
        buffers.agenda.clear();
        buffers.chains.forget_branches();
        let mut search = Self {
            machine,
            stack,
            buffers,
            position: start,
            offset: start,
            class: before,
            last_class: before,
            followed: Followed::default(),
            accepted: None,
            steps: 0,
            most_steps: 0,
            room: Self::LEAST_ROOM,
            checkpoint: None,
            is_ambiguous: false,
            has_given_up: false,
        };
        search.begin(situation);
        search
    }

    /// Adds the one reading, or the one end, that the parser has.
    fn begin(&mut self, situation: Situation) {
        let (frame, end) = (FrameId::new(self.stack.len() - 1), self.position);
        let (mut children, log) = (Children::SETTLED, Log::EMPTY);
        let (descent, source) = Default::default();
        match situation {
            Situation::Ended(rule) => {
                let (turn, solid) = (self.turn(frame, rule), self.solid_end(frame, rule, end));
                self.buffers.ends.push(End {
                    turn,
                    rule,
                    alt: AltId(0),
                    children,
                    log,
                    solid,
                    descent,
                    source,
                });
            }
            Situation::In(row, _) => {
                let about = self.machine.about(row);
                // A rule over just this child would tie with it.
                if let Lead::First(child) = about.lead {
                    let (start, class) = (self.stack[frame.index()].start, self.class);
                    let link =
                        Link { before: Children::NONE, child, start, end, solid: end, class };
                    children = self.buffers.graph.link(link);
                }
                let solid = if about.is_gap { self.gap_start(frame) } else { end };
                self.add(Reading { row, frame, children, log, solid, descent, source });
            }
        }
    }

    /// Where the skipped text starts that the parser is in, or else an earlier position.
    fn gap_start(&self, top: FrameId) -> u32 {
        let mut frames = (0..=top.0).rev().take(DEEPEST_GAP).map(FrameId);
        frames
            .find(|&frame| !self.machine.about(self.row(frame)).is_gap)
            .map_or(0, |frame| self.start(frame))
    }

    #[inline]
    pub(super) fn row(&self, frame: FrameId) -> Row {
        self.buffers.graph.row(self.stack, frame)
    }

    #[inline]
    pub(super) fn start(&self, frame: FrameId) -> u32 {
        self.buffers.graph.start(self.stack, frame)
    }

    /// Takes the symbol at `offsets`, which has `classes`. If those are several, `class` says so.
    pub(super) fn step(&mut self, class: Class, classes: &[Class], offsets: Range<u32>) -> Outcome {
        (self.last_class, self.class, self.offset) = (self.class, class, offsets.start);
        while !self.has_given_up {
            if let Some(member) = self.buffers.agenda.pop() {
                self.move_in_place(self.buffers.column.members[member as usize].reading, classes);
            } else if let Some(end) = self.buffers.ends.pop() {
                let end = self.follow_chain(end);
                self.make_end(end);
            } else {
                break;
            }
            self.has_given_up |= self.steps > self.most_steps;
        }
        self.buffers.agenda.clear();
        self.take_symbol(classes);
        self.has_given_up |= !self.buffers.cycles.conclude();

        let Buffers { column, graph, .. } = &self.buffers;
        match (&column.members[..], self.accepted) {
            _ if self.has_given_up => Outcome::Failed,
            (_, Some(log)) => Outcome::Settled(offsets.end, Reading { log, ..Reading::default() }),
            ([], None) => Outcome::Failed,
            ([only], None) if !graph.is_forked(only.reading.frame) => {
                Outcome::Settled(offsets.end, only.reading)
            }
            _ => self.review(offsets.end),
        }
    }

    /// Makes the moves of `reading` that take no symbol.
    #[inline(always)]
    fn move_in_place(&mut self, reading: Reading, classes: &[Class]) {
        let machine = self.machine;
        let is_in_doubt = matches!(machine.cell(reading.row, self.class).as_move(), Move::Doubt(_));
        for &class in classes {
            for &cell in machine.moves(reading.row, class) {
                match cell.as_move() {
                    Move::End(alt) => {
                        let log = self.log_if(is_in_doubt, reading.log, cell);
                        self.offer_end(Reading { log, ..reading }, alt);
                    }
                    Move::Empty(number) => {
                        let empty = &machine.empty_children[number as usize];
                        let Some(rule) = empty.rule else {
                            let log = self.log_if(is_in_doubt, reading.log, cell);
                            self.arrive(Reading { row: empty.to, log, ..reading });
                            continue;
                        };
                        if !self.followed.has(rule) {
                            continue;
                        }
                        let from = if empty.pushes { self.pushed(reading) } else { reading };
                        let (at, child) = (self.position, Child::Rule(rule));
                        let link = Link {
                            before: from.children,
                            child,
                            start: at,
                            end: at,
                            solid: at,
                            class: self.last_class,
                        };
                        let (children, log) = (
                            self.buffers.graph.link(link),
                            self.log_if(is_in_doubt, from.log, cell),
                        );
                        self.arrive(Reading { row: empty.to, children, log, ..from });
                    }
                    _ => {}
                }
            }
        }
    }

    /// Goes on with a reading that has just had a child. Most can only end, and need no place in
    /// the column, as ends are ranked anyway.
    #[inline(always)]
    pub(super) fn arrive(&mut self, reading: Reading) {
        match self.machine.cell(reading.row, self.class).as_move() {
            Move::Stop => {}
            Move::End(alt) => self.offer_end(reading, alt),
            _ => self.add(reading),
        }
    }

    #[inline]
    pub(super) fn log_if(&mut self, is_decision: bool, log: Log, cell: Cell) -> Log {
        if is_decision { self.buffers.graph.decide(log, self.offset, cell) } else { log }
    }

    /// Whether the children `new` go before `held`, with which they have now met.
    #[inline(never)]
    pub(super) fn prefers(&mut self, new: Children, held: Children, rules: Rules) -> bool {
        if new == held {
            return false;
        }
        self.is_ambiguous = true;
        let ranking = self.rank([new, held], None, rules);
        self.has_given_up |= ranking == Ranking::Unknown;
        ranking == Ranking::First
    }

    /// Replaces `decisions` with those of `reading`, whose frame is not forked. Returns whether
    /// any two readings met.
    pub(super) fn finish(self, mut reading: Reading, decisions: &mut Vec<Decision>) -> bool {
        let Buffers { graph, logs, .. } = self.buffers;
        decisions.clear();
        graph.unroll(reading.log, decisions, logs);
        while graph.branch(reading.frame).is_some() {
            reading = graph.waiter(reading.frame, 0);
            graph.unroll(reading.log, decisions, logs);
        }
        decisions.reverse();
        if graph.bytes() > LARGEST_KEPT {
            *graph = Graph::default();
        }
        self.is_ambiguous
    }

    /// The lowest of the parser's frames on which the search so far depends.
    pub(super) fn deepest_frame(&self) -> usize {
        self.buffers.graph.deepest.load(core::sync::atomic::Ordering::Relaxed) as usize
    }

    pub(super) fn take_steps(&mut self) -> u64 {
        core::mem::take(&mut self.steps)
    }

    pub(super) fn bytes(&self) -> usize {
        self.buffers.graph.bytes()
            + self.buffers.chains.bytes()
            + 2 * size_of_val(&self.buffers.column.members[..])
    }
}
