//! Gives back the memory of dead stack heads, for a conflict that lasts long.
//!
//! What the live ones refer to is marked, and moved to the front in the same order.

use super::column::Member;
use super::graph::{Entry, Graph};
use super::head::{Children, FrameId, Head, Log};
use alloc::{vec, vec::Vec};

/// For each item of an arena: whether it is live, and once all are marked, its new index.
struct Marks(Vec<u32>);

impl Marks {
    /// The first `fixed` items keep their places.
    fn new(items: usize, fixed: usize) -> Self {
        let mut marks = vec![0; items];
        marks[..fixed].fill(1);
        Self(marks)
    }

    /// Marks the item at `index` as live, and returns whether that is news.
    fn mark(&mut self, index: usize) -> bool {
        core::mem::replace(&mut self.0[index], 1) == 0
    }

    fn is_marked(&self, index: usize) -> bool {
        self.0[index] != 0
    }

    fn compact<T>(&mut self, items: &mut Vec<T>) {
        let mut kept = 0;
        for (index, mark) in self.0.iter_mut().enumerate().filter(|(_, mark)| **mark != 0) {
            items.swap(kept, index);
            *mark = kept as u32;
            kept += 1;
        }
        items.truncate(kept);
    }
}

struct Collector {
    base: u32,
    branches: Marks,
    links: Marks,
    entries: Marks,
}

impl Collector {
    fn mark(graph: &Graph, roots: impl Iterator<Item = Head>) -> Self {
        let mut marks = Self {
            base: graph.base,
            branches: Marks::new(graph.branches.len(), 0),
            links: Marks::new(graph.links.len(), Children::SETTLED.index() + 1),
            entries: Marks::new(graph.entries.len(), Log::EMPTY.index() + 1),
        };
        let mut pending = roots.collect::<Vec<_>>();
        while let Some(Head { frame, children, log, .. }) = pending.pop() {
            marks.links.mark(children.index());
            marks.entries.mark(log.index());
            if let Some(branch) =
                graph.branch(frame).filter(|_| marks.branches.mark((frame.0 - graph.base) as usize))
            {
                pending.extend(
                    &graph.waiting[branch.waiting.start as usize..branch.waiting.end as usize],
                );
            }
        }
        // Links refer only to earlier ones.
        for (index, link) in graph.links.iter().enumerate().rev() {
            if marks.links.is_marked(index) {
                marks.links.mark(link.before.index());
            }
        }
        for (index, &entry) in graph.entries.iter().enumerate().rev() {
            let (Entry::Decided(before @ after, _) | Entry::Joined(before, after)) = entry;
            if marks.entries.is_marked(index) {
                marks.entries.mark(before.index());
                marks.entries.mark(after.index());
            }
        }
        marks
    }

    fn log(&self, log: Log) -> Log {
        Log(self.entries.0[log.index()])
    }

    fn moved(&self, head: Head) -> Head {
        let branch = head.frame.0.checked_sub(self.base);
        Head {
            frame: branch
                .map_or(head.frame, |branch| FrameId(self.base + self.branches.0[branch as usize])),
            children: Children(self.links.0[head.children.index()]),
            log: self.log(head.log),
            ..head
        }
    }

    fn compact(&mut self, graph: &mut Graph) {
        self.branches.compact(&mut graph.branches);
        self.links.compact(&mut graph.links);
        self.entries.compact(&mut graph.entries);
        for link in &mut graph.links {
            link.before = Children(self.links.0[link.before.index()]);
        }
        for entry in &mut graph.entries {
            *entry = match *entry {
                Entry::Decided(before, decision) => Entry::Decided(self.log(before), decision),
                Entry::Joined(before, after) => Entry::Joined(self.log(before), self.log(after)),
            };
        }
        let waiting = core::mem::take(&mut graph.waiting);
        for branch in &mut graph.branches {
            let (own, start) = (
                &waiting[branch.waiting.start as usize..branch.waiting.end as usize],
                graph.waiting.len(),
            );
            graph.waiting.extend(own.iter().map(|&head| self.moved(head)));
            branch.waiting = start as u32..graph.waiting.len() as u32;
        }
    }
}

/// Keeps what `members` refer to. All frames of the graph get new numbers.
#[cold]
pub(super) fn collect(graph: &mut Graph, members: &mut [Member]) {
    let mut collector = Collector::mark(graph, members.iter().map(|member| member.head));
    collector.compact(graph);
    for member in members.iter_mut() {
        member.head = collector.moved(member.head);
    }
}
