//! The rules that end at one position, from the inside out.
//!
//! An end waits for its [`Turn`]: later starts go first, and at one start, a rule goes before those
//! that can have it as their only child. With `S -> A | B; A -> x; B -> x`, both `A` and `B` have
//! ended when `S` has its turn, so it has met both of its ways and kept the better.

use super::cycles::Descent;
use super::graph::{Children, FrameId, Link, Log, Reading, Source};
use super::order::Rules;
use super::search::{MOVE_STEPS, Search};
use crate::derive::corner::{Cell, Row, Sequel};
use grammar_tables::{AltId, Child, RuleId, TreeGrammar};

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

impl Turn {
    pub(super) fn start(self) -> u32 {
        (self.key >> u32::BITS) as u32
    }
}

impl Search<'_> {
    #[inline]
    pub(super) fn turn(&self, frame: FrameId, rule: RuleId) -> Turn {
        let urgency = self.machine.standings[rule.index()].urgency;
        Turn { key: u64::from(self.start(frame)) << u32::BITS | u64::from(urgency), frame }
    }

    /// Where the last terminal ends once `rule` has, if the reading says `solid`. One that could
    /// be in a gap or a terminal does not know until then.
    #[inline(always)]
    pub(super) fn solid_end(&self, frame: FrameId, rule: RuleId, solid: u32) -> u32 {
        if self.machine.standings[rule.index()].is_gap { self.start(frame) } else { solid }
    }

    /// Has the rule of `alt` end when its turn comes, unless it has a better way to.
    #[inline(always)]
    pub(super) fn offer_end(&mut self, reading: Reading, alt: AltId) {
        self.steps += MOVE_STEPS;
        let Reading { frame, children, log, source, .. } = reading;
        let rule = self.machine.endings[alt.index()].rule;
        if !self.followed.has(rule) {
            return;
        }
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
                self.contest_ends([&end, &held]);
                if self.is_better(&end, &held) {
                    self.buffers.ends[place] = end;
                }
            }
            None => ends.insert(place.map_or(0, |before| before + 1), end),
        }
    }

    pub(super) fn is_better(&mut self, end: &End, held: &End) -> bool {
        self.is_ambiguous |= end.alt != held.alt;
        end.alt < held.alt
            || (end.alt == held.alt
                && self.prefers(end.children, held.children, Rules::Alt(end.alt)))
    }

    #[inline]
    fn may_end_again(&self, rule: RuleId) -> bool {
        self.machine.standings[rule.index()].may_end_again
    }

    #[inline(always)]
    pub(super) fn make_end(&mut self, end: End) {
        let (machine, frame) = (self.machine, end.turn.frame);
        if end.rule == TreeGrammar::ROOT {
            return self.accepted = Some(end.log);
        }
        if self.may_end_again(end.rule) {
            self.buffers.cycles.made.push(end);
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
                let source = source.resumed(waiter);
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
}
