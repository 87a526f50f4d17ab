//! The rules and the lexicon over tokens, once the lexer is known.

use super::classes::Classes;
use super::lexemes::{Lexeme, Lexemes};
use crate::base::ranges::RangeSet;
use crate::model::{Alternative, Expr, Grammar, Lexicon, Symbol, TerminalId};
use grammar_tables::hash::Interner;
use grammar_tables::{Alphabet, Class, Kind, Lexer, RuleId};

/// The lexicon of the `classes` that `lexer` cuts from the symbols of `lexicon`.
pub(super) fn lexicon_over(
    grammar: &Grammar,
    lexicon: &Lexicon,
    classes: &Classes<'_>,
    lexer: Lexer,
) -> Lexicon {
    let lexemes = classes.lexemes;
    let mut members = vec![Vec::new(); lexemes.all.len()];
    for (winners, class) in classes.members.values.iter().zip(Class::NAMED.0..) {
        for &lexeme in winners {
            members[lexeme].push(class..=class);
        }
    }
    let symbol = |(&lexeme, members): (&Lexeme, Vec<_>)| Symbol {
        classes: members.into_iter().collect(),
        text: lexeme.text(grammar, lexicon),
    };
    let symbols = lexemes.all.iter().zip(members).map(symbol).collect::<Vec<_>>();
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
pub(super) fn rules_over(grammar: &Grammar, lexemes: &Lexemes) -> Grammar {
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
        rule.alternatives =
            rule.alternatives.iter().enumerate().filter_map(over_tokens).collect::<Vec<_>>();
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
