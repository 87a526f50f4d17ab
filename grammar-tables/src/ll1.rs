//! The table of the LL(1) engine.

use crate::array::{Array, Word, record};
use crate::byte_set::ByteSet;

/// What a state does on a class. A state goes by the offset of its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Take the symbol and go to a row.
    Shift(u32),
    /// Take the symbol and go to a row, past all the bytes of the numbered set that come next.
    Run { row: u32, set: u8 },
    /// Make the numbered [`Descent`], and take the symbol too if it opens the rule.
    Call { descent: u32, takes: bool },
    /// End the rule, and take the symbol first if it closes the rule.
    Return { takes: bool },
    /// There is no move, or more than one.
    Stop,
}

impl Move {
    /// Only rows before this offset can have a run.
    pub const RUN_ROWS: u32 = 1 << 23;
    const RUN: u32 = 1 << 31;
    const CALL: u32 = 1 << 30;
    const RETURN: u32 = 1 << 29;
    const STOP: u32 = 1 << 28;
}

impl Word for Move {
    /// Each kind has a branch of its own. A jump table behind a test for shifts would be
    /// mispredicted twice at every bracket.
    #[inline(always)]
    fn from_word(word: u32) -> Self {
        match word {
            ..Self::STOP => Self::Shift(word),
            Self::RUN.. => Self::Run { row: (word ^ Self::RUN) >> 8, set: word as u8 },
            Self::CALL.. => Self::Call { descent: (word ^ Self::CALL) >> 1, takes: word & 1 != 0 },
            Self::RETURN.. => Self::Return { takes: word & 1 != 0 },
            _ => Self::Stop,
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::Shift(row) => row,
            Self::Run { row, set } => Self::RUN | row << 8 | u32::from(set),
            Self::Call { descent, takes } => Self::CALL | descent << 1 | u32::from(takes),
            Self::Return { takes } => Self::RETURN | u32::from(takes),
            Self::Stop => Self::STOP,
        }
    }
}

record! {
    /// A call: the rows at which the rule goes on and its caller resumes.
    pub struct Descent {
        pub start: u32,
        pub resume: u32,
    }
}

/// The table of a predictive recognizer. Row 0 starts the root.
pub struct Ll1Table {
    pub cells: Array<Move>,
    pub descents: Array<Descent>,
    /// What runs are made of, the most used first.
    pub sets: Array<ByteSet>,
}
