//! A grammar as a recursive transition network: one automaton for each nonterminal.
//!
//! An edge shifts a terminal or calls a nonterminal. Seen as a grammar, this is the left-binarised
//! one with shared prefixes: a state stands for the helper rule that derives the paths to it, and
//! an edge for one binary production.

use crate::array::{Array, Lists, Record, Word, record};
use crate::bitmap::ClassSets;
use crate::index::{Class, RuleId, SetId, StateId};

record! {
    /// What a state knows apart from its edges.
    pub struct State {
        pub rule: RuleId,
        /// If the rule can end here, the classes that can follow it.
        pub follow: Option<SetId>,
        /// The classes on which the state can do anything, unless finding them cost too much.
        pub viable: Option<SetId>,
    }
}

record! {
    /// An edge that takes one symbol of the classes `first..=last`.
    pub struct Shift {
        pub first: Class,
        pub last: Class,
        pub to: StateId,
    }
}

record! {
    /// An edge that takes a non-empty string derived by `rule`.
    pub struct Call {
        pub rule: RuleId,
        pub first: SetId,
        pub start: StateId,
        pub resume: StateId,
        /// Whether all that the caller will do afterwards is end.
        pub is_last: bool,
    }
}

/// What a state does on one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Action(u32);

impl Action {
    const ENDS: u32 = 1 << 31;
    const CALLS: u32 = 1 << 30;
    const JUMPS: u32 = 1 << 29;
    const NO_SHIFT: u32 = Self::JUMPS - 1;
    pub const NOTHING: Self = Self(Self::NO_SHIFT);

    #[inline]
    pub fn shift(self) -> Option<StateId> {
        let to = self.0 & Self::NO_SHIFT;
        (to != Self::NO_SHIFT).then_some(StateId(to))
    }

    #[inline]
    pub fn ends(self) -> bool {
        self.0 & Self::ENDS != 0
    }

    #[inline]
    pub fn calls(self) -> bool {
        self.0 & Self::CALLS != 0
    }

    #[inline]
    pub fn jumps(self) -> bool {
        self.0 & Self::JUMPS != 0
    }

    /// Whether it does anything but shift.
    #[inline]
    pub fn is_busy(self) -> bool {
        self.0 > Self::NO_SHIFT
    }

    /// Everything but the shifts of both. It is never [`Self::NOTHING`] if either shifts.
    pub fn union(self, other: Self) -> Self {
        let flags = (self.0 | other.0) & !Self::NO_SHIFT;
        Self(flags | (self.0 & Self::NO_SHIFT).min(other.0 & Self::NO_SHIFT))
    }
}

impl Word for Action {
    #[inline]
    fn from_word(word: u32) -> Self {
        Self(word)
    }

    fn to_word(self) -> u32 {
        self.0
    }
}

/// The automata of all rules. State 0 starts a root that no rule calls and that shifts
/// [`Class::END`] after a sentence.
#[derive(Clone)]
pub struct Network {
    pub classes: usize,
    pub states: Array<State>,
    /// For each state: disjoint, in order.
    pub shifts: Lists<Shift>,
    /// One for each state.
    pub calls: Lists<Call>,
    /// For each state: the states that it reaches without input.
    pub jumps: Lists<StateId>,
    pub sets: ClassSets,
    /// Every answer of [`Self::work_out`], a row for each state. Empty in a large network.
    pub actions: Array<Action>,
}

impl Network {
    pub const ROOT: StateId = StateId(0);

    #[inline]
    pub fn action(&self, state: StateId, class: Class) -> Action {
        match self.actions.packed().get(state.index() * self.classes + class.index()) {
            Some(action) => Action::unpack(action),
            None => self.work_out(state, class),
        }
    }

    /// What an item costs a chart. In a large network without a table, finding its action is a
    /// search, and misses the CPU's cache.
    #[inline]
    pub fn steps_per_item(&self) -> u64 {
        const LARGE: usize = 2_000;
        const SEARCH_STEPS: u64 = 12;
        if self.actions.packed().is_empty() && self.states.len() > LARGE { SEARCH_STEPS } else { 1 }
    }

    /// What `state` does on `class`, found from its edges.
    pub fn work_out(&self, state: StateId, class: Class) -> Action {
        let State { follow, viable, .. } = self.states.get(state.index());
        let holds = |set| self.sets.contains(set, class);
        if !viable.is_none_or(holds) {
            return Action::NOTHING;
        }
        let shifts = self.shifts.packed(state.index());
        let before = shifts.partition_point(|shift| Shift::unpack(shift).last < class);
        let shift = shifts.get(before).map(Shift::unpack).filter(|shift| shift.first <= class);

        let mut action = shift.map_or(Action::NO_SHIFT, |shift| shift.to.0);
        if follow.is_some_and(holds) {
            action |= Action::ENDS;
        }
        if self.calls.get(state.index()).any(|call| holds(call.first)) {
            action |= Action::CALLS;
        }
        if !self.jumps.range(state.index()).is_empty() {
            action |= Action::JUMPS;
        }
        Action(action)
    }

    /// All that `state` might do on any class. The target of its shift is no real state.
    pub fn any_action(&self, state: StateId) -> Action {
        let ends = self.states.get(state.index()).follow.map_or(0, |_| Action::ENDS);
        Action(ends | Action::CALLS | Action::JUMPS)
    }

    /// The rule of `state`, if all that the state can do is end it.
    #[inline]
    pub fn only_ends(&self, state: StateId) -> Option<RuleId> {
        let at = state.index();
        let is_last = self.shifts.range(at).is_empty()
            && self.calls.range(at).is_empty()
            && self.jumps.range(at).is_empty();
        is_last.then(|| self.states.get(at).rule)
    }
}
