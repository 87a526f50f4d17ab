//! The table of the single pass, for a grammar in which the next symbol always leaves one move.

use crate::array::{Array, record};
use crate::byte_set::ByteSet;
use crate::index::{AltId, RuleId};

/// The runtime both writes and reads it. The macro only stores it.
pub struct SettledTable {
    pub cells: Array<u32>,
    pub forks: Array<SettledFork>,
    pub empty_children: Array<SettledChild>,
    pub empty_trees: Array<SettledPart>,
    pub runs: Array<ByteSet>,
    pub hides_ambiguity: bool,
}

record! {
    /// The rows that the end of a rule can lead to.
    pub struct SettledFork {
        pub enter: u32,
        pub resume: u32,
    }
}

record! {
    /// A move over an empty child.
    pub struct SettledChild {
        pub rule: Option<RuleId>,
        pub to: u32,
        pub pushes: bool,
        pub tree_start: u32,
        pub tree_end: u32,
    }
}

record! {
    /// The start of a node of an empty tree, its end, or both.
    pub struct SettledPart {
        pub opens: bool,
        pub closes: Option<AltId>,
    }
}
