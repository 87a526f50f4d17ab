//! Fewer calls for the same language: rules are inlined into their callers, recursion at either end
//! becomes a loop, and common prefixes merge. This is what lets a grammar as written run on a DFA
//! or on LL(1), and it leaves Earley's algorithm little to do on an ordinary one.

use super::determinize::Effort;
use super::loops::{self, Family};
use super::peel::{Peeled, peel};
use super::{Automata, Automaton, Ends};
use grammar_tables::hash::Map;
use grammar_tables::{RuleId, StateId};
use std::borrow::Cow;

/// How much copying to do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Policy {
    /// As much as keeps the tables small.
    Modest,
    /// Everything, for one automaton.
    Flatten,
}

/// A rule this small is always copied.
const TINY: usize = 12;
/// The most states and edges that the copies of one rule may add.
const GROWTH: usize = 600;
/// The most states and edges of a rule that is copied.
const LARGEST: usize = 2_000;
/// The most states of one flat automaton.
pub const FLAT_STATES: usize = 10_000;
/// The steps for a whole grammar: about a second, in a macro built without optimisation.
const STEPS: usize = 1_500_000;

pub fn simplify(automata: Automata, policy: Policy) -> Automata {
    let calls = automata.calls();
    let components = calls.components([0]);
    let mut rules = vec![Standing::default(); automata.0.len()];
    for (index, component) in components.iter().enumerate() {
        for &rule in component {
            rules[rule].component = index;
        }
        for &callee in component.iter().flat_map(|&rule| &calls.0[rule]) {
            rules[callee].uses += 1;
            rules[callee].is_entry |= rules[callee].component != index;
        }
    }

    let mut simplifier = Simplifier { automata, rules, policy, steps: STEPS };
    for component in &components {
        simplifier.component(&component.iter().copied().map(RuleId::new).collect::<Vec<_>>());
    }
    let is_used = simplifier.automata.calls().reachable([0]);
    let used =
        (0..is_used.len()).filter(|&rule| is_used[rule]).map(RuleId::new).collect::<Vec<_>>();
    simplifier.peel(&used);
    for rule in &used {
        skip_empty_calls(&mut simplifier.automata.0[rule.index()]);
    }
    simplifier.automata
}

#[derive(Clone, Default)]
struct Standing {
    component: usize,
    uses: usize,
    /// Whether a rule outside its component calls it.
    is_entry: bool,
    is_copied: bool,
}

struct Simplifier {
    automata: Automata,
    rules: Vec<Standing>,
    policy: Policy,
    steps: usize,
}

impl Simplifier {
    /// Simplifies rules that all call each other, given that all others that they call are done.
    fn component(&mut self, members: &[RuleId]) {
        if members.len() > 1 {
            for &rule in members {
                self.copy_into(rule);
            }
            if self.unwind_family(members).is_some() {
                return members.iter().for_each(|&rule| self.decide(rule));
            }
        }
        // Callees come first, so recursion gathers in the few rules that close the cycles.
        for &rule in members {
            self.copy_into(rule);
            let automaton = &mut self.automata.0[rule.index()];
            if let Some(unwound) = loops::unwind(automaton, rule) {
                *automaton = unwound.tidied(Ends::Merged);
            }
            self.decide(rule);
        }
    }

    fn unwind_family(&mut self, members: &[RuleId]) -> Option<()> {
        let family = Family::new(members, &self.automata.0);
        let (side, mut unwound) = (family.side()?, Vec::new());
        for &entry in members.iter().filter(|rule| self.rules[rule.index()].is_entry) {
            unwound
                .push((entry, minimal(&family.unwind(entry, side), self.policy, &mut self.steps)?));
        }
        for (entry, automaton) in unwound {
            self.automata.0[entry.index()] = automaton;
        }
        Some(())
    }

    fn decide(&mut self, rule: RuleId) {
        let (automaton, standing) = (&self.automata.0[rule.index()], &mut self.rules[rule.index()]);
        let size = automaton.size();
        let is_small =
            size <= TINY || (size <= LARGEST && size * standing.uses.saturating_sub(1) <= GROWTH);
        standing.is_copied = (is_small || self.policy == Policy::Flatten)
            && automaton.calls().all(|call| call.rule != rule);
    }

