//! Each way to fill the table, on each CPU, against CYK as textbooks have it.

use super::{Cells, Columns, Diagonals, Symbols, Triangle};
use crate::kernel::Cpu;
use crate::limits::{Budget, Limits};
use alloc::{vec, vec::Vec};
use fastrand::Rng;
use grammar_tables::{Class, CykTables, Pair, RuleId, WideLeaf};

/// A bit for each rule.
type Cell = u128;

/// Rules in normal form, with unit rules, over the classes 3, 4 and 5.
struct Rules {
    pairs: Vec<Vec<Pair>>,
    units: Vec<Vec<RuleId>>,
    /// One for each class.
    leaves: Vec<Cell>,
}

fn members(cell: Cell) -> impl Iterator<Item = RuleId> {
    (0..Cell::BITS).filter(move |rule| cell >> rule & 1 != 0).map(RuleId)
}

impl Rules {
    /// Rule `i` only derives strings whose count of class 4 is `i` modulo `modulus`, so that the
    /// table is full if that is 1. One in `plain` rules has no pair, which leaves holes in it.
    fn random(rng: &mut Rng, modulus: usize, plain: usize) -> Self {
        let count = rng.usize(65..=100);
        let mut rules = Self { pairs: vec![], units: vec![], leaves: vec![0; 6] };
        for head in 0..count {
            let bodies = if rng.usize(..plain) == 0 { 0 } else { rng.usize(1..=4) };
            let mut pair = || Pair {
                left: RuleId::new(rng.usize(..count)),
                right: RuleId::new(rng.usize(..count)),
            };
            let fits =
                |pair: &Pair| (pair.left.index() + pair.right.index()) % modulus == head % modulus;
            rules
                .pairs
                .push(core::iter::repeat_with(&mut pair).filter(fits).take(bodies).collect());
            let unit = head.checked_sub(modulus * rng.usize(1..4)).filter(|_| rng.u8(..8) == 0);
            rules.units.push(unit.map(RuleId::new).into_iter().collect());
            for (class, weight) in [(3, 0), (4, 1), (5, 0)] {
                rules.leaves[class] |=
                    Cell::from(head % modulus == weight % modulus && rng.bool()) << head;
            }
        }
        rules
    }

    /// The leaves of class 5 are wide ones.
    fn cyk(&self) -> CykTables {
        let wide = |rule| WideLeaf { rule, first: Class(5), last: Class(5) };
        CykTables {
            start: RuleId(0),
            accepts_empty: false,
            pairs: self.pairs.iter().cloned().collect(),
            units: self.units.iter().cloned().collect(),
            leaves: self.leaves[..5].iter().chain(&[0]).map(|&cell| members(cell)).collect(),
            wide_leaves: members(self.leaves[5]).map(wide).collect(),
            numbers: core::iter::empty().collect(),
        }
    }

    /// Indexed by start, then end.
    fn textbook(&self, classes: &[Class]) -> Vec<Vec<Cell>> {
        let mut table = vec![vec![0; classes.len() + 1]; classes.len()];
        for end in 1..=classes.len() {
            for start in (0..end).rev() {
                let mut children: Vec<(Cell, Cell)> = (start + 1..end)
                    .map(|split| (table[start][split], table[split][end]))
                    .collect();
                children.retain(|&(left, right)| left != 0 && right != 0);
                let mut cell =
                    if start + 1 == end { self.leaves[classes[start].index()] } else { 0 };
                for (head, (pairs, units)) in self.pairs.iter().zip(&self.units).enumerate() {
                    let fits = |pair: &Pair| {
                        let (one, other): (Cell, Cell) = (1 << pair.left.0, 1 << pair.right.0);
                        children.iter().any(|&(left, right)| left & one != 0 && right & other != 0)
                    };
                    let is_lent = units.iter().any(|unit| cell >> unit.0 & 1 != 0);
                    cell |= Cell::from(is_lent || pairs.iter().any(fits)) << head;
                }
                table[start][end] = cell;
            }
        }
        table
    }
}

fn assert_right(cells: &impl Cells, rules: &Rules, expected: &[Vec<Cell>], case: &str) {
    for (start, row) in expected.iter().enumerate() {
        for (end, &cell) in row.iter().enumerate().skip(start + 1) {
            let has = |&rule: &usize| cells.contains(RuleId::new(rule), start..end);
            let actual =
                (0..rules.pairs.len()).filter(has).fold(0, |all: Cell, rule| all | 1 << rule);
            assert_eq!(actual, cell, "{start}..{end}, {case}");
        }
    }
}

#[test]
fn every_way_on_every_cpu_fills_every_cell_rightly() {
    let (mut rng, mut by_diagonals, mut given_up) = (Rng::with_seed(3), 0, 0);
    let short = [1, 2, 13, 40, 63, 64, 65, 127, 128, 129].into_iter();
    let grammar = [(1, 1000), (1, 8), (1, 3), (2, 1000), (3, 8), (4, 1000)];
    let long = [(255, (1, 8)), (256, (2, 1000)), (257, (1, 1000)), (300, (3, 8)), (515, (1, 12))];
    for (length, (modulus, plain)) in
        short.flat_map(|it| grammar.map(|tree_rule| (it, tree_rule))).chain(long)
    {
        let draw = |_| {
            let rules = Rules::random(&mut rng, modulus, plain);
            let classes: Vec<Class> = (0..length).map(|_| Class(rng.u32(3..6))).collect();
            let expected = rules.textbook(&classes);
            (length < 40 || expected[0][length - 8..] != [0; 9])
                .then_some((rules, classes, expected))
        };
        let (rules, classes, expected) = (0..20).find_map(draw).expect("every table is empty");
        let cyk = rules.cyk();
        let symbols = Symbols { classes, overlaps: Vec::new() };
        for cpu in Cpu::all() {
            let case = alloc::format!("{length} symbols modulo {modulus} on {cpu:?}");
            let budget = &mut Budget::new(Limits::new());
            assert_right(
                &Columns::fill(&cyk, &symbols, cpu, budget).unwrap(),
                &rules,
                &expected,
                &case,
            );
            match Diagonals::fill(&cyk, &symbols, cpu, budget).unwrap() {
                Some(cells) => {
                    assert_right(&cells, &rules, &expected, &case);
                    by_diagonals += usize::from(length > 128);
                }
                None => given_up += 1,
            }
        }
    }
    assert!(by_diagonals >= 8 && given_up >= 4, "{by_diagonals} {given_up}");
}

#[test]
fn the_work_on_a_dense_table_is_far_from_cubic() {
    for modulus in [1, 2, 4, 16] {
        let rng = &mut Rng::with_seed(4);
        let cyk = Rules::random(rng, modulus, 1000).cyk();
        let mut steps = |length| {
            let classes = (0..length).map(|_| Class(rng.u32(3..5))).collect();
            let budget = &mut Budget::new(Limits::new());
            Triangle::fill(&cyk, &Symbols { classes, overlaps: Vec::new() }, budget).unwrap();
            budget.spent()
        };
        let (small, large) = (steps(1024), steps(4096));
        assert!(large < 20 * small, "{small} and {large} steps modulo {modulus}");
    }
}
