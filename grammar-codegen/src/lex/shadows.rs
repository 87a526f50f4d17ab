//! The `shadowed` check: lexemes that lose where the user would not expect it.

use super::forms::Special;
use super::lexemes::{Lexeme, Lexemes};
use super::scanner::Scanner;
use crate::base::graph::Graph;
use crate::finding::{Check, Findings};
use crate::model::{Grammar, Lexicon, TerminalId};
use crate::syntax::Made;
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
        self.opening_other_tokens(findings);
        self.swallowed_line_ends(findings);
    }

    /// The state that `text` leads to from `from`.
    fn after(&self, from: StateId, text: &[u8]) -> Option<StateId> {
        let step = |at: StateId, &byte| {
            self.main.automaton.0[at.index()].shift_on(self.lexicon.alphabet.class_of_byte(byte))
        };
        text.iter().try_fold(from, step)
    }

    /// Whether `state` stays as it is on words and spaces, as in the body of a string or a comment.
    fn takes_any_text(&self, state: StateId) -> bool {
        [b"a", b" "].iter().all(|text| self.after(state, *text) == Some(state))
    }

    /// Warns of a terminal that also opens a token with any text in it, as the quote after a string
    /// with holes does.
    fn opening_other_tokens(&self, findings: &mut Findings) {
        let Self { grammar, lexicon, main, .. } = *self;
        for state in 0..main.matches.len() {
            let Some(terminal @ Lexeme::Terminal(_)) = self.winner(state) else { continue };
            let Some(body) =
                self.after(StateId::new(state), b"a").filter(|&it| self.takes_any_text(it))
            else {
                continue;
            };
            let mut ends = [body].into_iter().chain(main.automaton.0[body.index()].targets());
            let Some(Lexeme::Alternative(token, _)) = ends.find_map(|end| self.winner(end.index()))
            else {
                continue;
            };
            let rule = grammar.rule(token);
            findings.at_most_warn(Check::Shadowed, rule.place, || {
                let (name, text) = (&rule.name, terminal.text(grammar, lexicon));
                format!(
                    "`{text}` also starts the token `{name}`, which is longer, and so wins \
                     wherever it can end; write a rule for the terminal, as in \
                     `#[token(contextual)] Close -> {text};`"
                )
            });
        }
    }

    /// Warns of a comment that takes its line break with it, which `#[indent]` then does not see.
    fn swallowed_line_ends(&self, findings: &mut Findings) -> Option<()> {
        let Self { grammar, lexicon, main, .. } = *self;
        let skip = grammar.skip.filter(|_| {
            grammar.rules.iter().any(|rule| rule.lexical.made == Some(Made::Newline))
        })?;
        let signs = (b'!'..=b'~')
            .filter_map(|sign| main.automaton.0[0].shift_on(lexicon.alphabet.class_of_byte(sign)));
        let targets =
            main.automaton.0.iter().map(|state| state.targets().map(StateId::index).collect());
        let is_after_sign = Graph(targets.collect()).reachable(signs.map(StateId::index));
        let ends_with_line = |state: StateId| {
            self.after(state, b"\n")
                .is_some_and(|end| self.winner(end.index()) == Some(Lexeme::Trivia(skip)))
        };
        (0..is_after_sign.len()).map(StateId::new).find(|&state| {
            is_after_sign[state.index()] && self.takes_any_text(state) && ends_with_line(state)
        })?;
        let rule = grammar.rule(skip);
        findings.at_most_warn(Check::Shadowed, rule.place, || {
            format!(
                "a comment in `{}` takes the line break after it, so under `#[indent]` that \
                 ends no line; stop before it, with `!'\\n'*` in place of `~'\\n'`",
                rule.name
            )
        });
        Some(())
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
        let trivia = lexemes.number(Lexeme::Trivia(skip));
        let is_skipped = |state: StateId| main.matches[state.index()].contains(&trivia);
        let states = &main.automaton.0;
        // Longer skipped text is mostly a comment, which is meant to hide what is in it.
        let spaces = (0..lexicon.alphabet.classes).map(Class::new).filter_map(|letter| {
            let state = states[0].shift_on(letter)?;
            (self.winner(state.index()) == Some(Lexeme::Trivia(skip))).then_some((letter, state))
        });
        let spaces = Vec::from_iter(spaces);
        let after = |from, text: &[Class]| {
            text.iter().try_fold(from, |at: StateId, &it| states[at.index()].shift_on(it))
        };

        for (state, _) in main.matches.iter().enumerate().filter(|(_, it)| it.contains(&trivia)) {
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
