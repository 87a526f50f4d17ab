//! Merges the instructions from which a flowgraph does the same.

use super::flowgraph::{Flowgraph, Instruction, Label};
use crate::base::partition;
use grammar_tables::hash::Interner;

pub fn minimize(flowgraph: &Flowgraph) -> Flowgraph {
    let mut flowgraph = flowgraph.forwarded(&|label| label);
    loop {
        // Arms that are merged can leave a switch with one, and without that, more may be alike.
        let smaller = merged(&flowgraph).forwarded(&|label| label);
        if smaller.0.len() == flowgraph.0.len() {
            return smaller;
        }
        flowgraph = smaller;
    }
}

fn merged(flowgraph: &Flowgraph) -> Flowgraph {
    let mut shapes = Interner::default();
    let shape = |instruction: &Instruction| match instruction {
        Instruction::Switch(subject, _) => Instruction::Switch(*subject, Vec::new()),
        other => other.with_labels(&mut |_| Flowgraph::ENTRY),
    };
    let shapes = Vec::from_iter(flowgraph.0.iter().map(|it| shapes.intern(shape(it)) as u32));
    let graph = flowgraph.graph();
    let blocks = partition::coarsest(&graph.reversed(), &|at, blocks| {
        let mut words = vec![shapes[at]];
        match &flowgraph.0[at] {
            Instruction::Switch(_, arms) => {
                for arm in arms {
                    words.extend(
                        arm.values
                            .ranges()
                            .iter()
                            .flat_map(|it| [*it.start(), *it.end(), blocks[arm.to.index()]]),
                    );
                }
            }
            _ => words.extend(graph.0[at].iter().map(|&to| blocks[to])),
        }
        words
    });
    let mut firsts = vec![None; blocks.len()];
    for (at, &block) in blocks.iter().enumerate() {
        firsts[block as usize].get_or_insert(Label::new(at));
    }
    flowgraph.forwarded(&|label| firsts[blocks[label.index()] as usize].unwrap_or(label))
}
