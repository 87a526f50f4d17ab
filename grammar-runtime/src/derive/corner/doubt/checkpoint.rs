//! Settling the past of a doubt that rolls on.
//!
//! In `S -> R k z; R -> k R | ε`, each `k` ends the doubt that the last one raised, and raises a
//! new one, so there is never just one reading. Now and then the readings are numbered. If all that
//! are left a few symbols later come from one of those, everything up to it is decided.

use super::graph::{FrameId, Reading, Source};
use super::search::{Outcome, Search};
use alloc::vec::Vec;

/// For how many symbols a checkpoint is watched.
const WATCH: u32 = 32;

pub(super) struct Checkpoint {
    offset: u32,
    position: u32,
    readings: Vec<Reading>,
}

impl Search<'_> {
    /// Looks after a doubt that is still open at `offset`.
    #[inline]
    pub(super) fn review(&mut self, offset: u32) -> Outcome {
        if self.buffers.graph.bytes() > self.room {
            self.collect();
            let members = &mut self.buffers.column.members;
            members
                .iter_mut()
                .zip(0..)
                .for_each(|(member, number)| member.reading.source = Source(number));
            let readings = members.iter().map(|member| member.reading).collect();
            self.checkpoint = Some(Checkpoint { offset, position: self.position, readings });
        }
        self.checkpoint.take_if(|checkpoint| checkpoint.position + WATCH < self.position);
        self.settled_checkpoint().unwrap_or(Outcome::Open)
    }

    #[inline]
    fn settled_checkpoint(&self) -> Option<Outcome> {
        let checkpoint = self.checkpoint.as_ref()?;
        let readings = self.buffers.column.members.iter().map(|member| member.reading);
        let mut sources = readings.map(|reading| self.source(reading.frame, reading.source));
        let source = sources.next()?;
        let reading = *checkpoint.readings.get(source.index())?;
        let is_settled =
            sources.all(|other| other == source) && !self.buffers.graph.is_forked(reading.frame);
        is_settled.then_some(Outcome::Settled(checkpoint.offset, reading))
    }

    /// Where a reading in `frame` comes from that says `source`. It stays inherited if that may be
    /// from several.
    pub(super) fn source(&self, mut frame: FrameId, mut source: Source) -> Source {
        let graph = &self.buffers.graph;
        while self.checkpoint.is_some() && source == Source::INHERITED && graph.width(frame) == 1 {
            Reading { frame, source, .. } = graph.waiter(frame, 0);
        }
        source
    }
}