    /// Replaces calls in `rule` with copies, unless the result is too costly.
    fn copy_into(&mut self, rule: RuleId) {
        let copy_of = |callee: RuleId| {
            self.rules[callee.index()].is_copied.then(|| &self.automata.0[callee.index()])
        };
        if let Some(Cow::Owned(result)) =
            substitute(&self.automata.0[rule.index()], copy_of, self.policy, &mut self.steps)
        {
            self.automata.0[rule.index()] = result;
        }
    }

    /// Peels the rules that are left. A core is only right if every caller has the shell, so
    /// either all of them change or none does.
    fn peel(&mut self, used: &[RuleId]) -> Option<()> {
        let mut uses = vec![0; self.automata.0.len()];
        for call in used.iter().flat_map(|rule| self.automata.0[rule.index()].calls()) {
            uses[call.rule.index()] += 1;
        }
        let try_peel = |&rule: &RuleId| {
            let peeled = peel(&self.automata.0[rule.index()], rule)?;
            (peeled.shell.size() * uses[rule.index()] <= LARGEST).then_some((rule, peeled))
        };
        let peeled: Map<RuleId, Peeled> = used[1..].iter().filter_map(try_peel).collect();

        let mut results = Vec::new();
        for &rule in used {
            let caller = peeled.get(&rule).map_or(&self.automata.0[rule.index()], |it| &it.core);
            let shell_of = |callee| peeled.get(&callee).map(|it| &it.shell);
            results.push(substitute(caller, shell_of, self.policy, &mut self.steps)?.into_owned());
        }
        for (rule, result) in used.iter().zip(results) {
            self.automata.0[rule.index()] = result;
        }
        Some(())
    }
}

/// `caller` with a copy in place of each call that has one, or `None` if that is too costly.
fn substitute<'a, 'b>(
    caller: &'a Automaton,
    copy_of: impl Fn(RuleId) -> Option<&'b Automaton>,
    policy: Policy,
    steps: &mut usize,
) -> Option<Cow<'a, Automaton>> {
    if caller.calls().all(|call| copy_of(call.rule).is_none()) {
        return Some(Cow::Borrowed(caller));
    }
    let (mut result, mut copies) = (caller.clone(), Map::default());
    for (at, state) in caller.0.iter().enumerate() {
        result.0[at].calls.retain(|call| copy_of(call.rule).is_none());
        for (call, callee) in
            state.calls.iter().filter_map(|call| Some((call, copy_of(call.rule)?)))
        {
            if result.0.len() > *steps {
                *steps = 0;
                return None;
            }
            let start = *copies.get_or_add((call.rule, call.to), || {
                let start = result.append(callee);
                for end in
                    result.0[start.index()..].iter_mut().filter(|state| !state.accepts.is_empty())
                {
                    end.accepts.clear();
                    end.jumps.push(call.to);
                }
                start
            });
            result.jump(StateId::new(at), start);
        }
    }
    minimal(&result, policy, steps).map(Cow::Owned)
}

/// The minimal form of `nfa`, paid for from `steps`.
fn minimal(nfa: &Automaton, policy: Policy, steps: &mut usize) -> Option<Automaton> {
    *steps = steps.saturating_sub(nfa.0.len());
    let wanted = match policy {
        Policy::Modest => Effort::in_proportion(nfa),
        Policy::Flatten => Effort { steps: *steps, states: FLAT_STATES },
    };
    let granted = wanted.steps.min(*steps);
    let mut effort = Effort { steps: granted, ..wanted };
    let result = nfa.minimal(Ends::Merged, &mut effort);
    *steps -= granted - effort.steps;
    result
}

/// Goes round each call that can be empty, so that the engines need not.
fn skip_empty_calls(automaton: &mut Automaton) {
    if !automaton.calls().any(|call| call.can_be_empty) {
        return;
    }
    let mut result = automaton.clone();
    for state in &mut result.0 {
        for call in state.calls.iter_mut().filter(|call| call.can_be_empty) {
            call.can_be_empty = false;
            state.jumps.push(call.to);
        }
    }
    if let Some(result) = result.minimal(Ends::Merged, &mut Effort::in_proportion(&result)) {
        *automaton = result;
    }
}
