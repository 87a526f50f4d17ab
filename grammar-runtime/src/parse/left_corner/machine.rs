//! The table, with what it takes to resolve its conflicts.

use super::followers::Followers;
use super::table::Table;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::left_corner::{Cell, Move, Row};
use grammar_tables::left_corner::{RuleInfo, StateInfo};
use grammar_tables::{Class, Ending, RuleId, TreeGrammar};

/// For each rule: the numbers of its alternatives, given the `endings` of all.
pub(super) fn alternatives_by_rule(endings: &[Ending], grammar: &TreeGrammar) -> Vec<Range<u32>> {
    let first = |rule: usize| endings.partition_point(|ending| ending.rule.index() < rule) as u32;
    (0..grammar.rules.len()).map(|rule| first(rule)..first(rule + 1)).collect()
}

pub(super) struct Machine {
    pub table: Table,
    pub grammar: &'static TreeGrammar,
    /// For each state.
    pub states: Vec<StateInfo>,
    /// For each number of a state: its rules, in order.
    pub rules: Vec<Vec<RuleId>>,
    /// One for each rule.
    pub rule_infos: Vec<RuleInfo>,
    /// For each rule: its alternatives.
    pub alts: Vec<Range<u32>>,
    /// A move that takes the symbol comes first, if there is one.
    pub conflicts: Vec<Vec<Cell>>,
    pub followers: Followers,
}

impl Machine {
    #[inline]
    pub(super) fn number(&self, row: Row) -> usize {
        self.table.cells[row.index() - 1].0 as usize
    }

    #[inline]
    pub(super) fn info(&self, row: Row) -> &StateInfo {
        &self.states[self.number(row)]
    }

    #[inline]
    pub(super) fn rules_of(&self, row: Row) -> &[RuleId] {
        &self.rules[self.number(row)]
    }

    /// Every move of `row` at `class`, which is no overlap.
    #[inline]
    pub(super) fn moves(&self, row: Row, class: Class) -> &[Cell] {
        let cell = &self.table.cells[row.index() + class.index()];
        match cell.as_move() {
            Move::Stop => &[],
            Move::Conflict(list) => &self.conflicts[list as usize],
            _ => core::slice::from_ref(cell),
        }
    }
}
