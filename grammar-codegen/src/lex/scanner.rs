//! The one automaton for several lexemes.

use crate::automata::simplify::{FLAT_STATES, Policy, simplify};
use crate::automata::{Automata, Automaton, Ends, State};
use crate::finding::Findings;
use crate::model::expand::{Emptiness, Purpose, expand};
use crate::model::{Alternative, Expr, Grammar, Lexicon, Rule};
use crate::plain::{first_follow::Lookahead, lower::lower};
use grammar_tables::hash::Interner;
use grammar_tables::{AltId, Class, Role, RuleId, StateId};
use std::collections::VecDeque;

/// Why there is no automaton.
pub(super) enum Fault {
    Embeds(RuleId),
    /// It has a tail where the lexeme could go on.
    Buried(RuleId),
    TooLarge,
}

impl Fault {
    pub(super) fn report(self, grammar: &Grammar, findings: &mut Findings) {
        match self {
            Self::Embeds(rule) => findings.error(grammar.rule(rule).place, format!(
                "`{}` embeds itself, which a token cannot; for a comment, write `#[nested] Comment -> \"/*\" ~\"*/\";`. \
                 Otherwise make it an ordinary rule, with `#[token(contextual)]` for the text between its brackets",
                grammar.rule(rule).name,
            )),
            Self::Buried(rule) => findings.error(grammar.rule(rule).place, format!(
                "`{}` uses a rule with `#[nested]`, `!>>` or `=` before its own end, and those have to end a token; make the rest a token of its own",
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

pub(super) struct Scanner {
    /// The automaton of all the lexemes. No state of it accepts: each lexeme ends in a class of its
    /// own.
    pub automaton: Automaton,
    /// For each state: the lexemes that the text up to there is, in order.
    pub matches: Vec<Vec<usize>>,
}

impl Scanner {
    /// The automaton of `exprs`, each with its number. None of them matches the empty string in it.
    pub(super) fn new(
        grammar: &Grammar,
        lexicon: &Lexicon,
        exprs: &[(usize, Expr)],
    ) -> Result<Self, Fault> {
        let Self { mut automaton, mut matches } = Self::with_empty(grammar, lexicon, exprs)?;
        // If the start is entered again, that needs a state of its own.
        let again = StateId::new(automaton.0.len());
        for shift in automaton
            .0
            .iter_mut()
            .flat_map(|state| &mut state.shifts)
            .filter(|shift| shift.to.0 == 0)
        {
            shift.to = again;
        }
        automaton.0.push(automaton.0[0].clone());
        let at_start = std::mem::take(&mut matches[0]);
        let is_entered =
            automaton.0.iter().flat_map(|state| &state.shifts).any(|shift| shift.to == again);
        matches.push(if is_entered { at_start } else { Vec::new() });
        Ok(Self { automaton, matches })
    }

    pub(super) fn with_empty(
        grammar: &Grammar,
        lexicon: &Lexicon,
        exprs: &[(usize, Expr)],
    ) -> Result<Self, Fault> {
        let mut rules = grammar.rules.clone();
        let root = Rule::helper("Token", Role::Node, Expr::EMPTY);
        let alternative = |(_, expr): &(usize, Expr)| Alternative::new(expr.clone(), root.place, 0);
        rules
            .push(Rule { alternatives: exprs.iter().map(alternative).collect::<Vec<_>>(), ..root });
        let all = Grammar {
            start: RuleId::new(grammar.rules.len()),
            rules,
            other_starts: Vec::new(),
            variants: grammar.variants.clone(),
            skip: None,
        };
        let plain = lower(&all, lexicon, &[]);
        let lookahead = Lookahead::new(&plain, &lexicon.class_sets(), None);
        if let Some(rule) = plain.self_embedding(&lookahead, all.roots(), grammar.rules.len()) {
            return Err(Fault::Embeds(rule));
        }

        if exprs.is_empty() || lookahead.emptiness()[all.start.index()] == Emptiness::Always {
            let matches = vec![exprs.iter().map(|&(number, _)| number).collect::<Vec<_>>()];
            return Ok(Self { automaton: Automaton(vec![State::default()]), matches });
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
            matches.push(marks.map(|mark| exprs[mark - first_mark].0).collect::<Vec<_>>());
            state.shifts.retain(|shift| shift.first.index() < first_mark);
            state.accepts.clear();
        }
        Ok(Self { automaton, matches })
    }

    /// For each state: the one before it on a shortest way there, and the class between them.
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
        let mut text = std::iter::successors(ways[state], |&(from, _)| ways[from])
            .map(|(_, class)| class)
            .collect::<Vec<_>>();
        text.reverse();
        text
    }

    /// The states that one text leads to, here from `from` and in `other` from its start.
    pub(super) fn beside(&self, from: StateId, other: &Self) -> Vec<(StateId, StateId)> {
        let (mut pairs, mut done) = (Interner::from_iter([(from, StateId(0))]), 0);
        while let Some(&(own, theirs)) = pairs.values.get(done) {
            done += 1;
            for shift in &other.automaton.0[theirs.index()].shifts {
                let shifts = self.automaton.0[own.index()].shifts.iter();
                let alike = shifts.filter(|it| it.first <= shift.last && shift.first <= it.last);
                for other in alike {
                    pairs.insert((other.to, shift.to));
                }
            }
        }
        pairs.values
    }
}
