//! Where a rule that could end or go on may as well go on.
//!
//! In `S -> if S (else S)? | x`, an inner `S` could end before `else`, and leave that to an outer
//! one. But the outer one would go to the same state with it, and can end without it, as can all in
//! between. So the inner one can take it, and those end later.

use super::States;
use crate::base::bitset::ClassSet;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{AltId, Class, RuleId, StateId};

/// The most callers that are looked at in one grammar.
const MOST_WORK: usize = 50_000;

/// For some states that can end their rule: the classes at which they do not.
pub type FollowRestrictions = Map<StateId, ClassSet>;

/// The ends that no sentence needs.
pub fn for_language(states: &States) -> FollowRestrictions {
    find(states, &|_| true, &|_| true)
}

/// The ends that the chosen tree never has. It takes the earliest alternative, so the outer one
/// must not come to a later one by giving the rest away, and then the longest child, which is the
/// inner one with the rest. The argument only holds for rules that are `is_plain`.
pub fn for_choice(states: &States, is_plain: &dyn Fn(RuleId) -> bool) -> FollowRestrictions {
    let ends_earliest = |id: StateId| {
        let own = states.states[id.index()].accepts[0];
        later_ends(states, id).all(|alt| own <= alt)
    };
    find(states, is_plain, &ends_earliest)
}

/// The alternatives that end in `from` or after it.
fn later_ends(states: &States, from: StateId) -> impl Iterator<Item = AltId> {
    let (mut seen, mut done) = (Interner::from_iter([from]), 0);
    while let Some(&id) = seen.values.get(done) {
        for to in states.states[id.index()].targets() {
            seen.insert(to);
        }
        done += 1;
    }
    seen.values.into_iter().flat_map(|id| &states.states[id.index()].accepts).copied()
}

fn find(
    states: &States,
    is_plain: &dyn Fn(RuleId) -> bool,
    can_give_way: &dyn Fn(StateId) -> bool,
) -> FollowRestrictions {
    let mut work = 0;
    let mut needless = |id: StateId| {
        let mut classes = states.next(id).within(states.follow(id));
        let (mut ended, mut done) = (Interner::from_iter([states.owners[id.index()]]), 0);
        while let Some(&rule) = ended.values.get(done) {
            is_plain(rule).then_some(())?;
            for &resume in &states.resumes[rule.index()] {
                let other = &states.states[resume.index()];
                let can_pass = states.free_moves(resume).next().is_some();
                work += usize::from(!classes.is_empty());
                if classes.is_empty() || work > MOST_WORK || can_pass {
                    return None;
                }
                let can_end = !other.accepts.is_empty();
                if classes.meets(states.next(resume)) {
                    let is_rival = can_end && states.owners[resume.index()] == ended.values[0];
                    let theirs = classes.within(states.next(resume));
                    let differs = |&class: &Class| !takes_alike(states, [id, resume], class);
                    classes = classes.without(&match is_rival && can_give_way(resume) {
                        true => theirs.iter().filter(differs).collect(),
                        false => theirs,
                    });
                }
                if can_end {
                    ended.insert(states.owners[resume.index()]);
                }
            }
            done += 1;
        }
        (!classes.is_empty()).then_some((id, classes))
    };
    let has_choice = |id: &StateId| {
        let state = &states.states[id.index()];
        !state.accepts.is_empty() && state.edges() > 0 && state.jumps.is_empty()
    };
    states.ids().filter(has_choice).filter_map(&mut needless).collect()
}

/// Whether the `inner` state has each move that the `outer` one has on `class`.
fn takes_alike(states: &States, pair: [StateId; 2], class: Class) -> bool {
    let [inner, outer] = pair.map(|id| &states.states[id.index()]);
    let mut calls = outer.calls.iter().filter(|call| states.first(call.rule).contains(class));
    outer.shift_on(class).is_none_or(|to| inner.shift_on(class) == Some(to))
        && calls.all(|call| inner.calls.iter().any(|it| (it.rule, it.to) == (call.rule, call.to)))
}
