//! How a generated parser fails.

/// Why a generated parser has not accepted its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// No move fits the next symbol.
    Refused,
    /// It cannot read this input, and has not begun to.
    Unfit,
    /// An action has failed.
    Failed,
    /// It is past the limit on memory.
    Memory,
    /// The input or its tree is too long for offsets of 32 bits.
    Length,
}

/// What generated code returns in many places.
pub const REFUSED: Result<(), Stop> = Err(Stop::Refused);
