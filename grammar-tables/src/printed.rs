//! A grammar as the pieces of its text, for `GRAMMAR` and `CNF`.

use crate::array::{Array, Lists, Strings, record};
use crate::hash::{Interner, distinct};
use crate::index::{Class, RuleId};
use alloc::{borrow::Cow, vec, vec::Vec};

record! {
    /// How a rule is listed.
    pub struct Entry {
        /// False for a rule that is only there because others have its bodies, by a unit
        /// production.
        pub is_shown: bool,
        /// Its attributes, in `marks`.
        pub marks: u32,
    }
}

record! {
    /// The classes `first..=last`.
    pub struct ClassRange {
        pub first: Class,
        pub last: Class,
    }
}

#[derive(Clone)]
pub struct PrintedGrammar {
    /// The options without which the text would mean something else.
    pub preamble: Cow<'static, str>,
    /// By rule, the start first.
    pub entries: Array<Entry>,
    /// The names of the rules, then the terminals, then any other elements.
    pub texts: Strings,
    /// How many of `texts` are terminals.
    pub terminals: usize,
    /// For each terminal of `CNF`: the classes that it matches.
    pub classes: Lists<ClassRange>,
    /// Each distinct body, as indices of `texts`.
    pub bodies: Lists<u32>,
    /// Attributes, each with a space after it. The first is none.
    pub marks: Strings,
    /// For each body: the level that it starts, in `marks`. It is empty if there are no levels.
    pub levels: Array<u32>,
    /// For each rule: indices of `bodies`.
    pub own: Lists<u32>,
    /// For each rule: the rules whose bodies it has too. Writing them out, as the textbook removal
    /// of unit rules does, can square the size of a grammar, so that is left to whoever iterates.
    pub units: Lists<RuleId>,
}

impl PrintedGrammar {
    pub fn bodies_of(&self, rule: RuleId) -> Vec<u32> {
        let units = unit_closure(rule, &|rule| self.units.get(rule.index()).collect());
        distinct(units.iter().flat_map(|unit| self.own.get(unit.index())))
    }
}

/// `rule`, and all the rules whose bodies it has too, depth first.
pub fn unit_closure(rule: RuleId, units_of: &dyn Fn(RuleId) -> Vec<RuleId>) -> Vec<RuleId> {
    let (mut all, mut pending, mut seen) = (Vec::new(), vec![rule], Interner::default());
    seen.insert(rule.0);
    while let Some(unit) = pending.pop() {
        all.push(unit);
        pending.extend(units_of(unit).into_iter().rev().filter(|next| seen.insert(next.0)));
    }
    all
}
