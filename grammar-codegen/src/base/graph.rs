//! Directed graphs over `0..n`. Nothing here recurses, as a chain of rules can be very long.

use std::collections::VecDeque;

/// For each vertex: its successors.
pub struct Graph(pub Vec<Vec<usize>>);

impl Graph {
    pub fn new(vertices: usize) -> Self {
        Self(vec![Vec::new(); vertices])
    }

    /// The same graph with each edge turned round.
    pub fn reversed(&self) -> Self {
        let mut reversed = Self::new(self.0.len());
        for (from, successors) in self.0.iter().enumerate() {
            for &to in successors {
                reversed.0[to].push(from);
            }
        }
        reversed
    }

    /// The vertices that `root` reaches, in depth-first postorder.
    pub fn postorder(&self, root: usize) -> Vec<usize> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.0.len()]);
        let mut path = vec![(root, self.0[root].iter())];
        is_seen[root] = true;
        while let Some((vertex, successors)) = path.last_mut() {
            match successors.find(|&&to| !std::mem::replace(&mut is_seen[to], true)) {
                Some(&to) => path.push((to, self.0[to].iter())),
                None => {
                    order.push(*vertex);
                    path.pop();
                }
            }
        }
        order
    }

    /// For each vertex: whether a path leads to it from one of `roots`.
    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let (mut is_reached, mut pending) = (vec![false; self.0.len()], Vec::from_iter(roots));
        while let Some(vertex) = pending.pop() {
            if !std::mem::replace(&mut is_reached[vertex], true) {
                pending.extend(&self.0[vertex]);
            }
        }
        is_reached
    }

    /// The strongly connected components that `roots` reach, each after all that it leads to,
    /// and each in depth-first postorder. This is Tarjan's algorithm.
    pub fn components(&self, roots: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
        const UNSEEN: usize = 0;
        const DONE: usize = usize::MAX;
        let mut low = vec![UNSEEN; self.0.len()];
        let (mut components, mut finished, mut clock) = (Vec::new(), Vec::new(), 0);
        let mut path = Vec::new();
        for root in roots {
            let mut next = Some(root).filter(|&root| low[root] == UNSEEN);
            loop {
                if let Some(vertex) = next {
                    clock += 1;
                    low[vertex] = clock;
                    path.push(Visit { vertex, entered: clock, edge: 0, finished: finished.len() });
                }
                let Some(visit) = path.last_mut() else { break };
                next = None;
                match self.0[visit.vertex].get(visit.edge) {
                    Some(&to) if low[to] == UNSEEN => next = Some(to),
                    Some(&to) => {
                        low[visit.vertex] = low[visit.vertex].min(low[to]);
                        visit.edge += 1;
                    }
                    None => {
                        finished.push(visit.vertex);
                        if low[visit.vertex] == visit.entered {
                            let component = finished.split_off(visit.finished);
                            for &member in &component {
                                low[member] = DONE;
                            }
                            components.push(component);
                        }
                        path.pop();
                    }
                }
            }
        }
        components
    }

    /// For each vertex: the position of its component among all the `components`.
    pub fn component_numbers(&self) -> Vec<usize> {
        let mut numbers = vec![0; self.0.len()];
        for (number, members) in self.components(0..self.0.len()).iter().enumerate() {
            for &member in members {
                numbers[member] = number;
            }
        }
        numbers
    }

    /// Those of the `components` in which a path leads from the members back to themselves.
    pub fn cycles(&self, roots: impl IntoIterator<Item = usize>) -> Vec<Vec<usize>> {
        let mut components = self.components(roots);
        components.retain(|members| members.len() > 1 || self.0[members[0]].contains(&members[0]));
        components
    }

    /// A shortest path from `vertex` back to itself, with it at both ends.
    pub fn cycle_through(&self, vertex: usize) -> Option<Vec<usize>> {
        let mut parents = grammar_tables::hash::Map::default();
        let mut pending = VecDeque::from([vertex]);
        while !parents.keys.contains(&vertex) {
            let from = pending.pop_front()?;
            for &to in &self.0[from] {
                parents.get_or_add(to, || {
                    pending.push_back(to);
                    from
                });
            }
        }
        let back = std::iter::successors(Some(parents[&vertex]), |at| {
            (*at != vertex).then(|| parents[at])
        });
        let mut path = [vertex].into_iter().chain(back).collect::<Vec<_>>();
        path.reverse();
        Some(path)
    }
}

struct Visit {
    vertex: usize,
    entered: usize,
    edge: usize,
    /// How many vertices were finished and in no component when this one was entered.
    finished: usize,
}

#[test]
fn components_are_those_of_mutual_reach_and_come_after_what_they_lead_to() {
    let rng = &mut fastrand::Rng::with_seed(0);
    for _ in 0..200 {
        let graph =
            Graph((0..9).map(|_| (0..rng.u8(..3)).map(|_| rng.u8(..9).into()).collect()).collect());
        let numbers = graph.component_numbers();
        for (from, to) in (0..9).flat_map(|from| (0..9).map(move |to| (from, to))) {
            let (there, back) = (graph.reachable([from])[to], graph.reachable([to])[from]);
            assert_eq!(numbers[from] == numbers[to], there && back);
            assert!(!there || numbers[to] <= numbers[from]);
        }
    }
}
