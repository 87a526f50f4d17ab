//! Which goals are written out where they are waited for, and which are called.
//!
//! A frame that is written out costs nothing at run time, as the code around it knows what it is for. A call
//! takes a word of stack and a jump through a table, so it is kept for recursion and for large goals.

use super::automaton::{Automaton, State};
use crate::base::graph::Graph;
use grammar_tables::StateId;

/// Whether called goals have code in common.
#[derive(Clone, Copy, PartialEq)]
pub enum Sharing {
    None,
    BetweenGoals,
}

/// A goal of up to so many states is no larger than a call of it.
const TINY: usize = 4;

/// The most frames that are open at once in the code of one call. Each has its own variables.
const DEEPEST: usize = 8;

/// For each goal: whether it is called. Writing one out may add so many `spare_states` to the code.
pub fn called_goals(automaton: &Automaton, spare_states: usize, sharing: Sharing) -> Vec<bool> {
    let successors = |state: &State| state.successors().map(StateId::index).collect();
    let within_rules = Graph(automaton.states.iter().map(successors).collect());
    // For each goal: how many states its own frame has, and the goals that those wait for.
    let (mut sizes, mut waits) = (Vec::new(), Graph::new(0));
    for goal in &automaton.goals {
        let firsts = goal.left_corners.iter().map(|&(_, state)| state).chain([goal.start]);
        let is_own = within_rules.reachable(firsts.map(StateId::index));
        let states = || automaton.states.iter().zip(&is_own).filter(|(_, is_own)| **is_own);
        sizes.push(states().count());
        waits.0.push(states().filter_map(|(state, _)| Some(state.goal?.index())).collect());
    }
    let (users, order) = (waits.reversed(), waits.postorder(Automaton::ROOT.index()));
    let (mut is_called, mut is_done) = (vec![false; sizes.len()], vec![false; sizes.len()]);
    let mut depths = vec![1; sizes.len()];
    for goal in order {
        for &inner in &waits.0[goal] {
            // In postorder, only a goal that this one is a part of is still to come. That is recursion.
            is_called[inner] |= !is_done[inner];
            if !is_called[inner] {
                sizes[goal] += sizes[inner];
                depths[goal] = depths[goal].max(depths[inner] + 1);
            }
        }
        let copies = users.0[goal].len().saturating_sub(1);
        is_called[goal] |=
            depths[goal] >= DEEPEST || (sizes[goal] > TINY && sizes[goal] * copies > spare_states);
        is_done[goal] = true;
    }
    is_called[Automaton::ROOT.index()] = false;
    // Only called goals can have code in common.
    for &start in
        waits.0[Automaton::ROOT.index()].iter().filter(|_| sharing == Sharing::BetweenGoals)
    {
        is_called[start] = true;
    }
    is_called
}
