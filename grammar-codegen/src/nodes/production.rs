//! The alternatives that a node can have.

use crate::model::{Grammar, elements::Element};
use grammar_tables::RuleId;

/// An alternative, by its position as written. Each use of a rule with parameters has its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Production {
    pub rule: RuleId,
    pub alternative: u32,
}

impl Production {
    /// A token has no children.
    pub(super) fn element(self, grammar: &Grammar) -> &Element {
        static EMPTY: Element = Element::EMPTY;
        grammar
            .rule(self.rule)
            .elements
            .as_ref()
            .map_or(&EMPTY, |all| &all[self.alternative as usize])
    }
}
