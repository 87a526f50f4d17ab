//! Earley's algorithm: the chart, built one Earley set at a time. The code calls a set a *column*.
//!
//! A step predicts, completes and scans, with one symbol of lookahead: a rule is predicted only if
//! the next symbol is in its FIRST set, and completed only if it is in its FOLLOW set.

use super::cover::Covers;
use super::items::{HERE, Item, ItemSet};
use super::lookahead::{Lookahead, Vague};
use super::origins::{Hop, Origins};
use crate::input::Reader;
use alloc::{vec, vec::Vec};
use grammar_tables::{Action, Class, Network, Record, RuleId, StateId};

/// The cost of one probe in the search of a crowded origin, which mostly misses the CPU's cache.
const PROBE_STEPS: u64 = 8;
/// The steps of such a probe once the origins take so many bytes that it misses the last cache too.
const FAR_PROBE_STEPS: u64 = 13;
const CACHED_BYTES: usize = 8 << 20;

/// Whether every end of a rule must be seen, or only the verdict matters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tails {
    Keep,
    Skip,
    /// Skip them, and leave in [`Chart::hops`] what it takes to find them again.
    Note,
}

#[derive(Default)]
pub(crate) struct Chart {
    /// The items that took the last symbol.
    pub column: Vec<Item>,
    pub origins: Origins,
    /// After a step: the column before it, with all that it led to.
    pub closed: ItemSet<StateId>,
    /// After a step: the rules that ended before it.
    pub ended: ItemSet<RuleId>,
    pub hops: Vec<Hop>,
    pub(super) covers: Covers,
    pending: Vec<Item>,
    next: Vec<Item>,
    /// The work done since [`Self::take_steps`].
    steps: u64,
}

impl Chart {
    /// Goes back to the first column. It keeps the first `origins`.
    pub(crate) fn restart(&mut self, origins: usize) {
        self.origins.truncate(origins);
        self.covers.truncate(origins);
        self.steps = 0;
        self.column.clear();
        self.column.push(Item::here(Network::ROOT));
    }

    /// Takes the symbols from `at` on for as long as the column is one item that only shifts,
    /// and returns the offset reached.
    #[inline]
    pub(crate) fn shift_alone(
        &mut self,
        network: &Network,
        input: impl Reader,
        mut at: usize,
    ) -> usize {
        let ([item], actions) = (&mut self.column[..], network.actions.packed()) else { return at };
        let mut state = item.key;
        while at < input.end() {
            let (class, next) = input.read(at);
            let action =
                actions.get(state.index() * network.classes + class.index()).map(Action::unpack);
            let Some(to) = action.filter(|action| !action.is_busy()).and_then(Action::shift) else {
                break;
            };
            (state, at) = (to, next);
        }
        item.key = state;
        at
    }

    /// Takes one symbol, or returns false and leaves the column as it is. The caller then has
    /// to [`Self::place`] the origin being built, if there is one.
    pub(crate) fn take(&mut self, network: &Network, class: Class) -> bool {
        self.next.clear();
        self.steps += self.column.len() as u64;
        for &item in &self.column {
            let action = network.action(item.key, class);
            if action.is_busy() {
                return self.step(network, class, Tails::Skip);
            }
            self.next.extend(action.shift().map(|to| item.with(to)));
        }
        self.advance()
    }

    /// Like [`Self::take`], for any lookahead, and always filling `closed` and `ended`.
    pub(crate) fn step(
        &mut self,
        network: &Network,
        lookahead: impl Lookahead,
        tails: Tails,
    ) -> bool {
        self.complete(network, lookahead);
        self.predict_and_shift(network, lookahead, tails);
        self.advance()
    }

    /// [`Self::step`] for a token that has several `classes`.
    #[inline(never)]
    pub(crate) fn step_among(
        &mut self,
        network: &Network,
        classes: &[Class],
        tails: Tails,
    ) -> bool {
        self.step(network, Vague::Among(classes), tails)
    }

    fn advance(&mut self) -> bool {
        let is_alive = !self.next.is_empty();
        if is_alive {
            core::mem::swap(&mut self.column, &mut self.next);
        } else {
            self.origins.truncate(self.origins.len());
        }
        is_alive
    }

