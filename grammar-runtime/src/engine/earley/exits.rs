//! Whether a class can come next at a column, without unwinding all that is open there.
//!
//! A stream may be asked after every piece whether the input can end, and a lexer asks before every
//! token whether a contextual one is expected, while the rules nest ever deeper.

use super::items::Item;
use super::origins::Origins;
use alloc::vec::Vec;
use grammar_tables::hash::Interner;
use grammar_tables::{Class, Network, RuleId, StateId};

pub(super) struct Exits {
    pub class: Class,
    /// The rules and origins whose end lets that come next.
    known: Interner<(RuleId, usize)>,
    /// How many origins `known` covers.
    origins: usize,
    reached: Vec<StateId>,
}

impl Exits {
    pub(super) fn new(class: Class) -> Self {
        Self { class, known: Interner::default(), origins: 0, reached: Vec::new() }
    }

    /// Whether `column` can take the class. All of `origins` have to stay as they are.
    pub(super) fn can_take(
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
                    if self.leads_on(network, waiter.with(waiter.key.resume).placed(origin)) {
                        is_growing |= self.known.insert((waiter.key.rule, origin));
                    }
                }
            }
        }
        self.origins = origins.len();
        column.iter().any(|&item| self.leads_on(network, item))
    }

    fn leads_on(&mut self, network: &Network, item: Item) -> bool {
        let rule = network.states.get(item.key.index()).rule;
        let (Self { class, known, reached, .. }, mut done) = (self, 0);
        reached.clear();
        reached.push(item.key);
        while let Some(&state) = reached.get(done) {
            done += 1;
            let action = network.action(state, *class);
            let is_known = |origin| known.contains(&(rule, origin));
            if action.shift().is_some()
                || action.calls()
                || (action.ends() && item.origins().any(is_known))
            {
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
