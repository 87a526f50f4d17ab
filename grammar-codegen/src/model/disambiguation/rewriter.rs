//! A grammar that is only copied once one of its rules changes.

use super::operators::Operators;
use crate::model::Rule;
use crate::model::expand::Variant;
use grammar_tables::RuleId;
use grammar_tables::hash::Interner;
use std::borrow::Cow;

pub(super) struct Rewriter<'a> {
    pub(super) written: &'a Variant,
    pub(super) cyclic: &'a Interner<RuleId>,
    pub(super) result: Cow<'a, Variant>,
}

impl Rewriter<'_> {
    pub(super) fn rule(&self, id: RuleId) -> &Rule {
        self.result.grammar.rule(id)
    }

    /// Whether only the order of alternatives and the length of children choose its tree.
    pub(super) fn is_plain(&self, id: RuleId) -> bool {
        let rule = self.rule(id);
        !(rule.is_atomic || rule.has_levels() || self.cyclic.contains(&rule.original.unwrap_or(id)))
    }

    /// Adds a `copy` that is as empty as `model`.
    pub(super) fn add(&mut self, copy: Rule, model: RuleId) -> RuleId {
        let Variant { grammar, emptiness } = self.result.to_mut();
        emptiness.push(emptiness[model.index()]);
        grammar.add(copy)
    }

    /// Adds the copies of a rule with `operators`, unless they are too many.
    pub(super) fn group(&mut self, operators: &Operators<'_>) {
        let Some(mut copies) = operators.copies(self.result.grammar.rules.len()) else { return };
        self.result.to_mut().grammar.rules[operators.rule.index()] = copies.remove(0);
        for copy in copies {
            let model = copy.original.unwrap_or(operators.rule);
            self.add(copy, model);
        }
    }
}
