//! Where an input leaves the language, read from its CYK table.
//!
//! A rule is *awaited* at a position if some sentence has the symbols before it, and then that
//! rule. At 0 the start is. With `A -> B C` and `A` awaited at `i`, `B` is awaited at `i`, and `C`
//! wherever a `B` from `i` ends. The input is stuck at the first symbol that no awaited rule has as
//! a body.

use super::{Cells, Symbols};
use crate::engine::Stuck;
use crate::limits::{Budget, Exceeded};
use alloc::{vec, vec::Vec};
use grammar_tables::{Class, CykTables, RuleId};

/// The offset of the result counts symbols.
pub(super) fn diagnose(
    cyk: &CykTables,
    cells: &impl Cells,
    symbols: &Symbols,
    budget: &mut Budget,
) -> Result<Stuck, Exceeded> {
    let mut awaited = Awaited::new(cyk, symbols.len());
    let mut at = 0;
    awaited.add(cyk.start, at);
    while at < symbols.len() && symbols.has_leaf(cyk, at, |rule| awaited.has(rule)) {
        at += 1;
        budget.spend(cyk.size() as u64)?;
        awaited.advance(cells, at);
    }

    let is_expected = |&class: &Class| match class {
        Class::END if at == 0 => cyk.accepts_empty,
        Class::END => cells.contains(cyk.start, 0..at),
        _ => cyk.leaves_of(class).any(|rule| awaited.has(rule)),
    };
    Ok(Stuck { at, expected: (0..cyk.leaves.len()).map(Class::new).filter(is_expected).collect() })
}

struct Awaited<'a> {
    cyk: &'a CykTables,
    /// For each rule: a row of the positions so far at which it is awaited.
    positions: Vec<u64>,
    words: usize,
    /// For each rule: whether the last position is one of them.
    is_here: Vec<bool>,
    /// Room for a stack of all rules, and one more.
    pending: Vec<RuleId>,
}

impl<'a> Awaited<'a> {
    fn new(cyk: &'a CykTables, symbols: usize) -> Self {
        let (rules, words) = (cyk.rules(), symbols / 64 + 1);
        let (positions, is_here) = (vec![0; rules * words], vec![false; rules]);
        Self { cyk, positions, words, is_here, pending: vec![RuleId(0); rules + 1] }
    }

    fn has(&self, rule: RuleId) -> bool {
        self.is_here[rule.index()]
    }

    /// Finds the rules that are awaited at `at`, given those of every earlier position.
    fn advance(&mut self, cells: &impl Cells, at: usize) {
        self.is_here.fill(false);
        for head in 0..self.cyk.rules() {
            for pair in self.cyk.pairs.get(head) {
                if !self.is_here[pair.right.index()]
                    && cells.starts_among(
                        pair.left,
                        at,
                        &self.positions[head * self.words..][..self.words],
                    )
                {
                    self.add(pair.right, at);
                }
            }
        }
    }

    /// Marks `rule` as awaited at `at`, with all that it can start with.
    fn add(&mut self, rule: RuleId, at: usize) {
        let Self { cyk, positions, words, is_here, pending } = self;
        (is_here[rule.index()], pending[0]) = (true, rule);
        let mut height = 1;
        while height > 0 {
            height -= 1;
            let rule = pending[height].index();
            positions[rule * *words + at / 64] |= 1 << (at % 64);
            // Whether a rule is new is a coin toss, so this has no branch on it.
            let mut mark = |corner: RuleId| {
                pending[height] = corner;
                height += usize::from(!core::mem::replace(&mut is_here[corner.index()], true));
            };
            for pair in cyk.pairs.get(rule) {
                mark(pair.left);
            }
            cyk.units.get(rule).for_each(mark);
        }
    }
}
