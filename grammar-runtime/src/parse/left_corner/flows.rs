//! A graph along whose edges the members of sets flow, until no set gains any.

use alloc::{collections::VecDeque, vec, vec::Vec};

/// An edge: every member of the set at one node is in the set at another.
#[derive(Clone, Copy)]
pub(super) struct Flow {
    pub from: usize,
    pub to: usize,
}

pub(super) struct Flows {
    /// By node, and by flow: the next flow from the same node.
    firsts: Vec<Option<u32>>,
    nexts: Vec<Option<u32>>,
    flows: Vec<Flow>,
}

impl Flows {
    pub(super) fn new(nodes: usize, flows: Vec<Flow>) -> Self {
        let mut firsts = vec![None; nodes];
        let nexts = flows
            .iter()
            .zip(0..)
            .map(|(flow, number)| firsts[flow.from].replace(number))
            .collect::<Vec<_>>();
        Self { firsts, nexts, flows }
    }

    /// `sets` has as many words for each node. The last nodes never get the members that they have
    /// in `excluded`.
    pub(super) fn spread(&self, sets: &mut [u64], excluded: &[u64]) {
        let (words, first_forbidden) =
            (sets.len() / self.firsts.len(), sets.len() - excluded.len());
        let mut is_pending =
            sets.chunks(words).map(|set| set.iter().any(|&word| word != 0)).collect::<Vec<_>>();
        let mut pending: VecDeque<usize> =
            (0..is_pending.len()).filter(|&node| is_pending[node]).collect();
        while let Some(from) = pending.pop_front() {
            is_pending[from] = false;
            for flow in core::iter::successors(self.firsts[from], |&it| self.nexts[it as usize]) {
                let (to, mut gained) = (self.flows[flow as usize].to, 0);
                for word in 0..words {
                    let forbidden = excluded.get((to * words + word).wrapping_sub(first_forbidden));
                    let members = sets[from * words + word] & !forbidden.unwrap_or(&0);
                    gained |= members & !sets[to * words + word];
                    sets[to * words + word] |= members;
                }
                if gained != 0 && !core::mem::replace(&mut is_pending[to], true) {
                    pending.push_back(to);
                }
            }
        }
    }
}
