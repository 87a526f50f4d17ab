//! The ends that the chart passed over in right recursion, found again where a tree needs them.
//!
//! In `L -> a L | a` on `aaaa`, each `a` could end every `L` so far. The chart has the innermost
//! call return straight to the *top*, the first caller that does more than end, and notes each
//! [`Hop`] that this leaves out. Reading from the root down meets a top before its hops, and
//! retraces them then, so an end that no tree has costs nothing.

use super::full::Progress;
use crate::engine::cyk::items::Item;
use crate::engine::cyk::origins::Hop;
use alloc::vec::Vec;
use core::cell::RefCell;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Network, RuleId, StateId};

/// A call of a rule at a position.
type Call = (RuleId, u32);

#[derive(Default)]
pub(super) struct Shortcuts {
    /// The callers that each call passes over: the state that they resume in, and their origin.
    callers: Map<Call, Vec<(StateId, u32)>>,
    /// By top, as its state and origin: the calls that return to it.
    calls: Interner<((StateId, u32), Call)>,
    tops: Interner<(StateId, u32)>,
    /// By state: whether any caller or top is in it.
    is_involved: Vec<bool>,
    retraced: RefCell<Retraced>,
}

#[derive(Default)]
struct Retraced {
    tops: Interner<Progress>,
    /// For each item that was passed over, and each top: the calls that may lead to it.
    children: Map<Progress, Vec<Call>>,
    links: Interner<(Progress, Call)>,
}

impl Shortcuts {
    #[inline]
    pub(super) fn involve(&self, state: StateId) -> bool {
        self.is_involved.get(state.index()) == Some(&true)
    }

    pub(super) fn bytes(&self) -> usize {
        // A list of callers is mostly a smallest allocation.
        self.callers.bytes() * 2 + self.calls.bytes() + self.tops.bytes()
    }

    pub(super) fn add(&mut self, position: u32, hop: Hop) {
        let call = (hop.rule, hop.start.map_or(position, |start| start as u32));
        let (caller, top) =
            ((hop.state, hop.origin as u32), (hop.top_state, hop.top_origin as u32));
        let callers = self.callers.get_or_add(call, Vec::new);
        if !callers.contains(&caller) {
            callers.push(caller);
        }
        for state in [hop.state, hop.top_state].map(StateId::index) {
            self.is_involved.resize(self.is_involved.len().max(state + 1), false);
            self.is_involved[state] = true;
        }
        self.tops.insert(top);
        self.calls.insert((top, call));
    }

    /// If `goal` is a top, finds what was passed over on the way to it from the rules that `ended`.
    pub(super) fn retrace(&self, network: &Network, goal: Progress, ended: &[Item<RuleId>]) {
        let (top, retraced) = ((goal.state, goal.origin), &mut *self.retraced.borrow_mut());
        if !self.tops.contains(&top) || !retraced.tops.insert(goal) {
            return;
        }
        let calls =
            ended.iter().flat_map(|item| item.origins().map(|from| (item.key, from as u32)));
        let mut pending: Vec<Call> =
            calls.filter(|&call| self.calls.contains(&(top, call))).collect();
        let mut seen = Interner::default();
        while let Some(call) = pending.pop() {
            if !seen.insert(call) {
                continue;
            }
            let callers = self.callers.get(&call).map_or(&[][..], Vec::as_slice);
            pending.extend(
                callers
                    .iter()
                    .map(|&(state, origin)| (network.states.get(state.index()).rule, origin)),
            );
            // The top may have made the call itself.
            for &(state, origin) in callers.iter().chain([&top]) {
                let parent = Progress { origin, state, ..goal };
                if retraced.links.insert((parent, call)) {
                    retraced.children.get_or_add(parent, Vec::new).push(call);
                }
            }
        }
    }

    /// Whether `progress` was passed over.
    pub(super) fn passed(&self, progress: Progress) -> bool {
        self.retraced.borrow().children.get(&progress).is_some()
    }

    /// The positions from which `rule` leads to `goal` on a retraced way.
    pub(super) fn starts(&self, rule: RuleId, goal: Progress) -> Vec<u32> {
        let retraced = self.retraced.borrow();
        let calls = retraced.children.get(&goal).into_iter().flatten();
        calls.filter(|call| call.0 == rule).map(|call| call.1).collect()
    }
}
