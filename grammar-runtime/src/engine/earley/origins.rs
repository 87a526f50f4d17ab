//! The items that wait at each origin for a rule to complete. They are all that is kept of a
//! finished Earley set.

use super::items::{Item, normalize};
use alloc::vec::Vec;
use grammar_tables::{Network, RuleId, StateId};

/// Among more waiters than this, a rule's own are searched for.
const MOST_SCANNED: usize = 8;

/// A call in progress: when `rule` ends, its caller goes on at `resume`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Wait {
    pub rule: RuleId,
    pub resume: StateId,
}

/// A caller that is passed over, on the way to the top one that waits in its place.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    /// The call: its rule, and its origin unless that is the one being built.
    pub rule: RuleId,
    pub start: Option<usize>,
    pub state: StateId,
    pub origin: usize,
    pub top_state: StateId,
    pub top_origin: usize,
}

/// The waiting items of every origin, end to end, and then those of the one being built.
#[derive(Default)]
pub(crate) struct Origins {
    waiters: Vec<Item<Wait>>,
    ends: Vec<usize>,
}

impl Origins {
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    fn start(&self, origin: usize) -> usize {
        origin.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    #[inline]
    pub(crate) fn get(&self, origin: usize) -> &[Item<Wait>] {
        &self.waiters[self.start(origin)..self.ends[origin]]
    }

    /// The items that wait at `origin` for `rule`, as they are once it has ended.
    #[inline]
    pub(crate) fn resumed(&self, origin: usize, rule: RuleId) -> impl Iterator<Item = Item> {
        let mut waiters = self.get(origin);
        if waiters.len() > MOST_SCANNED {
            waiters = &waiters[waiters.partition_point(|waiter| waiter.key.rule < rule)..];
        }
        let ours = waiters
            .iter()
            .skip_while(move |it| it.key.rule < rule)
            .take_while(move |it| it.key.rule == rule);
        ours.map(move |waiter| waiter.with(waiter.key.resume).placed(origin))
    }

    /// Where `caller` really goes on. If all it will do is end its own rule, for which one item
    /// waits, that item can wait in its place. This is Leo's cure for right recursion.
    #[inline]
    pub(crate) fn skip_tail_calls(
        &self,
        network: &Network,
        mut caller: Item,
        mut pass: impl FnMut(Item),
    ) -> Item {
        while let Some(origin) = caller.only_origin()
            && let Some(rule) = network.only_ends(caller.key)
        {
            let mut outer = self.resumed(origin, rule);
            match (outer.next(), outer.next()) {
                (Some(only), None) => pass(core::mem::replace(&mut caller, only)),
                _ => break,
            }
        }
        caller
    }

    /// Notes a call of `rule` as Leo's shortcut does, with a hop for each caller that is passed
    /// over.
    pub(crate) fn note_tail_calls(
        &self,
        network: &Network,
        rule: RuleId,
        caller: Item,
        hops: &mut Vec<Hop>,
    ) -> Item {
        let mut passed = Vec::new();
        let mut top = self.skip_tail_calls(network, caller, |item| passed.push(item));
        if top.only_origin().is_none() {
            top = passed.pop().unwrap_or(top);
        }
        let Some(top_origin) = top.only_origin() else { return caller };
        let (mut rule, mut start) = (rule, None);
        for item in passed {
            let (state, origin) = (item.key, item.only_origin().unwrap_or_default());
            hops.push(Hop { rule, start, state, origin, top_state: top.key, top_origin });
            (rule, start) = (network.states.get(state.index()).rule, Some(origin));
        }
        top
    }

    #[inline]
    pub(crate) fn push(&mut self, rule: RuleId, caller: Item) {
        self.waiters.push(caller.with(Wait { rule, resume: caller.key }));
    }

    /// Whether anything waits at the origin being built.
    #[inline]
    pub(crate) fn is_building(&self) -> bool {
        self.waiters.len() > self.start(self.len())
    }

    /// The waiters of the origin being built.
    #[inline]
    pub(crate) fn building(&self) -> &[Item<Wait>] {
        &self.waiters[self.start(self.len())..]
    }

    pub(crate) fn take_building(&mut self) -> Vec<Item<Wait>> {
        self.waiters.drain(self.start(self.len())..).collect()
    }

    /// Finishes the origin being built, and returns its number.
    #[inline]
    pub(crate) fn seal(&mut self) -> usize {
        let start = self.start(self.len());
        normalize(&mut self.waiters, start);
        self.ends.push(self.waiters.len());
        self.len() - 1
    }

    /// Like [`Self::seal`], but an origin that is the same as the one before becomes that one.
    /// Otherwise white space that two rules could own would add an origin with each symbol.
    #[inline]
    pub(crate) fn seal_unless_repeated(&mut self) -> usize {
        let new = self.seal();
        if new > 0 && self.get(new) == self.get(new - 1) {
            self.truncate(new);
        }
        self.len() - 1
    }

    /// Keeps the first `len` origins, and nothing of the one being built.
    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        self.ends.truncate(len);
        self.waiters.truncate(self.start(len));
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.waiters[..]) + size_of_val(&self.ends[..])
    }
}
