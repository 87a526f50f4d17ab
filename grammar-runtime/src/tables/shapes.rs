//! The rules as written, as automata over the children that a tree node can have.

use super::array::{Array, Lists, Strings, Word, record};
use super::moves::Moves;
use super::network::Network;
use super::{AltId, RuleId, SetId, StateId};

/// How a rule shows in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A node. What its children do not cover is a leaf for each symbol.
    Node,
    /// A node. What its children do not cover is skipped text.
    Spaced,
    /// One leaf.
    Leaf,
    /// Nothing.
    Skipped,
    /// Its children, in its place.
    Transparent,
}

impl Role {
    /// Whether trees ignore how the rule derives its text.
    #[inline]
    pub fn is_opaque(self) -> bool {
        matches!(self, Self::Leaf | Self::Skipped)
    }
}

impl Word for Role {
    #[inline]
    fn from_word(word: u32) -> Self {
        match word {
            0 => Self::Node,
            1 => Self::Spaced,
            2 => Self::Leaf,
            3 => Self::Skipped,
            _ => Self::Transparent,
        }
    }

    fn to_word(self) -> u32 {
        self as u32
    }
}

/// What an edge takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Label {
    /// No input and no child.
    Jump,
    /// One symbol of the set.
    Symbol(SetId),
    /// A string of the rule.
    Rule(RuleId),
    /// A string of the rule, which can be empty.
    NullableRule(RuleId),
}

impl Word for Label {
    #[inline]
    fn from_word(word: u32) -> Self {
        match word & 3 {
            0 => Self::Jump,
            1 => Self::Symbol(SetId(word >> 2)),
            2 => Self::Rule(RuleId(word >> 2)),
            _ => Self::NullableRule(RuleId(word >> 2)),
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::Jump => 0,
            Self::Symbol(set) => set.0 << 2 | 1,
            Self::Rule(rule) => rule.0 << 2 | 2,
            Self::NullableRule(rule) => rule.0 << 2 | 3,
        }
    }
}

record! {
    /// An edge, seen from its target.
    pub struct Edge {
        pub from: StateId,
        pub label: Label,
    }
}

record! {
    /// One rule's automaton, whose states are `start..end`.
    pub struct Shape {
        pub role: Role,
        pub start: StateId,
        pub end: StateId,
        /// Whether the rule can derive itself and nothing else.
        pub is_cyclic: bool,
        /// Whether the rule stands for one terminal, so that all such rules look alike in a tree.
        pub is_terminal: bool,
    }
}

record! {
    /// What a node shows of an alternative.
    pub struct Outline {
        pub role: Role,
        /// The position of the user's rule in the `Rule` enum.
        pub variant: u32,
        /// The position of the alternative in that rule.
        pub alternative: u32,
    }
}

/// Everything needed to build trees. Rule 0 is the root.
pub struct Shapes {
    pub network: Network,
    /// The same network, for as long as one symbol of lookahead decides every move.
    pub moves: Option<Moves>,
    /// By rule.
    pub rules: Array<Shape>,
    /// By state.
    pub incoming: Lists<Edge>,
    /// By state: the alternatives that end there.
    pub accepts: Lists<AltId>,
    /// By state: whether its rule can get there without input.
    pub is_initial: Array<bool>,
    /// By alternative.
    pub outlines: Array<Outline>,
    /// By alternative: its symbols and rules as written, which settles ties between children.
    pub mentions: Lists<Label>,
    /// By variant.
    pub names: Strings,
    pub has_skip: bool,
}

impl Shapes {
    pub(crate) const ROOT: RuleId = RuleId(0);

    #[inline]
    pub(crate) fn rule(&self, rule: RuleId) -> Shape {
        self.rules.get(rule.index())
    }
}
