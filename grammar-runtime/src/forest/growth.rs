//! Builds the shared forest from the root down, out of a recorded chart.
//!
//! A list of children is its last child and the list before that, so lists share their beginnings,
//! and the graph is at most cubic. Paths whose children look the same are followed together, as in
//! the subset construction, so `a* a*` on `aa` is one tree and not three.

use super::graph::{Cover, Graph, GroupId, Vertex, VertexId, Way};
use crate::limits::{Budget, Exceeded};
use crate::parse::chart::{Constituent, FullChart, Step};
use crate::sort::sort_by_key;
use alloc::{vec, vec::Vec};
use grammar_tables::hash::{Index, Interner};
use grammar_tables::{AltId, Child, StateId};

/// The steps of a [`Budget`] that it takes to add a way, and to look its vertices up.
const STEPS_PER_WAY: u64 = 16;

pub(super) fn grow(chart: &FullChart, budget: &mut Budget) -> Result<Graph, Exceeded> {
    let mut growth = Growth::new(chart);
    let Constituent { rule, from, to } = chart.whole();
    growth.vertex(Vertex { cover: Cover::Rule(rule), from, to });
    while let Some(&vertex) = growth.graph.vertices.get(growth.graph.ends.len()) {
        growth.expand(vertex, budget)?;
        growth.graph.ends.push(growth.graph.ways.len());
        budget.hold(growth.graph.bytes() + growth.known.bytes())?;
        u32::try_from(growth.graph.ways.len() * 2).map_err(|_| Exceeded::Length)?;
    }
    budget.keep(growth.graph.bytes());
    Ok(growth.graph)
}

/// A graph in the making.
struct Growth<'a> {
    chart: &'a FullChart,
    graph: Graph,
    known: Index,
    groups: Interner<Vec<StateId>>,
    steps: Vec<Step>,
}

impl<'a> Growth<'a> {
    fn new(chart: &'a FullChart) -> Self {
        let (graph, known, groups, steps) = Default::default();
        Self { chart, graph, known, groups, steps }
    }

    #[inline]
    fn vertex(&mut self, vertex: Vertex) -> VertexId {
        let vertices = &mut self.graph.vertices;
        let known = self.known.find_or_add(vertex.hash(), |at| vertices[at] == vertex);
        VertexId::new(known.unwrap_or_else(|| {
            vertices.push(vertex);
            vertices.len() - 1
        }))
    }

    /// The vertex of the children over `from..to` that lead to any of `states`, which are in order.
    fn children(
        &mut self,
        mut states: impl ExactSizeIterator<Item = StateId>,
        from: u32,
        to: u32,
    ) -> VertexId {
        let cover = match (states.len(), states.next()) {
            (1, Some(state)) => Cover::State(state),
            (_, first) => {
                let group = first.into_iter().chain(states).collect::<Vec<_>>();
                Cover::Group(GroupId::new(self.groups.intern(group)))
            }
        };
        self.vertex(Vertex { cover, from, to })
    }

    /// Adds the ways of `vertex`.
    fn expand(&mut self, vertex: Vertex, budget: &mut Budget) -> Result<(), Exceeded> {
        let Vertex { cover, from, to } = vertex;
        let states = match cover {
            Cover::Rule(rule) => return self.expand_node(Constituent { rule, from, to }, budget),
            Cover::State(state) => vec![state],
            Cover::Group(group) => self.groups.values[group.index()].clone(),
        };
        self.expand_children(states, vertex, budget)
    }

    fn expand_node(
        &mut self,
        constituent: Constituent,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let mut ends = Vec::new();
        self.chart.ends(constituent, &mut ends);
        if self.chart.grammar.rule(constituent.rule).role.is_opaque() {
            self.graph.ways.push(Way { alt: ends[0].0, before: None, last: None });
        } else {
            for ends in ends.chunk_by(|a, b| a.0 == b.0) {
                let before = self.children(
                    ends.iter().map(|&(_, state)| state),
                    constituent.from,
                    constituent.to,
                );
                self.graph.ways.push(Way { alt: ends[0].0, before: Some(before), last: None });
            }
        }
        budget.spend(STEPS_PER_WAY * ends.len() as u64)
    }

    fn expand_children(
        &mut self,
        mut states: Vec<StateId>,
        Vertex { from, to, .. }: Vertex,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let (grammar, mut steps) = (self.chart.grammar, core::mem::take(&mut self.steps));
        let mut done = 0;
        steps.clear();
        while let Some(&state) = states.get(done) {
            let before = steps.len();
            self.chart.steps_into(from, state, to, &mut steps, budget)?;
            for jump in steps[before..].iter().filter(|step| step.child == Child::Nothing) {
                if !states.contains(&jump.state) {
                    states.push(jump.state);
                }
            }
            done += 1;
        }
        let is_start = |&state: &StateId| {
            grammar.rule(grammar.network.states.get(state.index()).rule).start == state
        };
        if from == to && states.iter().any(is_start) {
            self.graph.ways.push(Way { alt: AltId(0), before: None, last: None });
        }

        let look = |step: &Step| (step.from, grammar.look(step.child));
        steps.retain(|step| step.child != Child::Nothing);
        // Mostly there is one edge, which has one step from each position.
        if !steps.is_sorted_by(|a, b| a.from < b.from) {
            sort_by_key(&mut steps, |step| (look(step), step.state, step.child));
            steps.dedup_by_key(|step| (look(step), step.state));
        }
        for alike in steps.chunk_by(|a, b| a.from == b.from && look(a) == look(b)) {
            let Step { from: split, child, .. } = alike[0];
            let before = Some(self.children(alike.iter().map(|step| step.state), from, split));
            let last = match child {
                Child::Rule(rule) => {
                    Some(self.vertex(Vertex { cover: Cover::Rule(rule), from: split, to }))
                }
                _ => None,
            };
            self.graph.ways.push(Way { alt: AltId(0), before, last });
        }
        self.steps = steps;
        budget.spend(STEPS_PER_WAY * self.steps.len() as u64)
    }
}
