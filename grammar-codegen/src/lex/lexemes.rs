//! What a lexer matches, and the one automaton for all of it.

use crate::automata::simplify::{FLAT_STATES, Policy, simplify};
use crate::automata::{Automata, Automaton, Ends};
use crate::base::graph::Graph;
use crate::finding::Findings;
use crate::model::expand::{Purpose, expand};
use crate::model::{Alternative, Expr, Grammar, Lexicon, Rule, TerminalId};
use crate::plain::{lookahead::Lookahead, lower::lower};
use grammar_tables::hash::Map;
use grammar_tables::{AltId, Class, Role, RuleId, StateId};
use std::collections::VecDeque;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Lexeme {
    Terminal(TerminalId),
    /// The alternative at this position.
    Alternative(RuleId, usize),
    Gap(RuleId),
}

impl Lexeme {
    pub(super) fn rule(self) -> Option<RuleId> {
        match self {
            Self::Terminal(_) => None,
            Self::Alternative(rule, _) | Self::Gap(rule) => Some(rule),
        }
    }

    /// What sets and messages call it.
    pub(super) fn text(self, grammar: &Grammar, lexicon: &Lexicon) -> String {
        match self {
            Self::Terminal(terminal) => lexicon.terminals[terminal.index()].text.clone(),
            Self::Alternative(rule, _) | Self::Gap(rule) => grammar.rule(rule).ident.clone(),
        }
    }

    fn expr(self, grammar: &Grammar) -> Expr {
        match self {
            Self::Terminal(terminal) => Expr::Terminal(terminal),
            Self::Alternative(rule, at) => grammar.rule(rule).alternatives[at].expr.clone(),
            Self::Gap(rule) => Expr::Rule(rule),
        }
    }
}

pub(super) struct Lexemes {
    /// In the order in which they win at equal length: terminals, and then rules as written.
    pub all: Vec<Lexeme>,
    numbers: Map<Lexeme, usize>,
    /// By rule: whether the start uses it outside of any token, and whether it is a token itself.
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
        let is_reached = Graph(grammar.rules.iter().zip(&uses.0).map(outside).collect()).reachable(
            grammar.other_starts.iter().chain([&grammar.start]).map(|start| start.index()),
        );
        let marked = (0..grammar.rules.len()).filter(|&rule| is_marked(&grammar.rules[rule]));
        let inside = |rule: usize| uses.0[rule].iter().copied().filter(move |&used| used != rule);
        let is_fragment =
            uses.reachable(marked.chain(grammar.skip.map(RuleId::index)).flat_map(inside));

