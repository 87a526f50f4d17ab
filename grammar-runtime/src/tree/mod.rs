//! Derivation trees. Nothing here recurses, so depth is no danger.

#[allow(missing_docs)]
pub mod bindings;
mod contents;
mod derivation;
mod indexes;
mod leaves;
mod navigation;
mod node;
mod pictures;
mod trivia;
mod walk;

use crate::input::{Input, TokenBuffer};
use crate::parse::Records;
use alloc::vec::{Drain, Vec};
use alloc::{boxed::Box, string::String};
pub(crate) use contents::Context;
use contents::{Contents, Handle, Whole};
use core::{fmt, ops::Range};
use derivation::End;
pub use derivation::{Derivation, Form};
use indexes::{Indexes, Lines};
pub use navigation::NodeId;
pub use node::{Children, Leaf, Node, Part, Parts};
pub use walk::{Step, Walk};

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
pub struct Tree<'i, R: 'static, I: ?Sized = str>(Whole<R, I, &'i I>);

/// A [`Tree`] with a copy of its input, from [`Tree::into_owned`]. It borrows nothing.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let tree: grammar::OwnedTree<Rule> = parse(&"ab".to_owned()).unwrap().into_owned();
/// assert_eq!((tree.text(), tree.root().children().count()), ("ab", 2));
/// ```
pub struct OwnedTree<R: 'static, I: ?Sized = str>(Whole<R, I, Box<I>>);

/// The methods of both kinds of tree. Text lasts for `$text`.
macro_rules! tree_methods {
    ($tree:lifetime, $text:lifetime) => {
        /// The node that has this `id`.
        ///
        /// # Panics
        ///
        /// It may, if the id is from another tree.
        #[must_use]
        #[track_caller]
        pub fn node<$tree>(&$tree self, id: NodeId) -> Node<$tree, $text, R, I> {
            self.root().with_id(id)
        }

        /// Every node, each before its children and from left to right.
        pub fn nodes<$tree>(&$tree self) -> impl Iterator<Item = Node<$tree, $text, R, I>> {
            core::iter::successors(Some(self.root()), |node| node.next_in_preorder())
        }

        /// The deepest node whose span holds `range`, or else the root. Where an empty range is at
        /// the edge of several children, the first counts.
        #[must_use]
        pub fn covering<$tree>(&$tree self, range: Range<usize>) -> Node<$tree, $text, R, I> {
            self.root().covering(range)
        }

        /// Every terminal in order, with the skipped and deleted text. Joined, they are the input.
        pub fn leaves<$tree>(&$tree self) -> impl Iterator<Item = Leaf<$tree, $text, R, I>> {
            self.root().all_leaves()
        }

        /// The one of the [leaves](Self::leaves) that holds `offset`. The first call lists them all.
        #[must_use]
        pub fn leaf_at<$tree>(&$tree self, offset: usize) -> Option<Leaf<$tree, $text, R, I>> {
            self.root().leaf_at(offset)
        }

        /// Each skipped token, such as a comment, in order. In a grammar without tokens, all the
        /// skipped text between two terminals is one leaf.
        pub fn skipped<$tree>(&$tree self) -> impl Iterator<Item = Leaf<$tree, $text, R, I>> {
            self.leaves().filter(|leaf| leaf.is_skipped())
        }

        /// The line and the column of `offset`, counted as for an error. There are none unless the
        /// input is text, and the offset is at its end or at the start of a character.
        #[must_use]
        pub fn line_column(&self, offset: usize) -> Option<(usize, usize)> {
            let text = self.0.input.with_lines()?;
            let lines = self.0.contents.indexes.lines.get_or_make(|| Lines::new(text));
            lines.position(text, offset).map(|position| (position.line, position.column))
        }

        /// Evaluates the tree from the bottom up: `visit` gets each node with the values of its
        /// [children](Node::children), and gives the node's value.
        pub fn fold<$tree, T>(
            &$tree self,
            mut visit: impl FnMut(Node<$tree, $text, R, I>, Drain<'_, T>) -> T,
        ) -> T {
            let (root, mut values) = (self.root(), Vec::new());
            for node in (1..root.index()).map(|index| root.at(index)).filter(|it| !it.is_leaf()) {
                let value = visit(node, values.drain(values.len() - node.children().count()..));
                values.push(value);
            }
            visit(root, values.drain(..))
        }

        /// The leftmost derivation, one sentential form at a time, from the start rule to the input.
        pub fn leftmost<$tree>(&$tree self) -> Derivation<$tree, $text, R, I> {
            Derivation::new(self.root(), End::Left)
        }

        /// The rightmost derivation, one sentential form at a time, from the start rule to the input.
        pub fn rightmost<$tree>(&$tree self) -> Derivation<$tree, $text, R, I> {
            Derivation::new(self.root(), End::Right)
        }

        /// The tree in Graphviz's DOT language.
        #[must_use]
        pub fn to_dot(&self) -> String {
            pictures::dot(self.root())
        }
    };
}

impl<'i, R, I: Input + ?Sized> Tree<'i, R, I> {
    /// With a `buffer`, the offsets of the records are positions on that.
    #[inline]
    pub(crate) fn new(
        context: Context<R, I>,
        input: &'i I,
        records: Records,
        buffer: Option<&TokenBuffer>,
    ) -> Self {
        let (buffer, indexes) = (buffer.cloned().map(Box::new), Indexes::default());
        Self(Whole { contents: Contents { context, records, buffer, indexes }, input })
    }

    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, 'i, R, I> {
        Node(Handle::Borrowed(&self.0, self.0.contents.records.root() as u32))
    }

    /// The same tree with a copy of its input, to keep or to send.
    #[must_use]
    pub fn into_owned(self) -> OwnedTree<R, I>
    where
        Box<I>: From<&'i I>,
    {
        OwnedTree(Whole { contents: self.0.contents, input: self.0.input.into() })
    }

    tree_methods!('t, 'i);
}

impl<R, I: Input + ?Sized> OwnedTree<R, I> {
    /// The node of the start rule.
    #[must_use]
    pub fn root(&self) -> Node<'_, '_, R, I> {
        Node(Handle::Owned(&self.0, self.0.contents.records.root() as u32))
    }

    /// The whole input.
    #[must_use]
    pub fn text(&self) -> &I {
        &self.0.input
    }

    tree_methods!('t, 't);
}

impl<R, I: ?Sized> Clone for Tree<'_, R, I> {
    fn clone(&self) -> Self {
        Self(Whole { contents: self.0.contents.clone(), input: self.0.input })
    }
}

impl<R, I: ?Sized> Clone for OwnedTree<R, I>
where
    Box<I>: Clone,
{
    fn clone(&self) -> Self {
        Self(Whole { contents: self.0.contents.clone(), input: self.0.input.clone() })
    }
}

macro_rules! compare_and_print {
    ($($tree:ty),*) => {$(
        /// Trees are equal if they derive equal inputs in the same way.
        impl<R, I: PartialEq + ?Sized> PartialEq for $tree {
            fn eq(&self, other: &Self) -> bool {
                self.0.contents.records == other.0.contents.records && self.0.input == other.0.input
            }
        }

        impl<R, I: Eq + ?Sized> Eq for $tree {}

        impl<R, I: Input + ?Sized> fmt::Display for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.root().fmt(f)
            }
        }

        impl<R, I: Input + ?Sized> fmt::Debug for $tree {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    )*};
}

compare_and_print!(Tree<'_, R, I>, OwnedTree<R, I>);
