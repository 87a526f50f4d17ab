//! A chart that keeps every Earley set.
//!
//! It keeps each set's items and the rules that were completed there, sorted, and no links between
//! them. A tree finds the step before an item by looking up where a child that ends here can start.

use super::constituent::{Constituent, Progress};
use super::cyk::CykCells;
use super::tails::{STEPS_PER_HOP, Shortcuts};
use crate::engine::earley::chart::{Chart, Tails};
use crate::engine::earley::handover::Handover;
use crate::engine::earley::items::{HERE, Item};
use crate::input::Symbols;
use crate::limits::{Budget, Exceeded};
use crate::sort::sort_by_key;
use alloc::vec::Vec;
use core::ops::RangeInclusive;
use grammar_tables::{Class, RuleId, StateId, TreeGrammar, TreeRule};

/// Where the lists of one Earley set end. Origins are positions too.
#[derive(Clone, Copy)]
struct SetBounds {
    items_end: u32,
    ended_end: u32,
    /// Where items from here have made calls. It keeps the search for a child's start short,
    /// where many children end together.
    calls: Calls,
}

/// Positions up to the `last`, of which none is strictly between the two ends of the longest pause.
#[derive(Clone, Copy)]
struct Calls {
    last: u32,
    pause_start: u32,
    pause_end: u32,
}

impl Calls {
    fn only_at(position: u32) -> Self {
        Self { last: position, pause_start: position, pause_end: position + 1 }
    }

    #[inline]
    fn add(&mut self, position: u32) {
        if position - self.last > self.pause_end - self.pause_start {
            (self.pause_start, self.pause_end) = (self.last, position);
        }
        self.last = position;
    }
}

#[derive(Default)]
pub(super) struct EarleyCells {
    places: Vec<SetBounds>,
    /// Indexed by position, then word, then state. Items that begin where they are are left out.
    items: Vec<Item>,
    /// Indexed by position, then rule, then word.
    ended: Vec<Item<RuleId>>,
    shortcuts: Shortcuts,
}

impl EarleyCells {
    /// Calls `try_cyk` if CYK would be faster, and stops early if that succeeds.
    pub(super) fn record(
        grammar: &TreeGrammar,
        symbols: &Symbols,
        try_cyk: &mut dyn FnMut(&mut Budget) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let (mut cells, mut chart, network) = (Self::default(), Chart::default(), &grammar.network);
        // CYK has no lookahead, which a follow restriction would need.
        let steps =
            grammar.restrictions.is_empty().then(|| CykCells::steps(grammar, symbols.len()));
        let mut handover = steps.map(|steps| Handover::new(steps, 0..symbols.len() + 1, budget));
        chart.restart(0);
        for position in 0..=symbols.len() {
            match if position < symbols.len() { symbols.at(position) } else { &[Class::END] } {
                &[class] => chart.step(network, class, Tails::Note),
                classes => chart.step_among(network, classes, Tails::Note),
            };
            budget.spend(STEPS_PER_HOP * chart.hops.len() as u64)?;
            cells.add_column(&mut chart)?;
            budget.earn(1, network.states.len());
            budget.spend(chart.take_steps())?;
            budget.hold(cells.bytes() + chart.bytes())?;
            if handover.take_if(|handover| handover.is_due(position + 1, budget)).is_some()
                && try_cyk(budget)
            {
                break;
            }
        }
        Ok(cells)
    }

