//! Divides children among the parts of an alternative, where the next child does not tell how.
//!
//! An earlier part takes as many as it can, as in POSIX. Going backwards from the last child gives
//! each place an [`Outlook`], and going forwards then reads the decisions off those. Outlooks are
//! the states of an automaton that is built as it is needed, so a child costs a look-up each way.

mod outlook;
mod pattern;

use super::child::{Tags, holds};
use crate::limits::{Budget, Exceeded, Limits};
use alloc::{vec, vec::Vec};
use grammar_tables::Tag;
use grammar_tables::hash::Interner;
use outlook::Outlook;
pub use pattern::Pattern;
use pattern::{Graph, NodeId, Step};

grammar_tables::index! {
    /// A class of children: those that the same nodes of the pattern take.
    pub(super) struct Letter;
    struct OutlookId;
}

/// The way from a node to the next child, under one outlook.
#[derive(Clone, Copy)]
struct Stride {
    /// Where its decisions start among the divider's.
    first: u32,
    count: u32,
    /// The node after that child.
    next: NodeId,
}

/// What has been worked out for one outlook.
#[derive(Default)]
struct Known {
    /// For each letter: the outlook before a child of that letter.
    before: Vec<Option<OutlookId>>,
    /// For each node: the stride from it.
    strides: Vec<Option<Stride>>,
}

/// Divides the children of one alternative, again and again.
pub(super) struct Divider {
    graph: Graph,
    /// Indexed by letter, then node: whether it takes such a child.
    letters: Interner<Vec<bool>>,
    by_tag: Vec<Option<Letter>>,
    outlooks: Interner<Outlook>,
    /// One for each outlook.
    known: Vec<Known>,
    decisions: Vec<bool>,
    /// The children so far, and by place, the outlook.
    children: Vec<Letter>,
    places: Vec<OutlookId>,
}

impl Divider {
    const LAST: OutlookId = OutlookId(0);

    pub(super) fn new(pattern: &Pattern) -> Self {
        let graph = Graph::new(pattern);
        let outlooks = Interner::from_iter([Outlook::last(&graph)]);
        let (letters, by_tag, decisions, children, places) = Default::default();
        let known = vec![Known::default()];
        Self { graph, letters, by_tag, outlooks, known, decisions, children, places }
    }

    /// Adds a child with `tag`.
    #[inline(always)]
    pub(super) fn push(&mut self, tag: Tag) {
        match self.by_tag.get(tag.index()) {
            Some(&Some(letter)) => self.children.push(letter),
            _ => self.push_new(tag),
        }
    }

    #[cold]
    fn push_new(&mut self, tag: Tag) {
        self.push_any(&|tags| holds(tags, tag));
        *slot(&mut self.by_tag, tag.index()) = self.children.last().copied();
    }

    /// Adds a child that `fits` some tags.
    pub(super) fn push_any(&mut self, fits: &dyn Fn(&Tags) -> bool) {
        let nodes = self.graph.nodes.iter();
        let takers = nodes.map(|node| matches!(node.step, Step::Take(tags, _) if fits(tags)));
        self.children.push(Letter::new(self.letters.intern(takers.collect::<Vec<_>>())));
    }

    /// Replaces `decisions` with those for the children so far, which it forgets.
    pub(super) fn divide(
        &mut self,
        decisions: &mut Vec<bool>,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let mut outlook = Self::LAST;
        budget.earn(self.children.len(), self.graph.nodes.len());
        self.places.push(outlook);
        while let Some(letter) = self.children.pop() {
            outlook = match self.known[outlook.index()].before.get(letter.index()) {
                Some(&Some(known)) => known,
                _ => self.look_back(outlook, letter, budget)?,
            };
            self.places.push(outlook);
        }

        let mut node = self.graph.start;
        decisions.clear();
        while let Some(outlook) = self.places.pop() {
            let stride = match self.known[outlook.index()].strides.get(node.index()) {
                Some(&Some(known)) => known,
                _ => self.walk(outlook, node),
            };
            // There are too few for a call of `memcpy` to pay.
            for &decision in &self.decisions[stride.first as usize..][..stride.count as usize] {
                decisions.push(decision);
            }
            node = stride.next;
        }
        Ok(())
    }

    #[cold]
    fn look_back(
        &mut self,
        from: OutlookId,
        letter: Letter,
        budget: &mut Budget,
    ) -> Result<OutlookId, Exceeded> {
        let fits = &self.letters.values[letter.index()];
        let outlook = self.outlooks.values[from.index()].before(&self.graph, fits);
        budget.spend(outlook.bytes() as u64)?;
        budget.hold(self.bytes())?;
        let id = OutlookId::new(self.outlooks.intern(outlook));
        self.known.resize_with(self.outlooks.len(), Known::default);
        *slot(&mut self.known[from.index()].before, letter.index()) = Some(id);
        Ok(id)
    }

    #[cold]
    fn walk(&mut self, id: OutlookId, from: NodeId) -> Stride {
        let (outlook, first) = (&self.outlooks.values[id.index()], self.decisions.len());
        let mut at = from;
        let next = loop {
            let node = self.graph.nodes[at.index()];
            at = match node.step {
                Step::Take(_, next) => break next,
                Step::Done => break at,
                Step::Close(next) => next,
                Step::Decide { yes, no, on_tie } => {
                    let decision = outlook.prefers([yes, no], node.depth, on_tie);
                    self.decisions.push(decision);
                    if decision { yes } else { no }
                }
            };
        };
        let count = (self.decisions.len() - first) as u32;
        let stride = Stride { first: first as u32, count, next };
        *slot(&mut self.known[id.index()].strides, from.index()) = Some(stride);
        stride
    }

    /// About what its outlooks take, with what is known of them.
    pub(super) fn bytes(&self) -> usize {
        let each = self.outlooks.values[0].bytes() + self.graph.nodes.len() * size_of::<Stride>();
        self.outlooks.len() * each
    }
}

/// For each of `children`, which `pattern` matches: the tags of the part that takes it.
pub(crate) fn takers<C>(
    pattern: &Pattern,
    children: &[C],
    fits: impl Fn(&C, &Tags) -> bool,
) -> Vec<&'static Tags> {
    const UNLIMITED: Limits = Limits::new().work(u64::MAX).memory(usize::MAX);
    let (mut divider, mut decisions, mut takers) = (Divider::new(pattern), Vec::new(), Vec::new());
    for child in children {
        divider.push_any(&|tags| fits(child, tags));
    }
    if divider.divide(&mut decisions, &mut Budget::new(UNLIMITED)).is_ok() {
        pattern.follow(&mut decisions.into_iter(), &mut takers);
    }
    takers
}

/// The entry at `index` of a table that grows as needed.
pub(super) fn slot<T>(table: &mut Vec<Option<T>>, index: usize) -> &mut Option<T> {
    table.resize_with(table.len().max(index + 1), || None);
    &mut table[index]
}
