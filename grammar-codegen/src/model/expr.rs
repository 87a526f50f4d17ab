//! What an alternative is made of.

use super::TerminalId;
use crate::syntax::Bounds;
use grammar_tables::RuleId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Rule(RuleId),
    /// The rule, where trees should not show it deriving the empty string.
    NonEmpty(RuleId),
    Terminal(TerminalId),
    /// Any symbols up to the end of the first place where the terminal is.
    Until(TerminalId),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Bounds),
    /// A part that derives nothing, and has been reported or allowed. It keeps its name, if it is
    /// one.
    Undefined(Option<String>),
}

impl Expr {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    /// `items` one after another, with no sequence directly inside.
    pub fn sequence(items: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for item in items {
            match item {
                Self::Sequence(inner) => flat.extend(inner),
                item => flat.push(item),
            }
        }
        <[Self; 1]>::try_from(flat).map_or_else(Self::Sequence, |[only]| only)
    }

    pub fn rule(&self) -> Option<RuleId> {
        if let Self::Rule(rule) | Self::NonEmpty(rule) = *self { Some(rule) } else { None }
    }

    pub fn terminal(&self) -> Option<TerminalId> {
        if let Self::Terminal(terminal) | Self::Until(terminal) = *self {
            Some(terminal)
        } else {
            None
        }
    }

    /// This expression, with what `map` makes of each rule, terminal and undefined part.
    pub fn map_leaves(&self, map: &mut dyn FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Sequence(items) => Self::sequence(items.iter().map(|item| item.map_leaves(map))),
            Self::Choice(items) => {
                Self::Choice(items.iter().map(|item| item.map_leaves(map)).collect::<Vec<_>>())
            }
            Self::Repeat(inner, bounds) => Self::Repeat(Box::new(inner.map_leaves(map)), *bounds),
            leaf => map(leaf),
        }
    }

    /// Calls `visit` on the elements of each sequence in it.
    pub fn sequences(&self, visit: &mut dyn FnMut(&[Self])) {
        match self {
            Self::Sequence(items) | Self::Choice(items) => {
                for item in items {
                    item.sequences(visit);
                }
            }
            Self::Repeat(inner, _) => inner.sequences(visit),
            _ => {}
        }
        if let Self::Sequence(items) = self {
            visit(items);
        }
    }

    /// The elements of a sequence, or the expression alone.
    pub fn elements(&self) -> &[Self] {
        match self {
            Self::Sequence(items) => items,
            other => std::slice::from_ref(other),
        }
    }

    /// Calls `visit` on each rule, terminal and undefined part, from left to right.
    pub fn leaves(&self, visit: &mut dyn FnMut(&Self)) {
        match self {
            Self::Sequence(items) | Self::Choice(items) => {
                for item in items {
                    item.leaves(visit);
                }
            }
            Self::Repeat(inner, _) => inner.leaves(visit),
            leaf => visit(leaf),
        }
    }

    /// Whether it derives the empty string, given which rules do.
    pub fn can_be_empty(&self, is_nullable: &dyn Fn(RuleId) -> bool) -> bool {
        match self {
            Self::Rule(rule) => is_nullable(*rule),
            Self::Sequence(items) => items.iter().all(|item| item.can_be_empty(is_nullable)),
            Self::Choice(items) => items.iter().any(|item| item.can_be_empty(is_nullable)),
            Self::Repeat(inner, bounds) => bounds.min == 0 || inner.can_be_empty(is_nullable),
            Self::NonEmpty(_) | Self::Terminal(_) | Self::Until(_) | Self::Undefined(_) => false,
        }
    }

    pub fn has_undefined(&self) -> bool {
        let mut found = false;
        self.leaves(&mut |leaf| found |= matches!(leaf, Self::Undefined(_)));
        found
    }

    pub(super) fn pruned(&self, is_productive: &[bool]) -> Option<Self> {
        let prune = |item: &Self| item.pruned(is_productive);
        match self {
            Self::Rule(rule) | Self::NonEmpty(rule) => {
                is_productive[rule.index()].then(|| self.clone())
            }
            Self::Terminal(_) | Self::Until(_) => Some(self.clone()),
            Self::Sequence(items) => {
                items.iter().map(prune).collect::<Option<_>>().map(Self::Sequence)
            }
            Self::Choice(items) => {
                let kept = items.iter().filter_map(prune).collect::<Vec<_>>();
                (!kept.is_empty()).then_some(Self::Choice(kept))
            }
            Self::Repeat(inner, bounds) => match prune(inner) {
                Some(inner) => Some(Self::Repeat(Box::new(inner), *bounds)),
                None => (bounds.min == 0).then_some(Self::EMPTY),
            },
            Self::Undefined(_) => None,
        }
    }
}
