//! All readings, over one symbol.
//!
//! First they make every move that takes no symbol. Rules end from the inside out, so each has all
//! its ways to end, and keeps the best, before anything is made of it. Then the readings that can
//! take the symbol do. Those in one state share the frame that they push.

use super::chains::Chains;
use super::checkpoint::Checkpoint;
use super::graph::{Branch, Children, Descent, FrameId, Graph, Link, Log, Reading, Source};
use super::order::{Ranking, Rules};
use super::prune::Rival;
use super::{Decision, Situation};
use crate::derive::corner::{Cell, Frame, Lead, Machine, Move, Row, Sequel};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{AltId, Child, Class, Role, RuleId, TreeGrammar};

/// How many frames are looked through for the start of a gap.
const DEEPEST_GAP: usize = 8;
/// The steps of a [`Budget`](crate::limits::Budget) that one move takes.
const MOVE_STEPS: u64 = 4;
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

/// A rule that ends at the open position.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub turn: Turn,
    pub rule: RuleId,
    pub alt: AltId,
    pub children: Children,
    pub log: Log,
    pub solid: u32,
    pub descent: Descent,
    pub source: Source,
}

/// When an end is made: the greatest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Turn {
    /// The start of its frame, and then its rule's urgency.
    key: u64,
    pub frame: FrameId,
}

/// The readings in one state, as a list.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub row: Row,
    pub first: Option<u32>,
    /// The frame that they push.
    frame: Option<FrameId>,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub reading: Reading,
    pub next: Option<u32>,
}

/// The readings at one position.
#[derive(Default)]
pub(super) struct Column {
    pub groups: Vec<Group>,
    pub members: Vec<Member>,
}

#[derive(Default)]
pub(super) struct Buffers {
    pub graph: Graph,
    pub column: Column,
    before: Column,
    /// By state: its place among the groups of the column, if the group there agrees.
    places: Vec<u32>,
    /// The members whose moves are still to be made.
    agenda: Vec<u32>,
    /// In order of their turns.
    pub ends: Vec<End>,
    /// The ends that have been made at this position, of rules that a cycle could end again.
    made: Vec<End>,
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
    last_class: Class,
    /// The log of the whole input, once the root has ended.
    accepted: Option<Log>,
    pub steps: u64,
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
        buffers.column.groups.clear();
        buffers.column.members.clear();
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
            accepted: None,
            steps: 0,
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
        let frames = (0..=top.0).rev().take(DEEPEST_GAP).map(FrameId);
        { frames }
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

    #[inline]
    pub(super) fn turn(&self, frame: FrameId, rule: RuleId) -> Turn {
        let urgency = self.machine.standings[rule.index()].urgency;
        Turn { key: u64::from(self.start(frame)) << u32::BITS | u64::from(urgency), frame }
    }

    /// Where the last terminal ends once `rule` has, if the reading says `solid`. One that could
    /// be in a gap or a terminal does not know until then.
    #[inline(always)]
    fn solid_end(&self, frame: FrameId, rule: RuleId, solid: u32) -> u32 {
        if self.machine.standings[rule.index()].is_gap { self.start(frame) } else { solid }
    }

