//! What a person would say could come where an input is stuck.
//!
//! The engines run on a simplified grammar, in which no rule or string is left to name. So the
//! input is read once more, on the rules as written, and their last column is looked at.

use super::earley::chart::Chart;
use super::earley::items::HERE;
use super::earley::{self, Earley};
use crate::input::Reader;
use crate::limits::Budget;
use alloc::{vec, vec::Vec};
use grammar_tables::hash::distinct;
use grammar_tables::{Class, Role, RuleId, StateId, TreeGrammar};

#[derive(Default)]
pub struct Hints {
    /// The labels, atomic rules and strings.
    pub message_labels: Vec<&'static str>,
    /// The terminals that none of those stands for.
    pub classes: Vec<Class>,
    /// Whether part of the strings has been read. Then nothing else is expected.
    pub has_begun: bool,
}

impl Hints {
    /// The hints for `input`, which is no sentence, unless they take too long to find.
    #[cold]
    pub(crate) fn find(
        grammar: &'static TreeGrammar,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Option<Self> {
        let mut scratch = earley::Scratch::default();
        let chart = Earley::stuck_chart(&grammar.network, input, &mut scratch, budget)?;
        Some(Self::of(grammar, chart))
    }

    pub(crate) fn of(grammar: &'static TreeGrammar, chart: &mut Chart) -> Self {
        let mut states = chart.column.iter().map(|item| item.key).collect::<Vec<_>>();
        chart.expected(&grammar.network);
        states.extend(
            chart.closed.items.iter().filter(|item| item.word != HERE).map(|item| item.key),
        );

        // Where a string, an atomic rule or skipped text could end, what would make it longer is noise.
        let role = |state: &StateId| grammar.rule(owner(grammar, *state)).role;
        let is_inside_atom = |state: &StateId| role(state) == Role::Node && grammar.skip.is_some();
        let is_outside = |state: &StateId| !role(state).is_opaque() && !is_inside_atom(state);
        let among = |is_wanted: &dyn Fn(&StateId) -> bool| {
            states.iter().copied().filter(|it| is_wanted(it)).collect()
        };
        let hints = Self::at(grammar, among(&is_outside));
        let can_end = hints.classes.contains(&Class::END);
        if can_end || !hints.is_empty() {
            return hints;
        }
        let strings = Self::in_strings(grammar, among(&|state| role(state) == Role::Leaf));
        if strings.is_empty() { Self::at(grammar, among(&is_inside_atom)) } else { strings }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.message_labels.is_empty() && self.classes.is_empty()
    }

    /// What can come next in the `pending` states, down to the first rules that have a label.
    fn at(grammar: &'static TreeGrammar, mut pending: Vec<StateId>) -> Self {
        let (network, mut rules, mut classes) = (&grammar.network, Vec::new(), Vec::new());
        let mut is_seen = vec![false; network.states.len()];
        while let Some(state) = pending.pop() {
            if core::mem::replace(&mut is_seen[state.index()], true) {
                continue;
            }
            pending.extend(network.jumps.get(state.index()));
            classes.extend(
                network
                    .shifts
                    .get(state.index())
                    .flat_map(|shift| shift.first.0..=shift.last.0)
                    .map(Class),
            );
            for call in
                network.calls.get(state.index()).filter(|call| Some(call.rule) != grammar.skip)
            {
                match grammar.message_labels.get(call.rule.index()) {
                    "" => pending.push(call.start),
                    _ => rules.push(call.rule),
                }
            }
        }
        Self { message_labels: message_labels(grammar, &rules), classes, has_begun: false }
    }

    /// The strings of which the most has been read, given states in them.
    fn in_strings(grammar: &'static TreeGrammar, mut states: Vec<StateId>) -> Self {
        // The states of a string are in its order. Those of `~` have no length.
        let read = |state: &StateId| {
            let tree_rule = grammar.rule(owner(grammar, *state));
            tree_rule.length().map_or(0, |_| state.index() - tree_rule.start.index())
        };
        states.retain(|state| !grammar.network.shifts.range(state.index()).is_empty());
        let begun = states.iter().map(read).max().unwrap_or(0);
        let rules = states
            .iter()
            .filter(|state| read(state) == begun)
            .map(|&state| owner(grammar, state))
            .collect::<Vec<_>>();
        Self {
            message_labels: message_labels(grammar, &rules),
            classes: Vec::new(),
            has_begun: begun > 0,
        }
    }
}

fn owner(grammar: &TreeGrammar, state: StateId) -> RuleId {
    grammar.network.states.get(state.index()).rule
}

/// The distinct labels of `rules`, in the order of the grammar.
fn message_labels(grammar: &'static TreeGrammar, rules: &[RuleId]) -> Vec<&'static str> {
    let mut is_named = vec![false; grammar.rules.len()];
    for rule in rules {
        is_named[rule.index()] = true;
    }
    let named = (0..is_named.len()).filter(|&rule| is_named[rule]);
    distinct(named.map(|rule| grammar.message_labels.get(rule)))
}
