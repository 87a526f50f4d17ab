//! The parts of an alternative, and the same as a graph.

use crate::parse::values::child::Tags;
use alloc::vec::Vec;

/// A regular expression over children.
pub enum Pattern {
    One(&'static Tags),
    Sequence(&'static [Pattern]),
    Choice(&'static [Pattern]),
    Repeat { body: &'static Pattern, min: u32, max: Option<u32> },
}

grammar_tables::index! {
    pub(super) struct NodeId;
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Take a child that has one of the tags.
    Take(&'static Tags, NodeId),
    /// One answer of `Cursor::takes`. Where both ways end all open parts alike, it is `on_tie`.
    Decide {
        yes: NodeId,
        no: NodeId,
        on_tie: bool,
    },
    /// End the innermost open part.
    Close(NodeId),
    Done,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub step: Step,
    /// How many parts are open here, of those that could end at several places.
    pub depth: usize,
}

/// A node comes after those that it leads to, but for the way from a loop into its body.
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    pub start: NodeId,
}

impl Graph {
    const DONE: NodeId = NodeId(0);

    pub(super) fn new(pattern: &Pattern) -> Self {
        let nodes = Vec::from([Node { step: Step::Done, depth: 0 }]);
        let mut graph = Self { nodes, start: Self::DONE };
        graph.start = graph.add(pattern, 0, Self::DONE);
        graph
    }

    fn push(&mut self, step: Step, depth: usize) -> NodeId {
        self.nodes.push(Node { step, depth });
        NodeId::new(self.nodes.len() - 1)
    }

    /// The start of `pattern`, which ends where the innermost open part does, and leads to `next`.
    /// Only the nesting of the pattern recurses, which the macro limits.
    fn add(&mut self, pattern: &Pattern, depth: usize, next: NodeId) -> NodeId {
        match *pattern {
            Pattern::One(tags) => self.push(Step::Take(tags, next), depth),
            Pattern::Sequence([]) | Pattern::Choice([]) => next,
            Pattern::Sequence([others @ .., last]) => {
                let last = self.add(last, depth, next);
                others.iter().rfold(last, |next, part| self.add_part(part, depth, next))
            }
            Pattern::Choice([others @ .., last]) => {
                let last = self.add(last, depth, next);
                others.iter().rfold(last, |no, branch| {
                    let yes = self.add(branch, depth, next);
                    self.push(Step::Decide { yes, no, on_tie: true }, depth)
                })
            }
            Pattern::Repeat { body, min, max } => {
                let round = |yes| Step::Decide { yes, no: next, on_tie: false };
                let optional = match max {
                    Some(max) => (min..max).fold(next, |later, _| {
                        let yes = self.add_part(body, depth, later);
                        self.push(round(yes), depth)
                    }),
                    None => {
                        let top = self.push(Step::Done, depth);
                        self.nodes[top.index()].step = round(self.add_part(body, depth, top));
                        top
                    }
                };
                (0..min).fold(optional, |later, _| self.add_part(body, depth, later))
            }
        }
    }

    /// Adds `pattern` as a part of its own, which ends as late as it can.
    fn add_part(&mut self, pattern: &Pattern, depth: usize, next: NodeId) -> NodeId {
        if !pattern.varies() {
            return self.add(pattern, depth, next);
        }
        let close = self.push(Step::Close(next), depth + 1);
        self.add(pattern, depth + 1, close)
    }
}

impl Pattern {
    /// Lists the tags of each child on the way that `decisions` take.
    pub(super) fn follow(
        &self,
        decisions: &mut impl Iterator<Item = bool>,
        takers: &mut Vec<&'static Tags>,
    ) {
        match *self {
            Self::One(tags) => takers.push(tags),
            Self::Sequence(parts) => {
                for part in parts {
                    part.follow(decisions, takers);
                }
            }
            Self::Choice([]) => {}
            Self::Choice([others @ .., last]) => {
                let branch = others.iter().find(|_| decisions.next() == Some(true));
                branch.unwrap_or(last).follow(decisions, takers);
            }
            Self::Repeat { body, min, max } => {
                let mut rounds = 0;
                while rounds < min || (max != Some(rounds) && decisions.next() == Some(true)) {
                    body.follow(decisions, takers);
                    rounds += 1;
                }
            }
        }
    }

    fn varies(&self) -> bool {
        match self {
            Self::One(_) => false,
            Self::Sequence(parts) => parts.iter().any(Self::varies),
            Self::Choice(_) | Self::Repeat { .. } => true,
        }
    }
}
