//! The numbers by which an action tells its children apart.

use crate::base::ranges::RangeSet;
use crate::model::{Expr, Lexicon};
use grammar_tables::RuleId;

/// Tags are the classes, then the rules, and then two for each terminal.
#[derive(Clone, Copy)]
pub(super) struct Numbering {
    pub(super) first_rule: u32,
    pub(super) first_leaf: u32,
}

impl Numbering {
    pub(super) fn rule(self, rule: RuleId) -> u32 {
        self.first_rule + rule.0
    }

    /// Whether `tag` is that of a class, or of a terminal that is not searched for.
    pub(super) fn is_plain_terminal(self, tag: u32) -> bool {
        tag < self.first_rule || tag.checked_sub(self.first_leaf).is_some_and(|it| it % 2 == 0)
    }

    pub(super) fn leaf(self, expr: &Expr) -> Option<u32> {
        Some(self.first_leaf + 2 * expr.terminal()?.0 + u32::from(matches!(expr, Expr::Until(_))))
    }
}

pub(super) struct Tags<'a> {
    pub(super) numbering: Numbering,
    pub(super) written: &'a Lexicon,
    pub(super) tokens: Option<&'a Lexicon>,
}

impl Tags<'_> {
    pub(super) fn of_rule(&self, rule: RuleId) -> RangeSet {
        RangeSet::single(self.numbering.rule(rule))
    }

    /// A terminal is a token, a leaf, or a bare symbol where nothing is skipped.
    pub(super) fn of_terminal(&self, expr: &Expr) -> RangeSet {
        let classes =
            |lexicon: &Lexicon, terminal: usize| match lexicon.terminals[terminal].symbols[..] {
                [only] => lexicon.symbols[only.index()].classes.clone(),
                _ => RangeSet::default(),
            };
        let leaf = self.numbering.leaf(expr).map_or_else(RangeSet::default, RangeSet::single);
        match (expr, self.tokens) {
            (Expr::Terminal(own), Some(tokens)) => {
                tokens.lexemes.get(own).map_or(leaf, |token| classes(tokens, token.index()))
            }
            (Expr::Terminal(own), None) => leaf.union(&classes(self.written, own.index())),
            _ => leaf,
        }
    }
}
