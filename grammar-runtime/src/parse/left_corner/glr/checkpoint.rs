//! Settles the earlier decisions of a conflict that keeps renewing itself.
//!
//! In `S -> R k z; R -> k R | ε`, each `k` ends the conflict that the last one raised, and raises a
//! new one, so there is never just one stack head. Now and then the heads are numbered. If all that
//! are left a few symbols later descend from one of those, everything up to it is decided.

use super::column::Member;
use super::head::{Head, Source};
use super::scene::Scene;
use alloc::vec::Vec;

/// For how many symbols a checkpoint is watched.
const WATCH: u32 = 32;

pub(super) struct Checkpoint {
    pub offset: u32,
    position: u32,
    /// The stack heads at the checkpoint, by their number as a [`Source`].
    heads: Vec<Head>,
}

impl Checkpoint {
    /// Makes each of `members` a source.
    pub(super) fn new(offset: u32, position: u32, members: &mut [Member]) -> Self {
        for (member, number) in members.iter_mut().zip(0..) {
            member.head.source = Source(number);
        }
        Self { offset, position, heads: members.iter().map(|member| member.head).collect() }
    }

    pub(super) fn is_stale(&self, position: u32) -> bool {
        self.position + WATCH < position
    }

    /// The one of its stack heads that all `members` come from, if there is one.
    #[inline]
    pub(super) fn survivor(&self, scene: &Scene<'_>, members: &[Member]) -> Option<Head> {
        let mut sources = members.iter().map(|it| scene.source(it.head.frame, it.head.source));
        let source = sources.next()?;
        let head = *self.heads.get(source.index())?;
        (sources.all(|other| other == source) && !scene.graph.is_forked(head.frame)).then_some(head)
    }
}
