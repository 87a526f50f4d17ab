//! Skipping a run of bytes that all belong to one set.

use super::{Cpu, Level};
use crate::tables::alphabet::{Alphabet, Kind};
use crate::tables::{Class, array::Record};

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

    fn insert(&mut self, byte: u8) {
        self.0[Self::entry(byte)] |= 1 << (byte >> 4 & 7);
    }

    #[inline]
    fn contains(&self, byte: u8) -> bool {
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
type Members = [u8; 32];

/// Finds the ends of runs.
pub(crate) trait Skipper: Copy {
    /// The first offset from `at` on whose byte is not in `set`, or the end.
    fn skip(self, set: &Members, bytes: &[u8], at: usize) -> usize;
}

/// A loop that skips runs. It is compiled once for each [`Skipper`], so that skipping inlines.
pub(crate) trait Scan {
    type Output;
    /// Implementations must be `#[inline(always)]`.
    fn scan(self, skipper: impl Skipper) -> Self::Output;
}

#[derive(Clone, Copy)]
struct Portable;

impl Skipper for Portable {
    #[inline]
    fn skip(self, set: &Members, bytes: &[u8], at: usize) -> usize {
        let set = ByteSet(*set);
        at + bytes[at..].iter().take_while(|&&byte| set.contains(byte)).count()
    }
}

/// One run.
struct Once<'a>(&'a Members, &'a [u8], usize);

impl Scan for Once<'_> {
    type Output = usize;

    #[inline(always)]
    fn scan(self, skipper: impl Skipper) -> usize {
        skipper.skip(self.0, self.1, self.2)
    }
}

impl Cpu {
    /// [`Skipper::skip`], for a loop that seldom needs it.
    pub(crate) fn skip(self, set: &Members, bytes: &[u8], at: usize) -> usize {
        self.scan(Once(set, bytes, at))
    }

    #[inline]
    pub(crate) fn scan<S: Scan>(self, scan: S) -> S::Output {
        match self.0 {
            Level::Portable => scan.scan(Portable),
            // SAFETY: both levels are only detected on a CPU with AVX2, BMI1 and BMI2.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 | Level::Avx512 => unsafe { avx2::scan(scan) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use super::{Members, Portable, Scan, Skipper};
    use core::arch::x86_64::*;

    /// Only [`scan`] makes one, so holding it proves that the CPU has AVX2 and BMI1.
    #[derive(Clone, Copy)]
    struct Avx2(());

    #[target_feature(enable = "avx2,bmi1,bmi2")]
    pub(super) fn scan<S: Scan>(scan: S) -> S::Output {
        scan.scan(Avx2(()))
    }

    impl Skipper for Avx2 {
        #[inline(always)]
        fn skip(self, set: &Members, bytes: &[u8], at: usize) -> usize {
            // SAFETY: `self` proves that the CPU has AVX2 and BMI1.
            unsafe { skip(set, bytes, at) }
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
            let entries = _mm256_or_si256(
                _mm256_shuffle_epi8(low, chunk),
                _mm256_shuffle_epi8(high, flipped),
            );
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn every_level_stops_at_the_first_byte_outside_the_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let members: Vec<u8> = (0..rng.usize(1..200)).map(|_| rng.u8(..)).collect();
            let mut set = ByteSet::default();
            members.iter().for_each(|&byte| set.insert(byte));
            let bytes: Vec<u8> = (0..rng.usize(..150))
                .map(|_| {
                    if rng.u8(..40) == 0 { rng.u8(..) } else { members[rng.usize(..members.len())] }
                })
                .collect();
            let from = rng.usize(..=bytes.len());
            let stop = (from..bytes.len()).find(|&at| !members.contains(&bytes[at]));
            for cpu in Cpu::all() {
                assert_eq!(cpu.skip(&set.0, &bytes, from), stop.unwrap_or(bytes.len()), "{cpu:?}");
            }
        }
    }
}
