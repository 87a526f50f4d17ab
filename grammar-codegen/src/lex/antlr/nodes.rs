//! The lexer's rules as an ordered automaton, and their commands as effects.

use super::{commands, kind};
use crate::base::bitset::{ClassSet, SetPool};
use crate::lex::classes::Classes;
use crate::lex::lexemes::Lexeme;
use crate::model::{Expr, Grammar, Lexicon, SymbolId};
use crate::syntax::{AntlrKind, Bounds, Command, Made};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Array, Class, Effect, Lexer, Mode, ModeChange, Modes, Node, RuleId};

/// The automaton of the lexer's rules. Its modes have no rows yet.
pub(super) fn automaton(grammar: &Grammar, lexicon: &Lexicon, classes: &Classes<'_>) -> Modes {
    let mut builder = Builder {
        grammar,
        lexicon,
        classes,
        letters: lexicon.class_sets(),
        recursions: grammar.uses().component_numbers(),
        by_name: grammar.rules.iter().map(|it| &it.name[..]).zip((0..).map(RuleId)).collect(),
        // Each rule starts at the node with its number.
        nodes: vec![Node::Fail; grammar.rules.len()],
        sets: SetPool::default(),
        outcomes: Interner::default(),
    };
    // For each mode: the first node of each of its rules. Terminals of parser rules outrank them.
    let mut entries = vec![Vec::new()];
    for (number, lexeme) in classes.lexemes.all.iter().enumerate() {
        if let &Lexeme::Terminal(terminal) = lexeme {
            let end = builder.add(Node::End(classes.of(number)));
            entries[0].push(builder.expr(&Expr::Terminal(terminal), RuleId(0), end));
        }
    }
    for (rule, id) in grammar.rules.iter().zip((0..).map(RuleId)) {
        let mode = match kind(rule) {
            AntlrKind::Token { mode } => Some(mode),
            _ if grammar.skip == Some(id) => Some(0),
            AntlrKind::Parser if rule.token.is_some() => Some(0),
            AntlrKind::Parser => continue,
            AntlrKind::Fragment => None,
        };
        builder.rule(id);
        if let Some(mode) = mode {
            entries.resize(entries.len().max(mode + 1), Vec::new());
            entries[mode].push(id.0);
        }
    }
    builder.finish(entries)
}

/// What the commands of a match come to.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Outcome {
    class: Option<Class>,
    is_hidden: Option<bool>,
    changes: Vec<ModeChange>,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    classes: &'a Classes<'a>,
    /// One for each symbol.
    letters: Vec<ClassSet>,
    /// One for each rule.
    recursions: Vec<usize>,
    by_name: Map<&'a str, RuleId>,
    nodes: Vec<Node>,
    sets: SetPool,
    outcomes: Interner<Outcome>,
}

