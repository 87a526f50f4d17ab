//! The moves of the parser, and how its table stores them.

use grammar_tables::AltId;

grammar_tables::index! {
    /// A state, as the offset of its row. That has a [`Move`] for each class and, if the state
    /// makes calls, one for each rule that can end. The cell before it has the state's number.
    pub(crate) struct Row;
}

/// What a state does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// Take the symbol.
    Shift(Row),
    /// Take the symbol in a new frame.
    Push(Row),
    /// End a rule that is not empty.
    End(AltId),
    /// Take the symbol and all the bytes of the numbered set that come next, and stay.
    Run(u32),
    /// Take the numbered [`EmptyChild`](super::table::EmptyChild).
    Empty(u32),
    /// Make one of the numbered list of moves.
    Doubt(u32),
    Stop,
}

impl Move {
    /// The first list is empty. It is for a token that matches several patterns.
    pub(super) const OVERLAP_DOUBT: u32 = 0;
}

/// What a frame does when a rule ends that began in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sequel {
    /// Go on in the same frame.
    Enter(Row),
    /// Leave the frame.
    Resume(Row),
    /// Make one of the numbered [`Fork`](super::table::Fork).
    Either(u32),
    Stop,
}

/// A [`Move`] or a [`Sequel`]: its kind in the top bits, and its value below them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cell(pub u32);

impl Cell {
    pub(super) const STOP: Self = Self(u32::MAX);

    const PUSH: u32 = 1 << 29;
    const END: u32 = 2 << 29;
    const RUN: u32 = 3 << 29;
    const EMPTY: u32 = 4 << 29;
    const DOUBT: u32 = 5 << 29;
    const RESUME: u32 = 1 << 29;
    const EITHER: u32 = 2 << 29;

    pub(super) fn of_move(action: Move) -> Self {
        match action {
            Move::Shift(Row(row)) => Self(row),
            Move::Push(Row(row)) => Self(Self::PUSH + row),
            Move::End(AltId(alt)) => Self(Self::END + alt),
            Move::Run(set) => Self(Self::RUN + set),
            Move::Empty(child) => Self(Self::EMPTY + child),
            Move::Doubt(list) => Self(Self::DOUBT + list),
            Move::Stop => Self::STOP,
        }
    }

    pub(super) fn of_sequel(sequel: Sequel) -> Self {
        match sequel {
            Sequel::Enter(Row(row)) => Self(row),
            Sequel::Resume(Row(row)) => Self(Self::RESUME + row),
            Sequel::Either(fork) => Self(Self::EITHER + fork),
            Sequel::Stop => Self::STOP,
        }
    }

    /// Ranges compile to comparisons, which the CPU foresees better than a table of jumps.
    #[inline(always)]
    pub(super) fn as_move(self) -> Move {
        match self.0 {
            word @ ..Self::PUSH => Move::Shift(Row(word)),
            word @ ..Self::END => Move::Push(Row(word - Self::PUSH)),
            word @ ..Self::RUN => Move::End(AltId(word - Self::END)),
            word @ ..Self::EMPTY => Move::Run(word - Self::RUN),
            word @ ..Self::DOUBT => Move::Empty(word - Self::EMPTY),
            word @ ..u32::MAX => Move::Doubt(word - Self::DOUBT),
            u32::MAX => Move::Stop,
        }
    }

    #[inline(always)]
    pub(super) fn as_sequel(self) -> Sequel {
        match self.0 {
            word @ ..Self::RESUME => Sequel::Enter(Row(word)),
            word @ ..Self::EITHER => Sequel::Resume(Row(word - Self::RESUME)),
            word @ ..u32::MAX => Sequel::Either(word - Self::EITHER),
            u32::MAX => Sequel::Stop,
        }
    }
}
