//! Vector instructions, picked at run time. All of the crate's `unsafe` is in this folder.
//!
//! A hot loop is written once, as a [`Kernel`] that is generic over [`Simd`]. [`Cpu::run`] has it
//! compiled for each set of instructions, and runs the best.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod portable;
#[cfg(test)]
mod tests;

use grammar_tables::Members;
use portable::Portable;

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
    /// It must be `#[inline(always)]`, and so must whatever it hands `simd` to.
    fn run(self, simd: impl Simd) -> Self::Output;
}

/// The best instructions that this CPU has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cpu {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
}

impl Cpu {
    #[inline]
    pub(crate) fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = avx2::Avx2::detect() {
            return Self::Avx2(avx2);
        }
        Self::Portable
    }

    /// Every level that this CPU can run.
    #[cfg(test)]
    pub(crate) fn all() -> [Self; 2] {
        [Self::Portable, Self::detect()]
    }

    #[inline]
    pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self {
            Self::Portable => kernel.run(Portable),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) => avx2.run(kernel),
        }
    }

    /// [`Simd::skip`], as a call, for a loop that is no [`Kernel`].
    #[inline]
    pub(crate) fn skip(self, set: &Members, bytes: &[u8], at: usize) -> usize {
        match self {
            Self::Portable => portable::skip(set, bytes, at),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(avx2) => avx2.skip(set, bytes, at),
        }
    }
}
