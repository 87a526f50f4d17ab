//! The transition table of the DFA engine.

use crate::array::Array;
use crate::byte_set::ByteSet;

/// An automaton. State 0 is dead and state 1 is the start; [`Class::END`](crate::Class::END) leads
/// to a live state from those that accept.
pub struct Dfa {
    /// For each class: the next state of each state, as [`Self::PACKED_BITS`] times its number, so
    /// that a step is one shift. Empty if the states do not fit a word.
    pub packed: Array<u64>,
    /// Otherwise: the next state by class, then by state.
    pub next: Array<u32>,
    /// For each state: the bytes on which it loops, if they are worth skipping. Empty unless the
    /// input is text or bytes.
    pub runs: Array<ByteSet>,
}

impl Dfa {
    pub const PACKED_BITS: usize = 6;
}
