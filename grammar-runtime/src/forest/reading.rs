//! One way down a forest's graph, as the records of a tree.

use super::contents::Shared;
use super::graph::{Cover, VertexId};
use crate::limits::Budget;
use crate::parse::{Builder, Output, Records};
use alloc::vec;
use core::ops::Range;
use grammar_tables::AltId;

enum Task {
    Visit(VertexId),
    Close { alt: AltId, span: Range<u32>, mark: u32 },
}

impl Shared {
    /// The tree below `top`. At each fork, `choose` gets the number of ways, and gives the one to take.
    pub(super) fn read(
        &self,
        top: VertexId,
        is_buffered: bool,
        choose: &mut dyn FnMut(usize) -> usize,
    ) -> Records {
        let Self { grammar, graph, offsets, limits } = self;
        let (mut builder, budget) =
            (Builder::new(grammar, offsets.has_trivia(), offsets.end()), Budget::new(*limits));
        let (mut tasks, mut done) = (vec![Task::Visit(top)], graph.vertices[top.index()].from);
        while let Some(task) = tasks.pop() {
            let id = match task {
                Task::Visit(id) => id,
                Task::Close { alt, span, mark } => {
                    offsets.catch_up(&mut done, span.end, &mut builder);
                    builder.add(&grammar.endings.get(alt.index()), offsets.span(span), mark);
                    continue;
                }
            };
            let (vertex, ways) = (graph.vertices[id.index()], graph.ways(id));
            let way = ways[if ways.len() > 1 { choose(ways.len()) } else { 0 }];
            if let Cover::Rule(_) = vertex.cover {
                tasks.push(Task::Close {
                    alt: way.alt,
                    span: vertex.from..vertex.to,
                    mark: builder.mark(),
                });
                builder
                    .check(size_of_val(&tasks[..]), &budget)
                    .unwrap_or_else(|limit| panic!("{limit}"));
            }
            tasks.extend(way.last.into_iter().chain(way.before).map(Task::Visit));
        }
        builder.finish(is_buffered)
    }
}
