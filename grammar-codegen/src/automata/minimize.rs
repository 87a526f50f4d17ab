//! Minimisation, by partition refinement.

use super::determinize::{Effort, determinize};
use super::{Automaton, Ends, State};
use crate::base::partition;
use grammar_tables::StateId;

impl Automaton {
    /// The minimal deterministic automaton, if `effort` is enough to find it.
    pub(super) fn minimal(&self, ends: Ends, effort: &mut Effort) -> Option<Self> {
        determinize(self, ends, effort).map(|automaton| minimize(automaton, ends))
    }

    /// The minimal deterministic automaton, unless that is much larger.
    pub(super) fn tidied(self, ends: Ends) -> Self {
        self.minimal(ends, &mut Effort::in_proportion(&self)).unwrap_or(self)
    }
}

/// The minimal form of the deterministic `dfa`, with its states in their first order.
fn minimize(dfa: Automaton, ends: Ends) -> Automaton {
    let blocks = partition::coarsest(&dfa.sources(), &|state, blocks| {
        signature(&dfa.0[state], blocks, ends)
    });
    if blocks.iter().max() == Some(&(dfa.0.len() as u32 - 1)) { dfa } else { merge(dfa, &blocks) }
}

/// Equal for states whose edges lead to the same blocks.
fn signature(state: &State, blocks: &[u32], ends: Ends) -> Vec<u32> {
    let mut words = vec![state.accepts.len() as u32, state.calls.len() as u32];
    if ends == Ends::Distinct {
        words.extend(state.accepts.iter().map(|alt| alt.0));
    }
    for call in &state.calls {
        words.extend_from_slice(&[call.rule.0, call.can_be_empty.into(), blocks[call.to.index()]]);
    }
    let shifts_from = words.len();
    for shift in &state.shifts {
        let to = blocks[shift.to.index()];
        match &mut words[shifts_from..] {
            [.., last, open] if *open == to && *last + 1 == shift.first.0 => *last = shift.last.0,
            _ => words.extend_from_slice(&[shift.first.0, shift.last.0, to]),
        }
    }
    words
}

fn merge(dfa: Automaton, blocks: &[u32]) -> Automaton {
    let (mut numbers, mut states) = (vec![None; blocks.len()], Vec::new());
    for (state, &block) in dfa.0.into_iter().zip(blocks) {
        numbers[block as usize].get_or_insert_with(|| {
            states.push(state);
            StateId::new(states.len() - 1)
        });
    }
    for state in &mut states {
        state.retarget(|to| numbers[blocks[to.index()] as usize].expect("every block has a state"));
        state.join_shifts();
    }
    Automaton(states)
}
