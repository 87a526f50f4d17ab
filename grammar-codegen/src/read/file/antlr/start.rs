//! The start rule, which ANTLR's files leave to the program that uses them.

use crate::base::graph::Graph;
use crate::finding::{Check, Findings, Place};
use crate::read::file::files::File;
use crate::read::file::suspects;
use crate::syntax::{AntlrKind, Document, END_OF_INPUT, Expr, Rule, Term};
use grammar_tables::hash::Map;

pub(super) fn is_parser_rule(rule: &Rule) -> bool {
    rule.marks.token.is_none()
        && rule.marks.antlr.as_ref().is_some_and(|it| it.kind == AntlrKind::Parser)
}

/// Unless the user has named the start, takes the first parser rule that ends in `EOF` and is no
/// part of the first one, or else the first. `root` is the file that was named.
pub(super) fn choose(document: &mut Document, root: &File, findings: &mut Findings) {
    let rules: Vec<&Rule> = document.rules.iter().filter(|rule| is_parser_rule(rule)).collect();
    let Some(first) = rules.first() else {
        if !document.is_partial {
            findings.error(root.name.place, "this grammar has no parser rule; name the parser or combined grammar, which finds its lexer");
        }
        return;
    };
    if document.options.start.is_some() {
        return;
    }
    let uses = uses(&rules);
    let is_below_first = uses.reachable([0]);
    let ends_input = |&number: &usize| rules[number].alternatives.iter().any(ends_with_end);
    let whole =
        (0..rules.len()).filter(|&number| number == 0 || !is_below_first[number]).find(ends_input);
    let start = whole.map_or(first, |number| &rules[number]).name.clone();
    let is_in_root = |rule: &Rule| root.offset(rule.name.place).is_some();
    match whole {
        _ if document.is_partial => {}
        Some(number)
            if is_in_root(first)
                && !is_in_root(rules[number])
                && matches!(start.place, Place::File(_)) =>
        {
            findings.at_most_warn(Check::Start, start.place, || {
                let (start, first) = (&start.value, &first.name.value);
                format!(
                    "the start is `{start}`, from an import, as it ends in `EOF`; add \
                     `#[start({first})]` for the first rule of the file that you named, or \
                     `#[start({start})]` to keep this"
                )
            });
        }
        Some(_) => {}
        None => {
            if let Some(top) = suspects::top(&uses, None) {
                findings.at_most_warn(Check::Start, start.place, || {
                    suspects::other_start(&start.value, &rules[top].name.value)
                });
            }
        }
    }
    document.options.start = Some(start);
}

/// The graph with an edge from each of `rules` to the others that it names.
fn uses(rules: &[&Rule]) -> Graph {
    let numbers: Map<&str, usize> =
        rules.iter().map(|rule| &rule.name.value[..]).zip(0..).collect();
    let mut uses = Graph::new(rules.len());
    for rule in rules {
        let own = numbers[&&rule.name.value[..]];
        rule.walk(&mut |expr| {
            if let Term::Name(name) = &expr.value {
                uses.0[own].extend(numbers.get(&&name[..]).filter(|&&other| other != own));
            }
        });
    }
    uses
}

fn ends_with_end(expr: &Expr) -> bool {
    match &expr.value {
        Term::Name(name) => name == END_OF_INPUT,
        Term::Labelled(_, inner) => ends_with_end(inner),
        Term::Sequence(items) => items.last().is_some_and(ends_with_end),
        Term::Choice(items) => !items.is_empty() && items.iter().all(ends_with_end),
        _ => false,
    }
}
