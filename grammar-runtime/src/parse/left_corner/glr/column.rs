//! The stack heads at one position.
//!
//! Stack heads in one state form a group. They make the same moves, so they share the frame that
//! they push, and go on in it as one stack head. Two with the same state and frame have the same
//! future, so only the better one is kept.

use super::cycles::Cycles;
use super::graph::{Graph, StackNode};
use super::head::{Children, Descent, FrameId, Head, Log, Source};
use super::order::{Rules, prefers};
use super::scene::{MOVE_STEPS, Scene};
use alloc::vec::Vec;
use grammar_tables::hash::Interner;
use grammar_tables::left_corner::Row;

/// The stack heads in one state, as a list.
#[derive(Clone, Copy)]
pub(super) struct Group {
    pub row: Row,
    pub first: Option<u32>,
    /// The frame that they push.
    pub frame: Option<FrameId>,
}

impl Group {
    /// What `head`, one of these, is at the `start` of their frame.
    pub(super) fn push(&mut self, graph: &mut Graph, start: u32, head: Head) -> Head {
        let frame = *self.frame.get_or_insert_with(|| {
            graph.add_branch(StackNode {
                row: self.row,
                start,
                waiting: 0..0,
                is_forked: true,
                is_waited_in: false,
                is_private: false,
            })
        });
        Head {
            frame,
            children: Children::NONE,
            log: Log::EMPTY,
            descent: Descent::default(),
            source: Source::INHERITED,
            ..head
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub head: Head,
    pub next: Option<u32>,
}

/// The stack heads at one position.
#[derive(Default)]
pub(super) struct Column {
    pub groups: Vec<Group>,
    pub members: Vec<Member>,
    /// The state and frame of the first members, once there are too many to look through.
    keys: Interner<(Row, FrameId)>,
}

impl Column {
    pub(super) const FEW_MEMBERS: usize = 64;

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
        listed(first, &self.members).find(|&at| self.members[at as usize].head.frame == frame)
    }

    #[inline(never)]
    fn look_up(&mut self, row: Row, frame: FrameId) -> Option<u32> {
        for Member { head, .. } in &self.members[self.keys.len()..] {
            self.keys.insert((head.row, head.frame));
        }
        self.keys.number_of(&(row, frame)).map(|number| number as u32)
    }
}

/// The numbers of the members of a group that starts with `first`.
#[inline]
pub(super) fn listed(first: Option<u32>, members: &[Member]) -> impl Iterator<Item = u32> {
    core::iter::successors(first, |&at| members[at as usize].next)
}

/// The column of the open position, while it is being filled.
#[derive(Default)]
pub(super) struct Heads {
    pub column: Column,
    /// The members whose moves are still to be made.
    pub agenda: Vec<u32>,
    /// For each state: its place among the groups of the column, if the group there agrees.
    places: Vec<u32>,
    /// An unused column, kept so that its buffers are used again.
    pub spare: Column,
}

impl Heads {
    #[inline]
    pub(super) fn restart(&mut self, states: usize) {
        self.places.resize(states, 0);
        self.column.clear();
        self.agenda.clear();
    }

    /// What `head`, which is in the column, is at the start of a new frame.
    pub(super) fn pushed(&mut self, scene: &mut Scene<'_>, head: Head) -> Head {
        let place = self.places[scene.machine.number(head.row)];
        self.column.groups[place as usize].push(scene.graph, scene.position, head)
    }

    /// Adds `head` to the column, unless a better one has its state and frame.
    #[inline(always)]
    pub(super) fn add(&mut self, scene: &mut Scene<'_>, cycles: &mut Cycles, head: Head) {
        scene.steps += MOVE_STEPS;
        let Self { column, places, agenda, .. } = self;
        let place = &mut places[scene.machine.number(head.row)];
        if column.groups.get(*place as usize).is_none_or(|group| group.row != head.row) {
            *place = column.groups.len() as u32;
            column.groups.push(Group { row: head.row, first: None, frame: None });
        }
        let Some(twin) = column.twin(*place as usize, head.frame) else {
            let number = column.members.len() as u32;
            let next = column.groups[*place as usize].first.replace(number);
            column.members.push(Member { head, next });
            return agenda.push(number);
        };
        let held = &mut column.members[twin as usize].head;
        cycles.contest_heads(scene, [head, *held]);
        if prefers(scene, head.children, held.children, Rules::Of(head.row)) {
            *held = head;
            agenda.push(twin);
        }
    }

    /// Takes the column out, and leaves an empty one. Its memory is to come back as the spare.
    #[inline(always)]
    pub(super) fn renew(&mut self) -> Column {
        self.spare.clear();
        self.agenda.clear();
        core::mem::replace(&mut self.column, core::mem::take(&mut self.spare))
    }
}
