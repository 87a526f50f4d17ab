//! Puts the strings, wildcards and negations of parser rules in terms of tokens.

use super::letters::spelt;
use super::merge::Vocabulary;
use super::rules::is_token;
use super::start::is_parser_rule;
use crate::finding::{Check, Findings, Place};
use crate::limits;
use crate::syntax::{
    Antlr, AntlrKind, At, Command, Document, END_OF_INPUT, Literal, Made, Marks, Rule, Term,
};
use grammar_tables::hash::{Interner, Map};
use std::rc::Rc;

pub(super) fn resolve(document: &mut Document, vocabulary: Vocabulary, findings: &mut Findings) {
    let strings = name_strings(document, &vocabulary, findings);
    declare(document, &vocabulary, findings);
    write_out_sets(document, strings, findings);
}

/// Replaces each string that is a lexer rule with its name, and gives the others.
fn name_strings(
    document: &mut Document,
    vocabulary: &Vocabulary,
    findings: &mut Findings,
) -> Vec<Term> {
    let (ignores_case, is_partial) = (document.options.ignores_case, document.is_partial);
    let (mut others, mut named) = (Map::default(), Map::default());
    for rule in document.rules.iter_mut().filter(|it| is_parser_rule(it)) {
        rule.walk_mut(&mut |expr| {
            let text = match &expr.value {
                Term::Literal(Literal::Text { text, any_case: false }) => text.clone(),
                &Term::Literal(Literal::Chars(first, last)) if first == last => first.into(),
                _ => return,
            };
            if let Some(name) = vocabulary.aliases.get(&text) {
                named.add(name.clone(), text);
                return expr.value = Term::Name(name.clone());
            }
            let is_in_file = matches!(expr.place, Place::File(_));
            if is_in_file && !vocabulary.is_open && !is_partial && !others.keys.contains(&text) {
                findings.error(expr.place, format!("no rule of the lexer grammar is only {text:?}, and a parser grammar makes no tokens; add one, or use a token's name"));
            }
            let sets = spelt(text.chars().map(u32::from), vocabulary.any_case || ignores_case);
            if is_in_file || vocabulary.any_case {
                expr.value = Term::Literal(Literal::Sets(sets));
            }
            others.add(text, expr.value.clone());
        });
    }
    for rule in document.rules.iter_mut().filter(|_| ignores_case) {
        if let (Some(text), [only]) = (named.get(&rule.name.value), &mut rule.alternatives[..]) {
            only.value = Term::Literal(Literal::Text { text: text.clone(), any_case: true });
        }
    }
    others.values
}

/// Makes a token of each name that is used as one, and adds `EOF`.
fn declare(document: &mut Document, vocabulary: &Vocabulary, findings: &mut Findings) {
    let mut used = Vec::new();
    for rule in document.rules.iter().filter(|it| is_parser_rule(it)) {
        rule.walk(&mut |expr| match (&expr.value, expr.place) {
            (Term::Name(name), place @ Place::File(_)) if is_token(name) => {
                used.push(At { value: name.clone(), place })
            }
            _ => {}
        });
    }
    let mut firsts: Map<String, usize> =
        document.rules.iter().map(|it| it.name.value.clone()).zip(0..).collect();
    let end = At { value: END_OF_INPUT.into(), place: Place::File(0) };
    let declared = vocabulary.declared.iter().chain([&end]).map(|name| (name, true));
    for (name, is_declared) in declared.chain(used.iter().map(|name| (name, false))) {
        let At { value, place } = name;
        let at = *firsts.get_or_add(value.clone(), || {
            let made = if value == END_OF_INPUT { Made::EndOfInput } else { Made::Declared };
            let antlr =
                Some(Rc::new(Antlr { kind: AntlrKind::Fragment, alternatives: Vec::new() }));
            let marks = Marks { made: Some(made), antlr, ..Marks::default() };
            let alternatives = vec![Term::Any.at(*place)];
            document.rules.push(Rule { name: name.clone(), docs: Vec::new(), marks, alternatives });
            document.rules.len() - 1
        });
        let rule = &mut document.rules[at];
        if rule.marks.token.is_some() || is_parser_rule(rule) {
            continue;
        }
        rule.marks.token = Some(*place);
        if !is_declared && !document.is_partial {
            findings.at_most_warn(Check::Undefined, *place, || {
                format!(
                    "no lexer rule makes the token `{value}`, so it never comes; add one, or list \
                     it in `tokens {{ … }}`"
                )
            });
        }
    }
}

/// Replaces `.` and `~` with choices among the tokens, to which these `strings` belong.
fn write_out_sets(document: &mut Document, strings: Vec<Term>, findings: &mut Findings) {
    let notes = document.rules.iter().filter_map(|rule| rule.marks.antlr.as_ref());
    let commands = notes.flat_map(|it| &it.alternatives).flat_map(|it| &it.commands);
    let retyped =
        commands.filter_map(|it| if let Command::Type(name) = it { Some(name) } else { None });
    let can_come = |rule: &&Rule| {
        let Some(Antlr { kind: AntlrKind::Token { .. }, alternatives }) =
            rule.marks.antlr.as_deref()
        else {
            return false;
        };
        let diverts =
            |it: &Command| !matches!(it, Command::Mode(_) | Command::Channel { is_hidden: false });
        alternatives.is_empty() || alternatives.iter().any(|it| !it.commands.iter().any(diverts))
    };
    let names = document.rules.iter().filter(can_come).map(|it| &it.name.value).chain(retyped);
    let names = Interner::from_iter(names.filter(|&it| it != END_OF_INPUT).cloned()).values;
    let all = strings.into_iter().chain(names.into_iter().map(Term::Name)).collect::<Vec<_>>();

    let mut size = 0;
    for rule in document.rules.iter_mut().filter(|it| is_parser_rule(it)) {
        rule.walk_mut(&mut |expr| {
            let (mut left_out, place) = (Vec::new(), expr.place);
            let mut is_set = true;
            match &expr.value {
                Term::Any => {}
                Term::Not(inner) => inner.walk(&mut |it| match &it.value {
                    Term::Name(name) if is_token(name) => left_out.push(it.value.clone()),
                    Term::Literal(_) => left_out.push(it.value.clone()),
                    other => is_set &= matches!(other, Term::Choice(_) | Term::Labelled(..)),
                }),
                _ => return,
            }
            let was_within = size <= limits::SYMBOLS;
            size += all.len() * (1 + left_out.len() / all.len().max(1));
            expr.value = Term::Invalid(Vec::new());
            if !is_set {
                findings.error(place, "`~` in a parser rule takes tokens, as in `~(A | 'b')`");
            } else if size <= limits::SYMBOLS {
                let kept = all.iter().filter(|it| !left_out.contains(it));
                expr.value = Term::Choice(kept.map(|it| it.clone().at(place)).collect::<Vec<_>>());
            } else if was_within {
                findings.error(place, format!("with each `.` and `~` written out, the grammar is past the limit of {} symbols; put this in a rule, and use that", limits::SYMBOLS));
            }
        });
    }
}