    /// Takes the symbol at `offsets`, which has `classes`. If those are several, `class` says so.
    pub(super) fn step(&mut self, class: Class, classes: &[Class], offsets: Range<u32>) -> Outcome {
        (self.last_class, self.class, self.offset) = (self.class, class, offsets.start);
        self.buffers.made.clear();
        let mut count = 0;
        while !self.has_given_up {
            if let Some(member) = self.buffers.agenda.pop() {
                self.move_in_place(self.buffers.column.members[member as usize].reading, classes);
            } else if let Some(end) = self.buffers.ends.pop() {
                count += 1;
                let end = self.follow_chain(end, count);
                self.make_end(end);
            } else {
                break;
            }
        }
        self.buffers.agenda.clear();
        self.take_symbol(classes);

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
                        let from = if empty.pushes { self.pushed(reading) } else { reading };
                        let (at, child) = (self.position, Child::Rule(empty.rule));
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
    fn arrive(&mut self, reading: Reading) {
        match self.machine.cell(reading.row, self.class).as_move() {
            Move::Stop => {}
            Move::End(alt) => self.offer_end(reading, alt),
            _ => self.add(reading),
        }
    }

    #[inline]
    fn log_if(&mut self, is_decision: bool, log: Log, cell: Cell) -> Log {
        if is_decision { self.buffers.graph.decide(log, self.offset, cell) } else { log }
    }

    /// What `reading`, which is in the column, is at the start of a new frame.
    fn pushed(&mut self, reading: Reading) -> Reading {
        let Buffers { graph, column, places, .. } = self.buffers;
        let group = &mut column.groups[places[self.machine.number(reading.row)] as usize];
        Self::push(graph, group, self.position, reading)
    }

    fn push(graph: &mut Graph, group: &mut Group, start: u32, reading: Reading) -> Reading {
        let frame = *group.frame.get_or_insert_with(|| {
            graph.branches.push(Branch { row: group.row, start, waiting: 0..0, is_forked: true });
            FrameId(graph.base + graph.branches.len() as u32 - 1)
        });
        Reading {
            frame,
            children: Children::NONE,
            log: Log::EMPTY,
            descent: Descent::default(),
            source: Source::INHERITED,
            ..reading
        }
    }

    /// Adds `reading` to the column, unless a better one has its state and frame.
    #[inline(always)]
    fn add(&mut self, reading: Reading) {
        self.steps += MOVE_STEPS;
        let Buffers { column: Column { groups, members }, places, .. } = self.buffers;
        let place = &mut places[self.machine.number(reading.row)];
        if groups.get(*place as usize).is_none_or(|group| group.row != reading.row) {
            *place = groups.len() as u32;
            groups.push(Group { row: reading.row, first: None, frame: None });
        }
        let group = &mut groups[*place as usize];
        let mut others = core::iter::successors(group.first, |&at| members[at as usize].next);
        let Some(twin) = others.find(|&at| {
            self.steps += 1;
            members[at as usize].reading.frame == reading.frame
        }) else {
            let number = members.len() as u32;
            members.push(Member { reading, next: group.first.replace(number) });
            return self.buffers.agenda.push(number);
        };
        let held = members[twin as usize].reading.children;
        if self.prefers(reading.children, held, Rules::Of(reading.row)) {
            self.buffers.column.members[twin as usize].reading = reading;
            self.buffers.agenda.push(twin);
        }
    }

    /// Whether the children `new` go before `held`, with which they have now met.
    #[inline(never)]
    fn prefers(&mut self, new: Children, held: Children, rules: Rules) -> bool {
        if new == held {
            return false;
        }
        self.is_ambiguous = true;
        let ranking = self.rank([new, held], None, rules);
        self.has_given_up |= ranking == Ranking::Unknown;
        ranking == Ranking::First
    }

    /// Has the rule of `alt` end when its turn comes, unless it has a better way to.
    #[inline(always)]
    fn offer_end(&mut self, reading: Reading, alt: AltId) {
        self.steps += MOVE_STEPS;
        let Reading { frame, children, log, source, .. } = reading;
        let rule = self.machine.endings[alt.index()].rule;
        let (turn, solid) = (self.turn(frame, rule), self.solid_end(frame, rule, reading.solid));
        let mut end =
            End { turn, rule, alt, children, log, solid, descent: Descent::default(), source };
        if self.may_end_again(rule) && !self.is_new_end(&mut end, reading) {
            return;
        }
        match self.buffers.ends.last() {
            Some(next) if next.turn >= turn => self.queue(end),
            _ => self.buffers.ends.push(end),
        }
    }

    /// Puts `end` among those that go before it.
    #[inline(never)]
    fn queue(&mut self, end: End) {
        let ends = &mut self.buffers.ends;
        let place = ends.iter().rposition(|other| other.turn <= end.turn);
        self.steps += (ends.len() - place.unwrap_or(0)) as u64;
        match place.filter(|&place| ends[place].turn == end.turn) {
            Some(place) => {
                let held = ends[place];
                let winner = if self.is_better(&end, &held) { end } else { held };
                self.buffers.ends[place] = End { descent: winner.descent.with_rival(), ..winner };
            }
            None => ends.insert(place.map_or(0, |before| before + 1), end),
        }
    }

    fn is_better(&mut self, end: &End, held: &End) -> bool {
        self.is_ambiguous |= end.alt != held.alt;
        end.alt < held.alt
            || (end.alt == held.alt
                && self.prefers(end.children, held.children, Rules::Alt(end.alt)))
    }

    #[inline]
    fn may_end_again(&self, rule: RuleId) -> bool {
        self.machine.standings[rule.index()].may_end_again
    }

    /// Deals with the cycles that `end`, made by `reading`, can be on. The best tree of a rule on
    /// one may depend on the rules above it, and then the search gives up.
    #[inline(never)]
    fn is_new_end(&mut self, end: &mut End, reading: Reading) -> bool {
        let tree_rule = self.machine.grammar.rule(end.rule);
        let made = self.buffers.made.iter().position(|made| made.turn == end.turn);
        if tree_rule.role == Role::Skipped {
            return made.is_none();
        }
        let is_alone =
            matches!(self.machine.about(reading.row).lead, Lead::First(_) | Lead::Among(_));
        let below = if is_alone { reading.descent } else { Descent::default() };
        end.descent = below.with(tree_rule.identity);
        let would_win =
            made.is_none_or(|made| self.is_better(end, &self.buffers.made[made].clone()));
        match (below.has(tree_rule.identity), made) {
            (false, None) => return true,
            (true, Some(_)) => self.has_given_up |= would_win && below.had_rival(),
            _ => self.has_given_up |= would_win,
        }
        false
    }

    #[inline(always)]
    fn make_end(&mut self, end: End) {
        let (machine, frame) = (self.machine, end.turn.frame);
        if end.rule == TreeGrammar::ROOT {
            return self.accepted = Some(end.log);
        }
        if self.may_end_again(end.rule) {
            self.buffers.made.push(end);
        }
        let (enter, resume) = match machine.after_at(self.row(frame), end.rule, self.class) {
            Sequel::Enter(row) => (Some(row), None),
            Sequel::Resume(row) => (None, Some(row)),
            Sequel::Either(fork) => (
                Some(machine.forks[fork as usize].enter),
                Some(machine.forks[fork as usize].resume),
            ),
            _ => (None, None),
        };
        let is_decision = enter.is_some() && resume.is_some();
        let is_viable = |row: &Row| machine.cell(*row, self.class) != Cell::STOP;
        let (enter, resume) = (enter.filter(is_viable), resume.filter(is_viable));

        let (child, End { solid, descent, source, .. }) = (Child::Rule(end.rule), end);
        let link = Link {
            before: Children::NONE,
            child,
            start: self.start(frame),
            end: self.position,
            solid,
            class: self.last_class,
        };
        if let Some(row) = enter {
            let log = self.log_if(is_decision, end.log, Cell::of_sequel(Sequel::Enter(row)));
            let children = self.buffers.graph.link(link);
            self.arrive(Reading { row, frame, children, log, solid, descent, source });
        }
        if let Some(row) = resume {
            let own = self.log_if(is_decision, end.log, Cell::of_sequel(Sequel::Resume(row)));
            for number in 0..self.buffers.graph.width(frame) {
                let graph = &mut self.buffers.graph;
                let waiter = graph.waiter(frame, number);
                let (children, log) = (
                    graph.link(Link { before: waiter.children, ..link }),
                    graph.join(waiter.log, own),
                );
                let source = if source == Source::INHERITED { waiter.source } else { source };
                self.arrive(Reading {
                    row,
                    frame: waiter.frame,
                    children,
                    log,
                    solid,
                    descent,
                    source,
                });
            }
        }
    }

    /// Replaces the column with the readings that take the symbol.
    #[inline(never)]
    fn take_symbol(&mut self, classes: &[Class]) {
        let machine = self.machine;
        let Buffers { column, before, .. } = self.buffers;
        let mut before = core::mem::replace(column, core::mem::take(before));
        self.buffers.column.groups.clear();
        self.buffers.column.members.clear();
        self.position += 1;
        for number in 0..before.groups.len() {
            let row = before.groups[number].row;
            let takes = |&class: &Class| {
                machine.moves(row, class).first().is_some_and(|cell| takes_symbol(*cell))
            };
            if before.groups[number].frame.is_none() && !classes.iter().any(takes) {
                continue;
            }
            let group = &mut before.groups[number];
            self.prune(group, &mut before.members, self.position - 1);
            let (first, members) = (group.first, &before.members);
            let readings = || {
                core::iter::successors(first, |&at| members[at as usize].next)
                    .map(|at| members[at as usize].reading)
            };
            for &class in classes {
                let moves =
                    machine.moves(row, class).iter().take_while(|&&cell| takes_symbol(cell));
                for (rank, &cell) in moves.enumerate() {
                    let is_decision = rank > 0 || self.class == Class::OVERLAP;
                    match cell.as_move() {
                        Move::Push(to) => {
                            let Some(earliest) = readings().min_by_key(|reading| reading.solid)
                            else {
                                continue;
                            };
                            let reading = Self::push(
                                &mut self.buffers.graph,
                                group,
                                self.position - 1,
                                earliest,
                            );
                            self.shift(reading, to, is_decision, cell);
                        }
                        Move::Shift(to) => readings()
                            .for_each(|reading| self.shift(reading, to, is_decision, cell)),
                        _ => readings()
                            .for_each(|reading| self.shift(reading, row, is_decision, cell)),
                    }
                }
            }
            if let Some(frame) = group.frame {
                let graph = &mut self.buffers.graph;
                let start = graph.waiting.len();
                graph.waiting.extend(readings());
                let is_forked =
                    !matches!(graph.waiting[start..], [only] if !graph.is_forked(only.frame));
                let branch = &mut graph.branches[(frame.0 - graph.base) as usize];
                (branch.waiting, branch.is_forked) =
                    (start as u32..graph.waiting.len() as u32, is_forked);
            }
        }
        self.buffers.before = before;
        self.prune_lone_group();
    }

    #[inline]
    fn shift(&mut self, reading: Reading, to: Row, is_decision: bool, cell: Cell) {
        let solid = if self.machine.about(to).is_gap { reading.solid } else { self.position };
        let log = self.log_if(is_decision, reading.log, cell);
        self.add(Reading { row: to, log, solid, ..reading });
    }

    /// Prunes at once if that may settle the doubt, as the next symbol may raise it again.
    fn prune_lone_group(&mut self) {
        if let [mut group] = self.buffers.column.groups[..]
            && self.buffers.column.members.len() > 1
        {
            let mut members = core::mem::take(&mut self.buffers.column.members);
            self.prune(&mut group, &mut members, self.position);
            self.buffers.column.groups.clear();
            self.buffers.agenda.clear();
            let kept = core::iter::successors(group.first, |&at| members[at as usize].next);
            self.buffers.column.members = core::mem::take(&mut self.buffers.before.members);
            self.buffers.column.members.clear();
            kept.for_each(|at| self.add(members[at as usize].reading));
            self.buffers.before.members = members;
        }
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

#[inline]
fn takes_symbol(cell: Cell) -> bool {
    matches!(cell.as_move(), Move::Shift(_) | Move::Push(_) | Move::Run(_))
}
