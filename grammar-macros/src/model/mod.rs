//! The second stage: the grammar as plain data, with names resolved and symbols put in classes.

mod alphabet;
pub mod expand;
pub mod names;
pub mod operators;
mod print;
pub mod resolve;
mod values;

use crate::base::bitset::ClassSet;
use crate::base::ranges::RangeSet;
use crate::finding::Place;
use crate::syntax::{Bounds, FragmentId};
use grammar_runtime::__private::{Alphabet, Role, RuleId};
pub use print::Printer;
pub use values::Pattern;

grammar_runtime::__index! {
    /// A string of one or more symbols.
    pub struct TerminalId;
    /// A set of symbols, of which a terminal takes one.
    pub struct SymbolId;
}

#[derive(Clone)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    pub start: RuleId,
    pub skip: Option<RuleId>,
}

#[derive(Clone)]
pub struct Rule {
    /// As written.
    pub name: String,
    /// As a Rust identifier that no other rule of the user's has.
    pub ident: String,
    pub place: Place,
    pub docs: Vec<FragmentId>,
    pub is_atomic: bool,
    pub alternatives: Vec<Alternative>,
    /// The rules that it names or seems to mean, even where they derive nothing for it.
    pub mentions: Vec<RuleId>,
    pub role: Role,
    /// The user's rule that this is, or is a copy of.
    pub original: Option<RuleId>,
}

#[derive(Clone)]
pub struct Alternative {
    pub expr: Expr,
    pub place: Place,
    /// Its position in the rule as written.
    pub index: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Rule(RuleId),
    /// The rule, where trees should not show it deriving the empty string.
    NonEmpty(RuleId),
    Terminal(TerminalId),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Bounds),
    /// It derives nothing, and has been reported or allowed. If it is a name, that name.
    Undefined(Option<String>),
}

/// The terminals of a grammar.
pub struct Lexicon {
    pub alphabet: Alphabet,
    pub terminals: Vec<Terminal>,
    pub symbols: Vec<Symbol>,
    /// For tokens: what each class from `Class::NAMED` on matches.
    pub patterns: Vec<Pattern>,
}

pub struct Terminal {
    pub symbols: Vec<SymbolId>,
    /// In the macro's notation.
    pub text: String,
}

pub struct Symbol {
    pub classes: RangeSet,
    /// In the macro's notation.
    pub text: String,
}

impl Rule {
    /// A rule that the user did not write.
    pub fn helper(name: &str, role: Role, expr: Expr) -> Self {
        Self {
            name: name.into(),
            ident: name.into(),
            place: Place::Whole,
            docs: Vec::new(),
            is_atomic: false,
            alternatives: vec![Alternative { expr, place: Place::Whole, index: 0 }],
            mentions: Vec::new(),
            role,
            original: None,
        }
    }

    /// A copy that shows as the same rule.
    fn with_alternatives(&self, alternatives: Vec<Alternative>) -> Self {
        let (name, ident) = (self.name.clone(), self.ident.clone());
        Self { name, ident, docs: Vec::new(), alternatives, mentions: Vec::new(), ..*self }
    }
}

impl Grammar {
    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    /// The numbers of the rules that are used without being named: the skipped one and the start.
    pub fn roots(&self) -> impl Iterator<Item = usize> {
        self.skip.into_iter().chain([self.start]).map(RuleId::index)
    }

    /// The rules in the order in which they are listed.
    pub fn start_first(&self) -> impl Iterator<Item = RuleId> {
        [self.start]
            .into_iter()
            .chain((0..self.rules.len()).map(RuleId::new).filter(|&rule| rule != self.start))
    }

    /// Whether any alternative is not the same in `other`.
    pub fn differs_from(&self, other: &Self) -> bool {
        let exprs =
            |rules| <[Rule]>::iter(rules).flat_map(|rule| &rule.alternatives).map(|it| &it.expr);
        exprs(&self.rules).ne(exprs(&other.rules))
    }

    /// The same rules without the parts that derive nothing, given which rules do derive something.
    pub fn pruned(&self, is_productive: &[bool]) -> Self {
        let mut grammar = self.clone();
        for rule in &mut grammar.rules {
            rule.alternatives.retain_mut(|it| {
                it.expr.pruned(is_productive).map(|expr| it.expr = expr).is_some()
            });
        }
        grammar.skip = self.skip.filter(|skip| is_productive[skip.index()]);
        grammar
    }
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
                items.iter().for_each(|item| item.leaves(visit))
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
            Self::NonEmpty(_) | Self::Terminal(_) | Self::Undefined(_) => false,
        }
    }

    pub fn has_undefined(&self) -> bool {
        let mut found = false;
        self.leaves(&mut |leaf| found |= matches!(leaf, Self::Undefined(_)));
        found
    }

    fn pruned(&self, is_productive: &[bool]) -> Option<Self> {
        let prune = |item: &Self| item.pruned(is_productive);
        match self {
            Self::Rule(rule) | Self::NonEmpty(rule) => {
                is_productive[rule.index()].then(|| self.clone())
            }
            Self::Terminal(_) => Some(self.clone()),
            Self::Sequence(items) => {
                items.iter().map(prune).collect::<Option<_>>().map(Self::Sequence)
            }
            Self::Choice(items) => {
                let kept: Vec<Self> = items.iter().filter_map(prune).collect();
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

impl Lexicon {
    /// By symbol: its classes.
    pub fn class_sets(&self) -> Vec<ClassSet> {
        self.symbols.iter().map(|symbol| ClassSet::from(&symbol.classes)).collect()
    }
}
