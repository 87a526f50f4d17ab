//! The `longest` check: where a grammar probably meant tokens, or `~`.
//!
//! Atomic rules are taken for tokens. A search then looks for a lexeme that could go on to a longer
//! match, while the symbols of that are also the start of what may follow the shorter one.

use super::lexemes::{Lexeme, Lexemes};
use super::scanner::Scanner;
use crate::base::{bitset::ClassSet, ranges::RangeSet};
use crate::finding::{Check, Findings, Level};
use crate::model::{Expr, Grammar, Lexicon, Symbol};
use crate::plain::{self, first_follow::Lookahead, lower::lower};
use crate::syntax::Bounds;
use grammar_tables::hash::Interner;
use grammar_tables::{Alphabet, Class, Kind, RuleId, StateId};

/// The most places that the search visits.
const MOST_PLACES: usize = 5_000;

pub fn check(grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) {
    let has_tokens = grammar.rules.iter().any(|rule| rule.token.is_some());
    let is_wanted =
        grammar.rules.iter().any(|rule| findings.level(Check::Longest, rule.place) != Level::Allow);
    if !is_wanted || !lexicon.alphabet.kind.is_made_of_bytes() {
        return;
    }
    greedy_bodies(grammar, lexicon, findings);
    if !has_tokens && (grammar.skip.is_some() || grammar.rules.iter().any(|rule| rule.is_atomic)) {
        early_stop(grammar, lexicon, findings);
    }
}

/// Finds `_*` before a closing string, in a token or the skip rule.
fn greedy_bodies(grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) {
    let tokens = (0..grammar.rules.len()).filter(|&rule| grammar.rules[rule].token.is_some());
    let is_lexical = grammar.uses().reachable(tokens.chain(grammar.skip.map(RuleId::index)));
    let text =
        |expr: &Expr| expr.terminal().map(|terminal| &lexicon.terminals[terminal.index()].text);
    for (rule, _) in grammar.rules.iter().zip(is_lexical).filter(|(_, is_lexical)| *is_lexical) {
        for alternative in &rule.alternatives {
            let mut closing = None;
            alternative.expr.sequences(&mut |items| {
                for pair in items.windows(2) {
                    if let [Expr::Repeat(body, Bounds { max: None, .. }), next] = pair
                        && text(body).is_some_and(|body| body == "_")
                    {
                        closing = closing.or(text(next).filter(|next| {
                            next.starts_with(['"', '\'', 'b']) && !next.contains("..=")
                        }));
                    }
                }
            });
            if let Some(closing) = closing {
                findings.report(Check::Longest, alternative.place, || {
                    format!("`_*` in `{}` can run past the first {closing} to a later one; write `~{closing}` in place of both", rule.name)
                });
            }
        }
    }
}

/// A longer match in progress, and the other way to tokenize its last symbols.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Overrun {
    longer: StateId,
    /// The last lexeme that the other way has ended, and its state in the next.
    last: usize,
    next: StateId,
}

struct OverrunSearch<'a> {
    lexemes: &'a Lexemes,
    scanner: &'a Scanner,
    /// For each lexeme: those that can come after it, each as the class [`mark`] gives it.
    follow: Vec<ClassSet>,
    /// For each state: the lexemes that it can lead to, likewise.
    ahead: Vec<ClassSet>,
    places: Interner<Overrun>,
    /// For each place: the one before it and the class between them, unless the search starts
    /// there.
    ways: Vec<Option<(usize, Class)>>,
}

fn mark(lexeme: usize) -> Class {
    Class::new(Class::NAMED.index() + lexeme)
}

fn early_stop(grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) -> Option<()> {
    let lexemes = Lexemes::new(grammar, |rule| rule.is_atomic);
    let exprs = lexemes.all.iter().map(|it| it.expr(grammar)).enumerate().collect::<Vec<_>>();
    let scanner = Scanner::new(grammar, lexicon, &exprs).ok()?;
    let mut search = OverrunSearch::new(grammar, &lexemes, &scanner);
    for (state, matches) in scanner.matches.iter().enumerate() {
        for &last in matches.iter().filter(|&&lexeme| may_stop_early(lexemes.all[lexeme], lexicon))
        {
            search.visit(Overrun { longer: StateId::new(state), last, next: StateId(0) }, None);
        }
    }
    let (found, longer) = search.run()?;

    let way =
        std::iter::successors(Some(found), |&at| Some(search.ways[at]?.0)).collect::<Vec<_>>();
    let first = search.places.values[*way.last()?];
    let head = scanner.shortest_text(first.longer.index());
    let rest = way.iter().rev().filter_map(|&at| Some(search.ways[at]?.1)).collect::<Vec<_>>();
    let (short, long) = (lexemes.all[first.last], lexemes.all[longer]);
    let rule = grammar.rule(short.rule().or(long.rule()).unwrap_or(grammar.start));
    findings.report(Check::Longest, rule.place, || {
        let mark = match rule.place {
            crate::finding::Place::File(_) => format!("after the header, as in `#[token] {};`", rule.ident),
            _ => "`#[token]`".into(),
        };
        format!(
            "`{}` can stop early, and the rest be read as what follows: {} is also read as {} and then {}; \
             to take the longest match as a lexer does, mark names, numbers and the like {mark}",
            short.text(grammar, lexicon),
            lexicon.example(&[&head[..], &rest].concat()),
            lexicon.example(&head),
            lexicon.example(&rest),
        )
    });
    Some(())
}

