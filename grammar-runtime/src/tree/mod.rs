//! Derivation trees. Nothing here recurses, so depth is no danger.

mod contents;
mod derivation;
mod node;
mod pictures;

use crate::input::{Input, TokenBuffer};
use crate::parse::Records;
use alloc::vec::{Drain, Vec};
use alloc::{boxed::Box, string::String};
use contents::Contents;
pub(crate) use contents::Context;
use core::fmt;
use derivation::End;
pub use derivation::{Derivation, Form};
pub use node::{Children, Leaf, Node, Part, Parts};

/// One derivation of an input `I` from the rules `R`.
///
/// It prints as `(S (A "a") (B "b"))`, and with `{:#}` as a drawing.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let tree = parse("ab").unwrap();
/// assert_eq!(tree.to_string(), r#"(S (A "a") (B "b" (B)))"#);
/// assert_eq!(tree.nodes().count(), 4);
/// ```
pub struct Tree<'i, R: 'static, I: ?Sized = str>(Contents<'i, R, I>);

impl<'i, R, I: Input + ?Sized> Tree<'i, R, I> {
    /// With a `buffer`, the offsets of the records are positions on that.
    #[inline]
    pub(crate) fn new(
        context: Context<'i, R, I>,
        records: Records,
        buffer: Option<&TokenBuffer>,
    ) -> Self {
        Self(Contents { context, records, buffer: buffer.cloned().map(Box::new) })
    }

    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, R, I> {
        Node::new(&self.0, self.0.records.root())
    }

    /// Every node, each before its children and from left to right.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, 'i, R, I>> {
        core::iter::successors(Some(self.root()), |node| node.next_in_preorder())
    }

    /// Each skipped token, such as a comment, in order. In a grammar without tokens, all the
    /// skipped text between two terminals is one leaf.
    pub fn skipped(&self) -> impl Iterator<Item = Leaf<'_, 'i, R, I>> {
        let Context { input, alphabet, skipped_end, .. } = self.0.context;
        let (mut open, mut at) = (Vec::from([self.root().parts()]), 0);
        let leaves = core::iter::from_fn(move || {
            loop {
                match open.last_mut()?.next() {
                    Some(Part::Node(node)) => open.push(node.parts()),
                    Some(Part::Leaf(leaf)) => return Some(leaf.span()),
                    None => drop(open.pop()),
                }
            }
        });
        let end = core::iter::once(input.length()..input.length());
        let mut between_leaves =
            leaves.chain(end).map(move |leaf| core::mem::replace(&mut at, leaf.end)..leaf.start);
        let (mut trivia, mut known) = (0..0, Vec::new());
        let deleted = self.0.buffer.iter().flat_map(|buffer| &buffer.deleted).map(|(_, span)| span);
        let mut deleted = deleted.peekable();
        core::iter::from_fn(move || {
            loop {
                if trivia.is_empty() {
                    trivia = between_leaves.next()?;
                } else if let Some(span) = deleted.next_if(|it| it.start <= trivia.start) {
                    trivia.start = trivia.start.max(span.end);
                } else {
                    break;
                }
            }
            let own =
                trivia.start..deleted.peek().map_or(trivia.end, |it| it.start.min(trivia.end));
            let end = skipped_end(input, alphabet, own, &mut known);
            Some(Leaf::new(&self.0, core::mem::replace(&mut trivia.start, end)..end))
        })
    }

    /// Evaluates the tree from the bottom up: `visit` gets each node with the values of its
    /// [children](Node::children), and gives the node's value.
    pub fn fold<'t, T>(
        &'t self,
        mut visit: impl FnMut(Node<'t, 'i, R, I>, Drain<'_, T>) -> T,
    ) -> T {
        let mut values = Vec::new();
        for node in (1..self.0.records.root())
            .map(|index| Node::new(&self.0, index))
            .filter(|node| !node.is_leaf())
        {
            let value = visit(node, values.drain(values.len() - node.children().count()..));
            values.push(value);
        }
        visit(self.root(), values.drain(..))
    }

    /// The leftmost derivation, one sentential form at a time, from the start rule to the input.
    pub fn leftmost(&self) -> Derivation<'_, 'i, R, I> {
        Derivation::new(self.root(), End::Left)
    }

    /// The rightmost derivation, one sentential form at a time, from the start rule to the input.
    pub fn rightmost(&self) -> Derivation<'_, 'i, R, I> {
        Derivation::new(self.root(), End::Right)
    }

    /// The tree in Graphviz's DOT language.
    #[must_use]
    pub fn to_dot(&self) -> String {
        pictures::dot(self.root())
    }
}

impl<R, I: ?Sized> Clone for Tree<'_, R, I> {
    fn clone(&self) -> Self {
        let Contents { context, records, buffer } = &self.0;
        Self(Contents { context: *context, records: records.clone(), buffer: buffer.clone() })
    }
}

/// Trees are equal if they derive equal inputs in the same way.
impl<R, I: PartialEq + ?Sized> PartialEq for Tree<'_, R, I> {
    fn eq(&self, other: &Self) -> bool {
        self.0.records == other.0.records && self.0.context.input == other.0.context.input
    }
}

impl<R, I: Eq + ?Sized> Eq for Tree<'_, R, I> {}

impl<R, I: Input + ?Sized> fmt::Display for Tree<'_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<R, I: Input + ?Sized> fmt::Debug for Tree<'_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
