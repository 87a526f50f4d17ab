//! What a column is pruned by.

use grammar_tables::{Action, Class, Network, SetId, StateId};

/// What is known of the next symbol.
pub(crate) trait Lookahead: Copy {
    fn action(self, network: &Network, state: StateId) -> Action;
    fn is_in(self, network: &Network, set: SetId) -> bool;
    /// Calls `to` with each state that `state`, whose action this is, shifts to.
    fn shifts(self, network: &Network, state: StateId, action: Action, to: impl FnMut(StateId));
}

impl Lookahead for Class {
    #[inline]
    fn action(self, network: &Network, state: StateId) -> Action {
        network.action(state, self)
    }

    #[inline]
    fn is_in(self, network: &Network, set: SetId) -> bool {
        network.sets.contains(set, self)
    }

    #[inline]
    fn shifts(self, _: &Network, _: StateId, action: Action, to: impl FnMut(StateId)) {
        action.shift().into_iter().for_each(to);
    }
}

/// A token that matches several patterns.
impl Lookahead for &[Class] {
    fn action(self, network: &Network, state: StateId) -> Action {
        self.iter().map(|&class| network.action(state, class)).fold(Action::NOTHING, Action::union)
    }

    fn is_in(self, network: &Network, set: SetId) -> bool {
        self.iter().any(|class| class.is_in(network, set))
    }

    fn shifts(self, network: &Network, state: StateId, _: Action, to: impl FnMut(StateId)) {
        self.iter().filter_map(|&class| network.action(state, class).shift()).for_each(to);
    }
}

/// No pruning, for finding out what could have come next.
#[derive(Clone, Copy)]
pub(crate) struct Anything;

impl Lookahead for Anything {
    fn action(self, network: &Network, state: StateId) -> Action {
        network.any_action(state)
    }

    fn is_in(self, _: &Network, _: SetId) -> bool {
        true
    }

    fn shifts(self, _: &Network, _: StateId, _: Action, _: impl FnMut(StateId)) {}
}
