//! Rules that derive themselves.

use crate::base::graph::Graph;
use crate::finding::{Check, Findings, Level};
use crate::model::{Grammar, Lexicon};
use crate::plain::lower::lower;

pub(super) fn check(grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) {
    if grammar.rules.iter().all(|rule| findings.level(Check::Cycle, rule.place) == Level::Allow) {
        return;
    }
    let plain = lower(grammar, lexicon, &[]);
    let graph = plain.derives_alone(&plain.nullable());
    for component in graph.cycles(0..grammar.rules.len()) {
        let Some(&first) = component.iter().min().filter(|&&first| first < grammar.rules.len())
        else {
            continue;
        };
        let rule = &grammar.rules[first];
        findings.report(Check::Cycle, rule.place, || {
            format!(
                "cycle: `{}` derives itself ({}), so some input has endlessly many trees; \
                 remove one of these steps, or make it take a symbol",
                rule.name,
                path(grammar, &graph, first),
            )
        });
    }
}

/// `A -> B -> A`: the user's rules on a shortest cycle through `rule`.
pub(super) fn path(grammar: &Grammar, graph: &Graph, rule: usize) -> String {
    const LONGEST: usize = 12;
    let cycle = graph.cycle_through(rule).unwrap_or_default();
    let mut names = cycle
        .iter()
        .filter_map(|&rule| grammar.rules.get(rule))
        .map(|rule| rule.name.as_str())
        .collect::<Vec<_>>();
    if names.len() > LONGEST {
        names.splice(LONGEST - 2..names.len() - 1, ["…"]);
    }
    names.join(" -> ")
}
