//! Rules over numbered terminals.

use super::elements::Element;
use super::expr::Expr;
use super::lexical::{Lexical, Tail};
use super::typed;
use crate::base::{bitset::ClassSet, graph::Graph};
use crate::finding::Place;
use crate::syntax::{AntlrAlternative, AntlrKind, Associativity, FragmentId};
use grammar_tables::{Role, RuleId};
use std::rc::Rc;

#[derive(Clone)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    pub start: RuleId,
    /// The start rules of the other modules, if the grammar has several.
    pub other_starts: Vec<RuleId>,
    pub skip: Option<RuleId>,
    /// The variants of the enum `Rule`.
    pub variants: Rc<[Variant]>,
}

/// A rule as the user's code knows it, with all its uses if it has parameters.
pub struct Variant {
    pub name: String,
    pub ident: String,
    pub docs: Vec<FragmentId>,
    /// Whether `#[nodes]` asks for its type.
    pub has_node_type: bool,
}

impl Variant {
    pub fn new(name: &str, ident: String) -> Self {
        Self { name: name.into(), ident, docs: Vec::new(), has_node_type: false }
    }
}

#[derive(Clone)]
pub struct Rule {
    /// The name, as written.
    pub name: String,
    /// The name as a Rust identifier that no other rule of the user's has, but for any arguments.
    pub ident: String,
    pub place: Place,
    /// Its position in [`Grammar::variants`], if it has one.
    pub variant: Option<usize>,
    /// Whether it only stands for its one rule inside `Slice`, where that runs no actions.
    pub is_mute: bool,
    pub is_atomic: bool,
    /// Where it is marked `#[token]`, if it is.
    pub token: Option<Place>,
    pub lexical: Lexical,
    pub label: Option<String>,
    pub typed: Option<Rc<typed::Typed>>,
    /// Once it is expanded: whether it has a type, as have all the rules above it.
    pub acts: bool,
    pub alternatives: Vec<Alternative>,
    /// What `#[name]` says, each with the position as written of its alternative.
    pub alternative_names: Vec<(u32, String)>,
    /// If its nodes have accessors: each alternative, by its position as written.
    pub elements: Option<Rc<[Element]>>,
    /// The rules that it names or seems to mean, even where they derive nothing for it.
    pub mentions: Vec<RuleId>,
    pub role: Role,
    /// The user's rule that this is, or is a copy of.
    pub original: Option<RuleId>,
    /// If the rule is a follow restriction, which derives only the empty string: the terminals that
    /// it forbids next.
    pub restriction: Option<ClassSet>,
}

#[derive(Clone)]
pub struct Alternative {
    pub expr: Expr,
    pub place: Place,
    /// Its position in the rule as written.
    pub index: u32,
    /// The precedence level that it is in.
    pub level: Option<PrecedenceLevel>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct PrecedenceLevel {
    /// A level with a higher number binds tighter.
    pub number: usize,
    pub associativity: Associativity,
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

impl Rule {
    pub fn has_levels(&self) -> bool {
        self.alternatives.iter().any(|alternative| alternative.level.is_some())
    }

    /// What an ANTLR file says of the alternative with this position as written.
    pub fn antlr(&self, index: u32) -> Option<&AntlrAlternative> {
        self.lexical.antlr.as_ref()?.alternatives.get(index as usize)
    }

    /// The name of the alternative with this position as written.
    pub fn alternative_name(&self, index: u32) -> Option<&str> {
        match self.alternative_names.binary_search_by_key(&index, |(own, _)| *own) {
            Ok(at) => Some(&self.alternative_names[at].1),
            Err(_) => self.antlr(index)?.name.as_deref(),
        }
    }

    /// Whether it is a token or one of ANTLR's fragments, and so has no nodes below it.
    pub fn is_lexical(&self) -> bool {
        self.token.is_some()
            || self.lexical.antlr.as_ref().is_some_and(|it| it.kind != AntlrKind::Parser)
    }

    pub fn tail(&self, alternative: &Alternative) -> Option<&Tail> {
        let own = self.lexical.tails.iter().find(|(index, _)| *index == alternative.index);
        own.map(|(_, tail)| tail)
    }

    /// Whether it has a definition to show.
    pub fn is_written(&self) -> bool {
        self.lexical.made.is_none() && !self.is_mute
    }

    /// A rule that the user did not write.
    pub fn helper(name: &str, role: Role, expr: Expr) -> Self {
        Self {
            name: name.into(),
            ident: name.into(),
            place: Place::Whole,
            variant: None,
            is_mute: false,
            is_atomic: false,
            token: None,
            lexical: Default::default(),
            label: None,
            typed: None,
            acts: false,
            alternatives: vec![Alternative::new(expr, Place::Whole, 0)],
            alternative_names: Vec::new(),
            elements: None,
            mentions: Vec::new(),
            role,
            original: None,
            restriction: None,
        }
    }

    /// A copy that shows as the same rule.
    pub(super) fn with_alternatives(&self, alternatives: Vec<Alternative>) -> Self {
        let (name, ident, label) = (self.name.clone(), self.ident.clone(), self.label.clone());
        let (typed, mentions) = (self.typed.clone(), Vec::new());
        let (lexical, restriction, alternative_names, elements) = Default::default();
        Self {
            name,
            ident,
            label,
            typed,
            alternatives,
            alternative_names,
            elements,
            mentions,
            lexical,
            restriction,
            ..*self
        }
    }
}

impl Grammar {
    pub fn is_antlr(&self) -> bool {
        self.rules.iter().any(|rule| rule.lexical.antlr.is_some())
    }

    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.index()]
    }

    pub(super) fn add(&mut self, rule: Rule) -> RuleId {
        self.rules.push(rule);
        RuleId::new(self.rules.len() - 1)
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
