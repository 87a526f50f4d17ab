//! Recursion at either end of a rule, as loops.
//!
//! A call that is a rule's last step is a jump to the start of its target. One that is the first
//! step is a jump from the ends of its target. Both keep the language, but not the trees.

use super::{Automaton, Call};
use grammar_tables::hash::Map;
use grammar_tables::{RuleId, StateId};

/// The end of their rules at which the calls in a family are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

/// The calls of `automaton` that are its first step.
fn opening_calls(automaton: &Automaton) -> &[Call] {
    let is_reentered =
        automaton.0.iter().any(|state| state.targets().any(|to| to == Automaton::START));
    if is_reentered { &[] } else { &automaton.0[0].calls }
}

fn is_last_step(automaton: &Automaton, call: &Call) -> bool {
    automaton.0[call.to.index()].edges() == 0
}

/// The states from `base` on that accept.
fn ends(automaton: &Automaton, base: StateId) -> Vec<StateId> {
    (base.index()..automaton.0.len())
        .filter(|&at| !automaton.0[at].accepts.is_empty())
        .map(StateId::new)
        .collect()
}

/// The automaton of `rule` with loops for its calls of itself at either end, if it has any.
pub fn unwind(automaton: &Automaton, rule: RuleId) -> Option<Automaton> {
    automaton.calls().find(|call| call.rule == rule)?;
    let (mut result, ends) = (automaton.clone(), ends(automaton, Automaton::START));
    let can_open = !opening_calls(automaton).is_empty();
    for at in 0..automaton.0.len() {
        let opens = at == 0 && can_open;
        let is_loop =
            |call: &mut Call| call.rule == rule && (opens || is_last_step(automaton, call));
        for call in result.0[at].calls.extract_if(.., is_loop).collect::<Vec<_>>() {
            if opens {
                for &end in &ends {
                    result.jump(end, call.to);
                }
            } else {
                result.jump(StateId::new(at), Automaton::START);
            }
        }
    }
    Some(result)
}

/// Rules that all call each other.
pub struct Family<'a> {
    members: Vec<&'a Automaton>,
    positions: Map<RuleId, usize>,
}

impl<'a> Family<'a> {
    pub fn new(rules: &[RuleId], automata: &'a [Automaton]) -> Self {
        Self {
            members: rules.iter().map(|rule| &automata[rule.index()]).collect(),
            positions: rules.iter().copied().zip(0..).collect(),
        }
    }

    /// The end at which all calls within the family are, if there is one.
    pub fn side(&self) -> Option<Side> {
        let is_inside = |call: &&Call| self.positions.keys.contains(&call.rule);
        let is_right = |member: &&Automaton| {
            member.calls().filter(is_inside).all(|call| is_last_step(member, call))
        };
        let is_left = |member: &&Automaton| {
            member.calls().filter(is_inside).count()
                == opening_calls(member).iter().filter(is_inside).count()
        };
        if self.members.iter().all(is_right) {
            Some(Side::Right)
        } else {
            self.members.iter().all(is_left).then_some(Side::Left)
        }
    }

    /// An automaton for `entry` that calls no member, given the family's `side`.
    pub fn unwind(&self, entry: RuleId, side: Side) -> Automaton {
        let mut all = Automaton::default();
        all.add_state();
        let (mut starts, mut exits) = (Vec::new(), Vec::new());
        for member in &self.members {
            let start = all.append(member);
            starts.push(start);
            // To the left, a member ends in one state, from which all its callers go on.
            let (ends, exit) = (ends(&all, start), all.add_state());
            for end in ends.into_iter().filter(|_| side == Side::Left) {
                all.jump(end, exit);
                if starts.len() - 1 != self.positions[&entry] {
                    all.0[end.index()].accepts.clear();
                }
            }
            exits.push(exit);
        }
        all.0[0].jumps =
            if side == Side::Left { starts.clone() } else { vec![starts[self.positions[&entry]]] };
        for at in 0..all.0.len() {
            for call in all.0[at]
                .calls
                .extract_if(.., |call| self.positions.keys.contains(&call.rule))
                .collect::<Vec<_>>()
            {
                let target = self.positions[&call.rule];
                match side {
                    Side::Left => all.jump(exits[target], call.to),
                    Side::Right => all.jump(StateId::new(at), starts[target]),
                }
            }
        }
        all
    }
}
