//! The table of the predictive engine.

use super::array::{Array, Word, record};
use super::byte_set::ByteSet;
use super::{AltId, RuleId};

/// What a state does on a class. A state goes by the offset of its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Take the symbol and go to a row.
    Shift(u32),
    /// Take the symbol and go to a row, past all the bytes of the numbered set that come next.
    Run { row: u32, set: u8 },
    /// Make the numbered [`Descent`].
    Call(u32),
    /// End the rule.
    Return(AltId),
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
    /// Each kind has a bit and a branch of its own. A jump table behind a test for shifts would
    /// be mispredicted twice at every bracket.
    #[inline(always)]
    fn from_word(word: u32) -> Self {
        match word {
            _ if word & Self::RUN != 0 => {
                Self::Run { row: (word ^ Self::RUN) >> 8, set: word as u8 }
            }
            _ if word & Self::CALL != 0 => Self::Call(word ^ Self::CALL),
            _ if word & Self::RETURN != 0 => Self::Return(AltId(word ^ Self::RETURN)),
            _ if word & Self::STOP != 0 => Self::Stop,
            _ => Self::Shift(word),
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::Shift(row) => row,
            Self::Run { row, set } => Self::RUN | row << 8 | u32::from(set),
            Self::Call(descent) => Self::CALL | descent,
            Self::Return(alt) => Self::RETURN | alt.0,
            Self::Stop => Self::STOP,
        }
    }
}

record! {
    /// A call: the rows at which the rule starts and its caller resumes.
    pub struct Descent {
        pub rule: RuleId,
        pub start: u32,
        pub resume: u32,
    }
}

/// The table of a predictive recognizer. Row 0 starts the root.
pub struct Moves {
    pub cells: Array<Move>,
    pub descents: Array<Descent>,
    /// What runs are made of, the most used first.
    pub sets: Array<ByteSet>,
}
