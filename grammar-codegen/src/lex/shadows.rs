//! The `shadowed` check: lexemes that lose where the user would not expect it.

use super::forms::Special;
use super::lexemes::{Lexeme, Lexemes};
use super::scanner::Scanner;
use crate::finding::{Check, Findings};
use crate::model::{Grammar, Lexicon, TerminalId};
use grammar_tables::{Class, RuleId, StateId};

pub(super) struct Shadows<'a> {
    pub grammar: &'a Grammar,
    pub lexicon: &'a Lexicon,
    pub lexemes: &'a Lexemes,
    pub main: &'a Scanner,
    pub specials: &'a [Special<'a>],
}

impl Shadows<'_> {
    pub(super) fn report(&self, findings: &mut Findings) {
        let mut is_named = self.losers(findings);
        self.taken_by_sets(&mut is_named, findings);
        self.swallowed(findings);
    }

    fn winner(&self, state: usize) -> Option<Lexeme> {
        self.main.matches[state].first().map(|&first| self.lexemes.all[first])
    }

    /// Warns of each token rule, and of the skip rule, if it never wins. Gives those, by rule.
    fn losers(&self, findings: &mut Findings) -> Vec<bool> {
        let Self { grammar, lexicon, lexemes, main, specials } = *self;
        let (mut has_won, mut is_named) =
            (vec![false; grammar.rules.len()], vec![false; grammar.rules.len()]);
        let rule_of = |&lexeme: &usize| lexemes.all[lexeme].rule();
        let firsts = main.matches.iter().filter_map(|matches| matches.first());
        let winners = firsts.chain(specials.iter().map(|special| &special.lexeme));
        for rule in winners.filter_map(rule_of) {
            has_won[rule.index()] = true;
        }
        for (state, matches) in main.matches.iter().enumerate() {
            for loser in matches.iter().filter_map(rule_of).filter(|it| !has_won[it.index()]) {
                if std::mem::replace(&mut is_named[loser.index()], true) {
                    continue;
                }
                let (rule, winner) = (grammar.rule(loser), lexemes.all[matches[0]]);
                findings.report(Check::Shadowed, rule.place, || {
                    let advice = match winner {
                        Lexeme::Terminal(_) => "a terminal beats a rule of equal length; use the rule in place of that terminal",
                        _ => "the rule that is written first wins at equal length; move this one up, or merge the two",
                    };
                    let (text, winner) = (lexicon.example(&main.shortest_text(state)), winner.text(grammar, lexicon));
                    format!("the token `{}` can never win: {text}, for one, is read as `{winner}`, as {advice}", rule.name)
                });
            }
        }
        is_named
    }

    /// Warns of a token that loses to a terminal which is no keyword: a set, or part of the token.
    fn taken_by_sets(&self, is_named: &mut [bool], findings: &mut Findings) {
        let Self { grammar, lexicon, lexemes, main, .. } = *self;
        let (values, uses) = (lexicon.single_values(), grammar.uses());
        let is_set = |terminal: TerminalId| matches!(lexicon.terminals[terminal.index()].symbols[..], [only] if values[only.index()].is_none());
        let tokens = (0..grammar.rules.len()).filter(|&rule| lexemes.is_token[rule]);
        let (is_fragment, mut is_shared) =
            (uses.reachable(tokens), vec![false; lexicon.terminals.len()]);
        for (id, rule) in grammar.rules.iter().enumerate() {
            let own =
                rule.alternatives.iter().filter(|_| is_fragment[id] && lexemes.is_ordinary[id]);
            for terminal in own.filter_map(|it| it.expr.terminal()) {
                is_shared[terminal.index()] = true;
            }
        }
        for (state, matches) in main.matches.iter().enumerate() {
            let token = |&lexeme: &usize| match lexemes.all[lexeme] {
                Lexeme::Alternative(rule, _) => Some(rule),
                _ => None,
            };
            if let Some(winner @ Lexeme::Terminal(terminal)) = self.winner(state)
                && (is_set(terminal) || is_shared[terminal.index()])
                && let Some(loser) = matches.iter().find_map(token)
                && !std::mem::replace(&mut is_named[loser.index()], true)
            {
                let rule = grammar.rule(loser);
                findings.report(Check::Shadowed, rule.place, || {
                    let (text, winner) = (lexicon.example(&main.shortest_text(state)), winner.text(grammar, lexicon));
                    format!(
                        "{text} is never the token `{0}`: it is read as `{winner}`, as a terminal beats a rule of equal length; \
                         use `{0}` in place of that terminal, or make the terminal a `#[token(contextual)]` rule",
                        rule.name
                    )
                });
            }
        }
    }

    /// Warns of a terminal or a contextual token that skipped text before it can run on into.
    fn swallowed(&self, findings: &mut Findings) -> Option<()> {
        let Self { grammar, lexicon, lexemes, main, specials } = *self;
        let skip = grammar.skip?;
        let gap = lexemes.number(Lexeme::Gap(skip));
        let is_skipped = |state: StateId| main.matches[state.index()].contains(&gap);
        let states = &main.automaton.0;
        // Longer skipped text is mostly a comment, which is meant to hide what is in it.
        let spaces = (0..lexicon.alphabet.classes).map(Class::new).filter_map(|letter| {
            let state = states[0].shift_on(letter)?;
            (self.winner(state.index()) == Some(Lexeme::Gap(skip))).then_some((letter, state))
        });
        let spaces = Vec::from_iter(spaces);
        let after = |from, text: &[Class]| {
            text.iter().try_fold(from, |at: StateId, &it| states[at.index()].shift_on(it))
        };

        for (state, _) in main.matches.iter().enumerate().filter(|(_, it)| it.contains(&gap)) {
            if let Some(terminal @ Lexeme::Terminal(_)) = self.winner(state)
                && let text = main.shortest_text(state)
                && let Some((space, _)) =
                    spaces.iter().find(|it| after(it.1, &text).is_some_and(is_skipped))
            {
                self.report_swallowed(skip, terminal, &[&[*space], &text[..]].concat(), findings);
            }
        }
        for Special { lexeme, scanner, .. } in specials.iter().filter(|it| it.is_contextual) {
            let ends = |from| {
                main.beside(from, scanner).into_iter().filter(|&(state, own)| {
                    is_skipped(state) && !scanner.matches[own.index()].is_empty()
                })
            };
            let hides = |&(space, from): &(Class, StateId)| {
                scanner.automaton.0[0].shift_on(space).is_none().then_some(())?;
                Some([vec![space], scanner.shortest_text(ends(from).next()?.1.index())].concat())
            };
            if let Some(text) = ends(StateId(0)).next().and_then(|_| spaces.iter().find_map(hides))
            {
                self.report_swallowed(skip, lexemes.all[*lexeme], &text, findings);
            }
        }
        Some(())
    }

    fn report_swallowed(
        &self,
        skip: RuleId,
        hidden: Lexeme,
        text: &[Class],
        findings: &mut Findings,
    ) {
        let (rule, Self { grammar, lexicon, .. }) = (self.grammar.rule(skip), self);
        findings.report(Check::Shadowed, rule.place, || {
            format!(
                "skipped text can hide `{}`: `{}` takes all of {}; have it take one symbol at a time, or leave that text out of it",
                hidden.text(grammar, lexicon),
                rule.name,
                lexicon.example(text),
            )
        });
    }
}
