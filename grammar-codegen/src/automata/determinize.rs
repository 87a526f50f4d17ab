//! The subset construction, within a budget.
//!
//! A state of the result is the set of states that one string leads to, which merges the common
//! prefix of `a b | a c`. That can take exponential room, so it stops when its [`Effort`] is spent,
//! and the caller keeps the automaton that has jumps.

use super::{Automaton, Call, Ends, Shift, State};
use grammar_tables::hash::Interner;
use grammar_tables::{Class, StateId};

const STEPS_PER_STATE: usize = 4;
const MOST_JUMPS_PASSED: usize = 4;

/// What a construction may still take. It counts steps, so every build decides alike.
#[derive(Clone, Copy)]
pub struct Effort {
    pub steps: usize,
    pub states: usize,
}

impl Effort {
    /// Enough unless the result would be much larger than `automaton`.
    pub fn in_proportion(automaton: &Automaton) -> Self {
        const SPARE: Effort = Effort { steps: 20_000, states: 256 };
        const STEPS_PER_EDGE: usize = 16;
        const GROWTH: usize = 2;
        Self {
            steps: SPARE.steps + STEPS_PER_EDGE * automaton.size(),
            states: SPARE.states + GROWTH * automaton.0.len(),
        }
    }

    pub fn spend(&mut self, steps: usize) -> Option<()> {
        let left = self.steps.checked_sub(steps);
        self.steps = left.unwrap_or(0);
        left.map(drop)
    }
}

/// The deterministic form of `nfa`, in which a call is a symbol like any other.
pub fn determinize(nfa: &Automaton, ends: Ends, effort: &mut Effort) -> Option<Automaton> {
    let (subsets, visited, alone) =
        (Interner::default(), vec![0; nfa.0.len()], vec![None; nfa.0.len()]);
    let mut builder = Subsets { nfa: &nfa.0, effort, subsets, visited, clock: 0, alone };
    builder.subset(&[Automaton::START])?;
    let mut states = Vec::new();
    while let Some(subset) = builder.subsets.values.get(states.len()) {
        let mut all = State::default();
        for &member in subset {
            let member = &nfa.0[member as usize];
            all.shifts.extend_from_slice(&member.shifts);
            all.calls.extend_from_slice(&member.calls);
            all.accepts.extend_from_slice(&member.accepts);
        }
        builder.effort.spend(STEPS_PER_STATE + all.edges())?;
        all.accepts.sort_by_key(|alt| alt.0);
        all.accepts.dedup();
        all.accepts.truncate(if ends == Ends::Merged { 1 } else { usize::MAX });
        let mut state =
            State { shifts: builder.shifts(all.shifts)?, calls: builder.calls(all.calls)?, ..all };
        state.join_shifts();
        states.push(state);
    }
    Some(Automaton(states))
}

struct Subsets<'a> {
    nfa: &'a [State],
    effort: &'a mut Effort,
    /// The subsets so far. Each is in order, and lacks the states that only jump.
    subsets: Interner<Vec<u32>>,
    /// For each state: the `clock` when it was last added to a subset.
    visited: Vec<usize>,
    clock: usize,
    /// For each state: the subset of it and what it jumps to.
    alone: Vec<Option<StateId>>,
}

impl Subsets<'_> {
    /// Passes a few states that do nothing but jump on, so that the branches of a wide choice
    /// share the subset of what comes after it.
    fn onward(&self, state: StateId) -> StateId {
        (0..MOST_JUMPS_PASSED).fold(state, |id, _| match &self.nfa[id.index()] {
            state if state.edges() == 1 && state.accepts.is_empty() => {
                *state.jumps.first().unwrap_or(&id)
            }
            _ => id,
        })
    }

    fn subset(&mut self, seeds: &[StateId]) -> Option<StateId> {
        let only = if let [only] = seeds { Some(self.onward(*only)) } else { None };
        if let Some(known) = only.and_then(|only| self.alone[only.index()]) {
            return Some(known);
        }
        self.clock += 1;
        let (mut pending, mut members, mut steps) = (seeds.to_vec(), Vec::new(), 0);
        while let Some(id) = pending.pop() {
            steps += 1;
            if std::mem::replace(&mut self.visited[id.index()], self.clock) != self.clock {
                let state = &self.nfa[id.index()];
                pending.extend_from_slice(&state.jumps);
                if !(state.shifts.is_empty() && state.calls.is_empty() && state.accepts.is_empty())
                {
                    members.push(id.0);
                }
            }
        }
        self.effort.spend(steps)?;
        members.sort_unstable();
        let subset = StateId::new(self.subsets.intern(members));
        if let Some(only) = only {
            self.alone[only.index()] = Some(subset);
        }
        (subset.index() < self.effort.states).then_some(subset)
    }

    /// Sweeps over the classes, cutting wherever one of `shifts` begins or ends.
    fn shifts(&mut self, mut shifts: Vec<Shift>) -> Option<Vec<Shift>> {
        shifts.sort_by_key(|shift| shift.first.0);
        let (mut result, mut open, mut targets) = (Vec::new(), Vec::<Shift>::new(), Vec::new());
        let (mut ahead, mut first) = (&shifts[..], 0);
        while !(ahead.is_empty() && open.is_empty()) {
            if open.is_empty() {
                first = ahead[0].first.0;
            }
            while let [shift, rest @ ..] = ahead
                && shift.first.0 == first
            {
                open.push(*shift);
                ahead = rest;
            }
            let mut last = ahead.first().map_or(u32::MAX, |next| next.first.0 - 1);
            targets.clear();
            for shift in &open {
                last = last.min(shift.last.0);
                targets.push(shift.to);
            }
            result.push(Shift {
                first: Class(first),
                last: Class(last),
                to: self.subset(&targets)?,
                alt: open[0].alt,
            });
            open.retain(|shift| shift.last.0 > last);
            first = last + 1;
        }
        Some(result)
    }

    fn calls(&mut self, mut calls: Vec<Call>) -> Option<Vec<Call>> {
        let label = |call: &Call| call.rule.0 << 1 | u32::from(call.can_be_empty);
        calls.sort_by_key(label);
        let merge = |alike: &[Call]| {
            let targets = alike.iter().map(|call| call.to).collect::<Vec<_>>();
            Some(Call { to: self.subset(&targets)?, ..alike[0] })
        };
        calls.chunk_by(|a, b| label(a) == label(b)).map(merge).collect()
    }
}
