//! Rules that derive no string, and the empty language.

use crate::base::graph::Graph;
use crate::finding::{Check, Findings, Level};
use crate::model::{Grammar, Lexicon};
use crate::plain::{Plain, Symbol, lower::lower};
use grammar_tables::RuleId;

/// Reports the root causes, and returns for each rule whether it derives a string.
pub fn check(grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) -> Vec<bool> {
    // An undefined name has been reported already, so here it counts as deriving something.
    let excused = lower(grammar, lexicon, &[Vec::new()]);
    let mut closure = excused.productive();
    let mut needs = excused.uses();
    for (rule, uses) in needs.0.iter_mut().enumerate() {
        uses.retain(|&used| !closure.members[rule] && !closure.members[used]);
    }

    let mut explains_empty_language = false;
    for mut component in needs.components(0..grammar.rules.len()) {
        // A rule that needs itself in every alternative is broken whatever the others do.
        component.retain(|&rule| rule < grammar.rules.len());
        component.sort_unstable();
        component.sort_by_key(|&rule| !needs_itself(&excused, RuleId::new(rule)));
        for rule in component {
            if closure.members[rule] {
                continue;
            }
            let was_empty = !closure.members[grammar.start.index()];
            closure.assume(vec![RuleId::new(rule)]);
            let empties = was_empty && closure.members[grammar.start.index()];
            let place = grammar.rules[rule].place;
            let message = || message(grammar, &needs, rule, empties);
            if empties && findings.level(Check::Unproductive, place) != Level::Deny {
                findings.error(place, message());
            } else {
                findings.report(Check::Unproductive, place, message);
            }
            explains_empty_language |= empties;
        }
    }

    let is_productive = lower(grammar, lexicon, &[]).productive().members;
    if !is_productive[grammar.start.index()] && !explains_empty_language && !findings.has_errors() {
        let start = grammar.rule(grammar.start);
        findings.error(start.place, format!(
            "the language is empty: every alternative of the start rule `{}` needs something undefined; \
             supply the missing rules, or choose another `#[start]`",
            start.name
        ));
    }
    is_productive
}

fn needs_itself(plain: &Plain, rule: RuleId) -> bool {
    plain.rule(rule).bodies.iter().all(|body| body.contains(&Symbol::Rule(rule)))
}

fn message(grammar: &Grammar, needs: &Graph, rule: usize, empties: bool) -> String {
    let name = &grammar.rules[rule].name;
    let consequence = if empties { ", and so the language is empty" } else { "" };
    match super::cycles::path(grammar, needs, rule) {
        path if path.is_empty() => format!(
            "`{name}` is unproductive: every alternative needs a set that has no symbol{consequence}; put a symbol in the set"
        ),
        path => format!(
            "`{name}` is unproductive: it never ends, as every alternative leads to a rule that does not ({path}){consequence}; \
             add an alternative without the recursion"
        ),
    }
}
