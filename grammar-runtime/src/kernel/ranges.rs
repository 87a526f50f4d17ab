//! Runs of bytes from a few ranges, for generated code.
//!
//! A token is too short to pay for a call, and code that is inlined cannot detect instructions at run
//! time. So this uses only SSE2, which every x86-64 has, and elsewhere a plain loop.

use core::ops::{ControlFlow, RangeInclusive};

/// Which bytes a run is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Inside,
    Outside,
}

/// The first offset from `at` on whose byte is not on that `side` of `ranges`, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip_ranges<const N: usize>(
    bytes: &[u8],
    at: usize,
    side: Side,
    ranges: &[RangeInclusive<u8>; N],
) -> usize {
    let mut at = match skip_chunks(bytes, at, side, ranges) {
        ControlFlow::Break(end) => return end,
        ControlFlow::Continue(at) => at,
    };
    let is_inside = |byte: u8| {
        ranges.iter().fold(false, |any, it| any | (*it.start() <= byte && byte <= *it.end()))
    };
    while at < bytes.len() && is_inside(bytes[at]) == (side == Side::Inside) {
        at += 1;
    }
    at
}

/// Breaks with the end of the run, or goes on with the offset after its last whole chunk.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
#[cfg_attr(not(debug_assertions), inline(always))]
fn skip_chunks<const N: usize>(
    bytes: &[u8],
    mut at: usize,
    side: Side,
    ranges: &[RangeInclusive<u8>; N],
) -> ControlFlow<usize, usize> {
    use core::arch::x86_64::*;
    const WIDTH: usize = size_of::<__m128i>();
    while let Some(chunk) = bytes.get(at..at + WIDTH) {
        // SAFETY: the target has SSE2. `chunk` covers the bytes read, and the load needs no alignment.
        let inside = unsafe {
            let (chunk, mut inside) = (_mm_loadu_si128(chunk.as_ptr().cast()), _mm_setzero_si128());
            for range in ranges {
                let (first, last) = (range.start().cast_signed(), range.end().cast_signed());
                let offsets = _mm_sub_epi8(chunk, _mm_set1_epi8(first));
                let clamped = _mm_min_epu8(offsets, _mm_set1_epi8(last.wrapping_sub(first)));
                inside = _mm_or_si128(inside, _mm_cmpeq_epi8(clamped, offsets));
            }
            _mm_movemask_epi8(inside) as u16
        };
        let stops = if side == Side::Inside { !inside } else { inside };
        if stops != 0 {
            return ControlFlow::Break(at + stops.trailing_zeros() as usize);
        }
        at += WIDTH;
    }
    ControlFlow::Continue(at)
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
#[inline(always)]
fn skip_chunks<const N: usize>(
    _: &[u8],
    at: usize,
    _: Side,
    _: &[RangeInclusive<u8>; N],
) -> ControlFlow<usize, usize> {
    ControlFlow::Continue(at)
}
