//! What all the steps of writing levels out go by.

use super::super::expand::Emptiness;
use super::super::{Expr, Grammar, Lexicon};
use crate::base::bitset::ClassSet;

/// The most alternatives in all the copies of a rule.
pub(super) const MOST_ALTERNATIVES: usize = 20_000;

/// A pruned grammar, and what is known of each of its rules.
#[derive(Clone, Copy)]
pub struct Facts<'a> {
    pub grammar: &'a Grammar,
    pub lexicon: &'a Lexicon,
    pub is_whole: &'a [bool],
    pub emptiness: &'a [Emptiness],
    pub first: &'a [ClassSet],
    pub follow: &'a [ClassSet],
}

impl Facts<'_> {
    pub(super) fn first_of(self, leaf: &Expr) -> ClassSet {
        match *leaf {
            Expr::Rule(rule) => self.first[rule.index()].clone(),
            Expr::Terminal(terminal) => {
                let symbol = self.lexicon.terminals[terminal.index()].symbols[0];
                ClassSet::from(&self.lexicon.symbols[symbol.index()].classes)
            }
            _ => ClassSet::default(),
        }
    }
}

/// How much of the ambiguity a form of the grammar settles.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strictness {
    /// Only what precedence and associativity do, without follow restrictions.
    Language,
    /// Also the conflicts that follow restrictions settle.
    Groupings,
    /// Also a cast against parentheses, of which a forest has both.
    Choice,
}
