//! Vector instructions, picked at run time. All of the crate's `unsafe` is in this folder.
//!
//! A hot loop is written once, as a [`Kernel`] that is generic over [`Simd`]. [`Cpu::run`] has it
//! compiled for each set of instructions, and runs the best.

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2;
mod portable;
mod ranges;
mod simd;
#[cfg(test)]
mod tests;

use grammar_tables::Members;
use portable::Portable;
pub(crate) use ranges::{Side, skip_ranges};
pub(crate) use simd::{Block, Kernel, LANES, Simd, Vector};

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

    /// Every set of instructions that this CPU can run.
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
