//! Stack heads, and the other values that all parts of GLR pass to each other.
//!
//! Positions count symbols from the offset at which the conflict began.

use grammar_tables::left_corner::{Cell, Row};
use grammar_tables::{AltId, RuleId};

/// Where the parser stands when it has several moves.
#[derive(Clone, Copy)]
pub(super) enum Situation {
    /// The parser is in this state.
    In(Row),
    /// The parser has just reduced this rule.
    Ended(RuleId),
}

/// The move to make at an offset. Those that take a symbol, and come first in their list, go
/// without saying.
#[derive(Clone, Copy)]
pub(super) struct Decision {
    pub at: u32,
    pub cell: Cell,
}

grammar_tables::index! {
    /// A frame of the parser's stack, or after those, a [`StackNode`].
    pub(super) struct FrameId;
    /// A list of children, by its last one.
    pub(super) struct Children;
    /// A list of decisions.
    pub(super) struct Log;
    /// The stack head at the last checkpoint that another comes from.
    pub(super) struct Source;
}

impl Source {
    /// The value of a stack head that has the same one as the heads that wait in its frame.
    pub(super) const INHERITED: Self = Self(u32::MAX);

    /// What this becomes once its frame is popped, and `waiter` goes on.
    #[inline]
    pub(super) fn resumed(self, waiter: Head) -> Self {
        if self == Self::INHERITED { waiter.source } else { self }
    }
}

impl Children {
    pub(super) const NONE: Self = Self(0);
    /// The children that a rule had before the conflict. Any child that takes their place is
    /// longer.
    pub(super) const SETTLED: Self = Self(1);
}

impl Log {
    pub(super) const EMPTY: Self = Self(0);
}

/// A stack head: one way to have parsed the symbols so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Head {
    pub row: Row,
    pub frame: FrameId,
    /// Its children and its decisions since that frame was pushed.
    pub children: Children,
    pub log: Log,
    /// Where its last terminal ends.
    pub trimmed: u32,
    pub descent: Descent,
    pub source: Source,
}

/// The rules on a long cycle that stand over the same symbols, one below the other: a bit for
/// each, by its seat.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Descent(u32);

impl Descent {
    /// This set with the rule that has `seat`, unless there are no more bits.
    pub(super) fn with(self, seat: u32) -> Option<Self> {
        Some(Self(self.0 | 1_u32.checked_shl(seat)?))
    }

    pub(super) fn rules(self) -> u32 {
        self.0.count_ones()
    }
}

/// A reduction at the open position.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub turn: Turn,
    pub rule: RuleId,
    pub alt: AltId,
    pub children: Children,
    pub log: Log,
    pub trimmed: u32,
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
    #[inline]
    pub(super) fn new(frame: FrameId, start: u32, urgency: u32) -> Self {
        Self { key: u64::from(start) << u32::BITS | u64::from(urgency), frame }
    }

    pub(super) fn start(self) -> u32 {
        (self.key >> u32::BITS) as u32
    }
}
