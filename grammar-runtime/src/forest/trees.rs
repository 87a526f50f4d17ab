//! A forest's trees, one at a time.
//!
//! Building a tree meets forks, where a vertex has several ways. A tree is known by the forks at
//! which it leaves the first way, and each is reached from exactly one with a shorter such list.

use super::contents::{Contents, Shared};
use super::count::Count;
use super::graph::Graph;
use crate::input::Input;
use crate::parse::Records;
use crate::tree::Tree;
use alloc::{collections::VecDeque, vec::Vec};
use core::{fmt, iter::FusedIterator};

/// At the fork with this number, take this way.
#[derive(Clone, Copy)]
struct Turn {
    fork: usize,
    way: usize,
}

/// The trees of a [`Forest`](crate::Forest), from [`trees`](crate::Forest::trees).
///
/// ```
/// grammar::grammar! { S -> S S | a; }
///
/// // There are over a billion, and only these three are built.
/// let input = "a".repeat(20);
/// assert_eq!(forest(&input).unwrap().trees().take(3).count(), 3);
/// ```
pub struct Trees<'f, 'i, R: 'static, I: ?Sized = str> {
    forest: &'f Contents<'i, R, I>,
    pending: VecDeque<Vec<Turn>>,
    has_begun: bool,
    /// The chosen tree comes first, and is passed over when its own turn comes.
    has_passed_chosen: bool,
}

impl<'f, 'i, R, I: ?Sized> Trees<'f, 'i, R, I> {
    pub(super) fn new(forest: &'f Contents<'i, R, I>) -> Self {
        Self { forest, pending: [Vec::new()].into(), has_begun: false, has_passed_chosen: false }
    }

    /// Builds the tree that takes `turns`, and queues those that follow from it.
    fn build(&mut self, shared: &Shared, turns: &[Turn], is_buffered: bool) -> Records {
        let (mut ahead, mut fork) = (turns, 0);
        shared.read(Graph::ROOT, is_buffered, &mut |ways| {
            let mut way = 0;
            if let Some(turn) = ahead.first().filter(|turn| turn.fork == fork) {
                (way, ahead) = (turn.way, &ahead[1..]);
            }
            if ahead.is_empty() && way + 1 < ways {
                let earlier = turns.iter().copied().filter(|turn| turn.fork < fork);
                self.pending
                    .push_back(earlier.chain([Turn { fork, way: way + 1 }]).collect::<Vec<_>>());
            }
            fork += 1;
            way
        })
    }
}

impl<'i, R, I: Input + ?Sized> Iterator for Trees<'_, 'i, R, I> {
    type Item = Tree<'i, R, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let forest = self.forest;
        if !core::mem::replace(&mut self.has_begun, true) {
            return Some(Tree::new(
                forest.context,
                forest.input,
                forest.chosen.clone(),
                forest.buffer.as_ref(),
            ));
        }
        loop {
            // Depth first keeps the queue short; only breadth first is fair to endless branches.
            let turns = if forest.count == Count::Infinite {
                self.pending.pop_front()
            } else {
                self.pending.pop_back()
            };
            let records = self.build(forest.shared.as_ref()?, &turns?, forest.buffer.is_some());
            if self.has_passed_chosen || records != forest.chosen {
                return Some(Tree::new(
                    forest.context,
                    forest.input,
                    records,
                    forest.buffer.as_ref(),
                ));
            }
            self.has_passed_chosen = true;
        }
    }
}

impl<R, I: Input + ?Sized> FusedIterator for Trees<'_, '_, R, I> {}

impl<R, I: ?Sized> fmt::Debug for Trees<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").field("forest", self.forest).finish_non_exhaustive()
    }
}
