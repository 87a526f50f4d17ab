//! The moves of the parser, and how its table stores them.

use crate::array::Word;
use crate::index::AltId;

crate::index! {
    /// A state, as the offset of its row. That has a [`Move`] for each class and, if the state
    /// makes calls, one for each rule that can end. The cell before it has the state's number.
    pub struct Row;
}

/// What a state does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Consume the symbol, and go to the row.
    Shift(Row),
    /// Consume the symbol as the left corner of some predicted rules, which get a new frame.
    Push(Row),
    /// Reduce by this alternative, which has matched some input.
    Reduce(AltId),
    /// Take the symbol and all the bytes of the numbered set that come next, and stay.
    Run(u32),
    /// Take the numbered [`EmptyChild`](super::EmptyChild).
    Empty(u32),
    /// A conflict: GLR has to choose among the numbered list of moves.
    Conflict(u32),
    Stop,
}

impl Move {
    /// The first list is empty. It is for a token that matches several patterns.
    pub const OVERLAP_CONFLICT: u32 = 0;
}

/// What a frame does when a rule that began in it is reduced, as in the goto table of an LR parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goto {
    /// The rule is the first child of another that began in the same frame. Go on in that frame.
    Enter(Row),
    /// The rule is what the frame was waiting for. Pop the frame.
    Resume(Row),
    /// Make one of the numbered [`Fork`](super::Fork).
    Either(u32),
    Stop,
}

/// A [`Move`] or a [`Goto`]: its kind in the top bits, and its value below them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell(pub u32);

impl Cell {
    pub const STOP: Self = Self(u32::MAX);

    const PUSH: u32 = 1 << 29;
    const END: u32 = 2 << 29;
    const RUN: u32 = 3 << 29;
    const EMPTY: u32 = 4 << 29;
    const CONFLICT: u32 = 5 << 29;
    const RESUME: u32 = 1 << 29;
    const EITHER: u32 = 2 << 29;

    pub fn of_move(action: Move) -> Self {
        match action {
            Move::Shift(Row(row)) => Self(row),
            Move::Push(Row(row)) => Self(Self::PUSH + row),
            Move::Reduce(AltId(alt)) => Self(Self::END + alt),
            Move::Run(set) => Self(Self::RUN + set),
            Move::Empty(child) => Self(Self::EMPTY + child),
            Move::Conflict(list) => Self(Self::CONFLICT + list),
            Move::Stop => Self::STOP,
        }
    }

    pub fn of_goto(goto: Goto) -> Self {
        match goto {
            Goto::Enter(Row(row)) => Self(row),
            Goto::Resume(Row(row)) => Self(Self::RESUME + row),
            Goto::Either(fork) => Self(Self::EITHER + fork),
            Goto::Stop => Self::STOP,
        }
    }

    /// Ranges compile to comparisons, which the CPU foresees better than a table of jumps.
    #[inline(always)]
    pub fn as_move(self) -> Move {
        match self.0 {
            word @ ..Self::PUSH => Move::Shift(Row(word)),
            word @ ..Self::END => Move::Push(Row(word - Self::PUSH)),
            word @ ..Self::RUN => Move::Reduce(AltId(word - Self::END)),
            word @ ..Self::EMPTY => Move::Run(word - Self::RUN),
            word @ ..Self::CONFLICT => Move::Empty(word - Self::EMPTY),
            word @ ..u32::MAX => Move::Conflict(word - Self::CONFLICT),
            u32::MAX => Move::Stop,
        }
    }

    #[inline(always)]
    pub fn as_goto(self) -> Goto {
        match self.0 {
            word @ ..Self::RESUME => Goto::Enter(Row(word)),
            word @ ..Self::EITHER => Goto::Resume(Row(word - Self::RESUME)),
            word @ ..u32::MAX => Goto::Either(word - Self::EITHER),
            u32::MAX => Goto::Stop,
        }
    }
}

impl Word for Cell {
    #[inline]
    fn from_word(word: u32) -> Self {
        Self(word)
    }

    fn to_word(self) -> u32 {
        self.0
    }
}

#[test]
fn a_cell_gives_back_what_it_was_made_of() {
    for value in [0, 1, Cell::PUSH - 1] {
        for action in [
            Move::Shift(Row(value)),
            Move::Push(Row(value)),
            Move::Reduce(AltId(value)),
            Move::Run(value),
            Move::Empty(value),
            Move::Conflict(value),
            Move::Stop,
        ] {
            assert_eq!(Cell::of_move(action).as_move(), action);
        }
        for goto in
            [Goto::Enter(Row(value)), Goto::Resume(Row(value)), Goto::Either(value), Goto::Stop]
        {
            assert_eq!(Cell::of_goto(goto).as_goto(), goto);
        }
    }
}
