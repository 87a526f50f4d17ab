//! The table, with what it takes to resolve its doubts.

use super::cell::{Cell, Move, Row};
use super::followers::Followers;
use super::states::Lead;
use super::table::Table;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Class, RuleId, TreeGrammar};

/// What is known of a state apart from its moves.
pub(super) struct About {
    pub lead: Lead,
    /// In order.
    pub rules: Vec<RuleId>,
    /// Whether all of them are part of skipped text.
    pub is_gap: bool,
    /// The one rule that it calls, if all that comes after that is the end of the same rule.
    pub tail: Option<RuleId>,
    pub can_shift: bool,
}

/// What the resolver needs to know of a rule.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// Of two rules that end with one start, that with the greater one goes first.
    pub urgency: u32,
    /// Whether a cycle can end it a second time at one position.
    pub may_end_again: bool,
    /// Its number among the rules on long cycles, which its copies share.
    pub seat: u8,
    pub is_gap: bool,
}

pub(super) struct Machine {
    pub table: Table,
    pub grammar: &'static TreeGrammar,
    /// By number.
    pub states: Vec<About>,
    /// By rule.
    pub standings: Vec<Standing>,
    /// By rule: its alternatives.
    pub alts: Vec<Range<u32>>,
    /// A move that takes the symbol comes first, if there is one.
    pub doubts: Vec<Vec<Cell>>,
    pub followers: Followers,
}

impl Machine {
    #[inline]
    pub(super) fn number(&self, row: Row) -> usize {
        self.table.cells[row.index() - 1].0 as usize
    }

    #[inline]
    pub(super) fn about(&self, row: Row) -> &About {
        &self.states[self.number(row)]
    }

    /// Every move of `row` at `class`, which is no overlap.
    #[inline]
    pub(super) fn moves(&self, row: Row, class: Class) -> &[Cell] {
        let cell = &self.table.cells[row.index() + class.index()];
        match cell.as_move() {
            Move::Stop => &[],
            Move::Doubt(list) => &self.doubts[list as usize],
            _ => core::slice::from_ref(cell),
        }
    }
}
