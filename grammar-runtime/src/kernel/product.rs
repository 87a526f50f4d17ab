//! The boolean matrix product at the heart of dense CYK.

use super::{Cpu, Level, ones};
use crate::engine::cyk::dense::Pair;
use core::ops::Range;

/// A table of unions pays for this many columns, if each has about this many splits.
const MANY_COLUMNS: usize = 128;
const MANY_SPLITS: u32 = 10;

/// 512 starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub(crate) struct Block(pub [u64; 8]);

/// One rule's blocks in 64 columns.
pub(crate) type Tile = [Block; 64];

/// The Four Russians' table: for each four blocks of a tile, the union of each subset of them.
pub(crate) type Unions = [[Block; 16]; 16];

/// One word of split points, applied to some columns. A tile goes by the index of the first
/// rule's; those of the other rules follow it, and then those of the next 64 columns.
pub(crate) struct Product {
    /// The starts of left children that end at the split points.
    pub left: usize,
    /// The starts of right children that end at the columns.
    pub right: usize,
    /// Which word of the right children's blocks holds the split points.
    pub word: usize,
    pub target: usize,
    /// Counted from the first of `right` and of `target`.
    pub columns: Range<usize>,
    pub rules: usize,
}

impl Cpu {
    /// For each `A -> B C`, column `j` and split `k` with `C` over `k..j`, adds the starts of
    /// `B` at `k` to those of `A` at `j`.
    pub(crate) fn multiply(
        self,
        tiles: &mut [Tile],
        pairs: &[Pair],
        product: &Product,
        unions: &mut Unions,
    ) {
        match self.0 {
            Level::Portable => multiply(tiles, pairs, product, unions),
            // SAFETY: this level is only detected on a CPU with AVX2, BMI1 and POPCNT.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => unsafe { multiply_avx2(tiles, pairs, product, unions) },
            // SAFETY: this level is only detected on a CPU with AVX-512F, BMI1 and POPCNT.
            #[cfg(target_arch = "x86_64")]
            Level::Avx512 => unsafe { multiply_avx512(tiles, pairs, product, unions) },
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,bmi1,popcnt")]
fn multiply_avx2(tiles: &mut [Tile], pairs: &[Pair], product: &Product, unions: &mut Unions) {
    multiply(tiles, pairs, product, unions);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,bmi1,popcnt")]
fn multiply_avx512(tiles: &mut [Tile], pairs: &[Pair], product: &Product, unions: &mut Unions) {
    multiply(tiles, pairs, product, unions);
}

#[inline(always)]
fn multiply(tiles: &mut [Tile], pairs: &[Pair], product: &Product, unions: &mut Unions) {
    for pair in pairs {
        let (left, right) = (product.left + pair.left.index(), product.right + pair.right.index());
        let splits = |tiles: &[Tile], column: usize| {
            tiles[right + column / 64 * product.rules][column % 64].0[product.word % 8]
        };
        let add = |tiles: &mut [Tile], column: usize, starts: &Block| {
            ones(pair.heads.into()).for_each(|head| {
                tiles[product.target + column / 64 * product.rules + head][column % 64].add(starts)
            });
        };
        let sample =
            product.columns.clone().take(32).map(|column| splits(tiles, column).count_ones());
        if product.columns.len() >= MANY_COLUMNS && sample.sum::<u32>() > 32 * MANY_SPLITS {
            tabulate(&tiles[left], unions);
            for column in product.columns.clone() {
                let (mut splits, mut starts) = (splits(tiles, column), Block::default());
                for unions in &*unions {
                    // Without this exit, the compiler vectorises the loop into slow gathers.
                    if splits == 0 {
                        break;
                    }
                    starts.add(&unions[splits as usize % 16]);
                    splits >>= 4;
                }
                add(tiles, column, &starts);
            }
        } else {
            for column in product.columns.clone() {
                let (splits, mut starts) = (splits(tiles, column), Block::default());
                for split in ones(splits) {
                    starts.add(&tiles[left][split % 64]);
                }
                if splits != 0 {
                    add(tiles, column, &starts);
                }
            }
        }
    }
}

#[inline(always)]
fn tabulate(tile: &Tile, unions: &mut Unions) {
    for (unions, blocks) in unions.iter_mut().zip(tile.as_chunks::<4>().0) {
        for subset in 1..16_usize {
            unions[subset] = unions[subset & (subset - 1)];
            unions[subset].add(&blocks[subset.trailing_zeros() as usize]);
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
        for rarity in [1, 6, 1, 6, 1, 4] {
            let mut sparse = || (0..rarity).fold(!0, |word, _| word & rng.u64(..));
            let mut tiles: Vec<Tile> =
                (0..14).map(|_| [(); 64].map(|()| Block([(); 8].map(|()| sparse())))).collect();
            // Left children are few, or every union would be full.
            tiles[..2]
                .iter_mut()
                .flatten()
                .flat_map(|block| &mut block.0)
                .for_each(|word| *word = 1 << rng.u32(..64));
            let mut pair = || Pair {
                left: RuleId(rng.u32(..2)),
                right: RuleId(rng.u32(..2)),
                heads: rng.u32(1..4),
            };
            let pairs = [pair(), pair()];
            let product = Product {
                left: 0,
                right: 2,
                word: rng.usize(..8),
                target: 8,
                columns: 5..140,
                rules: 2,
            };

            let mut expected = tiles.clone();
            for (pair, head) in pairs.iter().flat_map(|pair| [(pair, 0), (pair, 1)]) {
                for (column, split) in
                    (5..140).flat_map(|column| (0..64).map(move |split| (column, split)))
                {
                    let has_right = tiles[2 + column / 64 * 2 + pair.right.index()][column % 64].0
                        [product.word]
                        >> split
                        & 1
                        == 1;
                    for word in (0..8).filter(|_| has_right && pair.heads >> head & 1 == 1) {
                        expected[8 + column / 64 * 2 + head][column % 64].0[word] |=
                            tiles[pair.left.index()][split].0[word];
                    }
                }
            }
            assert!(expected != tiles);
            for cpu in Cpu::all() {
                let mut actual = tiles.clone();
                cpu.multiply(&mut actual, &pairs, &product, &mut Unions::default());
                assert!(actual == expected, "{cpu:?}");
            }
        }
    }
}
