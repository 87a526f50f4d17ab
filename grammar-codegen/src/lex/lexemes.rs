//! What a lexer matches.

use crate::base::graph::Graph;
use crate::finding::Findings;
use crate::model::{Expr, Grammar, Lexicon, Rule, TerminalId};
use crate::plain::lower::lower;
use grammar_tables::RuleId;
use grammar_tables::hash::Map;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Lexeme {
    Terminal(TerminalId),
    /// The alternative at this position.
    Alternative(RuleId, usize),
    Trivia(RuleId),
}

impl Lexeme {
    pub(super) fn rule(self) -> Option<RuleId> {
        match self {
            Self::Terminal(_) => None,
            Self::Alternative(rule, _) | Self::Trivia(rule) => Some(rule),
        }
    }

    /// What sets and messages call it.
    pub(super) fn text(self, grammar: &Grammar, lexicon: &Lexicon) -> String {
        match self {
            Self::Terminal(terminal) => lexicon.terminals[terminal.index()].text.clone(),
            Self::Alternative(rule, _) | Self::Trivia(rule) => grammar.rule(rule).ident.clone(),
        }
    }

    pub(super) fn expr(self, grammar: &Grammar) -> Expr {
        match self {
            Self::Terminal(terminal) => Expr::Terminal(terminal),
            Self::Alternative(rule, at) => grammar.rule(rule).alternatives[at].expr.clone(),
            Self::Trivia(rule) => Expr::Rule(rule),
        }
    }
}

pub(super) struct Lexemes {
    /// In the order in which they win at equal length: terminals, and then rules as written.
    pub all: Vec<Lexeme>,
    numbers: Map<Lexeme, usize>,
    /// For each rule: whether the start uses it outside of any token, and whether it is a token
    /// itself.
    pub is_ordinary: Vec<bool>,
    pub is_token: Vec<bool>,
}

impl Lexemes {
    /// The lexemes of `grammar`, given which rules `are_marked` as tokens.
    pub(super) fn new(grammar: &Grammar, is_marked: fn(&Rule) -> bool) -> Self {
        let uses = grammar.uses();
        let outside = |(rule, uses): (&Rule, &Vec<usize>)| {
            if is_marked(rule) { Vec::new() } else { uses.clone() }
        };
        let is_reached = Graph(grammar.rules.iter().zip(&uses.0).map(outside).collect::<Vec<_>>())
            .reachable(
                grammar.other_starts.iter().chain([&grammar.start]).map(|start| start.index()),
            );
        let marked = (0..grammar.rules.len()).filter(|&rule| is_marked(&grammar.rules[rule]));
        let inside = |rule: usize| uses.0[rule].iter().copied().filter(move |&used| used != rule);
        let is_fragment =
            uses.reachable(marked.chain(grammar.skip.map(RuleId::index)).flat_map(inside));

        let roles = grammar.rules.iter().enumerate().map(|(id, rule)| {
            let is_hidden = is_fragment[id] || grammar.skip == Some(RuleId::new(id));
            (is_reached[id] && !is_marked(rule), is_marked(rule) && (is_reached[id] || !is_hidden))
        });
        let (is_ordinary, is_token) = roles.unzip();
        Self::of(grammar, is_ordinary, is_token)
    }

    /// The lexemes of `grammar`, given which of its rules are ordinary ones.
    pub(super) fn of(grammar: &Grammar, is_ordinary: Vec<bool>, is_token: Vec<bool>) -> Self {
        let (mut all, mut rules) = (Vec::new(), Vec::new());
        for (id, rule) in grammar.rules.iter().enumerate() {
            let (own, is_trivia) = (RuleId::new(id), grammar.skip == Some(RuleId::new(id)));
            if is_trivia {
                rules.push(Lexeme::Trivia(own));
            }
            rules.extend(
                (0..rule.alternatives.len())
                    .filter(|_| is_token[id])
                    .map(|at| Lexeme::Alternative(own, at)),
            );
            for alternative in rule.alternatives.iter().filter(|_| is_ordinary[id]) {
                alternative
                    .expr
                    .leaves(&mut |leaf| all.extend(leaf.terminal().map(Lexeme::Terminal)));
            }
        }
        let all = grammar_tables::hash::distinct(all.into_iter().chain(rules));
        Self { numbers: all.iter().copied().zip(0..).collect(), all, is_ordinary, is_token }
    }

    pub(super) fn number(&self, lexeme: Lexeme) -> usize {
        self.numbers[&lexeme]
    }

    /// Those of `matches`, which are in order, that count.
    pub(super) fn winners(&self, matches: &[usize]) -> Vec<usize> {
        let terminals = matches.iter().take_while(|&&it| self.all[it].rule().is_none()).count();
        matches.iter().copied().take(terminals.max(1)).collect()
    }

    /// Reports what a grammar with tokens cannot have.
    pub(super) fn check(&self, grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) {
        let is_nullable = lower(grammar, lexicon, &[]).nullable();
        for (id, rule) in grammar.rules.iter().enumerate() {
            let name = &rule.name;
            if self.is_ordinary[id] && !rule.lexical.tails.is_empty() {
                findings.error(rule.place, needs_token(rule));
                continue;
            } else if self.is_token[id] && is_nullable[id] {
                findings.error(rule.place, format!(
                    "the token `{name}` can be empty, so it would match everywhere; make it take a symbol, and write `{name}?` where it may be missing. \
                     `EOF` is the end of the input, and `#[indent(…)]` makes tokens for indentation"
                ));
            } else if self.is_ordinary[id] && rule.is_atomic {
                findings.error(rule.place, format!(
                    "`{name}` is atomic, but this grammar reads tokens, and text may be skipped between any two; mark it `#[token]` instead"
                ));
            } else if self.is_ordinary[id] && grammar.skip == Some(RuleId::new(id)) {
                findings.error(rule.place, format!(
                    "`{name}` is skipped, so it never reaches the rule that uses it; remove it there, as text may be skipped between any two tokens"
                ));
            }
            for alternative in rule.alternatives.iter().filter(|_| self.is_ordinary[id]) {
                let mut has_search = false;
                alternative.expr.leaves(&mut |leaf| has_search |= matches!(leaf, Expr::Until(_)));
                if has_search {
                    findings.error(alternative.place, format!(
                        "`~` in the ordinary rule `{name}` would be a token that swallows all before its string; move it, with what opens it, to a `#[token]` rule"
                    ));
                }
            }
        }
    }
}

/// What to say of a rule with a tail that is no token, nor part of one.
pub(super) fn needs_token(rule: &Rule) -> String {
    format!(
        "`{}` has `#[nested]`, `!>>` or `=`, which only a lexer can heed; mark it `#[token]`, or use it only in tokens and in the skip rule of a grammar that has some",
        rule.name
    )
}
