//! The rules as written, as automata over the children that a tree node can have.

use crate::array::{Array, Lists, Record, Strings, Word, record};
use crate::index::{ActionId, AltId, Class, OutlineId, RuleId, SetId, StateId, Tag};
use crate::network::Network;
use crate::skip_rules::SkipRules;

/// How a rule shows in a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A node. What its children do not cover is a leaf for each symbol.
    Node,
    /// A node. What its children do not cover is skipped text.
    Spaced,
    /// It is one leaf.
    Leaf,
    /// It is trivia, and does not show.
    Skipped,
    /// Its children show in its place.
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

/// The child that an edge adds to its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Child {
    Nothing,
    Symbol,
    Rule(RuleId),
}

/// A child as a tree shows it: terminals over the same symbols look alike, whichever matched.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Look {
    Terminal(u32),
    Other(Child),
}

record! {
    /// One rule's automaton, whose states are `start..end`.
    pub struct TreeRule {
        pub role: Role,
        pub start: StateId,
        pub end: StateId,
        /// The first of the rules that are copies of the same one of the user's.
        pub identity: RuleId,
        /// Whether the rule can derive itself, or another such copy, and nothing else.
        pub is_cyclic: bool,
        /// Whether it can do so by way of another rule.
        pub is_on_long_cycle: bool,
        /// The rule's position in a topological order: cycles aside, it comes after the rules that
        /// it derives alone.
        pub rank: u32,
        /// If the rule stands for one terminal: how many symbols that has, or for `~`, a number of
        /// its own from [`TreeRule::UNTIL`] on.
        pub terminal: Option<u32>,
    }
}

impl TreeRule {
    pub const UNTIL: u32 = 1 << 30;

    /// How many symbols it has, if it is a string.
    pub fn length(self) -> Option<u32> {
        self.terminal.filter(|&length| length < Self::UNTIL)
    }

    pub fn states(self) -> impl Iterator<Item = StateId> {
        (self.start.0..self.end.0).map(StateId)
    }
}

record! {
    /// What to do when an alternative is reduced.
    pub struct Ending {
        pub rule: RuleId,
        pub role: Role,
        pub outline: OutlineId,
        /// For `build`: the action that makes the node's value, unless there is nothing to do.
        pub action: Option<ActionId>,
        /// For `build`: the tag by which the action of its parent knows the node, if any action
        /// looks at it.
        pub tag: Option<Tag>,
    }
}

record! {
    /// What a node shows of an alternative. All leaves have the same one.
    pub struct Outline {
        pub role: Role,
        /// The position of the user's rule in the `Rule` enum.
        pub variant: u32,
        /// The user's rule, which tells the uses of a rule with parameters apart.
        pub rule: RuleId,
        /// The position of the alternative in that rule.
        pub alternative: u32,
    }
}

record! {
    /// The classes before which a state does not do what it could.
    pub struct FollowRestriction {
        pub state: StateId,
        pub classes: SetId,
    }
}

/// What gives the records of a tree their meaning.
pub struct Outlines {
    pub outlines: Array<Outline>,
    /// One for each variant.
    pub names: Strings,
    /// One for each variant.
    pub is_token: Array<bool>,
    /// By outline, if any alternative has a name.
    pub labels: Option<Strings>,
    /// Missing if nothing is skipped.
    pub skip_rules: Option<SkipRules>,
}

/// Everything needed to find trees. Rule 0 is the root.
#[derive(Clone)]
pub struct TreeGrammar {
    pub network: Network,
    /// One for each rule.
    pub rules: Array<TreeRule>,
    /// One for each state.
    pub incoming: Lists<Edge>,
    /// For each state: the alternatives that end there.
    pub accepts: Lists<AltId>,
    /// For each state: whether its rule can get there without input.
    pub is_initial: Array<bool>,
    /// One for each alternative.
    pub endings: Array<Ending>,
    /// For each alternative: its symbols and rules as written, which settles ties between children.
    pub mentions: Lists<Label>,
    /// For each rule: what a message says where it could start, if not its first terminals.
    pub message_labels: Strings,
    /// The rule that derives all the trivia between two terminals.
    pub skip: Option<RuleId>,
    /// The states that levels keep from jumping on. The network heeds these.
    pub restrictions: Array<FollowRestriction>,
    /// The states that never end their rule in the chosen tree, though they do in others.
    pub greed: Array<FollowRestriction>,
    /// The classes that some follow restriction forbids, in order. The network's last classes are
    /// their *twins*, which stand for the same symbols and pass every restriction.
    pub twinned: Array<Class>,
}

impl TreeGrammar {
    pub const ROOT: RuleId = RuleId(0);
    /// The most cells in the left-corner parser's table, with the edges that are followed to find
    /// them. Building so many takes some tens of milliseconds.
    pub const MOST_CELLS: usize = 3_000_000;

    #[inline]
    pub fn rule(&self, rule: RuleId) -> TreeRule {
        self.rules.get(rule.index())
    }

    /// The class that is like `class`, but passes every follow restriction, if that is another.
    #[inline]
    pub fn twin(&self, class: Class) -> Option<Class> {
        let number = self.twinned.packed().binary_search_by_key(&class, Class::unpack).ok()?;
        Some(Class::new(self.network.classes - self.twinned.len() + number))
    }

    /// The class that `class` is the twin of, or else `class` itself.
    #[inline]
    pub fn untwinned(&self, class: Class) -> Class {
        let number = class.index().checked_sub(self.network.classes - self.twinned.len());
        number.map_or(class, |number| self.twinned.get(number))
    }

    /// Whether a message has more to go by than the terminals that were expected.
    pub fn names_more_than_terminals(&self) -> bool {
        self.skip.is_some() || !self.message_labels.text.is_empty()
    }

    #[inline]
    pub fn look(&self, child: Child) -> Look {
        let symbols = match child {
            Child::Nothing => None,
            Child::Symbol => Some(1),
            Child::Rule(rule) => self.rule(rule).terminal,
        };
        symbols.map_or(Look::Other(child), Look::Terminal)
    }

    /// Like [`Self::look`], and copies of one rule look alike too.
    #[inline]
    pub fn shown(&self, child: Child) -> Look {
        match self.look(child) {
            Look::Other(Child::Rule(rule)) => Look::Other(Child::Rule(self.rule(rule).identity)),
            look => look,
        }
    }

    /// Where `alt` first mentions `child`, or a copy of it. For a symbol, `holds` tells whether a
    /// set has it.
    pub fn mention(
        &self,
        alt: AltId,
        child: Child,
        holds: &dyn Fn(SetId) -> bool,
    ) -> Option<usize> {
        self.mentions.get(alt.index()).position(|label| match (label, child) {
            (Label::Symbol(set), Child::Symbol) => holds(set),
            (Label::Rule(rule) | Label::NullableRule(rule), Child::Rule(child)) => {
                self.rule(rule).identity == self.rule(child).identity
            }
            _ => false,
        })
    }
}