    fn add_column(&mut self, chart: &mut Chart) -> Result<(), Exceeded> {
        let (origin, position) = (chart.origins.seal(), self.places.len() as u32);
        chart.place(origin);
        for waiter in chart.origins.get(origin).iter().filter(|waiter| waiter.word != HERE) {
            for from in waiter.origins() {
                self.places[from].calls.add(position);
            }
        }
        for hop in chart.hops.drain(..) {
            self.places[hop.origin].calls.add(position);
            self.shortcuts.add(position, hop);
        }

        let (items, ended) = (self.items.len(), self.ended.len());
        self.items.extend(chart.closed.items.iter().filter(|item| item.word != HERE));
        sort_by_key(&mut self.items[items..], |item| (item.word, item.key));
        self.ended.extend(&chart.ended.items);
        sort_by_key(&mut self.ended[ended..], |item| (item.key, item.word));
        let narrow = |value| u32::try_from(value).map_err(|_| Exceeded::Length);
        let (items_end, ended_end) = (narrow(self.items.len())?, narrow(self.ended.len())?);
        self.places.push(SetBounds { items_end, ended_end, calls: Calls::only_at(position) });
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.places[..])
            + size_of_val(&self.items[..])
            + size_of_val(&self.ended[..])
            + self.shortcuts.bytes()
    }

    /// The items at `position`, which is not 0, from `state` with `origin`'s word on.
    fn items_from(&self, Progress { origin, state, position }: Progress) -> &[Item] {
        let [before, place] =
            [position - 1, position].map(|at| self.places[at as usize].items_end as usize);
        let items = &self.items[before..place];
        &items[items.partition_point(|item| (item.word, item.key) < (origin / 64, state))..]
    }

    /// The rules that end at `position`, which is not 0.
    fn ended_at(&self, position: u32) -> &[Item<RuleId>] {
        let [before, place] =
            [position - 1, position].map(|at| self.places[at as usize].ended_end as usize);
        &self.ended[before..place]
    }

    /// Whether the chart has the item `progress`. It may say no for a state that has no edges.
    pub(super) fn holds(&self, progress: Progress) -> bool {
        let found = self.items_from(progress).first();
        found.is_some_and(|item| item.key == progress.state && item.has(progress.origin as usize))
    }

    /// Calls `visit` with each state of `tree_rule` that `constituent` leads to, perhaps twice.
    pub(super) fn states(
        &self,
        tree_rule: TreeRule,
        Constituent { from, to, .. }: Constituent,
        visit: &mut dyn FnMut(StateId),
    ) {
        let progress = |state| Progress { origin: from, state, position: to };
        let items = self.items_from(progress(tree_rule.start)).iter();
        let ours = items.take_while(|item| item.word == from / 64 && item.key < tree_rule.end);
        for item in ours.filter(|item| item.has(from as usize)) {
            visit(item.key);
        }
        let was_passed = |&state: &StateId| {
            self.shortcuts.involve(state) && self.shortcuts.passed(progress(state))
        };
        tree_rule.states().filter(was_passed).for_each(visit);
    }

    /// Finds the ends that were passed over on the way to `goal`, for [`Self::starts`].
    #[inline]
    pub(super) fn retrace(
        &self,
        grammar: &TreeGrammar,
        goal: Progress,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        if !self.shortcuts.involve(goal.state) {
            return Ok(());
        }
        self.shortcuts.retrace(&grammar.network, goal, self.ended_at(goal.position), budget)
    }

    /// Calls `visit` with each position from which a non-empty `rule` may lead to `goal`.
    pub(super) fn starts(
        &self,
        rule: RuleId,
        goal: Progress,
        is_first_child: bool,
        visit: &mut dyn FnMut(u32),
    ) {
        let (ended, origin) = (self.ended_at(goal.position), goal.origin);
        let calls = if is_first_child {
            Calls::only_at(origin)
        } else {
            self.places[origin as usize].calls
        };
        for wanted in [origin..=calls.pause_start, calls.pause_end..=calls.last] {
            starts_within(ended, rule, wanted).for_each(&mut *visit);
        }
        if self.shortcuts.involve(goal.state) {
            let is_recorded = |from: u32| {
                from <= calls.last && starts_within(ended, rule, from..=from).next().is_some()
            };
            self.shortcuts.starts(rule, goal, |from| {
                if from >= origin && !is_recorded(from) {
                    visit(from);
                }
            });
        }
    }

    /// The first position from which `rule`, which ends no recursion, ends at `position`.
    pub(super) fn first_start(&self, rule: RuleId, position: u32) -> Option<u32> {
        let item = self.ended_at(position).iter().find(|item| item.key == rule)?;
        item.origins().next().map(|from| from as u32)
    }
}

/// The `wanted` positions from which `rule` is among those that have `ended`.
#[inline]
fn starts_within(
    ended: &[Item<RuleId>],
    rule: RuleId,
    wanted: RangeInclusive<u32>,
) -> impl Iterator<Item = u32> {
    let (first, last) = wanted.into_inner();
    let ended = if first <= last { ended } else { &[] };
    let ours = &ended[ended.partition_point(|item| (item.key, item.word) < (rule, first / 64))..];
    let ours = ours.iter().take_while(move |item| (item.key, item.word) <= (rule, last / 64));
    ours.flat_map(move |&item| {
        let below = if item.word == first / 64 { first % 64 } else { 0 };
        let above = if item.word == last / 64 { 63 - last % 64 } else { 0 };
        let within = Item { bits: item.bits & (!0 << below) & (!0 >> above), ..item };
        within.origins().map(|from| from as u32)
    })
}
