//! `#[token]`: a grammar over characters, cut into a lexer and a grammar over tokens.
//!
//! A *lexeme* is what the lexer can match: a terminal of an ordinary rule, an alternative of a
//! token rule, or the skip rule. One automaton runs them all at once. A class of tokens is an
//! alternative of a token rule, or a set of terminals that match the same text.

mod lexemes;
pub mod longest;
mod table;

use crate::base::ranges::RangeSet;
use crate::finding::{Check, Findings};
use crate::model::{Alternative, Expr, Grammar, Lexicon, Symbol, TerminalId};
use grammar_tables::hash::Interner;
use grammar_tables::{Alphabet, Class, Kind, Lexer, RuleId};
use lexemes::{Lexeme, Lexemes, Scanner};

/// `grammar`, which is pruned, over its tokens. Its rules keep their numbers. It is `None` if the
/// grammar has no tokens, or an error.
pub fn over_tokens(
    grammar: &Grammar,
    lexicon: &Lexicon,
    findings: &mut Findings,
) -> Option<(Grammar, Lexicon)> {
    grammar.rules.iter().find(|rule| rule.token.is_some())?;
    let lexemes = Lexemes::new(grammar, |rule| rule.token.is_some());
    lexemes.check(grammar, lexicon, findings);
    let scanner = Scanner::new(grammar, lexicon, &lexemes)
        .map_err(|fault| fault.report(grammar, findings))
        .ok();
    let scanner = scanner.filter(|_| !findings.has_errors())?;

    // Each class is the lexemes that win together. An alternative has one even if it never wins.
    let mut classes: Interner<Vec<usize>> = Interner::default();
    let mut class_of =
        |winners: Vec<usize>| Class::new(Class::NAMED.index() + classes.intern(winners));
    let winners: Vec<Vec<usize>> =
        scanner.matches.iter().map(|matches| lexemes.winners(matches)).collect();
    let stop = |winners: &Vec<usize>| match winners.first().map(|&first| lexemes.all[first]) {
        None => Class::OTHER,
        Some(Lexeme::Gap(_)) => Lexer::GAP,
        Some(_) => class_of(winners.clone()),
    };
    let stops: Vec<Class> = winners.iter().map(stop).collect();
    report_losers(grammar, lexicon, &lexemes, &scanner, &winners, findings);
    let alternatives =
        (0..lexemes.all.len()).filter(|&it| matches!(lexemes.all[it], Lexeme::Alternative(..)));
    alternatives.for_each(|lexeme| _ = class_of(vec![lexeme]));

    let mut members = vec![Vec::new(); lexemes.all.len()];
    for (winners, class) in classes.values.iter().zip(Class::NAMED.0..) {
        winners.iter().for_each(|&lexeme| members[lexeme].push(class..=class));
    }
    let symbol = |(&lexeme, members): (&Lexeme, Vec<_>)| Symbol {
        classes: members.into_iter().collect(),
        text: lexeme.text(grammar, lexicon),
    };
    let symbols: Vec<Symbol> = lexemes.all.iter().zip(members).map(symbol).collect();
    let lexer = table::tables(&scanner.automaton, &stops, &lexicon.alphabet);
    let alphabet = alphabet(&lexicon.alphabet, lexer, &symbols, classes.values.len());
    let mut tokens = Lexicon::of_symbols(symbols, alphabet);
    for (lexeme, token) in lexemes.all.iter().zip((0..).map(TerminalId)) {
        if let Lexeme::Terminal(written) = *lexeme {
            tokens.lexemes.add(written, token);
        }
    }
    Some((rules_over(grammar, &lexemes), tokens))
}

/// The rules, in which the terminal with a lexeme's number stands for that lexeme.
fn rules_over(grammar: &Grammar, lexemes: &Lexemes) -> Grammar {
    let terminal = |lexeme| Expr::Terminal(TerminalId::new(lexemes.number(lexeme)));
    let mut result = Grammar { skip: None, ..grammar.clone() };
    for (rule, id) in result.rules.iter_mut().zip((0..).map(RuleId)) {
        let over_tokens = |(at, alternative): (usize, &Alternative)| match lexemes.is_ordinary
            [id.index()]
        {
            true => Some(alternative.with(alternative.expr.map_leaves(&mut |leaf| {
                leaf.terminal().map_or_else(|| leaf.clone(), |own| terminal(Lexeme::Terminal(own)))
            }))),
            false => lexemes.is_token[id.index()]
                .then(|| alternative.with(terminal(Lexeme::Alternative(id, at)))),
        };
        rule.alternatives = rule.alternatives.iter().enumerate().filter_map(over_tokens).collect();
        rule.is_atomic = false;
    }
    result
}

/// The alphabet of so many `classes` of tokens, which `lexer` cuts from symbols of `chars`.
fn alphabet(chars: &Alphabet, lexer: Lexer, symbols: &[Symbol], classes: usize) -> Alphabet {
    // The alternatives of a token rule show as one.
    let (mut names, mut groups) = (Interner::default(), Vec::new());
    for symbol in symbols.iter().filter(|symbol| !symbol.classes.is_empty()) {
        let number = names.intern(&symbol.text);
        groups.resize(names.values.len(), RangeSet::default());
        groups[number] = groups[number].union(&symbol.classes);
    }
    let mut low = chars.low;
    if lexer.is_over_text {
        low[0x80..].fill(Class::OVERLAP.0 as u16);
    }
    let name =
        |class: u32| symbols.iter().find(|it| it.classes.contains(class)).map_or("", |it| &it.text);
    let class_names: Vec<&str> = (Class::NAMED.0..).take(classes).map(name).collect();
    Alphabet {
        intervals: chars.intervals.clone(),
        low,
        group_names: names.values.iter().collect(),
        groups: groups.iter().map(|group| group.values().map(Class)).collect(),
        lexer: Some(lexer),
        ..Alphabet::of_names(Kind::Lexed, &class_names, classes)
    }
}

/// Warns of each token rule, and of the skip rule, if it never wins.
fn report_losers(
    grammar: &Grammar,
    lexicon: &Lexicon,
    lexemes: &Lexemes,
    scanner: &Scanner,
    winners: &[Vec<usize>],
    findings: &mut Findings,
) {
    let mut has_won = vec![false; grammar.rules.len()];
    let rule_of = |&lexeme: &usize| lexemes.all[lexeme].rule();
    winners.iter().flatten().filter_map(rule_of).for_each(|rule| has_won[rule.index()] = true);
    for (state, matches) in scanner.matches.iter().enumerate() {
        for loser in matches.iter().filter_map(rule_of) {
            if std::mem::replace(&mut has_won[loser.index()], true) {
                continue;
            }
            let (rule, winner) = (grammar.rule(loser), lexemes.all[winners[state][0]]);
            findings.report(Check::Shadowed, rule.place, || {
                let advice = match winner {
                    Lexeme::Terminal(_) => "a terminal beats a rule of equal length; use the rule in place of that terminal",
                    _ => "the rule that is written first wins at equal length; move this one up, or merge the two",
                };
                let (text, winner) = (lexicon.example(&scanner.shortest_text(state)), winner.text(grammar, lexicon));
                format!("the token `{}` can never win: {text}, for one, is read as `{winner}`, as {advice}", rule.name)
            });
        }
    }
}
