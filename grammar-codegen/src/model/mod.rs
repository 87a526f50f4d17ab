//! The second stage: the grammar as plain data, with names resolved and symbols put in classes.

mod alphabet;
mod classes;
pub mod expand;
pub mod names;
pub mod operators;
mod print;
pub mod resolve;
pub mod typed;
mod until;
mod values;

use crate::base::bitset::ClassSet;
use crate::base::graph::Graph;
use crate::base::ranges::RangeSet;
use crate::finding::Place;
use crate::syntax::{Bounds, FragmentId, Grouping};
use grammar_tables::hash::Map;
use grammar_tables::{Alphabet, Class, Kind, Role, RuleId};
pub use print::Printer;
use std::rc::Rc;
pub use values::Pattern;

grammar_tables::index! {
    /// A string of one or more symbols.
    pub struct TerminalId;
    /// A set of symbols, of which a terminal takes one.
    pub struct SymbolId;
}

#[derive(Clone)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    pub start: RuleId,
    /// Those of the other modules, if it has several.
    pub other_starts: Vec<RuleId>,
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
    /// Where it is marked as one.
    pub token: Option<Place>,
    pub label: Option<String>,
    pub typed: Option<Rc<typed::Typed>>,
    /// Once it is expanded: whether it has a type, as have all the rules above it.
    pub acts: bool,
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
    /// The level of operators that it is in.
    pub level: Option<Level>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Level {
    /// A higher one binds tighter.
    pub number: usize,
    pub grouping: Grouping,
    pub place: Place,
}

impl Alternative {
    pub fn new(expr: Expr, place: Place, index: u32) -> Self {
        Self { expr, place, index, level: None }
    }

    /// The same alternative, written another way.
    pub fn with(&self, expr: Expr) -> Self {
        Self { expr, ..*self }
    }
}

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
    /// For `#[token]`: the terminal here that stands for each one as written.
    pub lexemes: Map<TerminalId, TerminalId>,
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
            token: None,
            label: None,
            typed: None,
            acts: false,
            alternatives: vec![Alternative::new(expr, Place::Whole, 0)],
            mentions: Vec::new(),
            role,
            original: None,
        }
    }

    /// A copy that shows as the same rule.
    fn with_alternatives(&self, alternatives: Vec<Alternative>) -> Self {
        let (name, ident, label) = (self.name.clone(), self.ident.clone(), self.label.clone());
        let (typed, docs, mentions) = (self.typed.clone(), Vec::new(), Vec::new());
        Self { name, ident, label, typed, docs, alternatives, mentions, ..*self }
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

    /// The graph with an edge from each rule to those that it uses.
    pub fn uses(&self) -> Graph {
        let mut graph = Graph::new(self.rules.len());
        for (rule, uses) in self.rules.iter().zip(&mut graph.0) {
            for alternative in &rule.alternatives {
                alternative.expr.leaves(&mut |leaf| uses.extend(leaf.rule().map(RuleId::index)));
            }
        }
        graph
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

    /// The same, with what `map` makes of each rule, terminal and undefined part.
    pub fn map_leaves(&self, map: &mut dyn FnMut(&Self) -> Self) -> Self {
        match self {
            Self::Sequence(items) => Self::sequence(items.iter().map(|item| item.map_leaves(map))),
            Self::Choice(items) => {
                Self::Choice(items.iter().map(|item| item.map_leaves(map)).collect())
            }
            Self::Repeat(inner, bounds) => Self::Repeat(Box::new(inner.map_leaves(map)), *bounds),
            leaf => map(leaf),
        }
    }

    /// Calls `visit` on the elements of each sequence in it.
    pub fn sequences(&self, visit: &mut dyn FnMut(&[Self])) {
        match self {
            Self::Sequence(items) | Self::Choice(items) => {
                items.iter().for_each(|item| item.sequences(visit))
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
            Self::NonEmpty(_) | Self::Terminal(_) | Self::Until(_) | Self::Undefined(_) => false,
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
            Self::Terminal(_) | Self::Until(_) => Some(self.clone()),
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
    /// The lexicon in which each of `symbols` is the terminal with its number.
    pub fn of_symbols(symbols: Vec<Symbol>, alphabet: Alphabet) -> Self {
        let terminal = |(symbol, id): (&Symbol, u32)| Terminal {
            symbols: vec![SymbolId(id)],
            text: symbol.text.clone(),
        };
        Self {
            alphabet,
            terminals: symbols.iter().zip(0..).map(terminal).collect(),
            symbols,
            patterns: Vec::new(),
            lexemes: Map::default(),
        }
    }

    /// Some input that is made of `classes`.
    pub fn example(&self, classes: &[Class]) -> String {
        let alphabet = &self.alphabet;
        let value = |&class: &Class| {
            let printable = (b'a'..=b'z')
                .chain(b' '..=b'~')
                .find(|&byte| alphabet.class_of_byte(byte) == class);
            printable.map(u32::from).or_else(|| {
                alphabet.intervals.iter().find(|it| it.class == class).map(|it| it.first)
            })
        };
        let names = || {
            classes
                .iter()
                .map(|&class| if class == Class::OTHER { "_" } else { alphabet.name(class) })
                .collect::<Vec<_>>()
                .join(" ")
        };
        match alphabet.kind {
            Kind::Text => format!(
                "{:?}",
                classes.iter().filter_map(value).filter_map(char::from_u32).collect::<String>()
            ),
            Kind::Bytes => format!(
                "\"{}\"",
                classes
                    .iter()
                    .filter_map(value)
                    .map(|byte| byte as u8)
                    .collect::<Vec<_>>()
                    .escape_ascii()
            ),
            Kind::Words => format!("{:?}", names()),
            Kind::Tokens | Kind::Lexed => format!("`{}`", names()),
        }
    }

    /// By symbol: its classes.
    pub fn class_sets(&self) -> Vec<ClassSet> {
        self.symbols.iter().map(|symbol| ClassSet::from(&symbol.classes)).collect()
    }
}
