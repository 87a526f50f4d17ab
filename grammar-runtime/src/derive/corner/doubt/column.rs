//! The readings at one position, and how they take a symbol.
//!
//! Readings in one state form a group. They make the same moves, so they share the frame that they
//! push, and go on in it as one reading. Two with the same state and frame have the same future, so
//! only the better one is kept.

use super::cycles::Descent;
use super::graph::{Branch, Children, FrameId, Graph, Log, Reading, Source};
use super::order::Rules;
use super::search::{Buffers, MOVE_STEPS, Search};
use crate::derive::corner::{Cell, Move, Row};
use crate::sort::sort_by_key;
use alloc::vec::Vec;
use grammar_tables::Class;
use grammar_tables::hash::Interner;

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
    /// The state and frame of the first members, once there are too many to look through.
    keys: Interner<(Row, FrameId)>,
}

impl Column {
    const FEW_MEMBERS: usize = 64;

    #[inline]
    pub(super) fn clear(&mut self) {
        self.groups.clear();
        self.members.clear();
        self.forget_frames();
    }

    /// Must be called when frames get new numbers.
    #[inline]
    pub(super) fn forget_frames(&mut self) {
        if !self.keys.values.is_empty() {
            self.keys = Interner::default();
        }
    }

    /// The member of the numbered `group` that is in `frame`.
    #[inline(always)]
    fn twin(&mut self, group: usize, frame: FrameId) -> Option<u32> {
        let Group { row, first, .. } = self.groups[group];
        if self.members.len() > Self::FEW_MEMBERS {
            return self.look_up(row, frame);
        }
        listed(first, &self.members).find(|&at| self.members[at as usize].reading.frame == frame)
    }

    #[inline(never)]
    fn look_up(&mut self, row: Row, frame: FrameId) -> Option<u32> {
        for Member { reading, .. } in &self.members[self.keys.len()..] {
            self.keys.insert((reading.row, reading.frame));
        }
        self.keys.number_of(&(row, frame)).map(|number| number as u32)
    }
}

/// The numbers of the members of a group that starts with `first`.
#[inline]
pub(super) fn listed(first: Option<u32>, members: &[Member]) -> impl Iterator<Item = u32> {
    core::iter::successors(first, |&at| members[at as usize].next)
}

