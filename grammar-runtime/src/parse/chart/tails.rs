//! The ends that the chart passed over in right recursion, found again where a tree needs them.
//!
//! In `L -> a L | a` on `aaaa`, each `a` could end every `L` so far. The chart has the innermost
//! call return straight to the *top*, the first caller that does more than end, and notes each
//! [`Hop`] that this leaves out. Reading from the root down meets a top before its hops, and
//! retraces them then, so an end that no tree has costs nothing.

use super::constituent::Progress;
use crate::engine::earley::items::Item;
use crate::engine::earley::origins::Hop;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use core::cell::RefCell;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Network, RuleId, StateId};

/// The steps of a [`Budget`] that it takes to store or retrace a hop, in several large tables.
pub(super) const STEPS_PER_HOP: u64 = 64;
/// The steps that it takes to look whether an end has any hops.
const STEPS_PER_END: u64 = 8;

/// A call of a rule at a position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TailCall {
    rule: RuleId,
    start: u32,
}

/// A rule that began at `origin`, and goes on in `state` after its call.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Caller {
    state: StateId,
    origin: u32,
}

#[derive(Default)]
pub(super) struct Shortcuts {
    /// The callers that each call passes over, and the same as pairs.
    callers: Map<TailCall, Vec<Caller>>,
    passed: Interner<(TailCall, Caller)>,
    /// Each top, with each call that returns to it.
    calls: Interner<(Caller, TailCall)>,
    tops: Interner<Caller>,
    /// For each state: whether any caller or top is in it.
    is_involved: Vec<bool>,
    retraced: RefCell<Retraced>,
}

#[derive(Default)]
struct Retraced {
    tops: Interner<Progress>,
    /// For each item that was passed over, and each top: the calls that may lead to it.
    children: Map<Progress, Vec<TailCall>>,
    links: Interner<(Progress, TailCall)>,
}

impl Retraced {
    fn bytes(&self) -> usize {
        self.tops.bytes() + self.children.bytes() * 2 + self.links.bytes()
    }
}

impl Shortcuts {
    #[inline]
    pub(super) fn involve(&self, state: StateId) -> bool {
        self.is_involved.get(state.index()) == Some(&true)
    }

    pub(super) fn bytes(&self) -> usize {
        // A list of callers is mostly a smallest allocation.
        self.callers.bytes() * 2 + self.passed.bytes() + self.calls.bytes() + self.tops.bytes()
    }

    pub(super) fn add(&mut self, position: u32, hop: Hop) {
        let call =
            TailCall { rule: hop.rule, start: hop.start.map_or(position, |start| start as u32) };
        let caller = Caller { state: hop.state, origin: hop.origin as u32 };
        let top = Caller { state: hop.top_state, origin: hop.top_origin as u32 };
        if self.passed.insert((call, caller)) {
            self.callers.get_or_add(call, Vec::new).push(caller);
        }
        for state in [hop.state, hop.top_state].map(StateId::index) {
            self.is_involved.resize(self.is_involved.len().max(state + 1), false);
            self.is_involved[state] = true;
        }
        self.tops.insert(top);
        self.calls.insert((top, call));
    }

    /// If `goal` is a top, finds what was passed over on the way to it from the rules that `ended`.
    pub(super) fn retrace(
        &self,
        network: &Network,
        goal: Progress,
        ended: &[Item<RuleId>],
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let top = Caller { state: goal.state, origin: goal.origin };
        let retraced = &mut *self.retraced.borrow_mut();
        let before = retraced.bytes();
        if !self.tops.contains(&top) || !retraced.tops.insert(goal) {
            return Ok(());
        }
        let ends: u64 = ended.iter().map(|item| u64::from(item.bits.count_ones())).sum();
        budget.spend(STEPS_PER_END * ends)?;
        let mut pending = Vec::new();
        for item in ended {
            for call in item.origins().map(|from| TailCall { rule: item.key, start: from as u32 }) {
                if self.calls.contains(&(top, call)) {
                    pending.push(call);
                }
            }
        }
        let mut seen = Interner::default();
        while let Some(call) = pending.pop() {
            if !seen.insert(call) {
                continue;
            }
            let callers = self.callers.get(&call).map_or(&[][..], Vec::as_slice);
            pending.extend(callers.iter().map(|caller| TailCall {
                rule: network.states.get(caller.state.index()).rule,
                start: caller.origin,
            }));
            budget.spend(STEPS_PER_HOP * (callers.len() as u64 + 1))?;
            // The top may have made the call itself.
            for &Caller { state, origin } in callers.iter().chain([&top]) {
                let parent = Progress { origin, state, ..goal };
                if retraced.links.insert((parent, call)) {
                    retraced.children.get_or_add(parent, Vec::new).push(call);
                }
            }
            budget.hold(retraced.bytes() - before)?;
        }
        budget.keep(retraced.bytes() - before);
        Ok(())
    }

    /// Whether `progress` was passed over.
    pub(super) fn passed(&self, progress: Progress) -> bool {
        self.retraced.borrow().children.get(&progress).is_some()
    }

    /// Calls `visit` with each position from which `rule` leads to `goal` on a retraced way.
    pub(super) fn starts(&self, rule: RuleId, goal: Progress, mut visit: impl FnMut(u32)) {
        let retraced = self.retraced.borrow();
        let calls = retraced.children.get(&goal).map_or(&[][..], Vec::as_slice);
        for call in calls.iter().filter(|call| call.rule == rule) {
            visit(call.start);
        }
    }
}
