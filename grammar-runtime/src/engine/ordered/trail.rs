//! What an ordered parser has done, on each way that it has tried.
//!
//! An event follows the one before it, unless the parser went back in between. So all ways share
//! their beginnings, and a way is known by its last event.

use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::AltId;

/// How many events there are up to and with one. The default is before all.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EventId(u32);

#[derive(Clone, Copy)]
pub(crate) enum What {
    Nothing,
    /// A symbol is taken, alone or as a node.
    Take,
    Leaf(AltId),
    /// A rule begins whose end is also that of this alternative around it.
    TailCall(AltId),
    /// The innermost rule has a node so far.
    Wrap(AltId),
    /// It ends, with a node or after its loop.
    Close(AltId),
    Return,
    /// The numbered [`Repeat`] happens.
    Again(u32),
}

#[derive(Clone, Copy)]
pub(crate) struct Event {
    /// How many rules begin first.
    pub opens: u32,
    pub what: What,
}

/// Part of another way: one whole call.
#[derive(Clone, Copy)]
pub(crate) struct Repeat {
    pub first: EventId,
    /// How many of the rules that begin with the first event are within the call.
    pub opens: u32,
    pub last: EventId,
}

/// The event after `from` follows `to`.
#[derive(Clone, Copy)]
struct Jump {
    from: EventId,
    to: EventId,
}

#[derive(Default)]
pub(crate) struct Trail {
    pub events: Vec<Event>,
    pub repeats: Vec<Repeat>,
    jumps: Vec<Jump>,
}

impl EventId {
    #[inline(always)]
    pub(super) fn next(self) -> Self {
        Self(self.0 + 1)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize - 1
    }
}

impl Trail {
    pub(super) fn clear(&mut self) {
        self.events.clear();
        self.repeats.clear();
        self.jumps.clear();
    }

    #[inline(always)]
    pub(crate) fn last(&self) -> EventId {
        EventId(self.events.len() as u32)
    }

    #[inline(always)]
    pub(super) fn add(&mut self, opens: u32, what: What) {
        self.events.push(Event { opens, what });
    }

    /// How many events there have been after `event`, on all ways.
    #[inline]
    pub(super) fn since(&self, event: EventId) -> u32 {
        self.last().0 - event.0
    }

    /// Has the next event follow `to`.
    #[inline]
    pub(super) fn go_back(&mut self, to: EventId) {
        // With an event of its own, the new way is told from the one that has failed.
        self.jumps.push(Jump { from: self.last(), to });
        self.add(0, What::Nothing);
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.events[..])
            + size_of_val(&self.repeats[..])
            + size_of_val(&self.jumps[..])
    }

    /// Adds the runs of events on the way from `before` to `last`, from the last run to the first.
    pub(crate) fn retrace(&self, before: EventId, mut last: EventId, runs: &mut Vec<Range<usize>>) {
        let mut jumps = &self.jumps[..];
        while last > before {
            // Most ways that failed were short.
            const NEAR: usize = 4;
            let near = jumps.iter().rev().take(NEAR).position(|it| it.from < last);
            let count = near.map(|passed| jumps.len() - passed);
            jumps = &jumps[..count.unwrap_or_else(|| jumps.partition_point(|it| it.from < last))];
            let jump = jumps.last().filter(|it| it.from >= before);
            runs.push(jump.map_or(before.0, |it| it.from.0 + 1) as usize..last.0 as usize);
            last = jump.map_or(before, |it| it.to);
        }
    }
}
