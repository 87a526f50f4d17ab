//! What a grammar says of rules from outside of them: `#[token] A, B;` and `#[ignore_case]`.

use crate::base::graph::Graph;
use crate::finding::{Findings, nearest};
use crate::model::names::Names;
use crate::syntax::{AntlrKind, Document, Literal, Rule, Term};

/// Makes each mark one more definition of its rule.
pub(super) fn apply(document: &mut Document, findings: &mut Findings) {
    if document.marked.is_empty() {
        return;
    }
    let names = Names::new(document, &[]);
    for rule in std::mem::take(&mut document.marked) {
        let name = &rule.name.value;
        if names.find(name, rule.name.place).is_some() {
            document.rules.push(rule);
        } else if document.templates.iter().any(|it| it.rule.name == rule.name) {
            findings.error(
                rule.name.place,
                format!("`{name}` has parameters; put the attributes before its definition"),
            );
        } else if !document.is_partial {
            let advice = match nearest(name, names.idents.iter().map(String::as_str)) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("to define it, write `{name} -> …;`"),
            };
            findings.error(rule.name.place, format!("there is no rule `{name}` to mark; {advice}"));
        }
    }
}

/// Has the strings and characters match in any case, but for those that only tokens and the skip
/// rule use.
pub(super) fn ignore_case(document: &mut Document) {
    let names = Names::new(document, &[]);
    let number =
        |rule: &Rule| names.find(&rule.name.value, rule.name.place).unwrap_or_default().index();
    let (mut uses, mut is_lexical) =
        (Graph::new(names.idents.len()), vec![false; names.idents.len()]);
    for rule in &document.rules {
        let kind = rule.marks.antlr.as_ref().map(|it| it.kind);
        is_lexical[number(rule)] |= rule.marks.token.is_some() || kind == Some(AntlrKind::Fragment);
        rule.walk(&mut |expr| {
            if let Term::Name(name) = &expr.value {
                uses.0[number(rule)].extend(names.find(name, expr.place).map(|it| it.index()));
            }
        });
    }
    let options = &document.options;
    let named =
        |name: &crate::syntax::At<String>| names.find(&name.value, name.place).map(|it| it.index());
    for skip in options.skip.iter().filter_map(named) {
        is_lexical[skip] = true;
    }
    let lexical = || (0..is_lexical.len()).filter(|&it| is_lexical[it]);
    let is_inside = uses.reachable(lexical());
    for rule in lexical() {
        uses.0[rule].clear();
    }
    let is_reached = uses.reachable((0..is_inside.len()).filter(|&it| !is_inside[it]));

    for rule in &mut document.rules {
        if !is_reached[number(rule)] || is_lexical[number(rule)] {
            continue;
        }
        rule.walk_mut(&mut |expr| {
            let text = match &mut expr.value {
                Term::Literal(Literal::Bytes { bytes, any_case }) => {
                    return *any_case |= bytes.iter().any(u8::is_ascii_alphabetic);
                }
                Term::Literal(Literal::Text { text, .. }) => text.clone(),
                Term::Literal(Literal::Chars(first, last)) if first == last => first.to_string(),
                Term::Name(name)
                    if names.is_bare(name, expr.place)
                        && names.find(name, expr.place).is_none() =>
                {
                    name.clone()
                }
                _ => return,
            };
            if text.contains(|it: char| it.is_ascii_alphabetic()) {
                expr.value = Term::Literal(Literal::Text { text, any_case: true });
            }
        });
    }
}
