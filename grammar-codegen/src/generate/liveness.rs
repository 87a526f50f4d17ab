//! Finds the variables that are read again. Only those are set, and saved across a call.

use super::flowgraph::{Flowgraph, Instruction, Op, Subject, Variable};
use std::collections::BTreeSet;

type Variables = BTreeSet<Variable>;

/// `flowgraph` without what it sets in vain, and with calls that save what they have to.
pub fn keep_live_variables(mut flowgraph: Flowgraph) -> Flowgraph {
    let live = live_before(&flowgraph);
    for (at, variables) in live.iter().enumerate() {
        if let Instruction::Call(mut call) = flowgraph.0[at].clone() {
            call.saved = variables.iter().copied().collect();
            for to in call.returns.iter_mut().filter(|_| !call.saved.is_empty()) {
                *to = flowgraph.add_ops(&[Op::Restore(call.saved.clone())], *to);
            }
            flowgraph.0[at] = Instruction::Call(call);
        }
    }
    flowgraph.forwarded(&|mut label| {
        while let Instruction::Do(Op::Set(variable), next) = flowgraph.get(label)
            && !live[next.index()].contains(variable)
        {
            label = *next;
        }
        label
    })
}

/// For each instruction: the variables whose values from before it may be read.
fn live_before(flowgraph: &Flowgraph) -> Vec<Variables> {
    let (graph, mut live) = (flowgraph.graph(), vec![Variables::new(); flowgraph.0.len()]);
    let (sources, mut pending) = (graph.reversed(), Vec::from_iter(0..live.len()));
    while let Some(at) = pending.pop() {
        let mut successors = &graph.0[at][..];
        if let Instruction::Call(_) = flowgraph.0[at] {
            // A call and its entry set all that is read from there, so only the returns count.
            successors = &successors[1..];
        }
        let mut variables: Variables =
            successors.iter().flat_map(|&to| &live[to]).copied().collect();
        match &flowgraph.0[at] {
            Instruction::Do(Op::Set(variable), _) => drop(variables.remove(variable)),
            Instruction::Do(op, _) => variables.extend(op.reads()),
            Instruction::Switch(Subject::Goal, _) => drop(variables.insert(Variable::Goal)),
            _ => {}
        }
        if variables != live[at] {
            live[at] = variables;
            pending.extend(&sources.0[at]);
        }
    }
    live
}
