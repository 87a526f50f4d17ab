//! One step of GLR: all stack heads, over one symbol.
//!
//! First they make every move that takes no symbol, until no head is on the agenda and no reduction
//! waits. Then those that can shift the symbol do.

use super::chains::Chains;
use super::checkpoint::Checkpoint;
use super::collect::collect;
use super::column::Heads;
use super::ends::Ends;
use super::graph::{Graph, Link};
use super::head::{Children, Decision, End, FrameId, Head, Log, Situation};
use super::prune::Pruner;
use super::scene::Scene;
use super::shift::Shift;
use crate::parse::left_corner::machine::Machine;
use crate::parse::left_corner::table::Frame;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::left_corner::ChildrenSoFar;
use grammar_tables::left_corner::{Cell, Goto, Move, Row};
use grammar_tables::{AltId, Child, Class, TreeGrammar};

/// How many frames are looked through for the start of trivia.
const DEEPEST_TRIVIA: usize = 8;
/// The bytes that a graph may always take.
const LEAST_ROOM: usize = 1 << 16;
/// A graph that has grown past this many bytes is not kept.
const LARGEST_KEPT: usize = 1 << 18;

#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Open,
    /// All is decided before this offset, by this stack head.
    Deterministic(u32, Head),
    /// No stack head is left, or the best one is not known.
    Failed,
}

#[derive(Default)]
pub(super) struct Buffers {
    graph: Graph,
    parts: Parts,
}

#[derive(Default)]
struct Parts {
    heads: Heads,
    ends: Ends,
    chains: Chains,
    pruner: Pruner,
    logs: Vec<Log>,
}

impl Buffers {
    /// Prepares for another input.
    pub(super) fn restart(&mut self) {
        self.parts.chains = Chains::default();
    }

    pub(super) fn bytes(&self) -> usize {
        self.graph.bytes() + self.parts.bytes()
    }
}

impl Parts {
    fn bytes(&self) -> usize {
        self.chains.bytes() + 2 * size_of_val(&self.heads.column.members[..])
    }
}

/// The search that resolves one conflict. Between two steps, no reduction waits.
pub(super) struct ConflictSearch<'a> {
    pub scene: Scene<'a>,
    parts: &'a mut Parts,
    /// The log of the whole input, once the root has ended.
    accepted: Option<Log>,
    /// How large the graph may grow before it is collected.
    room: usize,
    checkpoint: Option<Checkpoint>,
}

impl<'a> ConflictSearch<'a> {
    pub(super) fn new(
        machine: &'a Machine,
        stack: &'a [Frame],
        Buffers { graph, parts }: &'a mut Buffers,
        situation: Situation,
        start: u32,
        before: Class,
    ) -> Self {
        parts.heads.restart(machine.states.len());
        parts.chains.forget_branches();
        let scene = Scene::new(machine, stack, graph, start, before);
        let mut search = Self { scene, parts, accepted: None, room: LEAST_ROOM, checkpoint: None };
        search.begin(situation);
        search
    }

    /// Adds the one stack head, or the one end, that the parser has.
    fn begin(&mut self, situation: Situation) {
        let scene = &mut self.scene;
        let (frame, end) = (FrameId::new(scene.stack.len() - 1), scene.position);
        let (mut children, log) = (Children::SETTLED, Log::EMPTY);
        let (descent, source) = Default::default();
        match situation {
            Situation::Ended(rule) => {
                let (turn, trimmed) =
                    (scene.turn(frame, rule), scene.trimmed_end(frame, rule, end));
                let end =
                    End { turn, rule, alt: AltId(0), children, log, trimmed, descent, source };
                self.parts.ends.restart(Some(end));
            }
            Situation::In(row) => {
                self.parts.ends.restart(None);
                let info = scene.machine.info(row);
                // A rule over just this child would tie with it.
                if let ChildrenSoFar::First(child) = info.lead {
                    let (start, class) = (scene.start(frame), scene.class);
                    let link =
                        Link { before: Children::NONE, child, start, end, trimmed: end, class };
                    children = scene.graph.link(link);
                }
                let trimmed = if info.is_trivia { trivia_start(scene, frame) } else { end };
                self.add(Head { row, frame, children, log, trimmed, descent, source });
            }
        }
    }

