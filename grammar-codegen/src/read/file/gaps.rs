//! What a file leaves to the rules after the header, or to its reader.

use crate::finding::{Check, Findings, Level};
use crate::model::names::identifier;
use crate::syntax::{EMPTY_LETTERS, Expr, Rule, Term};
use grammar_tables::hash::Interner;

/// A key that is equal for names that mean the same rule.
fn key(name: &str, ignores_case: bool) -> String {
    if ignores_case { identifier(name).to_ascii_lowercase() } else { identifier(name) }
}

/// Empties each of a file's `rules` that a `supplied` one replaces. `is_implied` tells the names
/// that the notation itself defines.
pub fn replace(
    rules: &mut [Rule],
    supplied: &[Rule],
    ignores_case: bool,
    is_implied: &dyn Fn(&str) -> bool,
    findings: &mut Findings,
) {
    for Rule { name, marks, .. } in supplied {
        let Some(place) = marks.replace else { continue };
        let own = key(&name.value, ignores_case);
        let replaced = rules.iter_mut().filter(|it| key(&it.name.value, ignores_case) == own);
        if replaced.map(|rule| rule.alternatives.clear()).count() == 0 && !is_implied(&name.value) {
            let name = &name.value;
            findings.error(place, format!(
                "no grammar file has a rule `{name}` to replace; mend the name, or remove `#[replace]`"
            ));
        }
    }
}

/// Settles the comments, prose and Greek letters in a file's `rules`, given the `supplied` ones.
pub fn settle(rules: &mut [Rule], supplied: &[Rule], ignores_case: bool, findings: &mut Findings) {
    let key = |name: &str| key(name, ignores_case);
    let (mut inline, mut defined) = (Interner::default(), Interner::default());
    for rule in supplied {
        inline.insert(key(&rule.name.value));
    }
    for rule in rules.iter() {
        defined.insert(rule.name.value.clone());
    }
    for rule in rules {
        if inline.contains(&key(&rule.name.value)) {
            // Where prose is allowed, it derives nothing, and the rest of its alternative counts.
            let is_denied = findings.level(Check::Undefined, rule.name.place) == Level::Deny;
            let is_open = |expr: &Expr| match expr.value {
                Term::Remark(_) | Term::Prose(_) => true,
                _ => is_denied && has_prose(expr),
            };
            rule.alternatives.retain(|alternative| !is_open(alternative));
        }
        for alternative in &mut rule.alternatives {
            alternative.walk_mut(&mut |expr| match &expr.value {
                Term::Name(name) if EMPTY_LETTERS.contains(&&name[..]) && !defined.contains(name) => expr.value = Term::EMPTY,
                Term::Remark(remark) => {
                    findings.report(Check::Empty, expr.place, || {
                        let name = identifier(&rule.name.value);
                        format!("there is only the comment `{remark}` here, so this is the empty string; supply it after the header, as `{name} -> …;`")
                    });
                    expr.value = Term::EMPTY;
                }
                _ => {}
            });
        }
    }
}

fn has_prose(expr: &Expr) -> bool {
    match &expr.value {
        Term::Prose(_) => true,
        Term::Sequence(items) | Term::Choice(items) => items.iter().any(has_prose),
        // ABNF writes the empty string as `0<prose>`.
        Term::Repeat(inner, bounds) => bounds.max != Some(0) && has_prose(inner),
        Term::Except(one, other) | Term::Separated(one, _, other) => {
            has_prose(one) || has_prose(other)
        }
        _ => false,
    }
}
