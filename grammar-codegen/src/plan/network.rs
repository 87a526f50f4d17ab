//! The network that Earley's algorithm runs on.

use crate::automata::States;
use crate::base::bitset::SetPool;
use grammar_tables::{Array, Call, Class, Network, RuleId, Shift, State, StateId};

/// The most cells in a table of actions. Past it, the engine works each one out from the edges.
pub const ACTIONS: usize = 1 << 17;
/// The most bytes spent on sets that only speed that up.
const OPTIONAL_SETS: usize = 1 << 20;

/// The network of `states`, with a table of actions if that has at most `most_actions` cells.
/// `may_skip` tells, for a caller and the rule that it ends with, whether that may return past it.
pub fn tables(
    states: &States,
    classes: usize,
    mut pool: SetPool,
    most_actions: usize,
    may_skip: &dyn Fn(RuleId, RuleId) -> bool,
) -> Network {
    let is_tabulated = states.states.len() * classes <= most_actions;
    let mut firsts = vec![None; states.ranges.len()];
    let mut call = |call: &crate::automata::Call| {
        let first =
            *firsts[call.rule.index()].get_or_insert_with(|| pool.add(states.first(call.rule)));
        Call {
            rule: call.rule,
            first,
            start: states.start(call.rule),
            resume: call.to,
            is_last: states.states[call.to.index()].edges() == 0
                && may_skip(states.owners[call.to.index()], call.rule),
        }
    };
    let calls = states
        .states
        .iter()
        .map(|state| state.calls.iter().map(&mut call).collect::<Vec<_>>())
        .collect();

    let limit = pool.size() + OPTIONAL_SETS;
    let state = |id: StateId| {
        let state = &states.states[id.index()];
        let (can_end, has_bar) =
            (!state.accepts.is_empty(), states.forbidden_sets.keys.contains(&id));
        let is_worth_a_set =
            !(state.calls.is_empty() && state.jumps.is_empty()) && pool.size() < limit;
        let follow = can_end.then(|| pool.add(&states.unbarred(id, states.follow(id))));
        let viable = match has_bar && !can_end {
            true => Some(states.unbarred(id, &states.viable(id))),
            false => is_worth_a_set.then(|| states.viable(id)),
        };
        State { rule: states.owners[id.index()], follow, viable: viable.map(|it| pool.add(&it)) }
    };
    let shifts = |id: StateId| {
        let state = &states.states[id.index()];
        let ends_input = states.owners[id.index()] == RuleId(0) && !state.accepts.is_empty();
        let end = ends_input.then_some(Shift { first: Class::END, last: Class::END, to: id });
        end.into_iter().chain(state.shifts.iter().map(|shift| Shift {
            first: shift.first,
            last: shift.last,
            to: shift.to,
        }))
    };
    let mut network = Network {
        classes,
        states: states.ids().map(state).collect(),
        shifts: states.ids().map(shifts).collect(),
        calls,
        jumps: states.ids().map(|id| states.free_moves(id)).collect(),
        sets: pool.finish(),
        actions: Array::new(&[]),
    };
    if is_tabulated {
        let cells =
            states.ids().flat_map(|id| (0..classes).map(move |class| (id, Class::new(class))));
        network.actions = cells.map(|(id, class)| network.work_out(id, class)).collect();
    }
    network
}
