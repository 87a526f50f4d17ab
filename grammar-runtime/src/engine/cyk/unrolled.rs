//! CYK on a few symbols and a small grammar, whose productions the macro has compiled into straight
//! code.
//!
//! It has one word of starts for each rule and end, and needs no heap. On so little input, the
//! other fills and Earley's algorithm would spend more on reading their tables than on the symbols.

use crate::input::Reader;
use crate::limits::Budget;
use grammar_tables::{Class, Unrolled, ones};

/// The most symbols, so that the starts of a column fit one word.
const LONGEST: usize = 64;
/// The most splits, of all bodies together, for which this is the fastest way.
const MOST_SPLITS: usize = 1 << 14;
/// How many splits take as long as one step of a [`Budget`].
const SPLITS_PER_STEP: usize = 16;
/// A grammar with no more rules than this clears less of the stack.
const FEW_RULES: usize = 8;

/// Completes a column, whose entry for each rule is in `column`, given the columns `before` it.
///
/// `combine` is the grammar: for each `A -> B C` it does `heads[A] |= left[B] & right[C]`.
#[inline(always)]
pub fn close_column<const N: usize>(
    column: &mut [u64],
    before: &[u64],
    combine: impl Fn(&mut [u64; N], &[u64; N], &[u64; N]),
) {
    let Some(column) = column.first_chunk_mut::<N>() else { return };
    let mut heads = *column;
    let splits = 64 - heads.iter().fold(0, |all, starts| all | starts).leading_zeros() as usize;
    // A split only adds starts below itself, so one pass from the top is enough.
    for (split, left) in before.as_chunks::<N>().0[..splits].iter().enumerate().rev() {
        let right = heads.map(|starts| (starts >> split & 1).wrapping_neg());
        combine(&mut heads, left, &right);
    }
    *column = heads;
}

/// The verdict on `input`, if that is short enough.
#[inline]
pub(crate) fn recognize(grammar: &Unrolled, input: impl Reader, budget: &Budget) -> Option<bool> {
    let symbols = Some(input.end()).filter(|&symbols| symbols <= LONGEST)?;
    let splits = symbols * symbols / 2 * grammar.bodies;
    if splits > MOST_SPLITS || !budget.can_spend((splits / SPLITS_PER_STEP) as u64) {
        return None;
    }
    Some(if grammar.rules <= FEW_RULES {
        fill(grammar, input, &mut [0; (LONGEST + 1) * FEW_RULES])
    } else {
        fill(grammar, input, &mut [0; (LONGEST + 1) * Unrolled::MOST_RULES])
    })
}

fn fill(grammar: &Unrolled, input: impl Reader, columns: &mut [u64]) -> bool {
    let mut accepts = grammar.leaves.get(Class::END.index()) != 0;
    for (start, at) in input.offsets().filter(|&at| at < input.end()).enumerate() {
        let (before, column) = columns.split_at_mut((start + 1) * grammar.rules);
        for rule in ones(leaves_at(grammar, input, at).into()) {
            column[rule] = 1 << start;
        }
        (grammar.close)(column, before);
        accepts = column[0] & 1 != 0;
    }
    accepts
}

/// The rules that derive the symbol at `at`.
#[inline]
fn leaves_at(grammar: &Unrolled, input: impl Reader, at: usize) -> u32 {
    let heads = |class: Class| grammar.leaves.get(class.index());
    match input.read(at).0 {
        Class::OVERLAP => input.overlap(at).into_iter().fold(0, |all, it| all | heads(it)),
        class => heads(class),
    }
}
