//! The sets of bytes whose runs are skipped.

use crate::array::Record;

/// A set of bytes, laid out for shuffles: byte `b` is bit `b >> 4 & 7` of entry `b & 15` in the
/// half `b >> 7`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet(pub [u8; 32]);

impl ByteSet {
    /// How many of these bytes to take one at a time before skipping the rest of a run, or `None`
    /// if runs of so few bytes are hardly ever long. A skip costs about as much as six steps.
    pub fn lead_in(&self) -> Option<usize> {
        // The body of a string or a comment is long from the start.
        const FEWEST_IN_TEXT: u32 = 64;
        // A run of white space is worth skipping from this length on: one space separates, and two
        // indent.
        const SHORT_SPACE: usize = 2;
        // A set with at least this many bytes is taken for letters or digits, whose runs are mostly
        // short.
        const FEWEST_IN_WORDS: u32 = 8;
        const SHORT_WORD: usize = 5;
        match self.0.iter().map(|entry| entry.count_ones()).sum() {
            FEWEST_IN_TEXT.. => Some(0),
            _ if self.contains(b' ') => Some(SHORT_SPACE),
            FEWEST_IN_WORDS.. => Some(SHORT_WORD),
            _ => None,
        }
    }

    #[inline]
    fn entry(byte: u8) -> usize {
        usize::from(byte >> 7 << 4 | byte & 15)
    }

    pub fn insert(&mut self, byte: u8) {
        self.0[Self::entry(byte)] |= 1 << (byte >> 4 & 7);
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[Self::entry(byte)] >> (byte >> 4 & 7) & 1 != 0
    }
}

impl Record for ByteSet {
    type Packed = [u8; 32];

    #[inline]
    fn unpack(packed: &[u8; 32]) -> Self {
        Self(*packed)
    }

    fn pack(self) -> [u8; 32] {
        self.0
    }
}

/// A [`ByteSet`] where a table has it. A copy on the stack would delay every skip.
pub type Members = [u8; 32];
