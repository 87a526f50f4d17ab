//! Minimisation by partition refinement. A round looks only at the states that lead to one that
//! has just changed its block, so a long chain takes linear time.

use super::determinize::{Effort, determinize};
use super::{Automaton, Ends, State};
use grammar_tables::StateId;
use grammar_tables::hash::Interner;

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
    let count = dfa.0.len();
    let sources = dfa.sources();

    let (mut blocks, mut sizes) = (vec![0; count], vec![count]);
    let (mut unsettled, mut is_unsettled): (Vec<usize>, _) =
        ((0..count).collect::<Vec<_>>(), vec![false; count]);
    while !unsettled.is_empty() {
        let (mut signatures, mut groups) = (Interner::default(), Vec::<Vec<usize>>::new());
        for state in unsettled.drain(..) {
            is_unsettled[state] = false;
            let group = signatures.intern(signature(&dfa.0[state], blocks[state], &blocks, ends));
            groups.resize_with(signatures.values.len(), Vec::new);
            groups[group].push(state);
        }
        // The settled states of a block differ from all the others, and keep its number. Where
        // there are none, the largest group is the last one left, and does.
        groups.sort_by_key(|group| group.len());
        for group in groups {
            let block = blocks[group[0]] as usize;
            if sizes[block] == group.len() {
                continue;
            }
            sizes[block] -= group.len();
            for &state in &group {
                blocks[state] = sizes.len() as u32;
                unsettled.extend(
                    sources.0[state]
                        .iter()
                        .filter(|&&from| !std::mem::replace(&mut is_unsettled[from], true)),
                );
            }
            sizes.push(group.len());
        }
    }
    if sizes.len() == count { dfa } else { merge(dfa, &blocks) }
}

/// Equal for states of one block whose edges lead to the same blocks.
fn signature(state: &State, own: u32, blocks: &[u32], ends: Ends) -> Vec<u32> {
    let mut words = vec![own, state.accepts.len() as u32, state.calls.len() as u32];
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
