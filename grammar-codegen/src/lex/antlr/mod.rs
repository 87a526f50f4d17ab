//! The lexer of an ANTLR grammar. Each token rule is one class, and order decides more than ties.

mod nodes;
mod rows;
mod rules;
mod skipped;

use super::classes::Classes;
use super::lexemes::{Lexeme, Lexemes};
use super::tokenized::{lexicon_over, rules_over};
use crate::finding::{Check, Findings};
use crate::model::{Expr, Grammar, Lexicon, Rule};
use crate::syntax::{AntlrKind, Command};
use grammar_tables::{Alphabet, Array, Class, Mode, Modes, RuleId, Strings};
use rules::{commands, kind};

/// As [`super::over_tokens`].
pub(super) fn over_tokens(
    grammar: &Grammar,
    lexicon: &Lexicon,
    findings: &mut Findings,
) -> Option<(Grammar, Lexicon)> {
    check(grammar, findings);
    findings.if_sound()?;
    let whole = &with_whole_tokens(grammar);
    let is_token =
        |(id, rule): (usize, &Rule)| rule.token.is_some() && grammar.skip != Some(RuleId::new(id));
    let lexemes = &Lexemes::of(
        whole,
        grammar
            .rules
            .iter()
            .map(|it| it.token.is_none() && kind(it) == AntlrKind::Parser)
            .collect(),
        grammar.rules.iter().enumerate().map(is_token).collect(),
    );
    let is_class = |&number: &usize| !matches!(lexemes.all[number], Lexeme::Trivia(_));
    let members = (0..lexemes.all.len()).filter(is_class).map(|it| vec![it]).collect();
    let mut classes = Classes { lexemes, members, stops: Vec::new(), blends: Vec::new() };

    let mut modes = nodes::automaton(grammar, lexicon, &classes);
    let Some(rows) = rows::tabulate(&modes, lexicon.alphabet.classes) else {
        let place = grammar.rule(grammar.start).place;
        findings.error(place, "the lexer is past the limit of ways to begin a token; write out the fragments that nest deepest");
        return None;
    };
    let placed = |(number, (mode, &empty)): (usize, (Mode, _))| Mode {
        row: (number * lexicon.alphabet.classes) as u32,
        empty,
        ..mode
    };
    modes.modes = modes.modes.iter().zip(&rows.empties).enumerate().map(placed).collect();
    warn_of_empty_tokens(grammar, lexicon, findings);
    let skip_rules = skipped::tables(grammar, &modes, &rows);
    modes.at_end = rows.at_end.into_iter().collect();
    if !rows.has_deep {
        modes = Modes { nodes: Array::new(&[]), ..modes };
    }
    classes.stops = rows.stops;
    let mut lexer = super::table::tables(whole, lexicon, lexemes, (&rows.automaton, &[]), &classes);
    let is_plain = modes.effects.is_empty()
        && modes.nodes.is_empty()
        && modes.at_end.is_empty()
        && rows.empties[0].is_none();
    lexer.scanning.as_mut().expect("an ANTLR grammar has `EOF`").modes =
        (!is_plain).then_some(modes);
    let mut tokens = lexicon_over(whole, lexicon, &classes, lexer);
    tokens.alphabet.message_labels = message_labels(&tokens.alphabet);
    tokens.skip_rules = Some(skip_rules);
    Some((rules_over(whole, lexemes), tokens))
}

/// For each class: what a message calls it. A token that is one string, as `SCOL: ';'`, goes by
/// that.
fn message_labels(alphabet: &Alphabet) -> Strings {
    let message_label = |class: Class| {
        let (name, text) = (alphabet.name(class), alphabet.lexer().spellings.get(class.index()));
        match text.parse::<char>() {
            _ if text.is_empty() || !name.starts_with(char::is_uppercase) => name.into(),
            Ok(only) => format!("{only:?}"),
            Err(_) => format!("{text:?}"),
        }
    };
    (Class::NAMED.index()..alphabet.classes).map(Class::new).map(message_label).collect()
}

/// `grammar`, with one alternative for each token whose alternatives have no actions to tell apart.
fn with_whole_tokens(grammar: &Grammar) -> Grammar {
    let mut whole = grammar.clone();
    for rule in whole.rules.iter_mut().filter(|it| it.token.is_some() && it.typed.is_none()) {
        if let [first, _, ..] = &rule.alternatives[..] {
            let all = rule.alternatives.iter().map(|it| it.expr.clone());
            rule.alternatives = vec![first.with(Expr::Choice(all.collect::<Vec<_>>()))];
        }
    }
    whole
}

/// Reports what the rules in the macro cannot ask of this lexer.
fn check(grammar: &Grammar, findings: &mut Findings) {
    let notes = grammar.rules.iter().filter_map(|rule| rule.lexical.antlr.as_ref());
    let commands = notes.flat_map(|it| &it.alternatives).flat_map(|it| &it.commands);
    for rule in &grammar.rules {
        let (name, lexical, mut has_search) = (&rule.name, &rule.lexical, false);
        for alternative in &rule.alternatives {
            alternative.expr.leaves(&mut |leaf| has_search |= matches!(leaf, Expr::Until(_)));
        }
        let changes_text = |command: &Command| match command {
            Command::Type(token) => token == name,
            other => *other == Command::More,
        };
        if has_search || lexical.is_contextual || !lexical.tails.is_empty() || rule.is_atomic {
            findings.error(rule.place, format!(
                "`{name}` has `~`, `!>>`, `=`, or is contextual, nested or atomic, which the lexer of an ANTLR grammar cannot heed; write it in ANTLR's way, in a file"
            ));
        } else if rule.token.is_some() && rule.typed.is_some() && commands.clone().any(changes_text)
        {
            findings.error(rule.place, format!(
                "with `type` or `more`, the token `{name}` may have text that its rule does not describe; remove its type, and bind its text where it is used"
            ));
        }
    }
}

fn warn_of_empty_tokens(grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) {
    let is_nullable = crate::plain::lower::lower(grammar, lexicon, &[]).nullable();
    for (rule, _) in grammar.rules.iter().zip(is_nullable).filter(|(_, it)| *it) {
        let changes_mode = commands(rule, 0).iter().any(|it| matches!(it, Command::Mode(_)));
        if matches!(kind(rule), AntlrKind::Token { .. }) && !changes_mode {
            findings.report(Check::Empty, rule.place, || {
                format!("the token `{}` can be empty, which only counts where the whole input is; make it take a symbol", rule.name)
            });
        }
    }
}