impl Search<'_> {
    /// What `reading`, which is in the column, is at the start of a new frame.
    pub(super) fn pushed(&mut self, reading: Reading) -> Reading {
        let Buffers { graph, column, places, .. } = self.buffers;
        let group = &mut column.groups[places[self.machine.number(reading.row)] as usize];
        Self::push(graph, group, self.position, reading)
    }

    fn push(graph: &mut Graph, group: &mut Group, start: u32, reading: Reading) -> Reading {
        let frame = *group.frame.get_or_insert_with(|| {
            graph.add_branch(Branch {
                row: group.row,
                start,
                waiting: 0..0,
                is_forked: true,
                is_waited_in: false,
                is_private: false,
            })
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
    pub(super) fn add(&mut self, reading: Reading) {
        self.steps += MOVE_STEPS;
        let Buffers { column, places, .. } = self.buffers;
        let place = &mut places[self.machine.number(reading.row)];
        if column.groups.get(*place as usize).is_none_or(|group| group.row != reading.row) {
            *place = column.groups.len() as u32;
            column.groups.push(Group { row: reading.row, first: None, frame: None });
        }
        let Some(twin) = column.twin(*place as usize, reading.frame) else {
            let number = column.members.len() as u32;
            let next = column.groups[*place as usize].first.replace(number);
            column.members.push(Member { reading, next });
            return self.buffers.agenda.push(number);
        };
        let held = column.members[twin as usize].reading;
        self.contest_readings([reading, held]);
        if self.prefers(reading.children, held.children, Rules::Of(reading.row)) {
            self.buffers.column.members[twin as usize].reading = reading;
            self.buffers.agenda.push(twin);
        }
    }

    /// Takes the column out, and leaves an empty one. Its memory goes back to `before`.
    #[inline(always)]
    fn renew_column(&mut self) -> Column {
        let Buffers { column, before, .. } = self.buffers;
        before.clear();
        core::mem::replace(column, core::mem::take(before))
    }

    /// Replaces the column with the readings that take the symbol.
    #[inline(never)]
    pub(super) fn take_symbol(&mut self, classes: &[Class]) {
        let machine = self.machine;
        let mut before = self.renew_column();
        self.position += 1;
        for group in &mut before.groups {
            let takes =
                |&class: &Class| machine.moves(group.row, class).first().is_some_and(takes_symbol);
            if group.frame.is_some() || classes.iter().any(takes) {
                let about = machine.about(group.row);
                if about.tail.is_some()
                    && !about.can_shift
                    && before.members.len() <= Column::FEW_MEMBERS
                {
                    self.take_apart(group, &mut before.members);
                }
                self.prune(group, &mut before.members, self.position - 1);
                classes.iter().for_each(|&class| self.shift_group(group, &before.members, class));
                self.close_frame(group, &before.members);
            }
        }
        self.buffers.before = before;
        self.prune_lone_group();
    }

    /// Makes each move of `group` that takes a symbol of `class`.
    #[inline]
    fn shift_group(&mut self, group: &mut Group, members: &[Member], class: Class) {
        let Group { row, first, .. } = *group;
        let readings = || listed(first, members).map(|at| members[at as usize].reading);
        let moves = self.machine.moves(row, class).iter().take_while(|cell| takes_symbol(cell));
        for (rank, &cell) in moves.enumerate() {
            let is_decision = rank > 0 || self.class == Class::OVERLAP;
            match cell.as_move() {
                Move::Push(to) => {
                    if let Some(earliest) = readings().min_by_key(|reading| reading.solid) {
                        let reading =
                            Self::push(&mut self.buffers.graph, group, self.position - 1, earliest);
                        self.shift(reading, to, is_decision, cell);
                    }
                }
                Move::Shift(to) => readings().for_each(|it| self.shift(it, to, is_decision, cell)),
                _ => readings().for_each(|it| self.shift(it, row, is_decision, cell)),
            }
        }
    }

    /// Has the readings of `group` wait in the frame that they pushed, if they did.
    #[inline]
    fn close_frame(&mut self, group: &Group, members: &[Member]) {
        let Some(frame) = group.frame else { return };
        let (start, is_tail) =
            (self.buffers.graph.waiting.len(), self.machine.about(group.row).tail.is_some());
        for waiter in listed(group.first, members).map(|at| members[at as usize].reading) {
            if is_tail && self.is_outrun(waiter, group, members) {
                self.is_ambiguous = true;
                continue;
            }
            self.buffers.graph.waiting.push(waiter);
            if let Some(branch) = self.buffers.graph.branch_mut(waiter.frame) {
                branch.is_waited_in = true;
            }
        }
        let graph = &mut self.buffers.graph;
        // If they end in this order, each goes straight to the front of the queue.
        sort_by_key(&mut graph.waiting[start..], |reading| reading.frame);
        let is_forked = !matches!(graph.waiting[start..], [only] if !graph.is_forked(only.frame));
        let branch = &mut graph.branches[(frame.0 - graph.base) as usize];
        branch.waiting = start as u32..graph.waiting.len() as u32;
        branch.is_forked = is_forked;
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
            let mut before = self.renew_column();
            self.prune(&mut group, &mut before.members, self.position);
            self.buffers.agenda.clear();
            for at in listed(group.first, &before.members) {
                self.add(before.members[at as usize].reading);
            }
            self.buffers.before = before;
        }
    }
}

#[inline]
fn takes_symbol(cell: &Cell) -> bool {
    matches!(cell.as_move(), Move::Shift(_) | Move::Push(_) | Move::Run(_))
}
