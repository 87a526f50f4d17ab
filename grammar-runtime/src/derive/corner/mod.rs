//! A left-corner parser over the rules as written, which finds the chosen tree in one pass.
//!
//! A *state* is a set of states of the grammar, of rules that all began at the same place. The
//! *frame* of that place, on a stack, has the state that was waiting there. A symbol either moves
//! the state on, or begins some of the rules that it predicts, in a new frame. A rule that ends is
//! either the first child of another that began in the same frame, or what the frame waited for.
//! With `E -> E '+' T | T; T -> x` on `x+x`:
//!
//! ```text
//! frames       state           next
//! root         T -> x.         end T, enter E
//! root         E -> T.         end E, enter E
//! root         E -> E.'+' T    shift
//! root         E -> E '+'.T    push
//! root, E+     T -> x.         end T, resume
//! root         E -> E '+' T.   end E, resume
//! ```
//!
//! The next symbol mostly leaves one move, and then [`run`] makes it and writes its node. Where it
//! leaves several, [`doubt`] reads ahead on all of them until one reading is left, and tells
//! `run` which moves that made. The table is built on first use, as the macro would be slow at it.

mod cell;
mod doubt;
mod flows;
mod followers;
mod leaps;
mod lookahead;
mod run;
mod states;
mod table;

use alloc::vec::Vec;
use cell::{Cell, Move, Row, Sequel};
use core::ops::Range;
use followers::Followers;
use grammar_tables::{ByteSet, Child, Class, Ending, RuleId, TreeGrammar};

/// Where the end of a rule can lead.
#[derive(Clone, Copy)]
struct Fork {
    enter: Row,
    resume: Row,
}

/// A move over an empty child, or without one, through a gate.
#[derive(Clone)]
struct EmptyChild {
    rule: Option<RuleId>,
    to: Row,
    /// Whether it is in a new frame.
    pushes: bool,
    /// The child's tree, in [`Machine::empty_trees`].
    tree: Range<usize>,
}

/// Part of an empty tree.
#[derive(Clone, Copy)]
enum EmptyTreePart {
    Open,
    Close(Ending),
    /// A node without children.
    Both(Ending),
}

/// The children that a state has had.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Lead {
    /// Only empty ones. Its rules cannot end yet, as an empty rule is an [`EmptyChild`].
    Empty,
    /// This one, and then only empty ones. It is only kept where a tie or a cycle depends on it.
    First(Child),
    /// Empty ones, this rule, which is on a cycle, and empty ones again.
    Among(RuleId),
    /// Anything else.
    Several,
}

/// What is known of a state apart from its moves.
struct About {
    lead: Lead,
    /// In order.
    rules: Vec<RuleId>,
    /// Whether all of them are part of skipped text.
    is_gap: bool,
    /// The one rule that it calls, if all that comes after that is the end of the same rule.
    tail: Option<RuleId>,
    can_shift: bool,
}

/// What the resolver needs to know of a rule.
#[derive(Clone, Copy)]
struct Standing {
    /// Of two rules that end with one start, that with the greater one goes first.
    urgency: u32,
    /// Whether a cycle can end it a second time at one position.
    may_end_again: bool,
    /// Its number among the rules on long cycles, which its copies share.
    seat: u8,
    is_gap: bool,
}

/// A place at which rules began, and the state that waits there.
#[derive(Clone, Copy)]
struct Frame {
    row: Row,
    start: u32,
    /// The output's.
    mark: u32,
}

/// The table.
pub(super) struct Machine {
    grammar: &'static TreeGrammar,
    classes: usize,
    cells: Vec<Cell>,
    /// By number.
    states: Vec<About>,
    /// By alternative.
    endings: Vec<Ending>,
    /// By rule.
    standings: Vec<Standing>,
    /// By rule: its alternatives.
    alts: Vec<Range<u32>>,
    /// A move that takes the symbol comes first, if there is one.
    doubts: Vec<Vec<Cell>>,
    forks: Vec<Fork>,
    empty_children: Vec<EmptyChild>,
    empty_trees: Vec<EmptyTreePart>,
    runs: Vec<ByteSet>,
    followers: Followers,
    /// Whether two trees can differ without the moves that make them doing so.
    hides_ambiguity: bool,
}

impl Machine {
    const START: Row = Row(1);
    /// The row of the root's own frame.
    const OUTSIDE: Row = Row(u32::MAX);

    #[inline(always)]
    fn cell(&self, row: Row, class: Class) -> Cell {
        self.cells[row.index() + class.index()]
    }

    /// What the frame of `row` does when `rule` ends.
    #[inline(always)]
    fn after(&self, row: Row, rule: RuleId) -> Sequel {
        self.cells[row.index() + self.classes + rule.index()].as_sequel()
    }

    /// The same, with the ways that cannot go on at `class` left out of a fork.
    #[inline(always)]
    fn after_at(&self, row: Row, rule: RuleId, class: Class) -> Sequel {
        match self.after(row, rule) {
            Sequel::Either(number) => {
                let Fork { enter, resume } = self.forks[number as usize];
                match [enter, resume].map(|row| self.cell(row, class) != Cell::STOP) {
                    [true, true] => Sequel::Either(number),
                    [true, false] => Sequel::Enter(enter),
                    [false, _] => Sequel::Resume(resume),
                }
            }
            only => only,
        }
    }

    #[inline]
    fn number(&self, row: Row) -> usize {
        self.cells[row.index() - 1].0 as usize
    }

    #[inline]
    fn about(&self, row: Row) -> &About {
        &self.states[self.number(row)]
    }

    /// Every move of `row` at `class`, which is no overlap.
    #[inline]
    fn moves(&self, row: Row, class: Class) -> &[Cell] {
        let cell = &self.cells[row.index() + class.index()];
        match cell.as_move() {
            Move::Stop => &[],
            Move::Doubt(list) => &self.doubts[list as usize],
            _ => core::slice::from_ref(cell),
        }
    }
}

/// The buffers that a `Parser` keeps.
#[derive(Default)]
pub struct Scratch {
    stack: Vec<Frame>,
    doubts: doubt::Scratch,
    leaps: leaps::Leaps,
}
