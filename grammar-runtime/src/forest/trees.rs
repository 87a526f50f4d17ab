//! A forest's trees, one at a time.
//!
//! Building a tree meets forks, where a vertex has several ways. A tree is known by the forks at
//! which it leaves the first way, and each is reached from exactly one with a shorter such list.

use super::contents::{Contents, Shared};
use super::count::Count;
use super::graph::{Cover, Graph, VertexId};
use crate::input::Input;
use crate::limits::Budget;
use crate::parse::{Builder, Output, Records};
use crate::tree::Tree;
use alloc::{collections::VecDeque, vec, vec::Vec};
use core::{fmt, iter::FusedIterator, ops::Range};
use grammar_tables::AltId;

/// At the fork with this number, take this way.
#[derive(Clone, Copy)]
struct Turn {
    fork: usize,
    way: usize,
}

enum Task {
    Visit(VertexId),
    Close { alt: AltId, span: Range<u32>, mark: u32 },
}

/// The trees of a [`Forest`](crate::Forest), from [`trees`](crate::Forest::trees).
///
/// ```
/// grammar::grammar! { S -> S S | a; }
///
/// // There are over a billion, and only these three are built.
/// let input = "a".repeat(20);
/// assert_eq!(forest(&input).unwrap().trees().take(3).count(), 3);
/// ```
pub struct Trees<'f, 'i, R: 'static, I: ?Sized = str> {
    forest: &'f Contents<'i, R, I>,
    pending: VecDeque<Vec<Turn>>,
    has_begun: bool,
    /// The chosen tree comes first, and is passed over when its own turn comes.
    has_passed_chosen: bool,
}

impl<'f, 'i, R, I: ?Sized> Trees<'f, 'i, R, I> {
    pub(super) fn new(forest: &'f Contents<'i, R, I>) -> Self {
        Self { forest, pending: [Vec::new()].into(), has_begun: false, has_passed_chosen: false }
    }

    /// Builds the tree that takes `turns`, and queues those that follow from it.
    fn build(
        &mut self,
        Shared { grammar, graph, offsets, limits }: &Shared,
        turns: &[Turn],
        is_buffered: bool,
    ) -> Records {
        let (mut builder, budget) =
            (Builder::new(grammar, offsets.has_trivia(), offsets.end()), Budget::new(*limits));
        let (mut tasks, mut ahead, mut fork) = (vec![Task::Visit(Graph::ROOT)], turns, 0);
        let mut done = 0;
        while let Some(task) = tasks.pop() {
            let id = match task {
                Task::Visit(id) => id,
                Task::Close { alt, span, mark } => {
                    offsets.catch_up(&mut done, span.end, &mut builder);
                    builder.add(&grammar.endings.get(alt.index()), offsets.span(span), mark);
                    continue;
                }
            };
            let (vertex, ways, mut way) = (graph.vertices[id.index()], graph.ways(id), 0);
            if ways.len() > 1 {
                if let Some(turn) = ahead.first().filter(|turn| turn.fork == fork) {
                    (way, ahead) = (turn.way, &ahead[1..]);
                }
                if ahead.is_empty() && way + 1 < ways.len() {
                    let earlier = turns.iter().copied().filter(|turn| turn.fork < fork);
                    self.pending.push_back(
                        earlier.chain([Turn { fork, way: way + 1 }]).collect::<Vec<_>>(),
                    );
                }
                fork += 1;
            }
            if let Cover::Rule(_) = vertex.cover {
                let span = vertex.from..vertex.to;
                tasks.push(Task::Close { alt: ways[way].alt, span, mark: builder.mark() });
                builder
                    .check(size_of_val(&tasks[..]), &budget)
                    .unwrap_or_else(|limit| panic!("{limit}"));
            }
            tasks.extend(ways[way].last.into_iter().chain(ways[way].before).map(Task::Visit));
        }
        builder.finish(is_buffered)
    }
}

impl<'i, R, I: Input + ?Sized> Iterator for Trees<'_, 'i, R, I> {
    type Item = Tree<'i, R, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let forest = self.forest;
        if !core::mem::replace(&mut self.has_begun, true) {
            return Some(Tree::new(forest.context, forest.chosen.clone(), forest.buffer.as_ref()));
        }
        loop {
            // Depth first keeps the queue short; only breadth first is fair to endless branches.
            let turns = if forest.count == Count::Infinite {
                self.pending.pop_front()
            } else {
                self.pending.pop_back()
            };
            let records = self.build(forest.shared.as_ref()?, &turns?, forest.buffer.is_some());
            if self.has_passed_chosen || records != forest.chosen {
                return Some(Tree::new(forest.context, records, forest.buffer.as_ref()));
            }
            self.has_passed_chosen = true;
        }
    }
}

impl<R, I: Input + ?Sized> FusedIterator for Trees<'_, '_, R, I> {}

impl<R, I: ?Sized> fmt::Debug for Trees<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").field("forest", self.forest).finish_non_exhaustive()
    }
}