    /// Takes the symbol at `offsets`, which has `classes`. If those are several, `class` says so.
    pub(super) fn step(
        &mut self,
        class: Class,
        classes: &[Class],
        offsets: Range<u32>,
        most_steps: u64,
    ) -> Outcome {
        let scene = &mut self.scene;
        (scene.last_class, scene.class, scene.offset) = (scene.class, class, offsets.start);
        while !self.scene.has_given_up {
            let Parts { heads, ends, chains, .. } = self.parts;
            if let Some(member) = heads.agenda.pop() {
                let head = heads.column.members[member as usize].head;
                self.move_in_place(head, classes);
            } else if let Some(end) = ends.next() {
                let end = chains.follow(&mut self.scene, ends, end);
                self.make_end(end);
            } else {
                break;
            }
            self.scene.has_given_up |= self.scene.steps > most_steps;
        }
        let (scene, Parts { heads, ends, pruner, .. }) = (&mut self.scene, &mut *self.parts);
        Shift { scene, heads, cycles: &mut ends.cycles, pruner }.take_symbol(classes);
        scene.has_given_up |= !ends.cycles.conclude();

        match (&heads.column.members[..], self.accepted) {
            _ if scene.has_given_up => Outcome::Failed,
            (_, Some(log)) => Outcome::Deterministic(offsets.end, Head { log, ..Head::default() }),
            ([], None) => Outcome::Failed,
            ([only], None) if !scene.graph.is_forked(only.head.frame) => {
                Outcome::Deterministic(offsets.end, only.head)
            }
            _ => self.review(offsets.end),
        }
    }

    #[inline(never)]
    fn add(&mut self, head: Head) {
        self.parts.heads.add(&mut self.scene, &mut self.parts.ends.cycles, head);
    }

