//! The shared packed parse forest. Each tree, as users see it, is exactly one way down this graph.

use super::Count;
use crate::limits::{Budget, Exceeded};
use alloc::{vec, vec::Vec};
use core::{num::NonZeroU32, ops::Range};
use grammar_tables::hash::mix;
use grammar_tables::{AltId, RuleId, StateId};

/// One more than an index, so that a missing one takes no room.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct VertexId(NonZeroU32);

impl VertexId {
    #[inline]
    pub(super) fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

grammar_tables::index! {
    /// A set of two or more states.
    pub(super) struct GroupId;
}

/// What covers a vertex's symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cover {
    /// A node.
    Rule(RuleId),
    /// The first children of a node, which lead to this state.
    State(StateId),
    /// The children up to any of several states. Paths with the same children must count once.
    Group(GroupId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Vertex {
    pub cover: Cover,
    pub from: u32,
    pub to: u32,
}

impl Vertex {
    /// This hash takes two rounds where a derived one takes four, and each way needs two hashes.
    #[inline]
    pub(super) fn hash(self) -> u64 {
        let cover = match self.cover {
            Cover::Rule(RuleId(number)) => !number,
            Cover::State(StateId(number)) | Cover::Group(GroupId(number)) => number,
        };
        mix(mix(0, u64::from(self.from) << u32::BITS | u64::from(self.to)), cover.into())
    }
}

/// One way to make a vertex. For a node: its alternative, and its children as `before`.
/// For children: the last, unless it is a symbol, and those before it, unless there are none.
#[derive(Clone, Copy)]
pub(super) struct Way {
    pub alt: AltId,
    pub before: Option<VertexId>,
    pub last: Option<VertexId>,
}

impl Way {
    pub(super) fn parts(self) -> impl Iterator<Item = VertexId> {
        self.before.into_iter().chain(self.last)
    }
}

#[derive(Default)]
pub(super) struct Graph {
    pub vertices: Vec<Vertex>,
    pub ways: Vec<Way>,
    /// For each vertex: where its ways end.
    pub ends: Vec<usize>,
}

impl Graph {
    pub(super) const ROOT: VertexId = VertexId(NonZeroU32::MIN);

    /// The memory that it holds, and that counting it will take.
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.ways[..]) + self.vertices.len() * (size_of::<(Vertex, usize, Count)>())
    }

    fn range(&self, vertex: VertexId) -> Range<usize> {
        vertex.index().checked_sub(1).map_or(0, |before| self.ends[before])
            ..self.ends[vertex.index()]
    }

    pub(super) fn ways(&self, vertex: VertexId) -> &[Way] {
        &self.ways[self.range(vertex)]
    }

    /// Counts the trees, and sees to it that taking the first way everywhere makes a finite one.
    pub(super) fn settle(&mut self, budget: &mut Budget) -> Result<Count, Exceeded> {
        let mut order = self.parts_first();
        // A vertex is on a cycle, or above one, exactly if a part is not counted before it.
        let mut counts = vec![Count::Infinite; self.vertices.len()];
        for &vertex in &order {
            let product = |way: &Way| {
                let counts = way.parts().map(|part| counts[part.index()]);
                counts.reduce(Count::times).unwrap_or(Count::Exact(1))
            };
            counts[vertex.index()] =
                self.ways(vertex).iter().map(product).fold(Count::Exact(0), Count::plus);
        }

        let mut is_grounded =
            counts.iter().map(|&count| count != Count::Infinite).collect::<Vec<_>>();
        order.retain(|vertex| !is_grounded[vertex.index()]);
        while !order.is_empty() {
            budget.spend(order.len() as u64)?;
            order.retain(|&vertex| {
                let range = self.range(vertex);
                let ways = &mut self.ways[range];
                let found =
                    ways.iter().position(|way| way.parts().all(|part| is_grounded[part.index()]));
                found.inspect(|&way| ways.swap(0, way));
                is_grounded[vertex.index()] = found.is_some();
                found.is_none()
            });
        }
        Ok(counts[Self::ROOT.index()])
    }

    /// The vertices in depth-first postorder.
    pub(super) fn parts_first(&self) -> Vec<VertexId> {
        let parts = |vertex| self.ways(vertex).iter().flat_map(|way| way.parts());
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.vertices.len()]);
        let mut stack = vec![(Self::ROOT, parts(Self::ROOT))];
        while let Some((vertex, rest)) = stack.last_mut() {
            if let Some(part) = rest.find(|part| !is_seen[part.index()]) {
                is_seen[part.index()] = true;
                stack.push((part, parts(part)));
            } else {
                order.push(*vertex);
                stack.pop();
            }
        }
        order
    }
}
