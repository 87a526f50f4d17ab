//! A grammar in Chomsky normal form, laid out for CYK.

use crate::array::{Array, Lists, record};
use crate::index::{Class, RuleId};

record! {
    /// A body of two rules.
    pub struct Pair {
        pub left: RuleId,
        pub right: RuleId,
    }
}

record! {
    /// A rule that derives each of the classes `first..=last`.
    pub struct WideLeaf {
        pub rule: RuleId,
        pub first: Class,
        pub last: Class,
    }
}

/// The rules of `CNF`. Those on a cycle of unit rules derive the same strings, and are one here.
pub struct CykTables {
    pub start: RuleId,
    pub accepts_empty: bool,
    /// For each rule: its bodies of two rules.
    pub pairs: Lists<Pair>,
    /// For each rule: the earlier rules whose strings it derives too.
    pub units: Lists<RuleId>,
    /// For each class: the rules that have it as a body.
    pub leaves: Lists<RuleId>,
    /// The bodies that have too many classes to be listed under each.
    pub wide_leaves: Array<WideLeaf>,
    /// For each rule of `CNF`: its number here.
    pub numbers: Array<RuleId>,
}

impl CykTables {
    #[inline]
    pub fn rules(&self) -> usize {
        self.pairs.len()
    }

    /// How many things are tried to fill one cell.
    #[inline]
    pub fn size(&self) -> usize {
        self.rules() + self.pairs.items.len() + self.units.items.len()
    }

    /// The rules that have `class` as a body.
    #[inline]
    pub fn leaves_of(&self, class: Class) -> impl Iterator<Item = RuleId> {
        let wide = self.wide_leaves.iter().filter(move |it| (it.first..=it.last).contains(&class));
        self.leaves.get(class.index()).chain(wide.map(|leaf| leaf.rule))
    }
}

/// The runtime's `close_column` for one grammar.
pub type CloseColumn = dyn Fn(&mut [u64], &[u64]) + Sync;

/// A small grammar as code. Its first rule is the start.
pub struct Unrolled {
    pub rules: usize,
    /// How many distinct bodies of two rules it has.
    pub bodies: usize,
    /// For each class: a bit for each rule that derives it. For [`Class::END`], the empty string.
    pub leaves: Array<u32>,
    pub close: &'static CloseColumn,
}

impl Unrolled {
    pub const MOST_RULES: usize = u32::BITS as usize;
}