/// Whether `lexeme` is a rule or a keyword.
fn may_stop_early(lexeme: Lexeme, lexicon: &Lexicon) -> bool {
    let Lexeme::Terminal(terminal) = lexeme else { return true };
    let terminal = &lexicon.terminals[terminal.index()];
    let inside = terminal.text.trim_end_matches('i').trim_end_matches('"');
    terminal.symbols.len() > 1
        && inside.ends_with(char::is_alphanumeric)
        && inside.rsplit('\\').next().is_some_and(|it| it.len() > 1)
}

impl<'a> OverrunSearch<'a> {
    fn new(grammar: &Grammar, lexemes: &'a Lexemes, scanner: &'a Scanner) -> Self {
        let over_lexemes = super::rules_over(grammar, lexemes);
        let single = |lexeme: usize| Symbol {
            classes: RangeSet::single(mark(lexeme).0),
            text: String::new(),
        };
        let marks = Lexicon::of_symbols(
            (0..lexemes.all.len()).map(single).collect(),
            Alphabet::of_names(Kind::Lexed, &[], 0),
        );

        // FOLLOW is known for rules, so each lexeme becomes one.
        let mut plain = lower(&over_lexemes, &marks, &[]);
        let first = plain.rules.len();
        for symbol in plain.rules.iter_mut().flat_map(|rule| &mut rule.bodies).flatten() {
            if let plain::Symbol::Terminal(lexeme) = *symbol {
                *symbol = plain::Symbol::Rule(RuleId::new(first + lexeme.index()));
            }
        }
        for lexeme in 0..lexemes.all.len() {
            plain.add(
                String::new(),
                vec![vec![plain::Symbol::Terminal(crate::model::SymbolId::new(lexeme))]],
            );
        }
        let mut follow = Lookahead::new(&plain, &marks.class_sets(), None).follow.split_off(first);
        let mut solid = ClassSet::default();
        for lexeme in (0..follow.len()).filter(|&lexeme| !follow[lexeme].is_empty()) {
            solid.insert(mark(lexeme));
        }
        if let Some(skip) = grammar.skip {
            follow[lexemes.number(Lexeme::Trivia(skip))] = solid;
        }

        let mut ahead = vec![ClassSet::default(); scanner.matches.len()];
        for (ahead, matches) in ahead.iter_mut().zip(&scanner.matches) {
            for &lexeme in matches {
                ahead.insert(mark(lexeme));
            }
        }
        crate::plain::first_follow::gather(&mut ahead, &scanner.automaton.targets());
        Self { lexemes, scanner, follow, ahead, places: Interner::default(), ways: Vec::new() }
    }

    fn visit(&mut self, place: Overrun, way: Option<(usize, Class)>) {
        if self.places.insert(place) {
            self.ways.push(way);
        }
    }

    /// The first place at which a longer match ends, and its lexeme.
    fn run(&mut self) -> Option<(usize, usize)> {
        let (states, matches) = (&self.scanner.automaton.0, &self.scanner.matches);
        for at in 0..MOST_PLACES {
            let Overrun { longer, last, next } = *self.places.values.get(at)?;
            if self.ways[at].is_some()
                && let Some(&lexeme) = self.lexemes.winners(&matches[longer.index()]).first()
            {
                return Some((at, lexeme));
            }
            for shift in &states[longer.index()].shifts {
                for class in (shift.first.0..=shift.last.0).map(Class) {
                    let Some(next) = states[next.index()].shift_on(class) else { continue };
                    if !self.ahead[next.index()].meets(&self.follow[last]) {
                        continue;
                    }
                    self.visit(Overrun { longer: shift.to, last, next }, Some((at, class)));
                    for &ended in &matches[next.index()] {
                        if self.follow[last].contains(mark(ended)) {
                            self.visit(
                                Overrun { longer: shift.to, last: ended, next: StateId(0) },
                                Some((at, class)),
                            );
                        }
                    }
                }
            }
        }
        None
    }
}
