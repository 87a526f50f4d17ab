//! The loops that use vector instructions. All of the crate's `unsafe` is in this folder.

#![allow(unsafe_code)]

pub(crate) mod product;
pub(crate) mod runs;

/// The widest vector instructions to use. Only detection makes one, so holding it proves that
/// the CPU has them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cpu(Level);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

#[cfg(all(target_arch = "x86_64", any(feature = "std", test)))]
macro_rules! has {
    ($($feature:tt),*) => { $(std::arch::is_x86_feature_detected!($feature))&&* };
}

#[cfg(all(target_arch = "x86_64", not(any(feature = "std", test))))]
macro_rules! has {
    ($($feature:tt),*) => { cfg!(all($(target_feature = $feature),*)) };
}

impl Cpu {
    #[inline]
    pub(crate) fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        if has!("avx2", "bmi1", "bmi2", "popcnt") {
            return Self(if has!("avx512f") { Level::Avx512 } else { Level::Avx2 });
        }
        Self(Level::Portable)
    }

    /// Every level that this CPU can run.
    #[cfg(test)]
    fn all() -> impl Iterator<Item = Self> {
        let levels = [
            Level::Portable,
            #[cfg(target_arch = "x86_64")]
            Level::Avx2,
            #[cfg(target_arch = "x86_64")]
            Level::Avx512,
        ];
        levels.into_iter().filter(|&level| level <= Self::detect().0).map(Self)
    }
}

/// The positions of the set bits of `word`, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        (word != 0).then(|| {
            let lowest = word.trailing_zeros() as usize;
            word &= word - 1;
            lowest
        })
    })
}
