//! Where every parser sends its nodes, and how it says what it found.

use crate::limits::{Budget, Exceeded};
use crate::stats::{Algorithm, Stats};
use core::ops::Range;
use grammar_tables::{Class, Ending, OutlineId, Role};

/// Takes the nodes of a derivation, each after its children.
pub trait Output {
    /// Whether it needs a node that has no action and only one child.
    fn needs_every_node() -> bool
    where
        Self: Sized,
    {
        true
    }

    /// Whether a restart can bring another derivation.
    fn can_forget() -> bool
    where
        Self: Sized,
    {
        true
    }

    /// A number that stands for the nodes so far. Those added after it are the descendants of a
    /// node that names it.
    fn mark(&self) -> u32;

    /// Takes a whole tree at once, if it can do that faster than node by node, and says whether it has.
    fn add_all(&mut self, _nodes: impl ExactSizeIterator<Item = WholeNode>) -> bool
    where
        Self: Sized,
    {
        false
    }

    /// Notes a token, if a lexer makes the tokens. It comes between the nodes, in its place.
    fn token(&mut self, _class: Class, _span: Range<u32>) {}

    /// Adds a node over `span`, whose children came after `mark`. The span includes the skipped
    /// text after its last terminal.
    fn add(&mut self, ending: &Ending, span: Range<u32>, mark: u32);

    /// Whether it is within the limits, beside `other_bytes`.
    fn check(&self, other_bytes: usize, budget: &Budget) -> Result<(), Exceeded>;

    /// Whether it has no use for more nodes.
    fn has_failed(&self) -> bool {
        false
    }

    /// Prepares to get the same derivation again from its start.
    fn restart(&mut self);
}

/// A node in a list of all nodes, each after its descendants.
pub struct WholeNode {
    pub outline: OutlineId,
    /// Its span, without trivia at the end.
    pub span: Range<u32>,
    /// The number of its first descendant, or its own if it has none.
    pub first: u32,
}

/// An output that keeps nothing, for a parse that only has to succeed.
pub struct NoOutput;

impl Output for NoOutput {
    fn needs_every_node() -> bool {
        false
    }

    #[inline(always)]
    fn mark(&self) -> u32 {
        0
    }

    #[inline(always)]
    fn add(&mut self, _: &Ending, _: Range<u32>, _: u32) {}

    #[inline]
    fn check(&self, other_bytes: usize, budget: &Budget) -> Result<(), Exceeded> {
        budget.hold(other_bytes)
    }

    fn restart(&mut self) {}
}

/// Where the last terminal ends.
#[derive(Clone, Copy, Default)]
pub(super) struct TrimmedEnd(pub u32);

impl TrimmedEnd {
    /// The `end` of a node that is not empty, without the skipped text that it may have after its
    /// last terminal. `has_trivia` tells whether a lexer skips any.
    #[inline(always)]
    pub(super) fn trim(&mut self, role: Role, end: u32, has_trivia: bool) -> u32 {
        if role != Role::Spaced && !has_trivia {
            self.0 = end;
        }
        self.0
    }
}

/// How the left-corner parser ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pass {
    /// The input has no other tree.
    Unique,
    /// The input may have other trees.
    Chosen,
    /// The input is no sentence, or the pass gave up on it.
    Failed,
}

impl Pass {
    /// Counts it as an answer or a fallback of the left-corner parser.
    #[inline]
    pub(crate) fn count(self, stats: &mut Stats) {
        match self {
            Self::Unique | Self::Chosen => stats.count_answer(Algorithm::LeftCorner),
            Self::Failed => stats.count_fallback(Algorithm::LeftCorner),
        }
    }
}
