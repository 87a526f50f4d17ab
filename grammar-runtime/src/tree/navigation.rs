//! The ways from a node to others: up, sideways, by rule and by place.

use super::indexes::{Minima, Siblings};
use super::node::Node;
use crate::input::Input;
use alloc::{vec, vec::Vec};
use core::{iter::successors, ops::Range};

/// A node of some tree, without a borrow of that. It also holds for the tree's clones, and after
/// [`into_owned`](crate::Tree::into_owned). A node's id is above those of its descendants, and of the nodes before it.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let tree = parse("ab").unwrap();
/// let id = tree.root().child(Rule::B).unwrap().id();
/// assert_eq!(tree.into_owned().node(id).text(), "b");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl<'t, 'i, R, I: Input + ?Sized> Node<'t, 'i, R, I> {
    /// What [`Tree::node`](crate::Tree::node) finds it by.
    #[must_use]
    pub fn id(self) -> NodeId {
        NodeId(self.index() as u32)
    }

    #[track_caller]
    pub(super) fn with_id(self, NodeId(index): NodeId) -> Self {
        let node = self.at(index as usize);
        assert!(
            node.index() <= self.root().index() && !node.is_leaf(),
            "the id is that of a node of another tree"
        );
        node
    }

    /// The node directly above it. The first call on a tree finds all parents.
    #[must_use]
    pub fn parent(self) -> Option<Self> {
        let tree = self.tree();
        let parent = tree.indexes.parents.get_or_make(|| tree.records.parents())[self.index()];
        (parent as usize != self.index()).then(|| self.at(parent as usize))
    }

    /// The node itself, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(Some(self), |node| node.parent())
    }

    /// The child of its parent that comes after it.
    #[must_use]
    pub fn next_sibling(self) -> Option<Self> {
        self.sibling(|it| it.after)
    }

    /// The child of its parent that comes before it.
    #[must_use]
    pub fn prev_sibling(self) -> Option<Self> {
        self.sibling(|it| it.before)
    }

    fn sibling(self, side: fn(Siblings) -> u32) -> Option<Self> {
        let index =
            side(self.tree().indexes.siblings.get_or_make(|| self.all_siblings())[self.index()]);
        (index != 0).then(|| self.at(index as usize))
    }

    fn all_siblings(self) -> Vec<Siblings> {
        let mut all = vec![Siblings::default(); self.root().index() + 1];
        for parent in 1..all.len() {
            let mut before = 0;
            for child in self.at(parent).children().map(Self::index) {
                (all[child].before, all[before].after) = (before as u32, child as u32);
                before = child;
            }
        }
        all
    }

    /// Its first child of `rule`.
    #[must_use]
    pub fn child(self, rule: R) -> Option<Self>
    where
        R: Copy + PartialEq,
    {
        self.children_of(rule).next()
    }

    /// Its children of `rule`, in order.
    pub fn children_of(self, rule: R) -> impl Iterator<Item = Self> + Clone
    where
        R: Copy + PartialEq,
    {
        self.children().filter(move |child| child.rule() == rule)
    }

    /// The deepest node of the whole tree that holds `range`, or else the root.
    ///
    /// In postorder, ends never decrease, and a node comes before all that are around it. So among the
    /// records that end late enough, this is the first that starts early enough.
    pub(super) fn covering(self, range: Range<usize>) -> Self {
        let (mut first, mut last) = (1, self.root().index());
        while first < last {
            let middle = first.midpoint(last);
            if self.at(middle).span().end < range.end { first = middle + 1 } else { last = middle }
        }
        let starts = self.tree().indexes.starts.get_or_make(|| self.all_starts());
        // No node starts as late as a leaf seems to.
        let found = starts.next_at_most(first, range.start.min(u32::MAX as usize - 1));
        found.map_or(self.root(), |index| self.at(index))
    }

    fn all_starts(self) -> Minima {
        let start = |index| match self.at(index) {
            record if index == 0 || record.is_leaf() => u32::MAX,
            node => node.span().start as u32,
        };
        Minima::new((0..self.root().index() + 1).map(start).collect())
    }
}
