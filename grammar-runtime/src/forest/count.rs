//! Numbers of trees.

use core::fmt;

/// How many trees an input has.
///
/// ```
/// grammar::grammar! { S -> S S | a; }
///
/// assert_eq!(forest("aaaa").unwrap().count(), grammar::Count::Exact(5));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Count {
    /// This many.
    Exact(u128),
    /// Finitely many, but more than `u128::MAX`.
    Huge,
    /// Endlessly many: a rule derives itself, or a repetition repeats an empty rule.
    Infinite,
}

impl Count {
    pub(super) fn combine(self, other: Self, exactly: fn(u128, u128) -> Option<u128>) -> Self {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => exactly(a, b).map_or(Self::Huge, Self::Exact),
            _ => self.max(other),
        }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        self.combine(other, u128::checked_add)
    }

    pub(super) fn times(self, other: Self) -> Self {
        self.combine(other, u128::checked_mul)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(count) => count.fmt(f),
            Self::Huge => f.pad("at least 2^128"),
            Self::Infinite => f.pad("infinitely many"),
        }
    }
}
