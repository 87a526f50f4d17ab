//! What an ordered parser has done, on each way that it has tried.
//!
//! Every event links to the one before it on its way, so all ways share their beginnings, and a way
//! is known by its last event.

use alloc::vec::Vec;
use grammar_tables::AltId;

/// The default is before all events.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct EventId(u32);

#[derive(Clone, Copy)]
pub(crate) enum What {
    /// A rule begins.
    Open,
    /// The same for one whose end is also that of this alternative around it.
    OpenLast(AltId),
    /// The innermost rule has a node so far.
    Wrap(AltId),
    /// It ends, with a node or after its loop. `earlier` is its last end on another way.
    Close { alt: Option<AltId>, earlier: EventId },
    /// One symbol is a node.
    Leaf(AltId),
    /// The end of the input is taken for a token.
    EndOfInput,
    /// The events from `first` to `last` of another way happen here too.
    Again { first: EventId, last: EventId },
}

#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub what: What,
    /// The offset of the next symbol, or for a leaf, its own.
    pub at: u32,
    before: EventId,
}

#[derive(Default)]
pub(crate) struct Trail(Vec<Event>);

impl Trail {
    pub(super) fn clear(&mut self) {
        self.0.clear();
    }

    #[inline(always)]
    pub(super) fn add(&mut self, before: EventId, what: What, at: u32) -> EventId {
        self.0.push(Event { what, at, before });
        EventId(self.0.len() as u32)
    }

    #[inline(always)]
    pub(crate) fn get(&self, id: EventId) -> Event {
        self.0[id.0 as usize - 1]
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    /// Replaces `way` with the events up to `last`, from that back, unless they are more than `most`.
    pub(crate) fn retrace(
        &self,
        mut last: EventId,
        way: &mut Vec<EventId>,
        most: usize,
    ) -> Option<()> {
        let (mut outer, mut stop) = (Vec::new(), EventId::default());
        way.clear();
        loop {
            while last != stop {
                let Event { what, before, .. } = self.get(last);
                if let What::Again { first, last: inner } = what {
                    outer.push((before, stop));
                    (last, stop) = (inner, self.get(first).before);
                    (way.len() <= most).then_some(())?;
                } else {
                    way.push(core::mem::replace(&mut last, before));
                }
            }
            let Some(rest) = outer.pop() else { return Some(()) };
            (last, stop) = rest;
        }
    }
}
