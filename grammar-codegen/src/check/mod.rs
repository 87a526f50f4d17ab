//! Mistakes in a grammar as a whole.

pub mod order;
pub mod size;
mod unproductive;

use crate::base::graph::Graph;
use crate::finding::{Check, Findings, Level};
use crate::model::{Grammar, Lexicon, Printer};
use crate::plain::lower::lower;
use grammar_tables::hash::Interner;

/// Checks `grammar`, removes its duplicates, and returns it without what derives nothing.
/// If it `is_partial`, some rules could not be read.
pub fn check(
    grammar: &mut Grammar,
    lexicon: &Lexicon,
    is_partial: bool,
    findings: &mut Findings,
) -> Grammar {
    if !is_partial {
        unreachable(grammar, findings);
    }
    duplicates(grammar, lexicon, findings);
    let pruned = grammar.pruned(&unproductive::check(grammar, lexicon, findings));
    cycles(&pruned, lexicon, findings);
    pruned
}

fn unreachable(grammar: &Grammar, findings: &mut Findings) {
    let mentions = Graph(
        grammar
            .rules
            .iter()
            .map(|rule| rule.mentions.iter().map(|it| it.index()).collect())
            .collect(),
    );
    let is_reachable =
        mentions.reachable(grammar.roots().chain(grammar.other_starts.iter().map(|it| it.index())));
    let start = &grammar.rule(grammar.start).name;
    for (rule, _) in
        grammar.rules.iter().zip(is_reachable).filter(|(_, is_reachable)| !is_reachable)
    {
        findings.report(Check::Unreachable, rule.place, || {
            format!("`{}` is unreachable: the start rule `{start}` never uses it; use it, remove it, or choose another `#[start]`", rule.name)
        });
    }
}

fn duplicates(grammar: &mut Grammar, lexicon: &Lexicon, findings: &mut Findings) {
    for id in 0..grammar.rules.len() {
        let (rule, mut seen) = (&grammar.rules[id], Interner::default());
        let is_new: Vec<bool> = rule
            .alternatives
            .iter()
            .map(|it| seen.insert((&it.expr, rule.tail(it))) || it.expr.has_undefined())
            .collect();
        for (alternative, _) in
            rule.alternatives.iter().zip(&is_new).filter(|(_, is_new)| !**is_new)
        {
            findings.report(Check::Duplicate, alternative.place, || {
                let text = Printer { grammar, lexicon }.alternative(&alternative.expr);
                format!("duplicate alternative: `{}` already has `{text}`, which counts once; remove this one", rule.name)
            });
        }
        grammar.rules[id].alternatives.retain(|alternative| is_new[alternative.index as usize]);
    }
}

fn cycles(grammar: &Grammar, lexicon: &Lexicon, findings: &mut Findings) {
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
fn path(grammar: &Grammar, graph: &Graph, rule: usize) -> String {
    const LONGEST: usize = 12;
    let cycle = graph.cycle_through(rule).unwrap_or_default();
    let mut names: Vec<&str> = cycle
        .iter()
        .filter_map(|&rule| grammar.rules.get(rule))
        .map(|rule| rule.name.as_str())
        .collect();
    if names.len() > LONGEST {
        names.splice(LONGEST - 2..names.len() - 1, ["…"]);
    }
    names.join(" -> ")
}
