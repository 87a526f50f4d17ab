//! AVX2, with the bit instructions that every such CPU has.

use super::{Block, Kernel, Portable, Simd, Vector};
use core::arch::x86_64::*;
use core::mem::transmute;
use grammar_tables::Members;

/// Only [`Self::detect`] makes one, so holding it proves that the CPU has these instructions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

#[cfg(any(feature = "std", test))]
macro_rules! has {
    ($($feature:tt),*) => { $(std::arch::is_x86_feature_detected!($feature))&&* };
}

#[cfg(not(any(feature = "std", test)))]
macro_rules! has {
    ($($feature:tt),*) => { cfg!(all($(target_feature = $feature),*)) };
}

impl Avx2 {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        has!("avx2", "bmi1", "bmi2", "lzcnt").then_some(Self(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
        fn enabled<K: Kernel>(simd: Avx2, kernel: K) -> K::Output {
            kernel.run(simd)
        }

        // SAFETY: `self` proves that the CPU has these features.
        unsafe { enabled(self, kernel) }
    }
}

impl Simd for Avx2 {
    type Vector = Register;

    #[inline(always)]
    fn load(self, block: &Block) -> Register {
        // SAFETY: both types are 32 bytes, of which any value is valid.
        Register(unsafe { transmute::<Block, __m256i>(*block) })
    }

    #[inline(always)]
    fn skip(self, set: &Members, bytes: &[u8], at: usize) -> usize {
        // SAFETY: `self` proves that the CPU has AVX2 and BMI1.
        unsafe { skip(set, bytes, at) }
    }
}

/// Only an [`Avx2`] makes the first register, so holding one also proves that the CPU has the
/// instructions.
#[derive(Clone, Copy)]
pub(crate) struct Register(__m256i);

impl Vector for Register {
    #[inline(always)]
    fn block(self) -> Block {
        // SAFETY: both types are 32 bytes, of which any value is valid.
        unsafe { transmute::<__m256i, Block>(self.0) }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe { _mm256_and_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe { _mm256_or_si256(self.0, other.0) })
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe { _mm256_andnot_si256(other.0, self.0) })
    }

    #[inline(always)]
    fn shift_left(self, bits: u32) -> Self {
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe { _mm256_sllv_epi64(self.0, _mm256_set1_epi64x(bits.into())) })
    }

    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        // SAFETY: `self` proves that the CPU has AVX2.
        Self(unsafe { _mm256_srlv_epi64(self.0, _mm256_set1_epi64x(bits.into())) })
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        // SAFETY: `self` proves that the CPU has AVX2.
        unsafe { _mm256_testz_si256(self.0, self.0) != 0 }
    }

    #[inline(always)]
    fn merged(self) -> u64 {
        self.block().merged()
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(bytes: &[u8; 32]) -> __m256i {
    // SAFETY: the reference covers the 32 bytes read, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2")]
fn broadcast(bytes: &[u8; 16]) -> __m256i {
    // SAFETY: the reference covers the 16 bytes read, and the load needs no alignment.
    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) })
}

#[inline]
#[target_feature(enable = "avx2,bmi1")]
fn skip(set: &Members, bytes: &[u8], mut at: usize) -> usize {
    let halves = set.as_chunks().0;
    let (low, high) = (broadcast(&halves[0]), broadcast(&halves[1]));
    let bit_of_nibble = _mm256_set1_epi64x(0x8040_2010_0804_0201_u64.cast_signed());
    while let Some(chunk) = bytes[at..].first_chunk() {
        let chunk = load(chunk);
        // A shuffle gives 0 for an index with its top bit set, which picks the half.
        let flipped = _mm256_xor_si256(chunk, _mm256_set1_epi8(i8::MIN));
        let entries =
            _mm256_or_si256(_mm256_shuffle_epi8(low, chunk), _mm256_shuffle_epi8(high, flipped));
        let nibbles = _mm256_and_si256(_mm256_srli_epi16::<4>(chunk), _mm256_set1_epi8(7));
        let members = _mm256_and_si256(entries, _mm256_shuffle_epi8(bit_of_nibble, nibbles));
        let outside = _mm256_movemask_epi8(_mm256_cmpeq_epi8(members, _mm256_setzero_si256()));
        if outside != 0 {
            return at + outside.trailing_zeros() as usize;
        }
        at += 32;
    }
    Portable.skip(set, bytes, at)
}
