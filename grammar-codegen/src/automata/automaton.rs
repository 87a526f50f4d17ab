//! States, and the edges between them.

use crate::base::graph::Graph;
use crate::base::ranges::RangeSet;
use grammar_tables::{AltId, Class, RuleId, StateId};

/// An edge that takes one symbol of the classes `first..=last`.
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    pub first: Class,
    pub last: Class,
    pub to: StateId,
    /// An alternative that it comes from, for messages.
    pub alt: AltId,
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub rule: RuleId,
    pub can_be_empty: bool,
    pub to: StateId,
    /// An alternative that it comes from, for messages.
    pub alt: AltId,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// The edges that take a symbol. They are disjoint, and in order.
    pub shifts: Vec<Shift>,
    pub calls: Vec<Call>,
    /// The ε-edges. Only an automaton that was too costly to make deterministic has any.
    pub jumps: Vec<StateId>,
    /// The alternatives that end here, in order.
    pub accepts: Vec<AltId>,
}

/// The states of one rule's automaton. State 0 is the start.
#[derive(Clone, Debug, Default)]
pub struct Automaton(pub Vec<State>);

/// Whether it matters which alternative accepts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ends {
    Merged,
    Distinct,
}

impl State {
    pub fn edges(&self) -> usize {
        self.shifts.len() + self.calls.len() + self.jumps.len()
    }

    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        self.shifts
            .iter()
            .map(|shift| shift.to)
            .chain(self.calls.iter().map(|call| call.to))
            .chain(self.jumps.iter().copied())
    }

    pub fn shift_on(&self, class: Class) -> Option<StateId> {
        let shift = self.shifts.get(self.shifts.partition_point(|shift| shift.last < class))?;
        (shift.first <= class).then_some(shift.to)
    }

    /// Each state that it shifts to, with the classes on which it does.
    pub fn shifts_by_target(&self) -> Vec<(StateId, RangeSet)> {
        let mut shifts = self.shifts.clone();
        shifts.sort_by_key(|shift| shift.to.0);
        let classes =
            |alike: &[Shift]| alike.iter().map(|shift| shift.first.0..=shift.last.0).collect();
        shifts.chunk_by(|a, b| a.to == b.to).map(|alike| (alike[0].to, classes(alike))).collect()
    }

    /// Replaces the target of each edge.
    pub(super) fn retarget(&mut self, mut map: impl FnMut(StateId) -> StateId) {
        for shift in &mut self.shifts {
            shift.to = map(shift.to);
        }
        for call in &mut self.calls {
            call.to = map(call.to);
        }
        for to in &mut self.jumps {
            *to = map(*to);
        }
    }

    /// Joins neighbouring shifts that go to the same state.
    pub(super) fn join_shifts(&mut self) {
        self.shifts.dedup_by(|next, open| {
            let continues = open.to == next.to && open.last.0 + 1 == next.first.0;
            if continues {
                open.last = next.last;
            }
            continues
        });
    }
}

impl Automaton {
    pub(super) const START: StateId = StateId(0);

    pub(super) fn add_state(&mut self) -> StateId {
        self.0.push(State::default());
        StateId::new(self.0.len() - 1)
    }

    pub(super) fn jump(&mut self, from: StateId, to: StateId) {
        self.0[from.index()].jumps.push(to);
    }

    /// Adds a copy of the states of `other`, and returns that of its start.
    pub(super) fn append(&mut self, other: &Self) -> StateId {
        let base = self.0.len();
        self.0.extend_from_slice(&other.0);
        for state in &mut self.0[base..] {
            state.retarget(|to| StateId::new(base + to.index()));
        }
        StateId::new(base)
    }

    pub(super) fn calls(&self) -> impl Iterator<Item = &Call> {
        self.0.iter().flat_map(|state| &state.calls)
    }

    /// The graph with an edge from each state to those that lead to it.
    pub fn sources(&self) -> Graph {
        self.targets().reversed()
    }

    /// The graph with an edge from each state to those that it leads to.
    pub fn targets(&self) -> Graph {
        Graph(
            self.0
                .iter()
                .map(|state| state.targets().map(StateId::index).collect::<Vec<_>>())
                .collect(),
        )
    }

    /// Has each alternative end with a shift of the class that `mark` gives it, after all others.
    pub fn mark_ends(&mut self, mark: impl Fn(AltId) -> Class) {
        let to = self.add_state();
        for state in &mut self.0 {
            let shift = |alt| Shift { first: mark(alt), last: mark(alt), to, alt };
            state.shifts.extend(std::mem::take(&mut state.accepts).into_iter().map(shift));
        }
        self.0[to.index()].accepts.push(AltId(0));
    }

    /// How many states and edges it has.
    pub(super) fn size(&self) -> usize {
        self.0.iter().map(|state| 1 + state.edges()).sum()
    }
}
