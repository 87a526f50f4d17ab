//! A small table, to and from the arrays that the macro puts into a program.
//!
//! That program then links nothing that builds a table. The arrays are unpacked once, so that one loop
//! serves stored and built tables. The macro also generates parsers from them.

use super::followers::Followers;
use super::machine::{Machine, alternatives_by_rule};
use super::table::Table;
use crate::parse::Aim;
use alloc::vec::Vec;
use grammar_tables::left_corner::{GlrTables, ParseTable};
use grammar_tables::{Alphabet, Array, Lists, Record, TreeGrammar};

/// The tables of `grammar` for one `aim`, unless they take more work than about `most_cells`.
pub fn store(
    grammar: &'static TreeGrammar,
    alphabet: &Alphabet,
    aim: Aim,
    most_cells: usize,
) -> Option<GlrTables> {
    Machine::within(grammar, alphabet, aim, most_cells).map(|machine| machine.pack())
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
    fn unpack(stored: &ParseTable) -> Self {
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
