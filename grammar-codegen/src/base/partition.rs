//! Partition refinement, which finds the vertices of a graph that behave alike.

use super::graph::Graph;
use grammar_tables::hash::Interner;

/// For each vertex: its block, in the coarsest partition where the members of a block have one `signature`.
/// That may depend on the blocks of the vertex's successors. `sources` has the edges, reversed.
///
/// A round looks only at the vertices that lead to one that has just changed its block, so a long
/// chain takes linear time.
pub fn coarsest(sources: &Graph, signature: &dyn Fn(usize, &[u32]) -> Vec<u32>) -> Vec<u32> {
    let count = sources.0.len();
    let (mut blocks, mut sizes) = (vec![0; count], vec![count]);
    let (mut unsettled, mut is_unsettled) = (Vec::from_iter(0..count), vec![false; count]);
    while !unsettled.is_empty() {
        let (mut signatures, mut groups) = (Interner::default(), Vec::<Vec<usize>>::new());
        for vertex in unsettled.drain(..) {
            is_unsettled[vertex] = false;
            let group = signatures.intern((blocks[vertex], signature(vertex, &blocks)));
            groups.resize_with(signatures.values.len(), Vec::new);
            groups[group].push(vertex);
        }
        // The settled vertices of a block differ from all the others, and keep its number. Where
        // there are none, the largest group is the last one left, and does.
        groups.sort_by_key(|group| group.len());
        for group in groups {
            let block = blocks[group[0]] as usize;
            if sizes[block] == group.len() {
                continue;
            }
            sizes[block] -= group.len();
            for &vertex in &group {
                blocks[vertex] = sizes.len() as u32;
                let sources = sources.0[vertex].iter();
                unsettled.extend(
                    sources.filter(|&&from| !std::mem::replace(&mut is_unsettled[from], true)),
                );
            }
            sizes.push(group.len());
        }
    }
    blocks
}
