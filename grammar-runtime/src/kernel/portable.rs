//! Plain Rust, for every CPU.

use super::{Block, Simd, Vector};
use grammar_tables::{ByteSet, Members};

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Simd for Portable {
    type Vector = Block;

    #[inline(always)]
    fn load(self, block: &Block) -> Block {
        *block
    }

    #[inline]
    fn skip(self, set: &Members, bytes: &[u8], at: usize) -> usize {
        let set = ByteSet(*set);
        at + bytes[at..].iter().take_while(|&&byte| set.contains(byte)).count()
    }
}

#[inline]
fn zip([a, b, c, d]: Block, [e, f, g, h]: Block, combine: impl Fn(u64, u64) -> u64) -> Block {
    [combine(a, e), combine(b, f), combine(c, g), combine(d, h)]
}

impl Vector for Block {
    #[inline]
    fn block(self) -> Block {
        self
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        zip(self, other, |a, b| a & b)
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        zip(self, other, |a, b| a | b)
    }

    #[inline]
    fn minus(self, other: Self) -> Self {
        zip(self, other, |a, b| a & !b)
    }

    #[inline]
    fn shift_left(self, bits: u32) -> Self {
        self.map(|word| word.unbounded_shl(bits))
    }

    #[inline]
    fn shift_right(self, bits: u32) -> Self {
        self.map(|word| word >> bits)
    }

    #[inline]
    fn is_zero(self) -> bool {
        self.merged() == 0
    }

    #[inline]
    fn merged(self) -> u64 {
        let [a, b, c, d] = self;
        a | b | c | d
    }
}

/// Out of line, so that it takes no registers from a loop that will not need it.
#[inline(never)]
pub(super) fn skip(set: &Members, bytes: &[u8], at: usize) -> usize {
    Portable.skip(set, bytes, at)
}
