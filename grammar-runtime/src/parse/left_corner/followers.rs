//! The pairs of classes that can follow each rule.
//!
//! Where keywords are spelt out, a name can end before any `o`, as `or` may come next. Each such
//! end ends a pile of rules above it, which the next symbol mostly proves to be in vain. Looking at
//! that symbol first spares GLR all of them.

use super::flows::{Flow, Flows};
use alloc::{vec, vec::Vec};
use grammar_tables::{Action, Class, Edge, Label, RuleId, StateId, TreeGrammar};

/// The most states times classes that it is worked out for. It is a few milliseconds.
const MOST_WORK: usize = 500_000;

#[derive(Default)]
pub(super) struct Followers {
    /// By first class, then rule: a bit for each second class, which others may share.
    pub seconds: Vec<u64>,
    pub rules: usize,
}

/// The rules that one pair can follow.
#[derive(Clone, Copy, Default)]
pub(super) struct Followed<'a> {
    /// One for each rule. It is empty if nothing is known.
    seconds: &'a [u64],
    second: u64,
}

impl Followed<'_> {
    /// Whether the pair can follow `rule`. It errs towards yes.
    #[inline]
    pub(super) fn has(self, rule: RuleId) -> bool {
        self.seconds.get(rule.index()).is_none_or(|seconds| seconds & self.second != 0)
    }
}

impl Followers {
    pub(super) fn new(grammar: &TreeGrammar) -> Self {
        let (network, nodes) = (&grammar.network, Nodes { states: grammar.incoming.len() });
        if nodes.states.saturating_mul(network.classes) > MOST_WORK {
            return Self::default();
        }
        let classes = || (0..network.classes).map(Class::new);
        let states = || (0..nodes.states).map(StateId::new);
        let viable = |state| {
            let viable = classes().filter(|&class| network.action(state, class) != Action::NOTHING);
            viable.fold(0, |bits, class| bits | bit(class))
        };
        let viable = states().map(viable).collect::<Vec<_>>();

        let (rules, mut seconds) = (grammar.rules.len(), Vec::new());
        let first_rule = nodes.after(TreeGrammar::ROOT);
        let flows = Flows::new(first_rule + rules, nodes.flows(grammar));
        for first in classes() {
            let mut sets = vec![0; first_rule + rules];
            for state in states() {
                let shift = network.action(state, first).shift();
                sets[nodes.within(state)] = shift.map_or(0, |to| viable[to.index()]);
            }
            flows.spread(&mut sets, &[]);
            seconds.extend(&sets[first_rule..]);
        }
        Self { seconds, rules }
    }

    #[inline]
    pub(super) fn of(&self, first: Class, second: Class) -> Followed<'_> {
        if first == Class::END || first == Class::OVERLAP || second == Class::OVERLAP {
            return Followed::default();
        }
        let seconds = &self.seconds[first.index() * self.rules..][..self.rules];
        Followed { seconds, second: bit(second) }
    }
}

#[inline]
fn bit(class: Class) -> u64 {
    1 << (class.0 % u64::BITS)
}

/// Numbers the places from which a pair is seen.
#[derive(Clone, Copy)]
struct Nodes {
    states: usize,
}

impl Nodes {
    /// From `state`, if the first class is still part of its rule.
    fn within(self, state: StateId) -> usize {
        state.index()
    }

    /// The node for what can come next from `state`, whether or not its rule ends.
    fn ahead(self, state: StateId) -> usize {
        self.states + state.index()
    }

    /// The node for what can come after the end of `rule`.
    fn after(self, rule: RuleId) -> usize {
        2 * self.states + rule.index()
    }

    fn flows(self, grammar: &TreeGrammar) -> Vec<Flow> {
        let mut flows = Vec::new();
        let mut add = |from, to| flows.push(Flow { from, to });
        for state in (0..self.states).map(StateId::new) {
            add(self.within(state), self.ahead(state));
            if !grammar.accepts.range(state.index()).is_empty() {
                add(self.after(grammar.network.states.get(state.index()).rule), self.ahead(state));
            }
            for Edge { from: before, label } in grammar.incoming.get(state.index()) {
                if let Label::Rule(rule) | Label::NullableRule(rule) = label {
                    add(self.within(grammar.rule(rule).start), self.within(before));
                    add(self.ahead(state), self.after(rule));
                }
                if let Label::Jump | Label::NullableRule(_) = label {
                    add(self.within(state), self.within(before));
                    add(self.ahead(state), self.ahead(before));
                }
            }
        }
        flows
    }
}
