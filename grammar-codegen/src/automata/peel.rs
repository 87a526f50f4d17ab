//! Copies the part of a recursive rule that makes no calls into its callers.
//!
//! A JSON value is recursive, but most values are strings and numbers. Afterwards those are
//! plain shifts in the caller, and only a bracket makes a call.

use super::{Automaton, Call, Ends, Shift};
use grammar_tables::RuleId;

/// A rule in two parts, which start with different symbols.
pub struct Peeled {
    /// What callers copy: the strings that need no call, or else a call of the core.
    pub shell: Automaton,
    /// What is left of the rule.
    pub core: Automaton,
}

/// Splits `rule`, if some of the symbols that it starts with lead to no call, and others do.
pub fn peel(automaton: &Automaton, rule: RuleId) -> Option<Peeled> {
    let sources = automaton.sources();
    let leads_to_call =
        sources.reachable((0..automaton.0.len()).filter(|&at| !automaton.0[at].calls.is_empty()));
    let start = &automaton.0[0];
    let (deep, flat): (Vec<Shift>, Vec<Shift>) =
        start.shifts.iter().partition(|shift| leads_to_call[shift.to.index()]);
    let alt = deep.first()?.alt;
    if flat.is_empty()
        || !sources.0[0].is_empty()
        || !start.jumps.is_empty()
        || !start.accepts.is_empty()
        || !start.calls.is_empty()
    {
        return None;
    }

    let (mut shell, mut core) = (automaton.clone(), automaton.clone());
    let end = shell.add_state();
    shell.0[end.index()].accepts.push(alt);
    shell.0[0].shifts = flat;
    shell.0[0].calls = vec![Call { rule, can_be_empty: false, to: end, alt }];
    core.0[0].shifts = deep;
    Some(Peeled { shell: shell.tidied(Ends::Merged), core: core.tidied(Ends::Merged) })
}
