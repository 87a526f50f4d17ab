//! The tables of the left-corner parser, as the macro puts them into a program.
//!
//! The runtime builds them, in the macro if they are small, and otherwise on first use. Its module
//! for that parser explains the terms.

mod cell;

use crate::array::{Array, Lists, Word, record};
use crate::byte_set::ByteSet;
use crate::index::{AltId, RuleId};
use crate::tree_grammar::{Child, Ending};
pub use cell::{Cell, Goto, Move, Row};

/// The most variables that a generated parser saves with one call.
pub const MOST_SAVED_VARIABLES: usize = 31;

record! {
    /// A goto with two ways: the rule that was reduced is a left corner, or what its frame waited for.
    pub struct Fork {
        pub enter: Row,
        pub resume: Row,
    }
}

record! {
    /// A move over an empty child, or, without a `rule`, through a follow restriction.
    pub struct EmptyChild {
        pub rule: Option<RuleId>,
        pub to: Row,
        /// Whether the child is the left corner of a new frame.
        pub pushes: bool,
        /// Where the child's tree starts and ends among the table's `empty_trees`.
        pub tree_start: u32,
        pub tree_end: u32,
    }
}

record! {
    /// One step through an empty tree. It does both for a node without children.
    pub struct EmptyTreePart {
        /// Whether a node begins here.
        pub opens: bool,
        /// The alternative of the node that ends here.
        pub closes: Option<AltId>,
    }
}

/// The children that a state has had.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ChildrenSoFar {
    /// Only empty ones. Its rules cannot end yet, as an empty rule is an [`EmptyChild`].
    Empty,
    /// This one, and then only empty ones. It is only kept where a tie or a cycle depends on it.
    First(Child),
    /// Empty ones, this rule, which is on a cycle, and empty ones again.
    Among(RuleId),
    /// Anything else.
    Several,
}

impl ChildrenSoFar {
    /// The low bits of a word tell the variant, and the others hold its rule.
    const TAG_BITS: u32 = 3;
}

impl Word for ChildrenSoFar {
    fn from_word(word: u32) -> Self {
        let rule = RuleId(word >> Self::TAG_BITS);
        match word % (1 << Self::TAG_BITS) {
            0 => Self::Empty,
            1 => Self::First(Child::Nothing),
            2 => Self::First(Child::Symbol),
            3 => Self::First(Child::Rule(rule)),
            4 => Self::Among(rule),
            _ => Self::Several,
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::Empty => 0,
            Self::First(Child::Nothing) => 1,
            Self::First(Child::Symbol) => 2,
            Self::First(Child::Rule(rule)) => rule.0 << Self::TAG_BITS | 3,
            Self::Among(rule) => rule.0 << Self::TAG_BITS | 4,
            Self::Several => 5,
        }
    }
}

record! {
    /// What GLR needs to know of a state, apart from its moves and its rules.
    pub struct StateInfo {
        pub lead: ChildrenSoFar,
        /// Whether all of its rules are part of skipped text.
        pub is_trivia: bool,
        /// The one rule that it calls, if all that comes after that is the end of the same rule.
        pub tail: Option<RuleId>,
        pub can_shift: bool,
    }
}

record! {
    /// What GLR needs to know of a rule.
    pub struct RuleInfo {
        /// Of two rules that end with one start, that with the greater urgency is reduced first.
        pub urgency: u32,
        /// Whether a cycle can end it a second time at one position.
        pub may_end_again: bool,
        /// Its number among the rules on long cycles, which its copies share.
        pub seat: u32,
        pub is_trivia: bool,
    }
}

/// What the parser is asked for. Each aim has a table of its own, if they differ.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// The chosen tree. It leaves out stack heads that cannot win.
    Chosen,
    /// The chosen tree, and whether it is the only one.
    Uniqueness,
}

/// All that the parser's loop looks up.
pub struct ParseTable {
    pub classes: usize,
    /// The rows of all states, end to end.
    pub cells: Array<Cell>,
    /// One for each alternative.
    pub endings: Array<Ending>,
    pub forks: Array<Fork>,
    pub empty_children: Array<EmptyChild>,
    pub empty_trees: Array<EmptyTreePart>,
    /// The sets of [`Move::Run`].
    pub runs: Array<ByteSet>,
    /// Whether two trees can differ without the moves that make them doing so.
    pub hides_ambiguity: bool,
}

/// A parse table with conflicts, and what GLR needs to resolve them.
pub struct GlrTables {
    pub table: ParseTable,
    /// One for each state.
    pub states: Array<StateInfo>,
    /// For each state: its rules, in order.
    pub rules: Lists<RuleId>,
    /// One for each rule.
    pub rule_infos: Array<RuleInfo>,
    /// For each conflict: its moves.
    pub conflicts: Lists<Cell>,
    /// Indexed by class, then rule: a bit for each class that can come second after that rule. It
    /// may be empty.
    pub followers: Array<u64>,
}

impl ParseTable {
    pub fn bytes(&self) -> usize {
        let empty = self.empty_children.bytes().len() + self.empty_trees.bytes().len();
        self.cells.bytes().len() + self.endings.bytes().len() + self.forks.bytes().len() + empty
    }
}

impl GlrTables {
    pub fn bytes(&self) -> usize {
        let lists = self.rules.items.bytes().len() + self.conflicts.items.bytes().len();
        self.table.bytes()
            + self.states.bytes().len()
            + self.rule_infos.bytes().len()
            + self.followers.bytes().len()
            + lists
    }
}

#[test]
fn children_so_far_come_back_from_their_word() {
    use ChildrenSoFar::{Among, Empty, First, Several};
    let rule = RuleId(77);
    for value in [
        Empty,
        First(Child::Nothing),
        First(Child::Symbol),
        First(Child::Rule(rule)),
        Among(rule),
        Several,
    ] {
        assert_eq!(ChildrenSoFar::from_word(value.to_word()), value);
    }
}
