//! The perfect hash table in which a generated lexer looks up a name, to see if it is a keyword.

use crate::index::Class;

/// The bit by which the two cases of an ASCII letter differ.
pub const CASE_BIT: u8 = b'a' ^ b'A';

/// A name as one number: its first bytes, and in the top byte its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PackedName(pub u128);

impl PackedName {
    /// The most bytes that it holds. All longer names have the same length in it, which no keyword has.
    pub const LONGEST: usize = size_of::<u128>() - 1;

    /// The name of `length` that `bytes` start with.
    #[inline(always)]
    pub fn new(bytes: &[u8], length: usize) -> Self {
        let chunk =
            bytes.first_chunk().map_or_else(|| padded(bytes), |&it| u128::from_le_bytes(it));
        let length = length.min(Self::LONGEST + 1);
        Self(chunk & MASKS[length] | (length as u128) << (8 * Self::LONGEST))
    }

    /// A number of so many `bits`, which is the same in any case.
    #[inline(always)]
    pub fn hash(self, multiplier: u64, bits: u32) -> usize {
        let folded = self.0 | u128::from_le_bytes([CASE_BIT; 16]);
        let mixed = (folded as u64).wrapping_add(((folded >> u64::BITS) as u64).wrapping_mul(3));
        (mixed.wrapping_mul(multiplier) >> (u64::BITS - bits)) as usize
    }
}

/// For each length in a [`PackedName`]: the bits of its bytes.
const MASKS: &[u128; PackedName::LONGEST + 2] = &{
    let (mut masks, mut length) = ([u128::MAX >> 8; PackedName::LONGEST + 2], 0);
    while length < PackedName::LONGEST {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

#[cold]
#[inline]
fn padded(bytes: &[u8]) -> u128 {
    bytes.iter().rfold(0, |chunk, &byte| chunk << 8 | u128::from(byte))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Keyword {
    /// Its spelling, with a small letter where either case matches.
    pub name: PackedName,
    /// The case bit of each of those letters.
    pub case_bits: u128,
    pub class: Class,
}

/// The keywords that look like one kind of name.
#[derive(Clone, Copy)]
pub struct Keywords<'a> {
    /// What gives each keyword a hash of its own.
    pub multiplier: u64,
    /// For each hash: the position in `list` of the only keyword that a name with it can be. Their
    /// number is a power of two. A small table has none, as its list has a place for each hash.
    pub slots: &'a [u16],
    pub list: &'a [Keyword],
}

impl Keywords<'_> {
    /// The class of `name` if it is a keyword, and `otherwise` if not.
    #[inline(always)]
    pub fn class_of(self, name: PackedName, otherwise: Class) -> Class {
        let position = match self.slots.len() {
            0 => name.hash(self.multiplier, self.list.len().ilog2()),
            count => self.slots[name.hash(self.multiplier, count.ilog2())].into(),
        };
        let keyword = &self.list[position];
        let is_keyword = name.0 | keyword.case_bits == keyword.name.0;
        // The parser branches on the class anyway. A branch here would be one more to guess.
        Class(core::hint::select_unpredictable(is_keyword, keyword.class.0, otherwise.0))
    }
}
