//! The state of a lexer: a [`ScannerState`] to go back to, and the [`Memory`] that places share.

use super::bookmarks::Bookmarks;
use super::closers::Fences;
use super::layout::Layout;
#[cfg(feature = "antlr")]
use super::modal::{Modal, Simulation};
use super::stacks::Stacks;

/// Where a lexer is, between two tokens.
#[derive(Clone, Copy, Default)]
pub(crate) struct ScannerState {
    pub at: usize,
    pub(super) layout: Layout,
    #[cfg(feature = "antlr")]
    pub(super) modal: Modal,
}

#[derive(Clone, Default)]
pub(crate) struct Memory {
    pub(super) stacks: Stacks,
    /// The size of those after they were last cleared out.
    live: usize,
    pub bookmarks: Bookmarks,
    pub(super) fences: Fences,
    #[cfg(feature = "antlr")]
    pub(super) simulation: Simulation,
}

impl Memory {
    const SPARE_BYTES: usize = 4 << 10;

    /// Has `place` do without the `bytes` before it, and gives their number.
    pub(crate) fn detach(&mut self, place: &mut ScannerState, bytes: &[u8]) -> usize {
        place.layout.detach(bytes, &mut self.stacks);
        core::mem::take(&mut place.at)
    }

    /// Rebases the state of a stream, which has no other states to go back to, and keeps its
    /// bookmarks.
    pub(crate) fn rebase(&mut self, place: &mut ScannerState, bytes: &[u8]) {
        let dropped = self.detach(place, bytes);
        if self.stacks.bytes() > 2 * self.live + Self::SPARE_BYTES {
            let live = place.layout.stacks();
            #[cfg(feature = "antlr")]
            let live = live.chain([&mut place.modal.outer]);
            self.stacks.keep_only(live);
            self.live = self.stacks.bytes();
        }
        let Bookmarks { start, matches, searches, margin } = &mut self.bookmarks;
        if *start < dropped {
            matches.clear();
            searches.clear();
        }
        *start = start.saturating_sub(dropped);
        *margin = margin.map(|end| end - dropped);
        for (_, open) in matches {
            (open.at, open.longest.end) = (open.at - dropped, open.longest.end - dropped);
        }
        for (_, search) in searches.iter_mut() {
            search.at -= dropped;
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        let bytes = self.stacks.bytes() + self.fences.bytes();
        #[cfg(feature = "antlr")]
        let bytes = bytes + self.simulation.stepper.bytes();
        bytes
    }
}
