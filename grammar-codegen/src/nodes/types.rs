//! The types of the module `nodes`, and their methods.

use super::production::Production;
use super::selection::Selection;

pub struct NodeType {
    pub name: String,
    pub docs: String,
    /// The position of its rule in the `Rule` enum.
    pub variant: usize,
    /// The only alternatives that it is for, if it is not for its whole rule.
    pub productions: Option<Vec<Production>>,
    pub accessors: Vec<Accessor>,
    pub kinds: Option<Kinds>,
}

pub struct Accessor {
    pub name: String,
    /// The name of its rule or binding, as written.
    pub written: String,
    pub item: Item,
    pub cardinality: Cardinality,
    pub source: Source,
}

/// What stands for a child.
#[derive(Clone, PartialEq, Eq)]
pub enum Item {
    Typed(String),
    Node,
    Leaf,
    Part,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cardinality {
    One,
    Optional,
    Many,
}

/// How an accessor finds its children.
pub enum Source {
    /// By their position in the `Rule` enum.
    Rule(usize),
    /// As each alternative with the binding says.
    Binding(Vec<(Production, Selection)>),
}

/// The enum that `kind()` gives.
pub struct Kinds {
    pub name: String,
    pub cases: Vec<Case>,
}

pub struct Case {
    pub name: String,
    pub productions: Vec<Production>,
    pub item: Item,
    /// Whether it holds the alternative's lone child, and not the node itself.
    pub is_lone_rule: bool,
}