    /// Gives the items that began before the last symbol their origin's number.
    #[inline]
    pub(crate) fn place(&mut self, origin: usize) {
        debug_assert!(origin < self.origins.len(), "items only refer to origins that are sealed");
        for item in &mut self.column {
            *item = item.placed(origin);
        }
    }

    /// After a crowded step, and before its origin is sealed: drops what no verdict depends on.
    #[inline]
    pub(crate) fn thin(&mut self, network: &Network) {
        if self.covers.is_due(self.steps, self.origins.building()) {
            self.covers.thin(network, &mut self.origins, &mut self.column);
        }
    }

    /// Ends every rule that can end, and resumes what waited for it.
    #[inline]
    fn complete(&mut self, network: &Network, lookahead: impl Lookahead) {
        let Self { column, origins, closed, ended, pending, covers, .. } = self;
        closed.clear();
        ended.clear();
        pending.extend_from_slice(column);
        let (mut steps, item_steps) = (0, network.steps_per_item());
        let probe_steps =
            if origins.bytes() > CACHED_BYTES { FAR_PROBE_STEPS } else { PROBE_STEPS };
        while let Some(item) = pending.pop() {
            steps += item_steps;
            let action = lookahead.action(network, item.key);
            if action == Action::NOTHING {
                continue;
            }
            let item = Item { bits: closed.insert(item), ..item };
            if item.bits == 0 || item.word == HERE {
                continue;
            }
            if action.jumps() {
                pending.extend(network.jumps.get(item.key.index()).map(|to| item.with(to)));
            }
            if action.ends() {
                let rule = network.states.get(item.key.index()).rule;
                for origin in (Item { bits: ended.insert(item.with(rule)), ..item }).origins() {
                    if covers.is_covered(rule, origin, ended) {
                        continue;
                    }
                    steps += probe_steps * u64::from((origins.get(origin).len() | 1).ilog2());
                    for caller in origins.resumed(origin, rule) {
                        match pending.last_mut() {
                            Some(last) if (last.key, last.word) == (caller.key, caller.word) => {
                                last.bits |= caller.bits;
                                steps += 1;
                            }
                            _ => pending.push(caller),
                        }
                    }
                }
            }
        }
        self.steps += steps;
    }

    /// Starts every rule that is waited for, and collects the items that take the symbol.
    #[inline]
    fn predict_and_shift(&mut self, network: &Network, lookahead: impl Lookahead, tails: Tails) {
        let Self { origins, closed, next, steps, hops, .. } = self;
        next.clear();
        let mut at = 0;
        while let Some(&item) = closed.items.get(at) {
            at += 1;
            let action = lookahead.action(network, item.key);
            lookahead.shifts(network, item.key, action, |to| next.push(item.with(to)));
            if action.jumps() && item.word == HERE {
                for to in network.jumps.get(item.key.index()) {
                    closed.insert(item.with(to));
                }
            }
            if !action.calls() {
                continue;
            }
            for call in network
                .calls
                .get(item.key.index())
                .filter(|call| lookahead.is_in(network, call.first))
            {
                let caller = item.with(call.resume);
                let waiter = match tails {
                    Tails::Skip if call.is_last => origins.skip_tail_calls(network, caller, |_| {}),
                    Tails::Note if call.is_last => {
                        origins.note_tail_calls(network, call.rule, caller, hops)
                    }
                    _ => caller,
                };
                origins.push(call.rule, waiter);
                closed.insert(Item::here(call.start));
                *steps += 2;
            }
        }
        *steps += at as u64;
    }

    /// The classes that the column can take.
    #[inline(never)]
    pub(crate) fn expected(&mut self, network: &Network) -> Vec<Class> {
        self.step(network, Vague::Anything, Tails::Keep);
        let mut is_expected = vec![false; network.classes];
        for shift in self.closed.items.iter().flat_map(|item| network.shifts.get(item.key.index()))
        {
            is_expected[shift.first.index()..=shift.last.index()].fill(true);
        }
        (0..network.classes).filter(|&class| is_expected[class]).map(Class::new).collect()
    }

    #[inline]
    pub(crate) fn take_steps(&mut self) -> u64 {
        core::mem::take(&mut self.steps)
    }

    #[inline]
    pub(crate) fn bytes(&self) -> usize {
        self.origins.bytes()
            + self.covers.bytes()
            + self.closed.bytes()
            + (2 * self.column.len() + self.pending.capacity()) * size_of::<Item>()
    }
}
