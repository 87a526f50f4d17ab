//! A short sentence whose tokens stay apart, if there is any.
//!
//! This is Earley's algorithm with a [`Seam`] in place of a position: there are only so many, so
//! it ends. It goes breadth first, and keeps the first text that leads to each item.

use super::Sampler;
use super::graph::{Callee, Edge};
use super::letters::Dice;
use super::seams::Seam;
use alloc::vec::Vec;
use grammar_tables::hash::Map;
use grammar_tables::{Network, StateId};

/// The search gives up after this many items, which is about a second.
const MOST_ITEMS: usize = 1_000_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Item {
    state: StateId,
    /// The number of the item with which its rule began.
    origin: usize,
    seam: Seam,
}

#[derive(Clone, Copy)]
struct Waiter {
    item: usize,
    resume: StateId,
    kind: Callee,
}

/// What meets at the beginning of a rule.
#[derive(Default)]
struct Origin {
    waiters: Vec<Waiter>,
    ends: Vec<usize>,
}

#[derive(Default)]
struct SentenceSearch {
    texts: Map<Item, Vec<u32>>,
    beginnings: Map<(StateId, Seam), usize>,
    origins: Map<usize, Origin>,
}

impl Sampler {
    pub(super) fn search(&self, dice: &mut Dice) -> Option<Vec<u32>> {
        let (lexer, mut search) = (self.alphabet.lexer.as_ref()?, SentenceSearch::default());
        let root = search.begin(Network::ROOT, Seam::default());
        for item in 0..MOST_ITEMS {
            let Item { state, origin, seam } = search.texts.keys.values.get(item)?.clone();
            for edge in &self.graph.edges[state.index()] {
                match *edge {
                    Edge::End if origin == root => return Some(search.texts.values[item].clone()),
                    Edge::End => search.end(origin, item),
                    Edge::Jump(state) => {
                        search.add(Item { state, origin, seam: seam.clone() }, item, &[]);
                    }
                    Edge::Letter(ref classes, state) => {
                        for &class in classes {
                            let Some(seam) = seam.clone().step(lexer, class) else { continue };
                            let letter = self.letters.pick(&[class], dice);
                            search.add(Item { state, origin, seam }, item, &[letter]);
                        }
                    }
                    Edge::Call { callee, resume, kind } => {
                        search.call(callee, &seam, Waiter { item, resume, kind });
                        if let (Some(trivia), Callee::Token(_)) = (self.graph.trivia, kind) {
                            search.call(trivia, &seam, Waiter { item, resume: state, kind });
                        }
                    }
                }
            }
        }
        None
    }
}

impl SentenceSearch {
    /// Adds `item` with the text of the item `before` and `more`, unless it is known.
    fn add(&mut self, item: Item, before: usize, more: &[u32]) {
        if !self.texts.keys.contains(&item) {
            self.texts.add(item, [&self.texts.values[before], more].concat());
        }
    }

    fn begin(&mut self, state: StateId, seam: Seam) -> usize {
        *self.beginnings.get_or_add((state, seam.clone()), || {
            self.texts.add(Item { state, origin: self.texts.values.len(), seam }, Vec::new())
        })
    }

    fn call(&mut self, callee: StateId, seam: &Seam, waiter: Waiter) {
        let origin = self.begin(callee, seam.clone());
        let Origin { waiters, ends } = self.origins.get_or_add(origin, Origin::default);
        waiters.push(waiter);
        for end in ends.clone() {
            self.resume(waiter, end);
        }
    }

    fn end(&mut self, origin: usize, end: usize) {
        let Origin { waiters, ends } = self.origins.get_or_add(origin, Origin::default);
        ends.push(end);
        for waiter in waiters.clone() {
            self.resume(waiter, end);
        }
    }

    fn resume(&mut self, Waiter { item, resume, kind }: Waiter, end: usize) {
        let items = &self.texts.keys.values;
        let (origin, seam) = (items[item].origin, items[end].seam.clone());
        let seam = if matches!(kind, Callee::Token(_)) { Seam::after(seam.close()) } else { seam };
        self.add(Item { state: resume, origin, seam }, item, &self.texts.values[end].clone());
    }
}
