//! Whether the input can end at a column, without unwinding all that is open there.
//!
//! A stream may be asked that after every piece, while its rules nest ever deeper.

use super::items::Item;
use super::origins::Origins;
use alloc::vec::Vec;
use grammar_tables::hash::Interner;
use grammar_tables::{Class, Network, RuleId, StateId};

#[derive(Default)]
pub(super) struct Exits {
    /// The rules and origins whose end completes the input.
    known: Interner<(RuleId, usize)>,
    /// How many origins that covers.
    origins: usize,
    reached: Vec<StateId>,
}

impl Exits {
    /// All of `origins` have to stay as they are.
    pub(super) fn can_end(
        &mut self,
        network: &Network,
        origins: &Origins,
        column: &[Item],
    ) -> bool {
        for origin in self.origins..origins.len() {
            // Waiters that began here rest on each other.
            let mut is_growing = true;
            while core::mem::take(&mut is_growing) {
                for waiter in origins.get(origin) {
                    if self.completes(network, waiter.with(waiter.key.resume).placed(origin)) {
                        is_growing |= self.known.insert((waiter.key.rule, origin));
                    }
                }
            }
        }
        self.origins = origins.len();
        column.iter().any(|&item| self.completes(network, item))
    }

    fn completes(&mut self, network: &Network, item: Item) -> bool {
        let rule = network.states.get(item.key.index()).rule;
        let (Self { known, reached, .. }, mut done) = (self, 0);
        reached.clear();
        reached.push(item.key);
        while let Some(&state) = reached.get(done) {
            done += 1;
            let action = network.action(state, Class::END);
            let is_known = |origin| known.contains(&(rule, origin));
            if action.shift().is_some() || (action.ends() && item.origins().any(is_known)) {
                return true;
            }
            for to in network.jumps.get(state.index()).filter(|_| action.jumps()) {
                if !reached.contains(&to) {
                    reached.push(to);
                }
            }
        }
        false
    }
}
