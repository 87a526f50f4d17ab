//! The sets of bytes whose runs are skipped.

use super::alphabet::{Alphabet, Kind};
use super::{Class, array::Record};

/// A set of bytes, laid out for shuffles: byte `b` is bit `b >> 4 & 7` of entry `b & 15` in the
/// half `b >> 7`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ByteSet(pub [u8; 32]);

impl ByteSet {
    /// The bytes of the classes for which `holds` is true. Of text it takes all characters past
    /// ASCII or none, so a run never ends inside one.
    pub fn of(alphabet: &Alphabet, holds: impl Fn(Class) -> bool) -> Self {
        let mut set = Self::default();
        let is_text = alphabet.kind == Kind::Text;
        for byte in 0..=if is_text { 0x7f } else { 0xff } {
            if holds(alphabet.class_of_byte(byte)) {
                set.insert(byte);
            }
        }
        let mut beyond_ascii = alphabet.intervals.iter().filter(|it| it.first > 0x80);
        if is_text && holds(alphabet.search(0x80)) && beyond_ascii.all(|it| holds(it.class)) {
            set.0[16..].fill(0xff);
        }
        set
    }

    /// How many of these bytes to take one at a time before skipping the rest of a run, or `None`
    /// if runs of so few bytes are hardly ever long. A skip costs about as much as six steps.
    pub fn lead_in(&self) -> Option<usize> {
        match self.0.iter().map(|entry| entry.count_ones()).sum() {
            // The body of a string or a comment.
            64.. => Some(0),
            // One space separates, and two indent.
            _ if self.contains(b' ') => Some(2),
            // A number or a name.
            8.. => Some(5),
            _ => None,
        }
    }

    #[inline]
    fn entry(byte: u8) -> usize {
        usize::from(byte >> 7 << 4 | byte & 15)
    }

    pub(crate) fn insert(&mut self, byte: u8) {
        self.0[Self::entry(byte)] |= 1 << (byte >> 4 & 7);
    }

    #[inline]
    pub(crate) fn contains(&self, byte: u8) -> bool {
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
pub(crate) type Members = [u8; 32];
