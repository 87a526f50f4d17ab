//! The DFA that tokenizes text or bytes.

use crate::array::{Array, Strings, Word};
use crate::byte_set::ByteSet;
use crate::index::Class;
use crate::scanning::Scanning;

/// What a state does on a character or byte. A state goes by the offset of its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Go(u32),
    /// Go to a row, past all the bytes of the numbered set that come next.
    Run {
        row: u32,
        set: u8,
    },
    /// Go to a row from which nothing goes on, and which stops with this class.
    Last {
        row: u32,
        class: u8,
    },
    /// The byte starts a longer character, whose class has to be searched for.
    Wide,
    /// Nothing goes on so. The text so far is this token, skipped text ([`Lexer::TRIVIA`]), or
    /// nothing ([`Class::OTHER`]).
    Stop(Class),
}

impl Step {
    /// Only rows before this offset can have a run, or be the last.
    pub const RUN_ROWS: u32 = 1 << 22;
    const LAST: u32 = 3 << 30;
    const STOP: u32 = 2 << 30;
    const RUN: u32 = 1 << 30;
    const WIDE: u32 = 1 << 29;

    /// The row that it goes to.
    #[inline]
    pub fn row(self) -> Option<u32> {
        match self {
            Self::Go(row) | Self::Run { row, .. } | Self::Last { row, .. } => Some(row),
            Self::Wide | Self::Stop(_) => None,
        }
    }
}

impl Word for Step {
    #[inline(always)]
    fn from_word(word: u32) -> Self {
        match word {
            ..Self::WIDE => Self::Go(word),
            Self::LAST.. => Self::Last { row: (word ^ Self::LAST) >> 8, class: word as u8 },
            Self::STOP.. => Self::Stop(Class(word ^ Self::STOP)),
            Self::RUN.. => Self::Run { row: (word ^ Self::RUN) >> 8, set: word as u8 },
            _ => Self::Wide,
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::Go(row) => row,
            Self::Run { row, set } => Self::RUN | row << 8 | u32::from(set),
            Self::Last { row, class } => Self::LAST | row << 8 | u32::from(class),
            Self::Wide => Self::WIDE,
            Self::Stop(class) => Self::STOP | class.0,
        }
    }
}

/// What a byte after a token can be.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum Opening {
    /// No skipped text starts with it.
    Token,
    /// It is trivia, whatever comes after it.
    Blank,
    Unknown,
}

/// The automaton. Row 0 is the start, and each row has a step for each class of characters or
/// bytes. At [`Class::END`] it stops, and at [`Class::OVERLAP`] it is wide.
pub struct Lexer {
    pub is_over_text: bool,
    /// How many steps a row has.
    pub width: usize,
    pub steps: Array<Step>,
    pub sets: Array<ByteSet>,
    /// For each byte: an [`Opening`].
    pub openings: [u8; 256],
    /// For each class: its text, if it has only one, in whatever case, and that is UTF-8.
    pub spellings: Strings,
    /// What the lexer needs beyond the longest match from row 0, if anything.
    pub scanning: Option<Scanning>,
}

impl Lexer {
    /// The class that trivia is given. No token has it.
    pub const TRIVIA: Class = Class::END;
}
