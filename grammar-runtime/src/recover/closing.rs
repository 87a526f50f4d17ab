//! The fewest symbols that end the input, from any place in it.

use super::insertions::Insertions;
use crate::engine::earley::chart::Chart;
use crate::engine::earley::items::{HERE, Item};
use crate::limits::{Budget, Exceeded};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use grammar_tables::hash::Map;
use grammar_tables::shortest::{self, Production};
use grammar_tables::{Call, Class, Network, RuleId, StateId};

/// What it costs to look at one caller.
const STEPS_PER_CALLER: u64 = 16;

/// The first edge on a shortest way from a state to the end of its rule.
#[derive(Clone, Copy)]
enum Edge {
    End,
    Jump(StateId),
    Shift(Class, StateId),
    Call { start: StateId, resume: StateId },
}

pub(super) struct WaysOut {
    network: &'static Network,
    /// For each state: the cost of a shortest way to the end of its rule, and the first edge of
    /// that way.
    lengths: Vec<u64>,
    edges: Vec<Edge>,
}

/// The states whose rules are still to be ended, with the innermost last.
pub(super) struct Closing(Vec<StateId>);

impl WaysOut {
    /// Of the classes of one edge, it takes that of the lowest rank, and none that has none.
    pub(super) fn new(network: &'static Network, insertions: &Insertions) -> Self {
        /// A symbol outweighs any ranks, which only break ties.
        const SYMBOL: u64 = 1 << 16;
        let rank = |class| insertions.rank(class).map(|it| it as u8);
        let mut productions = Vec::new();
        for head in 0..network.states.len() {
            let mut add = |label, cost, body: &[StateId]| {
                productions.push(Production {
                    head,
                    cost,
                    body: body.iter().map(|it| it.index()).collect(),
                    label,
                });
            };
            if network.states.get(head).follow.is_some() {
                add(Edge::End, 0, &[]);
            }
            for shift in network.shifts.get(head) {
                let classes = (shift.first.0..=shift.last.0).map(Class);
                if let Some((rank, class)) = classes.filter_map(|it| Some((rank(it)?, it))).min() {
                    add(Edge::Shift(class, shift.to), SYMBOL + u64::from(rank), &[shift.to]);
                }
            }
            for to in network.jumps.get(head) {
                add(Edge::Jump(to), 0, &[to]);
            }
            for Call { start, resume, .. } in network.calls.get(head) {
                add(Edge::Call { start, resume }, 0, &[start, resume]);
            }
        }
        let found = shortest::derivations(network.states.len(), &productions).into_iter();
        let (lengths, edges) =
            found.map(|it| it.map_or((u64::MAX, Edge::End), |it| (it.cost, it.label))).unzip();
        Self { network, lengths, edges }
    }

    fn length(&self, state: StateId) -> u64 {
        self.lengths[state.index()]
    }

    /// The shortest way from the column of `chart` to the end, by Dijkstra's search over callers.
    pub(super) fn closing(&self, chart: &Chart, budget: &mut Budget) -> Result<Closing, Exceeded> {
        // By rule and origin that have ended: from which state, and after which other.
        let mut ended = Map::<(RuleId, usize), (StateId, Option<usize>)>::default();
        let mut pending = BinaryHeap::new();
        let add = |pending: &mut BinaryHeap<_>, item: Item, so_far: u64, inner| {
            let length = so_far.saturating_add(self.length(item.key));
            let item = if item.word == HERE { item.placed(0) } else { item };
            let origins = item.origins().filter(|_| length < u64::MAX);
            pending.extend(origins.map(|origin| Reverse((length, item.key, origin, inner))));
        };
        for &item in &chart.column {
            add(&mut pending, item, 0, None);
        }
        while let Some(Reverse((length, state, origin, inner))) = pending.pop() {
            budget.spend(STEPS_PER_CALLER)?;
            let (rule, count) = (self.network.states.get(state.index()).rule, ended.values.len());
            if ended.add((rule, origin), (state, inner)) < count {
                continue;
            } else if rule == self.network.states.get(Network::ROOT.index()).rule {
                let way = core::iter::successors(Some(count), |&at| ended.values[at].1);
                return Ok(Closing(way.map(|at| ended.values[at].0).collect::<Vec<_>>()));
            }
            for caller in chart.origins.resumed(origin, rule) {
                add(&mut pending, caller, length, Some(count));
            }
        }
        // Every way has more symbols than can be counted.
        Err(Exceeded::Length)
    }

    /// Takes the next symbol of `closing`.
    pub(super) fn next(&self, Closing(open): &mut Closing) -> Option<Class> {
        loop {
            match self.edges[open.pop()?.index()] {
                Edge::End => {}
                Edge::Jump(to) => open.push(to),
                Edge::Call { start, resume } => open.extend([resume, start]),
                Edge::Shift(class, to) => {
                    open.push(to);
                    return Some(class);
                }
            }
        }
    }
}