impl Builder<'_> {
    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn finish(mut self, mut entries: Vec<Vec<u32>>) -> Modes {
        let changes = self.outcomes.values.iter().flat_map(|it| &it.changes);
        let entered = changes.map(|change| match *change {
            ModeChange::Set(mode) | ModeChange::Push(mode) => mode as usize + 1,
            ModeChange::Pop => 0,
        });
        entries.resize(entered.fold(entries.len(), usize::max), Vec::new());
        let mode = |entries: Vec<u32>| {
            let last = self.add(Node::Fail);
            let node = entries
                .into_iter()
                .rfold(last, |others, first| self.add(Node::Rule { first, others }));
            Mode { row: 0, node, empty: None }
        };
        let modes = entries.into_iter().map(mode).collect();
        let outcomes = &self.outcomes.values;
        Modes {
            modes,
            effects: outcomes
                .iter()
                .map(|it| Effect { class: it.class, is_hidden: it.is_hidden })
                .collect(),
            changes: outcomes.iter().map(|it| it.changes.iter().copied()).collect(),
            nodes: self.nodes.into_iter().collect(),
            sets: self.sets.finish(),
            at_end: Array::new(&[]),
        }
    }

    /// The class of the alternative at position `at` of a token rule.
    fn class(&self, id: RuleId, at: usize) -> Class {
        let (rule, lexemes) = (self.grammar.rule(id), self.classes.lexemes);
        let at = if rule.typed.is_some() { at } else { 0 };
        match lexemes.is_token[id.index()] && !rule.alternatives.is_empty() {
            true => self.classes.of(lexemes.number(Lexeme::Alternative(id, at))),
            false if self.grammar.skip == Some(id) => Lexer::TRIVIA,
            false => Class::OTHER,
        }
    }

    /// What a match of `class` with these `commands` goes by.
    fn matched(&mut self, class: Class, commands: &[Command]) -> Class {
        let mut outcome = Outcome { class: Some(class), is_hidden: None, changes: Vec::new() };
        for command in commands {
            match command {
                Command::Skip => outcome.class = Some(Lexer::TRIVIA),
                Command::More => outcome.class = None,
                Command::Channel { is_hidden } => outcome.is_hidden = Some(*is_hidden),
                Command::Type(name) => {
                    outcome.class = Some(self.class(self.by_name[&&name[..]], 0))
                }
                Command::Mode(change) => outcome.changes.push(*change),
            }
        }
        if outcome.class.is_some() && outcome.is_hidden == Some(true) {
            (outcome.class, outcome.is_hidden) = (Some(Lexer::TRIVIA), None);
        }
        match outcome {
            Outcome { class: Some(class), is_hidden: None, ref changes } if changes.is_empty() => {
                class
            }
            _ => {
                let classes = Class::NAMED.index() + self.classes.members.len();
                Class::new(classes + self.outcomes.intern(outcome))
            }
        }
    }

    fn rule(&mut self, id: RuleId) {
        let rule = self.grammar.rule(id);
        if rule.lexical.made.is_some() {
            return;
        }
        let ways = rule.alternatives.iter().enumerate().map(|(at, alternative)| {
            let class = self.matched(self.class(id, at), commands(rule, alternative.index));
            let end = self.add(Node::End(class));
            self.expr(&alternative.expr, id, end)
        });
        let ways = Vec::from_iter(ways);
        let first = self.any_of(ways);
        self.nodes[id.index()] = self.nodes[first as usize];
    }

    fn any_of(&mut self, mut ways: Vec<u32>) -> u32 {
        let last = ways.pop().unwrap_or_else(|| self.add(Node::Fail));
        ways.into_iter()
            .rfold(last, |second, first| self.add(Node::Fork { first, second, is_lazy: false }))
    }

    /// The letters of `expr`, if it is one of some. It looks into rules down to this `depth`.
    fn as_set(&self, expr: &Expr, depth: usize) -> Option<ClassSet> {
        let union = |all: &mut dyn Iterator<Item = &Expr>, depth| {
            Iterator::try_fold(&mut &mut *all, ClassSet::default(), |set, it| {
                Some(set.union(&self.as_set(it, depth)?))
            })
        };
        match *expr {
            Expr::Terminal(terminal) => {
                match self.lexicon.terminals[terminal.index()].symbols[..] {
                    [only] => Some(self.letters[only.index()].clone()),
                    _ => None,
                }
            }
            Expr::Choice(ref items) => union(&mut items.iter(), depth),
            Expr::Rule(rule) if self.grammar.rule(rule).lexical.made.is_none() => {
                let alternatives = &self.grammar.rule(rule).alternatives;
                union(&mut alternatives.iter().map(|it| &it.expr), depth.checked_sub(1)?)
            }
            _ => None,
        }
    }

    fn letter(&mut self, classes: &ClassSet, next: u32) -> u32 {
        let set = self.sets.add(classes);
        self.add(Node::Letter { set, next })
    }

    /// The first node of `expr`, which is in the rule `owner` and goes on at `next`.
    fn expr(&mut self, expr: &Expr, owner: RuleId, next: u32) -> u32 {
        const INLINED: usize = 2;
        if let Some(set) = self.as_set(expr, INLINED) {
            return self.letter(&set, next);
        }
        match *expr {
            Expr::Rule(rule) if self.grammar.rule(rule).lexical.made == Some(Made::EndOfInput) => {
                self.add(Node::EndOfInput { next })
            }
            Expr::Rule(rule) => {
                let is_recursive = self.recursions[rule.index()] == self.recursions[owner.index()];
                self.add(Node::Call { entry: rule.0, next, is_recursive })
            }
            Expr::Terminal(terminal) => {
                let symbols = self.lexicon.terminals[terminal.index()].symbols.iter();
                symbols.rfold(next, |next, it: &SymbolId| {
                    self.letter(&self.letters[it.index()].clone(), next)
                })
            }
            Expr::Sequence(ref items) => {
                items.iter().rfold(next, |next, it| self.expr(it, owner, next))
            }
            Expr::Choice(ref items) => {
                let ways =
                    items.iter().map(|item| self.expr(item, owner, next)).collect::<Vec<_>>();
                self.any_of(ways)
            }
            Expr::Repeat(ref inner, bounds) => self.repeat(inner, bounds, owner, next),
            Expr::NonEmpty(_) | Expr::Until(_) | Expr::Undefined(_) => self.add(Node::Fail),
        }
    }

    fn repeat(&mut self, inner: &Expr, bounds: Bounds, owner: RuleId, exit: u32) -> u32 {
        let Bounds { min, max, is_lazy } = bounds;
        let fork = |round| {
            let (first, second) = if is_lazy { (exit, round) } else { (round, exit) };
            Node::Fork { first, second, is_lazy }
        };
        let (mut needed, mut first) = (min, exit);
        if let Some(max) = max {
            for _ in min..max {
                let round = self.expr(inner, owner, first);
                first = self.add(fork(round));
            }
        } else {
            let top = self.add(Node::Fail);
            let round = self.expr(inner, owner, top);
            self.nodes[top as usize] = fork(round);
            (needed, first) = (min.saturating_sub(1), if min == 0 { top } else { round });
        }
        (0..needed).fold(first, |next, _| self.expr(inner, owner, next))
    }
}
