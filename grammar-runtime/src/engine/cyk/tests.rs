//! The dense kernel against CYK as textbooks have it, on random grammars in normal form.

use super::dense::{Dense, Pair, close_word};
use super::strips::Strips;
use crate::input::Bytes;
use crate::tables::alphabet::{Alphabet, Interval, Kind};
use crate::tables::{Class, RuleId};
use alloc::{boxed::Box, vec, vec::Vec};
use fastrand::Rng;

const RULES: usize = 5;

/// A grammar whose symbols are the classes 3 and 4.
fn random(rng: &mut Rng) -> Dense {
    let mut pair = |_| Pair {
        left: RuleId(rng.u32(1..5)),
        right: RuleId(rng.u32(1..5)),
        heads: 1 << rng.u32(..5) | 1 << rng.u32(..5),
    };
    let pairs: &[Pair] = (0..5).map(&mut pair).collect::<Vec<_>>().leak();
    let close = move |word: &mut [u64], diagonal: &[u64]| {
        close_word::<RULES>(word, diagonal, |heads, left, right| {
            for (pair, head) in pairs
                .iter()
                .flat_map(|pair| (0..RULES).map(move |head| (pair, head)))
                .filter(|(pair, head)| pair.heads >> head & 1 == 1)
            {
                heads[head] |= left[pair.left.index()] & right[pair.right.index()];
            }
        });
    };
    let lexical = [0, 0, 0, 2 << rng.u32(..4), 2 << rng.u32(..4)].into_iter().collect();
    Dense {
        rules: RULES,
        pairs: pairs.iter().copied().collect(),
        lexical,
        close: Box::leak(Box::new(close)),
    }
}

/// By end, then start: a bit for each rule.
fn textbook(dense: &Dense, leaves: &[u32]) -> Vec<Vec<u32>> {
    let heads = |both: usize| {
        dense
            .pairs
            .iter()
            .filter(|it| both >> it.left.0 & both >> (5 + it.right.0) & 1 == 1)
            .fold(0, |all, it| all | it.heads)
    };
    let products: Vec<u32> = (0..1024).map(heads).collect();
    let mut by_end = vec![vec![0; leaves.len()]; leaves.len() + 1];
    let mut by_start = vec![vec![0; leaves.len() + 1]; leaves.len()];
    for end in 1..=leaves.len() {
        for start in (0..end).rev() {
            let splits = (start + 1..end)
                .map(|split| products[(by_start[start][split] | by_end[end][split] << 5) as usize]);
            let cell = splits
                .fold(if start + 1 == end { leaves[start] } else { 0 }, |all, heads| all | heads);
            (by_end[end][start], by_start[start][end]) = (cell, cell);
        }
    }
    by_end
}

#[test]
fn every_cell_of_the_tiled_table_is_right() {
    let (mut rng, mut full) = (Rng::with_seed(3), 0);
    for length in [0, 1, 63, 64, 65, 127, 128, 255, 256, 257, 511, 512, 513, 600, 770, 1100]
        .into_iter()
        .chain([130; 30])
    {
        // Most random grammars derive nothing long, which would leave the far tiles empty.
        let (dense, leaves) = loop {
            let dense = random(&mut rng);
            let leaves: Vec<u32> =
                (0..length.max(60)).map(|_| dense.lexical.get(rng.usize(3..5))).collect();
            if textbook(&dense, &leaves[..60])[60][..8] != [0; 8] {
                break (dense, leaves[..length].to_vec());
            }
        };
        let (expected, mut tiles) = (textbook(&dense, &leaves), Vec::new());
        let table = Strips::fill(&dense, &leaves, &mut tiles);
        for (end, start) in (1..=length).flat_map(|end| (0..end).map(move |start| (end, start))) {
            let cell = (0..RULES).fold(0, |cell, rule| {
                cell | (table.starts(rule, end, start / 64) >> (start % 64) & 1) << rule
            });
            assert_eq!(cell, expected[end][start].into(), "{start}..{end} of {length}");
            full += usize::from(cell != 0 && end - start > 512);
        }
    }
    assert!(full > 1000);
}

#[test]
fn short_inputs_get_the_textbooks_verdict() {
    let intervals = [0, 1].map(|first| Interval { first, class: Class(3 + first) });
    let alphabet =
        Box::leak(Box::new(Alphabet::of_values(Kind::Bytes, 5, intervals.into_iter().collect())));
    let (mut rng, mut accepted) = (Rng::with_seed(4), 0);
    for length in (1..=64).cycle().take(640) {
        let (dense, input): (_, Vec<u8>) =
            (random(&mut rng), (0..length).map(|_| rng.u8(..2)).collect());
        let expected = textbook(&dense, &dense.leaves(Bytes(&input, alphabet)))[length][0] & 1 == 1;
        assert_eq!(dense.recognize_short(Bytes(&input, alphabet)), expected);
        accepted += usize::from(expected);
    }
    assert!((50..590).contains(&accepted));
}
