//! All the text of a tree: its terminals, and what was skipped or deleted between them.

use super::indexes::{LeafKind, LeafRecord};
use super::node::{Leaf, Node, Part, Parts};
use super::trivia::TriviaReader;
use crate::input::Input;
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// The leaves in a span, in order.
struct Leaves<'t, 'i, R: 'static, I: ?Sized> {
    top: Node<'t, 'i, R, I>,
    /// What is left of each node that has been entered.
    open: Vec<Parts<'t, 'i, R, I>>,
    /// The next terminal, once it is known that other text comes before it.
    waiting: Option<Leaf<'t, 'i, R, I>>,
    rest: Range<usize>,
    /// What recovery has left out, as in its token buffer.
    deleted: &'t [(u32, Range<usize>)],
    trivia: TriviaReader<'t, 'i, R, I>,
}

impl<'t, 'i, R, I: Input + ?Sized> Leaves<'t, 'i, R, I> {
    fn new(top: Node<'t, 'i, R, I>, rest: Range<usize>) -> Self {
        let deleted = top.tree().buffer.as_ref().map_or(&[][..], |buffer| &buffer.deleted);
        Self {
            top,
            open: vec![top.parts()],
            waiting: None,
            rest,
            deleted,
            trivia: TriviaReader::new(top),
        }
    }

    fn next_terminal(&mut self) -> Option<Leaf<'t, 'i, R, I>> {
        loop {
            match self.open.last_mut()?.next() {
                Some(Part::Node(node)) => self.open.push(node.parts()),
                Some(Part::Leaf(leaf)) => return Some(leaf),
                None => drop(self.open.pop()),
            }
        }
    }

    /// The first leaf in a `gap` between terminals.
    fn first_in(&mut self, gap: Range<usize>) -> Leaf<'t, 'i, R, I> {
        self.deleted =
            &self.deleted[self.deleted.partition_point(|(_, span)| span.end <= gap.start)..];
        let deleted = self.deleted.iter().map(|(_, span)| span).find(|span| !span.is_empty());
        let (kind, end) = match deleted.unwrap_or(&(gap.end..gap.end)) {
            deleted if deleted.start <= gap.start => (LeafKind::Deleted, deleted.end),
            deleted => {
                (LeafKind::Skipped, self.trivia.first_in(gap.start..deleted.start.min(gap.end)).end)
            }
        };
        Leaf::new(self.top, kind, gap.start..end.min(gap.end))
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Iterator for Leaves<'t, 'i, R, I> {
    type Item = Leaf<'t, 'i, R, I>;

    fn next(&mut self) -> Option<Self::Item> {
        self.waiting = self.waiting.or_else(|| self.next_terminal());
        let gap = self.rest.start..self.waiting.map_or(self.rest.end, |leaf| leaf.span().start);
        let leaf = if gap.is_empty() { self.waiting.take()? } else { self.first_in(gap) };
        self.rest.start = leaf.span().end;
        Some(leaf)
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Node<'t, 'i, R, I> {
    /// Each terminal below it in order, with the skipped and deleted text between those.
    pub fn leaves(self) -> impl Iterator<Item = Leaf<'t, 'i, R, I>> {
        Leaves::new(self, self.span())
    }

    /// The leaves of the whole input, if this is the root.
    pub(super) fn all_leaves(self) -> impl Iterator<Item = Leaf<'t, 'i, R, I>> {
        Leaves::new(self, 0..self.0.input().length())
    }

    /// The one of those that holds `offset`.
    pub(super) fn leaf_at(self, offset: usize) -> Option<Leaf<'t, 'i, R, I>> {
        let records =
            || self.all_leaves().filter(|it| !it.span().is_empty()).map(|it| it.record).collect();
        let records = self.tree().indexes.leaves.get_or_make(records);
        let leaf = |&record: &LeafRecord| Leaf { node: self.at(record.parent as usize), record };
        records.get(records.partition_point(|it| leaf(it).span().end <= offset)).map(leaf)
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Leaf<'t, 'i, R, I> {
    /// The deepest node around it, or else the root.
    #[must_use]
    pub fn parent(self) -> Node<'t, 'i, R, I> {
        match self.record.kind {
            LeafKind::Terminal => self.node,
            LeafKind::Skipped | LeafKind::Deleted => self.node.covering(self.span()),
        }
    }

    /// The rule of a token. For skipped text, it is the rule that an alternative of the skip rule names, as `Comment`
    /// in `Space -> ' ' | Comment`, or else the skip rule; for ANTLR, the lexer rule. Other terminals have none, nor has
    /// deleted text.
    #[must_use]
    pub fn rule(self) -> Option<R>
    where
        R: Copy,
    {
        let context = &self.node.tree().context;
        let variant = match self.record.kind {
            LeafKind::Terminal => Some(self.node.outline().variant)
                .filter(|&it| context.outlines.is_token.get(it as usize)),
            LeafKind::Skipped => TriviaReader::new(self.node).variant_of(self.span()),
            LeafKind::Deleted => None,
        };
        Some(context.rules[variant? as usize])
    }
}
