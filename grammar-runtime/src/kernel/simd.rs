//! What a hot loop is written against.

use grammar_tables::Members;

/// The words of one vector.
pub(crate) const LANES: usize = 4;

pub(crate) type Block = [u64; LANES];

/// A set of instructions. Holding one proves that the CPU has them.
pub(crate) trait Simd: Copy {
    type Vector: Vector;

    fn load(self, block: &Block) -> Self::Vector;

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.load(&[0; LANES])
    }

    /// The first offset from `at` on whose byte is not in `set`, or the end.
    fn skip(self, set: &Members, bytes: &[u8], at: usize) -> usize;
}

/// A [`Block`] in registers. Left to itself, the compiler shuffles blocks about.
pub(crate) trait Vector: Copy {
    fn block(self) -> Block;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// Shifts each word. 64 bits leave nothing.
    fn shift_left(self, bits: u32) -> Self;
    /// Shifts each word by fewer than 64 bits.
    fn shift_right(self, bits: u32) -> Self;
    fn is_zero(self) -> bool;
    /// The union of its words.
    fn merged(self) -> u64;
}

/// A hot loop.
pub(crate) trait Kernel {
    type Output;
    /// Runs the loop. This must be `#[inline(always)]`, and so must whatever it hands `simd` to.
    fn run(self, simd: impl Simd) -> Self::Output;
}
