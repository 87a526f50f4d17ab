//! The boolean matrix product at the heart of dense CYK.

use super::{Cpu, Level, ones};
use crate::engine::cyk::dense::Pair;
use core::ops::Range;

/// 512 starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(crate) struct Block(pub [u64; 8]);

/// One rule's blocks in 64 columns.
pub(crate) type Tile = [Block; 64];

/// One word of split points, applied to some columns of one tile. Each field is the index of
/// the first rule's tile; those of the other rules follow it.
pub(crate) struct Product {
    /// The starts of left children that end at the split points.
    pub left: usize,
    /// The starts of right children that end at the columns.
    pub right: usize,
    /// Which word of the right children's blocks holds the split points.
    pub word: usize,
    pub target: usize,
    pub columns: Range<usize>,
}

impl Cpu {
    /// For each `A -> B C`, column `j` and split `k` with `C` over `k..j`, adds the starts of
    /// `B` at `k` to those of `A` at `j`.
    pub(crate) fn multiply(self, tiles: &mut [Tile], pairs: &[Pair], product: &Product) {
        match self.0 {
            Level::Portable => multiply(tiles, pairs, product),
            // SAFETY: this level is only detected on a CPU with AVX2 and BMI1.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { multiply_avx2(tiles, pairs, product) },
            // SAFETY: this level is only detected on a CPU with AVX-512F and BMI1.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { multiply_avx512(tiles, pairs, product) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1")]
fn multiply_avx2(tiles: &mut [Tile], pairs: &[Pair], product: &Product) {
    multiply(tiles, pairs, product);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,bmi1")]
fn multiply_avx512(tiles: &mut [Tile], pairs: &[Pair], product: &Product) {
    multiply(tiles, pairs, product);
}

#[inline(always)]
fn multiply(tiles: &mut [Tile], pairs: &[Pair], product: &Product) {
    for pair in pairs {
        for column in product.columns.clone() {
            let splits = tiles[product.right + pair.right.index()][column % 64].0[product.word % 8];
            if splits == 0 {
                continue;
            }
            let left = &tiles[product.left + pair.left.index()];
            let mut starts = Block::default();
            for split in ones(splits) {
                starts.add(&left[split % 64]);
            }
            for head in ones(pair.heads.into()) {
                tiles[product.target + head][column % 64].add(&starts);
            }
        }
    }
}

impl Block {
    #[inline(always)]
    fn add(&mut self, other: &Self) {
        self.0 = core::array::from_fn(|word| self.0[word] | other.0[word]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tables::RuleId;
    use alloc::vec::Vec;

    #[test]
    fn every_level_multiplies_as_the_definition_says() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..6 {
            let mut sparse = || (0..6).fold(!0, |word, _| word & rng.u64(..));
            let tiles: Vec<Tile> =
                (0..6).map(|_| [(); 64].map(|()| Block([(); 8].map(|()| sparse())))).collect();
            let mut pair = || Pair {
                left: RuleId(rng.u32(..2)),
                right: RuleId(rng.u32(..2)),
                heads: rng.u32(1..4),
            };
            let pairs = [pair(), pair()];
            let product =
                Product { left: 0, right: 2, word: rng.usize(..8), target: 4, columns: 5..40 };

            let mut expected = tiles.clone();
            for (pair, head) in pairs.iter().flat_map(|pair| [(pair, 0), (pair, 1)]) {
                for (column, split) in
                    (5..40).flat_map(|column| (0..64).map(move |split| (column, split)))
                {
                    let has_right =
                        tiles[2 + pair.right.index()][column].0[product.word] >> split & 1 == 1;
                    for word in (0..8).filter(|_| has_right && pair.heads >> head & 1 == 1) {
                        expected[4 + head][column].0[word] |=
                            tiles[pair.left.index()][split].0[word];
                    }
                }
            }
            assert!(expected != tiles);
            for cpu in Cpu::all() {
                let mut actual = tiles.clone();
                cpu.multiply(&mut actual, &pairs, &product);
                assert!(actual == expected, "{cpu:?}");
            }
        }
    }
}
