//! The lookahead that an Earley set is pruned by.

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

/// Less than one class. These are rare, so they share one copy of the chart's step.
#[derive(Clone, Copy)]
pub(super) enum Vague<'a> {
    /// A token that matches several patterns.
    Among(&'a [Class]),
    /// No pruning, for finding out what could have come next.
    Anything,
}

impl Lookahead for Vague<'_> {
    #[inline(never)]
    fn action(self, network: &Network, state: StateId) -> Action {
        let Self::Among(classes) = self else { return network.any_action(state) };
        classes
            .iter()
            .map(|&class| network.action(state, class))
            .fold(Action::NOTHING, Action::union)
    }

    fn is_in(self, network: &Network, set: SetId) -> bool {
        let Self::Among(classes) = self else { return true };
        classes.iter().any(|class| class.is_in(network, set))
    }

    fn shifts(self, network: &Network, state: StateId, _: Action, to: impl FnMut(StateId)) {
        let Self::Among(classes) = self else { return };
        classes.iter().filter_map(|&class| network.action(state, class).shift()).for_each(to);
    }
}
