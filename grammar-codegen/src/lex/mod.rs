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
pub mod skip_rules;
mod table;
mod tokenized;

use crate::finding::Findings;
use crate::model::{Grammar, Lexicon};
use classes::Classes;
use lexemes::Lexemes;
use tokenized::{lexicon_over, rules_over};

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
    let mut tokens = lexicon_over(grammar, lexicon, &classes, lexer);
    tokens.skip_rules = skip_rules::tables(grammar, lexicon);
    Some((rules_over(grammar, &lexemes), tokens))
}
