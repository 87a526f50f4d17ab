//! Fits a flowgraph into Rust's loops and labelled blocks, as Rust has no `goto`.
//!
//! This follows Norman Ramsey's *Beyond Relooper* (2022). The code is nested as the tree of dominators is. An
//! instruction that is reached in one way stands right there. One that is reached in several follows a labelled
//! block, which those ways break out of. One that is reached again from what it dominates heads a loop.
//!
//! That leaves returns, and jumps back to an instruction that can be bypassed. These go through the *dispatcher*, a
//! `match` on a number, in one loop round all the code.

use super::flowgraph::{Flowgraph, Instruction, Label};
use crate::base::graph::Graph;
use grammar_tables::hash::{Interner, Map};

/// How the code gets from one instruction to another.
#[derive(Clone, Copy)]
pub enum Jump {
    /// The target is written in place.
    Inline,
    /// It breaks out of the block that the target follows.
    Break,
    /// It continues the loop that the target heads.
    Continue,
    /// It gives the dispatcher this number.
    Dispatch(usize),
}

pub struct Layout {
    /// For each number that the dispatcher can be given: where that leads. It starts with 0.
    pub cases: Vec<Label>,
    /// For the `returns` of each call: the first of their consecutive numbers.
    first_cases: Map<Vec<Label>, usize>,
    /// The jumps that go through the dispatcher.
    dispatched: Interner<(usize, usize)>,
    /// The vertices are the instructions, and then the dispatcher. This has their places in reverse postorder.
    ranks: Vec<usize>,
    is_join: Vec<bool>,
    is_loop_head: Vec<bool>,
    /// For each vertex: the joins of which it is the immediate dominator, in order.
    joins: Vec<Vec<Label>>,
}

impl Layout {
    pub fn new(flowgraph: &Flowgraph) -> Self {
        let (mut cases, mut first_cases) = (vec![Flowgraph::ENTRY], Map::default());
        let mut graph = flowgraph.graph();
        for (instruction, successors) in flowgraph.0.iter().zip(&mut graph.0) {
            if let Instruction::Call(call) = instruction {
                successors.truncate(1);
                first_cases.get_or_add(call.returns.clone(), || {
                    cases.extend(&call.returns);
                    cases.len() - call.returns.len()
                });
            }
        }
        let (dispatcher, mut dispatched) = (graph.0.len(), Interner::default());
        graph.0.push(grammar_tables::hash::distinct(cases.iter().map(|it| it.index())));
        // An edge from the dispatcher lets more be bypassed, so this takes a few rounds.
        let dominators = loop {
            let dominators = Dominators::new(&graph, dispatcher);
            let irreducible = dominators.irreducible_edges(&graph);
            if irreducible.is_empty() {
                break dominators;
            }
            for (from, to) in irreducible {
                dispatched.insert((from, to));
                graph.0[from].retain(|&it| it != to);
                if !graph.0[dispatcher].contains(&to) {
                    graph.0[dispatcher].push(to);
                    cases.push(Label::new(to));
                }
            }
        };
        let Dominators { order, ranks, parents } = dominators;
        let (sources, count) = (graph.reversed(), graph.0.len());
        let (mut is_join, mut is_loop_head, mut joins) =
            (vec![false; count], vec![false; count], vec![Vec::new(); count]);
        for &vertex in &order[1..] {
            let forward =
                sources.0[vertex].iter().filter(|&&from| ranks[from] < ranks[vertex]).count();
            is_loop_head[vertex] = forward < sources.0[vertex].len();
            // An instruction that ends the code is shorter than a jump to it.
            let is_short = matches!(
                flowgraph.0[vertex],
                Instruction::Return(_) | Instruction::Refuse | Instruction::Token(_, None)
            );
            is_join[vertex] = forward > 1 && !is_short;
            if is_join[vertex] {
                joins[parents[vertex]].push(Label::new(vertex));
            }
        }
        Self { cases, first_cases, dispatched, ranks, is_join, is_loop_head, joins }
    }

    /// What stands for the dispatcher in place of an instruction.
    pub fn dispatcher(&self) -> Label {
        Label::new(self.ranks.len() - 1)
    }

    /// The number that leads to the first of the `returns` of a call.
    pub fn first_case(&self, returns: &[Label]) -> usize {
        self.first_cases[returns]
    }

    pub fn jump(&self, from: Label, to: Label) -> Jump {
        if self.dispatched.contains(&(from.index(), to.index())) {
            Jump::Dispatch(
                self.cases.iter().position(|&it| it == to).expect("the target has a case"),
            )
        } else if self.ranks[to.index()] <= self.ranks[from.index()] {
            Jump::Continue
        } else if self.is_join[to.index()] {
            Jump::Break
        } else {
            Jump::Inline
        }
    }

    pub fn is_loop_head(&self, label: Label) -> bool {
        self.is_loop_head[label.index()]
    }

    /// The instructions that follow the code of `label`, each after a block round all that is before it.
    pub fn joins(&self, label: Label) -> &[Label] {
        &self.joins[label.index()]
    }
}

/// The tree of dominators, by the algorithm of Cooper, Harvey and Kennedy.
struct Dominators {
    /// The vertices in reverse postorder, and for each its position there.
    order: Vec<usize>,
    ranks: Vec<usize>,
    /// For each vertex: its immediate dominator.
    parents: Vec<usize>,
}

impl Dominators {
    fn new(graph: &Graph, root: usize) -> Self {
        const UNKNOWN: usize = usize::MAX;
        let (mut order, sources) = (graph.postorder(root), graph.reversed());
        order.reverse();
        let mut tree =
            Self { ranks: vec![0; graph.0.len()], parents: vec![UNKNOWN; graph.0.len()], order };
        for (rank, &vertex) in tree.order.iter().enumerate() {
            tree.ranks[vertex] = rank;
        }
        tree.parents[root] = root;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for rank in 1..tree.order.len() {
                let vertex = tree.order[rank];
                let known =
                    sources.0[vertex].iter().copied().filter(|&it| tree.parents[it] != UNKNOWN);
                let parent =
                    known.reduce(|one, other| tree.nearest_common(one, other)).unwrap_or(root);
                has_changed |= std::mem::replace(&mut tree.parents[vertex], parent) != parent;
            }
        }
        tree
    }

    fn nearest_common(&self, mut one: usize, mut other: usize) -> usize {
        while one != other {
            let later = if self.ranks[one] > self.ranks[other] { &mut one } else { &mut other };
            *later = self.parents[*later];
        }
        one
    }

    /// The edges that lead back to a vertex which does not dominate their source.
    fn irreducible_edges(&self, graph: &Graph) -> Vec<(usize, usize)> {
        let edges =
            self.order.iter().flat_map(|&from| graph.0[from].iter().map(move |&to| (from, to)));
        edges
            .filter(|&(from, to)| {
                self.ranks[to] <= self.ranks[from] && self.nearest_common(from, to) != to
            })
            .collect()
    }
}
