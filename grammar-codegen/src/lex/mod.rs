//! `#[token]`: a grammar over characters, cut into a lexer and a grammar over tokens.
//!
//! A *lexeme* is what the lexer can match: a terminal of an ordinary rule, an alternative of a
//! token rule, or the skip rule. The main automaton runs them all at once, but for those that are
//! contextual or have a tail, which get one each. A class of tokens is an alternative of a token
//! rule, or a set of terminals that match the same text, perhaps with a contextual alternative.

#[cfg(feature = "antlr")]
mod antlr;
mod classes;
mod forms;
mod lexemes;
pub mod longest;
mod scanner;
mod shadows;
mod table;

use crate::base::ranges::RangeSet;
use crate::finding::Findings;
use crate::model::{Alternative, Expr, Grammar, Lexicon, Symbol, TerminalId};
use classes::Classes;
use grammar_tables::hash::Interner;
use grammar_tables::{Alphabet, Class, Kind, Lexer, RuleId};
use lexemes::{Lexeme, Lexemes};

/// `grammar`, which is pruned, over its tokens. Its rules keep their numbers. It is `None` if the
/// grammar has no tokens, or an error.
pub fn over_tokens(
    grammar: &Grammar,
    lexicon: &Lexicon,
    findings: &mut Findings,
) -> Option<(Grammar, Lexicon)> {
    if grammar.rules.iter().all(|rule| rule.token.is_none()) {
        for rule in grammar.rules.iter().filter(|rule| !rule.lexical.tails.is_empty()) {
            findings.error(rule.place, lexemes::needs_token(rule));
        }
        return None;
    }
    #[cfg(feature = "antlr")]
    if grammar.is_antlr() {
        return antlr::over_tokens(grammar, lexicon, findings);
    }
    let lexemes = Lexemes::new(grammar, |rule| rule.token.is_some());
    lexemes.check(grammar, lexicon, findings);
    let scanners = forms::scanners(grammar, lexicon, &lexemes);
    let scanners = scanners.map_err(|fault| fault.report(grammar, findings)).ok();
    let (main, specials) = scanners.filter(|_| !findings.has_errors())?;
    shadows::Shadows { grammar, lexicon, lexemes: &lexemes, main: &main, specials: &specials }
        .report(findings);

    let classes = Classes::new(&lexemes, &main, &specials);
    let lexer = table::tables(grammar, lexicon, &lexemes, (&main.automaton, &specials), &classes);
    Some((rules_over(grammar, &lexemes), lexicon_over(grammar, lexicon, &classes, lexer)))
}

/// The lexicon of the `classes` that `lexer` cuts from the symbols of `lexicon`.
fn lexicon_over(
    grammar: &Grammar,
    lexicon: &Lexicon,
    classes: &Classes<'_>,
    lexer: Lexer,
) -> Lexicon {
    let lexemes = classes.lexemes;
    let mut members = vec![Vec::new(); lexemes.all.len()];
    for (winners, class) in classes.members.values.iter().zip(Class::NAMED.0..) {
        winners.iter().for_each(|&lexeme| members[lexeme].push(class..=class));
    }
    let symbol = |(&lexeme, members): (&Lexeme, Vec<_>)| Symbol {
        classes: members.into_iter().collect(),
        text: lexeme.text(grammar, lexicon),
    };
    let symbols: Vec<Symbol> = lexemes.all.iter().zip(members).map(symbol).collect();
    let alphabet = alphabet(&lexicon.alphabet, lexer, &symbols, classes.members.len());
    let mut tokens = Lexicon::of_symbols(symbols, alphabet);
    for (lexeme, token) in lexemes.all.iter().zip((0..).map(TerminalId)) {
        if let Lexeme::Terminal(written) = *lexeme {
            tokens.lexemes.add(written, token);
        }
    }
    tokens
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
    let mut class_names = vec![""; classes];
    for symbol in symbols.iter().rev() {
        for class in symbol.classes.values() {
            class_names[(class - Class::NAMED.0) as usize] = &symbol.text;
        }
    }
    Alphabet {
        intervals: chars.intervals.clone(),
        low,
        group_names: names.values.iter().collect(),
        groups: groups.iter().map(|group| group.values().map(Class)).collect(),
        lexer: Some(lexer),
        ..Alphabet::of_names(Kind::Lexed, &class_names, classes)
    }
}
