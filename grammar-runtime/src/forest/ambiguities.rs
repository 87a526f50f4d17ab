//! The places at which a forest's trees part.

use super::contents::{Contents, Shared};
use super::graph::{Cover, Graph, Vertex, VertexId, Way};
use crate::input::Input;
use crate::sort::sort_by_key;
use crate::tree::Tree;
use alloc::{string::ToString, vec, vec::Vec};
use core::{fmt, ops::Range};
use grammar_tables::{Role, RuleId};

/// A node that has more than one reading, from [`Forest::ambiguities`](crate::Forest::ambiguities). It
/// prints its place and two of those.
///
/// ```
/// grammar::grammar! { L -> E+ % ','; E -> E '-' E | a; }
///
/// let place = forest("a,a-a-a").unwrap().ambiguities().next().unwrap();
/// assert_eq!((place.rule(), place.span()), (Rule::E, 2..7));
/// assert!(place.to_string().starts_with("`E` has more than one reading at 2..7:"));
/// ```
pub struct Ambiguity<'i, R: 'static, I: ?Sized = str> {
    /// Trees whose root is the node.
    readings: [Tree<'i, R, I>; 2],
}

impl<R, I: Input + ?Sized> Ambiguity<'_, R, I> {
    /// The node's rule.
    #[must_use]
    pub fn rule(&self) -> R
    where
        R: Copy,
    {
        self.readings[0].root().rule()
    }

    /// The node's span. Where one reading skips text at an end that the other reads, it has that text.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        let [one, other] = self.readings.each_ref().map(|tree| tree.root().span());
        one.start.min(other.start)..one.end.max(other.end)
    }
}

impl<R, I: Input + ?Sized> fmt::Display for Ambiguity<'_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let roots = self.readings.each_ref().map(Tree::root);
        let lines = roots.map(|root| root.to_string());
        write!(f, "`{}` has more than one reading at {:?}:", roots[0].name(), self.span())?;
        for (root, line) in roots.iter().zip(&lines) {
            write!(f, "\n  {line}")?;
            if lines[0] == lines[1] {
                write!(f, " by alternative {}", root.alternative())?;
            }
        }
        Ok(())
    }
}

impl<R, I: Input + ?Sized> fmt::Debug for Ambiguity<'_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<R, I: ?Sized> Clone for Ambiguity<'_, R, I> {
    fn clone(&self) -> Self {
        Self { readings: self.readings.clone() }
    }
}

pub(super) fn of<'i, R, I: Input + ?Sized>(
    forest: &Contents<'i, R, I>,
) -> impl Iterator<Item = Ambiguity<'i, R, I>> {
    forest.shared.iter().flat_map(move |shared| {
        let ambiguity = move |place| Ambiguity {
            readings: [0, 1].map(|way| reading(forest, shared, place, way)),
        };
        shared.innermost_places().into_iter().map(ambiguity)
    })
}

/// The tree below `place` that takes this `way` at its first fork, and the first way at all others.
fn reading<'i, R, I: Input + ?Sized>(
    forest: &Contents<'i, R, I>,
    shared: &Shared,
    place: VertexId,
    mut way: usize,
) -> Tree<'i, R, I> {
    let mut records =
        shared.read(place, forest.buffer.is_some(), &mut |_| core::mem::take(&mut way));
    // A copy of the whole buffer for each place would take quadratic time.
    let Vertex { from, to, .. } = shared.graph.vertices[place.index()];
    let buffer = forest.buffer.as_ref().map(|buffer| {
        records.count_from(from);
        buffer.excerpt(from as usize..to as usize)
    });
    Tree::new(forest.context, forest.input, records, buffer.as_ref())
}

impl Shared {
    /// The rule of `vertex`, if that shows as a node. The root counts as one, as a fork there has no other above it.
    fn shown_rule(&self, vertex: VertexId) -> Option<RuleId> {
        let Cover::Rule(rule) = self.graph.vertices[vertex.index()].cover else { return None };
        let rule = self.grammar.rule(rule);
        (rule.role != Role::Transparent || vertex == Graph::ROOT).then_some(rule.identity)
    }

    fn parts(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        self.graph.ways(vertex).iter().copied().flat_map(Way::parts)
    }

    /// For each vertex: whether there is a fork at it, or between it and the next nodes below. Only a cycle takes
    /// more than one round.
    fn forks(&self, parts_first: &[VertexId]) -> Vec<bool> {
        let (mut forks, mut has_changed) = (vec![false; self.graph.vertices.len()], true);
        while core::mem::take(&mut has_changed) {
            for &vertex in parts_first {
                let is_own_fork =
                    |part: VertexId| forks[part.index()] && self.shown_rule(part).is_none();
                if !forks[vertex.index()]
                    && (self.graph.ways(vertex).len() > 1 || self.parts(vertex).any(is_own_fork))
                {
                    (forks[vertex.index()], has_changed) = (true, true);
                }
            }
        }
        forks
    }

    /// The nodes with a fork of their own and none below them, in order. Of those on a cycle, one stands for all.
    fn innermost_places(&self) -> Vec<VertexId> {
        let order = self.graph.parts_first();
        let (forks, mut holds_place, mut places) =
            (self.forks(&order), vec![false; self.graph.vertices.len()], Vec::new());
        for vertex in order {
            let is_place = forks[vertex.index()] && self.shown_rule(vertex).is_some();
            let is_above_place = self.parts(vertex).any(|part| holds_place[part.index()]);
            holds_place[vertex.index()] = is_place || is_above_place;
            places.extend((is_place && !is_above_place).then_some(vertex));
        }
        // Precedence levels make several copies of one rule.
        let key = |place: &VertexId| {
            let Vertex { from, to, .. } = self.graph.vertices[place.index()];
            (from, to, self.shown_rule(*place))
        };
        sort_by_key(&mut places, key);
        places.dedup_by_key(|place| key(place));
        places
    }
}
