//! Mistakes in a grammar as a whole.

mod cycles;
pub mod order;
pub mod size;
mod unproductive;

use crate::base::graph::Graph;
use crate::finding::{Check, Findings};
use crate::model::{Grammar, Lexicon, Printer};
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
    cycles::check(&pruned, lexicon, findings);
    pruned
}

fn unreachable(grammar: &Grammar, findings: &mut Findings) {
    let mentions = Graph(
        grammar
            .rules
            .iter()
            .map(|rule| rule.mentions.iter().map(|it| it.index()).collect::<Vec<_>>())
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
        let is_new = rule
            .alternatives
            .iter()
            .map(|it| seen.insert((&it.expr, rule.tail(it))) || it.expr.has_undefined())
            .collect::<Vec<_>>();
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
