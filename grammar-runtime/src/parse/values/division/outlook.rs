//! What the children after some place allow, from each node of a pattern.

use super::pattern::{Graph, NodeId, Step};
use alloc::{vec, vec::Vec};

/// Where a part ends: a later end is greater. Only the order counts, so that places with other
/// children after them share an outlook.
type End = u32;

/// The part never ends, as the rest of the children do not fit.
const NEVER: End = 0;
/// The part ends before the next child.
const HERE: End = 1;

/// For each node: the latest end of the whole pattern, and then of each open part from the outside
/// in.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Outlook {
    ends: Vec<End>,
    /// How many there is room for at each node.
    width: usize,
}

impl Outlook {
    /// The outlook after the last child.
    pub(super) fn last(graph: &Graph) -> Self {
        let width = 1 + graph.nodes.iter().map(|node| node.depth).max().unwrap_or(0);
        let mut outlook = Self { ends: vec![NEVER; graph.nodes.len() * width], width };
        outlook.ends[0] = HERE;
        outlook.spread(graph);
        outlook
    }

    /// The outlook before one more child. `fits` tells, for each node, whether it takes that child.
    pub(super) fn before(&self, graph: &Graph, fits: &[bool]) -> Self {
        let mut outlook = Self { ends: vec![NEVER; self.ends.len()], width: self.width };
        // For each end: whether it is still in use, and then its new number.
        let mut numbers = vec![NEVER; self.ends.iter().max().map_or(0, |&last| last as usize + 1)];
        for (at, node) in graph.nodes.iter().enumerate().filter(|&(at, _)| fits[at]) {
            let Step::Take(_, next) = node.step else { continue };
            let ends = self.of(next, node.depth);
            outlook.ends[at * self.width..][..ends.len()].copy_from_slice(ends);
            for &end in ends {
                numbers[end as usize] = end;
            }
        }
        let in_use = numbers.iter_mut().filter(|number| **number != NEVER);
        for (number, new) in in_use.zip(HERE + 1..) {
            *number = new;
        }
        for end in &mut outlook.ends {
            *end = numbers[*end as usize];
        }
        outlook.spread(graph);
        outlook
    }

    /// The ends from `node`, of the whole and of the outermost `depth` parts.
    fn of(&self, node: NodeId, depth: usize) -> &[End] {
        &self.ends[node.index() * self.width..][..=depth]
    }

    /// Whether the way `yes` is taken, among `depth` open parts.
    pub(super) fn prefers(&self, [yes, no]: [NodeId; 2], depth: usize, on_tie: bool) -> bool {
        let order = self.of(yes, depth).cmp(self.of(no, depth));
        order.is_gt() || (order.is_eq() && on_tie)
    }

    /// Fills in the nodes that take no child. Each loop inside another takes one more round.
    fn spread(&mut self, graph: &Graph) {
        let (mut has_changed, mut ends) = (true, Vec::new());
        while core::mem::take(&mut has_changed) {
            for (at, node) in graph.nodes.iter().enumerate() {
                ends.clear();
                match node.step {
                    Step::Take(..) | Step::Done => continue,
                    Step::Decide { yes, no, .. } => {
                        ends.extend(self.of(yes, node.depth).max(self.of(no, node.depth)));
                    }
                    Step::Close(next) => {
                        ends.extend(self.of(next, node.depth - 1));
                        ends.push(HERE.min(ends[0]));
                    }
                }
                let own = &mut self.ends[at * self.width..][..ends.len()];
                has_changed |= *own != *ends;
                own.copy_from_slice(&ends);
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.ends[..])
    }
}