    /// Makes the moves of `head` that take no symbol.
    #[inline(always)]
    fn move_in_place(&mut self, head: Head, classes: &[Class]) {
        let machine = self.scene.machine;
        let is_in_conflict =
            matches!(machine.table.cell(head.row, self.scene.class).as_move(), Move::Conflict(_));
        for &class in classes {
            for &cell in machine.moves(head.row, class) {
                match cell.as_move() {
                    Move::Reduce(alt) => {
                        let log = self.scene.log_if(is_in_conflict, head.log, cell);
                        self.parts.ends.offer(&mut self.scene, Head { log, ..head }, alt);
                    }
                    Move::Empty(number) => {
                        if let Some(mut next) = self.over_empty(head, number) {
                            next.log = self.scene.log_if(is_in_conflict, next.log, cell);
                            self.arrive(next);
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    /// Where `head` gets over the numbered empty child, or through that follow restriction.
    #[inline(always)]
    fn over_empty(&mut self, head: Head, number: u32) -> Option<Head> {
        let scene = &mut self.scene;
        let empty = &scene.machine.table.empty_children[number as usize];
        let Some(rule) = empty.rule else { return Some(Head { row: empty.to, ..head }) };
        if !scene.followed.has(rule) {
            return None;
        }
        let from = if empty.pushes { self.parts.heads.pushed(scene, head) } else { head };
        let (at, child, class) = (scene.position, Child::Rule(rule), scene.last_class);
        let link = Link { before: from.children, child, start: at, end: at, trimmed: at, class };
        Some(Head { row: empty.to, children: scene.graph.link(link), ..from })
    }

    /// Goes on with a stack head that has just had a child. Most can only end, and need no place in
    /// the column, as ends are ranked anyway.
    #[inline(always)]
    fn arrive(&mut self, head: Head) {
        match self.scene.machine.table.cell(head.row, self.scene.class).as_move() {
            Move::Stop => {}
            Move::Reduce(alt) => self.parts.ends.offer(&mut self.scene, head, alt),
            _ => self.add(head),
        }
    }

    #[inline(always)]
    fn make_end(&mut self, end: End) {
        let (machine, frame) = (self.scene.machine, end.turn.frame);
        if end.rule == TreeGrammar::ROOT {
            return self.accepted = Some(end.log);
        }
        if machine.rule_infos[end.rule.index()].may_end_again {
            self.parts.ends.cycles.made.push(end);
        }
        let (enter, resume) =
            match machine.table.after_at(self.scene.row(frame), end.rule, self.scene.class) {
                Goto::Enter(row) => (Some(row), None),
                Goto::Resume(row) => (None, Some(row)),
                Goto::Either(fork) => (
                    Some(machine.table.forks[fork as usize].enter),
                    Some(machine.table.forks[fork as usize].resume),
                ),
                _ => (None, None),
            };
        let is_decision = enter.is_some() && resume.is_some();
        let is_viable = |row: &Row| machine.table.cell(*row, self.scene.class) != Cell::STOP;
        let (enter, resume) = (enter.filter(is_viable), resume.filter(is_viable));

        let (child, End { trimmed, descent, source, .. }) = (Child::Rule(end.rule), end);
        let link = Link {
            before: Children::NONE,
            child,
            start: self.scene.start(frame),
            end: self.scene.position,
            trimmed,
            class: self.scene.last_class,
        };
        if let Some(row) = enter {
            let log = self.scene.log_if(is_decision, end.log, Cell::of_goto(Goto::Enter(row)));
            let children = self.scene.graph.link(link);
            self.arrive(Head { row, frame, children, log, trimmed, descent, source });
        }
        if let Some(row) = resume {
            let own = self.scene.log_if(is_decision, end.log, Cell::of_goto(Goto::Resume(row)));
            for number in 0..self.scene.graph.width(frame) {
                let graph = &mut *self.scene.graph;
                let waiter = graph.waiter(frame, number);
                let (children, log) = (
                    graph.link(Link { before: waiter.children, ..link }),
                    graph.join(waiter.log, own),
                );
                let source = source.resumed(waiter);
                self.arrive(Head {
                    row,
                    frame: waiter.frame,
                    children,
                    log,
                    trimmed,
                    descent,
                    source,
                });
            }
        }
    }

    /// Looks after a conflict that is still open at `offset`.
    #[inline]
    fn review(&mut self, offset: u32) -> Outcome {
        let (scene, column) = (&mut self.scene, &mut self.parts.heads.column);
        if scene.graph.bytes() > self.room {
            collect(scene.graph, &mut column.members);
            column.forget_frames();
            self.parts.chains.forget_branches();
            self.room = LEAST_ROOM + scene.graph.bytes() * 3 / 2;
            self.checkpoint = Some(Checkpoint::new(offset, scene.position, &mut column.members));
        }
        self.checkpoint.take_if(|checkpoint| checkpoint.is_stale(scene.position));
        scene.is_watched = self.checkpoint.is_some();
        let settled = |it: &Checkpoint| {
            Some(Outcome::Deterministic(it.offset, it.survivor(scene, &column.members)?))
        };
        self.checkpoint.as_ref().and_then(settled).unwrap_or(Outcome::Open)
    }

    /// Replaces `decisions` with those of `head`, whose frame is not forked. Returns whether any
    /// two stack heads met.
    pub(super) fn finish(self, mut head: Head, decisions: &mut Vec<Decision>) -> bool {
        let (graph, logs) = (self.scene.graph, &mut self.parts.logs);
        decisions.clear();
        graph.unroll(head.log, decisions, logs);
        while graph.branch(head.frame).is_some() {
            head = graph.waiter(head.frame, 0);
            graph.unroll(head.log, decisions, logs);
        }
        decisions.reverse();
        if graph.bytes() > LARGEST_KEPT {
            *graph = Graph::default();
        }
        self.scene.is_ambiguous
    }

    /// The lowest of the parser's frames on which the search so far depends.
    pub(super) fn deepest_frame(&self) -> usize {
        self.scene.graph.deepest.load(core::sync::atomic::Ordering::Relaxed) as usize
    }

    pub(super) fn bytes(&self) -> usize {
        self.scene.graph.bytes() + self.parts.bytes()
    }
}

/// Where the skipped text starts that the parser is in, or else an earlier position.
fn trivia_start(scene: &Scene<'_>, top: FrameId) -> u32 {
    let mut frames = (0..=top.0).rev().take(DEEPEST_TRIVIA).map(FrameId);
    let trimmed = frames.find(|&frame| !scene.machine.info(scene.row(frame)).is_trivia);
    trimmed.map_or(0, |frame| scene.start(frame))
}
