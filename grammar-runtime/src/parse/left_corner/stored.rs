//! A small table, to and from the arrays that the macro puts into a program.
//!
//! That program then links nothing that builds a table. If the table has no conflicts, it links neither
//! GLR nor the chart. The arrays are unpacked once, so that one loop serves stored and built tables.

use super::followers::Followers;
use super::machine::{Machine, alternatives_by_rule};
use super::table::Table;
use crate::parse::Aim;
use alloc::{vec, vec::Vec};
use grammar_tables::left_corner::{Cell, Fork, GlrTables, Move, ParseTable, Row, Stored};
use grammar_tables::{Alphabet, Array, Class, Lists, Record, TreeGrammar};

/// A table with more cells takes the macro too long.
const MOST_CELLS: usize = 1 << 17;
/// Tables of more bytes would add more to a program than the code that they spare.
const MOST_SETTLED_BYTES: usize = 160 << 10;
const MOST_BYTES: usize = 64 << 10;

/// The tables of `grammar`, if they are small. They are only settled if the grammar `may_settle`.
pub fn store(
    grammar: &'static TreeGrammar,
    alphabet: &Alphabet,
    may_settle: bool,
) -> Option<Stored> {
    let machine = |aim| Machine::within(grammar, alphabet, aim, MOST_CELLS);
    let whole = machine(Aim::Uniqueness)?;
    if may_settle && is_settled(&whole) {
        let table = whole.table.pack();
        return (table.bytes() <= MOST_SETTLED_BYTES).then_some(Stored::Deterministic(table));
    }
    let mut tables = vec![whole.pack()];
    if !grammar.greed.is_empty() {
        tables.push(machine(Aim::Chosen)?.pack());
    }
    (tables.iter().map(GlrTables::bytes).sum::<usize>() <= MOST_BYTES)
        .then_some(Stored::LeftCorner(tables))
}

/// Whether no symbol of one class leaves the table in conflict.
fn is_settled(Machine { table, conflicts, .. }: &Machine) -> bool {
    let is_open = |row: Row, class: Class| table.cell(row, class) != Cell::STOP;
    let is_in_conflict = |fork: &Fork| {
        let mut classes = (0..table.classes).map(Class::new).filter(|&it| it != Class::OVERLAP);
        classes.any(|class| is_open(fork.enter, class) && is_open(fork.resume, class))
    };
    conflicts.len() <= Move::OVERLAP_CONFLICT as usize + 1
        && !table.forks.iter().any(is_in_conflict)
}

impl Table {
    fn pack(&self) -> ParseTable {
        fn array<T: Record>(records: &[T]) -> Array<T> {
            records.iter().copied().collect()
        }
        ParseTable {
            classes: self.classes,
            cells: array(&self.cells),
            endings: array(&self.endings),
            forks: array(&self.forks),
            empty_children: array(&self.empty_children),
            empty_trees: array(&self.empty_trees),
            runs: array(&self.runs),
            hides_ambiguity: self.hides_ambiguity,
        }
    }

    #[inline(never)]
    pub(super) fn unpack(stored: &ParseTable) -> Self {
        Self {
            classes: stored.classes,
            cells: stored.cells.iter().collect(),
            endings: stored.endings.iter().collect(),
            forks: stored.forks.iter().collect(),
            empty_children: stored.empty_children.iter().collect(),
            empty_trees: stored.empty_trees.iter().collect(),
            runs: stored.runs.iter().collect(),
            hides_ambiguity: stored.hides_ambiguity,
        }
    }
}

impl Machine {
    fn pack(&self) -> GlrTables {
        GlrTables {
            table: self.table.pack(),
            states: self.states.iter().copied().collect(),
            rules: self.rules.iter().cloned().collect(),
            rule_infos: self.rule_infos.iter().copied().collect(),
            conflicts: self.conflicts.iter().cloned().collect(),
            followers: self.followers.seconds.iter().copied().collect(),
        }
    }

    pub(super) fn unpack(stored: &GlrTables, grammar: &'static TreeGrammar) -> Self {
        fn lists<T: Record>(lists: &Lists<T>) -> Vec<Vec<T>> {
            (0..lists.len()).map(|number| lists.get(number).collect()).collect()
        }
        let table = Table::unpack(&stored.table);
        Self {
            alts: alternatives_by_rule(&table.endings, grammar),
            table,
            grammar,
            states: stored.states.iter().collect(),
            rules: lists(&stored.rules),
            rule_infos: stored.rule_infos.iter().collect(),
            conflicts: lists(&stored.conflicts),
            followers: Followers {
                seconds: stored.followers.iter().collect(),
                rules: grammar.rules.len(),
            },
        }
    }
}