        let (mut all, mut rules, mut is_ordinary, mut is_token) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (id, rule) in grammar.rules.iter().enumerate() {
            let (own, is_gap) = (RuleId::new(id), grammar.skip == Some(RuleId::new(id)));
            is_ordinary.push(is_reached[id] && !is_marked(rule));
            is_token.push(is_marked(rule) && (is_reached[id] || !(is_fragment[id] || is_gap)));
            rules.extend(is_gap.then_some(Lexeme::Gap(own)));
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
            if self.is_token[id] && is_nullable[id] {
                findings.error(rule.place, format!(
                    "the token `{name}` can be empty, so it would match everywhere; make it take a symbol, and write `{name}?` where it may be missing"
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

/// Why there is no automaton.
pub(super) enum Fault {
    Embeds(RuleId),
    TooLarge,
}

impl Fault {
    pub(super) fn report(self, grammar: &Grammar, findings: &mut Findings) {
        match self {
            Self::Embeds(rule) => findings.error(grammar.rule(rule).place, format!(
                "`{}` embeds itself, and a lexer cannot count how deep; make it an ordinary rule whose brackets are tokens, \
                 or write it out to the depth that you need",
                grammar.rule(rule).name,
            )),
            Self::TooLarge => {
                let place = grammar.rules.iter().find_map(|rule| rule.token).unwrap_or(crate::finding::Place::Whole);
                findings.error(place, format!(
                    "the lexer is past the limit of {FLAT_STATES} states or a second's work; move long lists of words and large counts out of the tokens"
                ));
            }
        }
    }
}

/// The automaton of all lexemes.
pub(super) struct Scanner {
    /// No state of it accepts.
    pub automaton: Automaton,
    /// By state: the lexemes that the text up to there is, in order.
    pub matches: Vec<Vec<usize>>,
}

impl Scanner {
    pub(super) fn new(
        grammar: &Grammar,
        lexicon: &Lexicon,
        lexemes: &Lexemes,
    ) -> Result<Self, Fault> {
        let mut rules = grammar.rules.clone();
        let root = Rule::helper("Token", Role::Node, Expr::EMPTY);
        let alternative = |lexeme: &Lexeme| Alternative::new(lexeme.expr(grammar), root.place, 0);
        rules.push(Rule { alternatives: lexemes.all.iter().map(alternative).collect(), ..root });
        let all = Grammar {
            start: RuleId::new(grammar.rules.len()),
            rules,
            other_starts: Vec::new(),
            skip: None,
        };
        let plain = lower(&all, lexicon, &[]);
        let lookahead = Lookahead::new(&plain, &lexicon.class_sets(), None);
        if let Some(rule) = plain.self_embedding(&lookahead, all.roots(), grammar.rules.len()) {
            return Err(Fault::Embeds(rule));
        }

        // Each lexeme ends with a class of its own, past the real ones, which merging keeps apart.
        let expanded = expand(&all, lexicon, &lookahead.emptiness(), Purpose::Language);
        let mut automata = Automata::new(
            &expanded,
            lexicon,
            &lower(&expanded, lexicon, &[]).nullable(),
            Ends::Distinct,
        );
        let (first_alt, first_mark) =
            (expanded.rules[0].alternatives.len(), lexicon.alphabet.classes);
        if let Some(tokens) = automata.0.get_mut(1) {
            tokens.mark_ends(|alt: AltId| Class::new(first_mark + alt.index() - first_alt));
        }
        let flat = simplify(automata, Policy::Flatten);
        let mut automaton = flat
            .as_dfa()
            .filter(|it| it.0.len() * first_mark <= crate::limits::CELLS)
            .ok_or(Fault::TooLarge)?
            .clone();
        let mut matches = Vec::new();
        for state in &mut automaton.0 {
            let marks = state
                .shifts
                .iter()
                .flat_map(|it| it.first.index().max(first_mark)..=it.last.index());
            matches.push(marks.map(|mark| mark - first_mark).collect());
            state.shifts.retain(|shift| shift.first.index() < first_mark);
            state.accepts.clear();
        }
        // No token is empty. If the start is entered again, that needs a state of its own.
        let again = StateId::new(automaton.0.len());
        automaton
            .0
            .iter_mut()
            .flat_map(|state| &mut state.shifts)
            .filter(|shift| shift.to.0 == 0)
            .for_each(|shift| shift.to = again);
        automaton.0.push(automaton.0[0].clone());
        let at_start = std::mem::take(&mut matches[0]);
        let is_entered =
            automaton.0.iter().flat_map(|state| &state.shifts).any(|shift| shift.to == again);
        matches.push(if is_entered { at_start } else { Vec::new() });
        Ok(Self { automaton, matches })
    }

    /// By state: the one before it on a shortest way there, and the class between them.
    fn ways(&self) -> Vec<Option<(usize, Class)>> {
        let (mut ways, mut pending) = (vec![None; self.automaton.0.len()], VecDeque::from([0]));
        while let Some(from) = pending.pop_front() {
            for shift in &self.automaton.0[from].shifts {
                if ways[shift.to.index()].is_none() {
                    ways[shift.to.index()] = Some((from, shift.first));
                    pending.push_back(shift.to.index());
                }
            }
        }
        ways
    }

    pub(super) fn shortest_text(&self, state: usize) -> Vec<Class> {
        let ways = self.ways();
        let mut text: Vec<Class> = std::iter::successors(ways[state], |&(from, _)| ways[from])
            .map(|(_, class)| class)
            .collect();
        text.reverse();
        text
    }
}
