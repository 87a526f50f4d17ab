//! All that the parser's loop looks up.

use alloc::vec::Vec;
use grammar_tables::left_corner::{Cell, Goto, Row};
use grammar_tables::left_corner::{EmptyChild, EmptyTreePart, Fork};
use grammar_tables::{ByteSet, Class, Ending, RuleId};

/// A place at which rules began, and the state that waits there.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub row: Row,
    pub start: u32,
    /// The [mark](crate::parse::Output::mark) of the output when the frame was pushed.
    pub mark: u32,
}

pub(super) struct Table {
    pub classes: usize,
    pub cells: Vec<Cell>,
    /// One for each alternative.
    pub endings: Vec<Ending>,
    pub forks: Vec<Fork>,
    pub empty_children: Vec<EmptyChild>,
    pub empty_trees: Vec<EmptyTreePart>,
    pub runs: Vec<ByteSet>,
    /// Whether two trees can differ without the moves that make them doing so.
    pub hides_ambiguity: bool,
}

impl Table {
    pub(super) const START: Row = Row(1);
    /// The row of the root's own frame.
    pub(super) const OUTSIDE: Row = Row(u32::MAX);

    #[inline(always)]
    pub(super) fn cell(&self, row: Row, class: Class) -> Cell {
        self.cells[row.index() + class.index()]
    }

    /// The goto of the frame of `row` when `rule` is reduced.
    #[inline(always)]
    pub(super) fn after(&self, row: Row, rule: RuleId) -> Goto {
        self.cells[row.index() + self.classes + rule.index()].as_goto()
    }

    /// Like [`Self::after`], but a fork keeps only the ways that can go on at `class`.
    #[inline(always)]
    pub(super) fn after_at(&self, row: Row, rule: RuleId, class: Class) -> Goto {
        match self.after(row, rule) {
            Goto::Either(number) => {
                let Fork { enter, resume } = self.forks[number as usize];
                match [enter, resume].map(|row| self.cell(row, class) != Cell::STOP) {
                    [true, true] => Goto::Either(number),
                    [true, false] => Goto::Enter(enter),
                    [false, _] => Goto::Resume(resume),
                }
            }
            only => only,
        }
    }
}
