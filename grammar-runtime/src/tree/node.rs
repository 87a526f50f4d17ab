//! Views of a tree's records.

use super::contents::Contents;
use crate::input::{Input, TokenBuffer};
use crate::parse::Record;
use alloc::string::String;
use core::{iter::FusedIterator, ops::Range};
use grammar_tables::{Outline, Role};

/// One use of a rule in a [`Tree`](crate::Tree). It prints as the tree below it.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let tree = parse("abb").unwrap();
/// let node = tree.root().children().last().unwrap();
/// assert_eq!((node.rule(), node.alternative(), node.text()), (Rule::B, 0, "bb"));
/// ```
pub struct Node<'t, 'i, R: 'static, I: ?Sized = str> {
    pub(super) tree: &'t Contents<'i, R, I>,
    pub(super) index: usize,
}

impl<'t, 'i, R, I: Input + ?Sized> Node<'t, 'i, R, I> {
    pub(super) fn new(tree: &'t Contents<'i, R, I>, index: usize) -> Self {
        Self { tree, index }
    }

    fn record(self) -> Record {
        self.tree.records.get(self.index)
    }

    /// Its span, or with a token buffer, its symbols on that.
    #[inline]
    fn extent(self) -> Range<usize> {
        self.record().start as usize..self.record().end as usize
    }

    fn outline(self) -> Outline {
        self.tree.context.outlines.outlines.get(self.record().outline.index())
    }

    pub(super) fn is_leaf(self) -> bool {
        self.outline().role == Role::Leaf
    }

    pub(super) fn name(self) -> &'static str {
        self.tree.context.outlines.names.get(self.outline().variant as usize)
    }

    /// The next node, when each comes before its children.
    pub(super) fn next_in_preorder(self) -> Option<Self> {
        let next = |node: &Self| {
            Some(Self::new(self.tree, self.tree.records.next_in_preorder(node.index)?))
        };
        core::iter::successors(next(&self), next).find(|node| !node.is_leaf())
    }

    /// The rule.
    #[must_use]
    pub fn rule(self) -> R
    where
        R: Copy,
    {
        self.tree.context.rules[self.outline().variant as usize]
    }

    /// Which of the rule's alternatives it uses, counting from 0 in the order written.
    #[must_use]
    pub fn alternative(self) -> usize {
        self.outline().alternative as usize
    }

    /// The name that an ANTLR file gives that alternative, with `# Name`.
    #[must_use]
    pub fn alternative_name(self) -> Option<&'static str> {
        let labels = self.tree.context.outlines.labels.as_ref()?;
        Some(labels.get(self.record().outline.index())).filter(|name| !name.is_empty())
    }

    /// The part of the input that it derives, without skipped text at either end.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        match &self.tree.buffer {
            Some(buffer) => self.tree.records.locate(self.index, buffer),
            None => self.extent(),
        }
    }

    /// The input in its [span](Self::span).
    #[must_use]
    pub fn text(self) -> &'i I {
        self.tree.context.input.slice(self.span())
    }

    /// Whether recovery has put something into it, or left something out between its parts. The root
    /// has every edit.
    #[must_use]
    pub fn has_error(self) -> bool {
        let is_root = self.index == self.tree.records.root();
        self.tree.buffer.as_deref().is_some_and(|buffer| {
            buffer.has_edit(&self.extent()) || (is_root && !buffer.deleted.is_empty())
        })
    }

    /// The nodes directly below it. Terminals are not nodes; [`Self::parts`] has both.
    pub fn children(self) -> Children<'t, 'i, R, I> {
        Children { tree: self.tree, next: self.tree.records.first_child(self.index) }
    }

    /// The nodes and terminals directly below it, in order.
    pub fn parts(self) -> Parts<'t, 'i, R, I> {
        let rest = if self.outline().role == Role::Node { self.extent() } else { 0..0 };
        Parts { below: self.children(), rest }
    }
}

/// One terminal in a [`Tree`](crate::Tree), or some skipped text. It prints in quotes, or as its
/// pattern if it is a token.
///
/// ```
/// grammar::grammar! { #[skip(Space)] S -> a b; Space -> ' '; }
///
/// let tree = parse("a  b").unwrap();
/// let spaces = tree.skipped().next().unwrap();
/// assert_eq!((spaces.span(), spaces.text()), (1..3, "  "));
/// ```
pub struct Leaf<'t, 'i, R: 'static, I: ?Sized = str> {
    tree: &'t Contents<'i, R, I>,
    start: usize,
    end: usize,
    is_missing: bool,
}

impl<'t, 'i, R, I: Input + ?Sized> Leaf<'t, 'i, R, I> {
    pub(super) fn new(tree: &'t Contents<'i, R, I>, Range { start, end }: Range<usize>) -> Self {
        Self { tree, start, end, is_missing: false }
    }

    /// The leaf of the symbols at `positions` in the token buffer of `tree`.
    fn in_buffer(
        tree: &'t Contents<'i, R, I>,
        buffer: &TokenBuffer,
        positions: Range<usize>,
    ) -> Self {
        Self {
            is_missing: buffer.is_missing(&positions),
            ..Self::new(tree, buffer.locate(positions))
        }
    }

    /// Whether recovery has put it in. Then it is empty.
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.is_missing
    }

    /// The part of the input that it matched.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    /// The input in its [span](Self::span).
    #[must_use]
    pub fn text(self) -> &'i I {
        self.tree.context.input.slice(self.span())
    }

    pub(super) fn spelling(self) -> String {
        if self.is_missing {
            return "<missing>".into();
        }
        (self.tree.context.spell)(self.text(), self.tree.context.alphabet)
    }
}

/// A node or a terminal.
///
/// ```
/// grammar::grammar! { S -> '(' S ')' | ε; }
///
/// let tree = parse("()").unwrap();
/// let leaves = tree.root().parts().filter(|part| matches!(part, grammar::Part::Leaf(_)));
/// assert_eq!(leaves.count(), 2);
/// ```
#[non_exhaustive]
pub enum Part<'t, 'i, R: 'static, I: ?Sized = str> {
    /// A rule.
    Node(Node<'t, 'i, R, I>),
    /// A terminal.
    Leaf(Leaf<'t, 'i, R, I>),
}

impl<'i, R, I: Input + ?Sized> Part<'_, 'i, R, I> {
    /// The part of the input that it covers.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        match self {
            Self::Node(node) => node.span(),
            Self::Leaf(leaf) => leaf.span(),
        }
    }

    /// The input in its [span](Self::span).
    #[must_use]
    pub fn text(self) -> &'i I {
        match self {
            Self::Node(node) => node.text(),
            Self::Leaf(leaf) => leaf.text(),
        }
    }
}

/// The nodes directly below a node, from [`Node::children`].
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let tree = parse("ab").unwrap();
/// assert!(tree.root().children().map(|node| node.rule()).eq([Rule::A, Rule::B]));
/// ```
pub struct Children<'t, 'i, R: 'static, I: ?Sized = str> {
    tree: &'t Contents<'i, R, I>,
    next: Option<usize>,
}

impl<'t, 'i, R, I: Input + ?Sized> Children<'t, 'i, R, I> {
    /// The next record, which may be a leaf's.
    fn next_record(&mut self) -> Option<Node<'t, 'i, R, I>> {
        let node = Node::new(self.tree, self.next?);
        self.next = self.tree.records.next_sibling(node.index);
        Some(node)
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Iterator for Children<'t, 'i, R, I> {
    type Item = Node<'t, 'i, R, I>;

    fn next(&mut self) -> Option<Self::Item> {
        core::iter::from_fn(|| self.next_record()).find(|node| !node.is_leaf())
    }
}

impl<R, I: ?Sized> Clone for Children<'_, '_, R, I> {
    fn clone(&self) -> Self {
        Self { tree: self.tree, next: self.next }
    }
}

/// The nodes and terminals directly below a node, from [`Node::parts`].
///
/// ```
/// grammar::grammar! { S -> '(' S ')' | a; }
///
/// let tree = parse("(a)").unwrap();
/// assert!(tree.root().parts().map(|part| part.text()).eq(["(", "a", ")"]));
/// ```
pub struct Parts<'t, 'i, R: 'static, I: ?Sized = str> {
    below: Children<'t, 'i, R, I>,
    /// The input in which each symbol that no record covers is a leaf.
    rest: Range<usize>,
}

impl<'t, 'i, R, I: Input + ?Sized> Iterator for Parts<'t, 'i, R, I> {
    type Item = Part<'t, 'i, R, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let (tree, context) = (self.below.tree, &self.below.tree.context);
        let covered_from =
            self.below.next.map_or(usize::MAX, |it| Node::new(tree, it).extent().start);
        let (at, own_end) = (self.rest.start, covered_from.min(self.rest.end));
        if let Some(buffer) = tree.buffer.as_ref().filter(|_| at < own_end) {
            self.rest.start += 1;
            return Some(Part::Leaf(Leaf::in_buffer(tree, buffer, at..at + 1)));
        } else if at < own_end
            && let span = (context.next_symbol)(context.input, context.alphabet, at)
            && span.start < own_end
        {
            self.rest.start = span.end;
            return Some(Part::Leaf(Leaf::new(tree, span)));
        }
        let node = self.below.next_record()?;
        self.rest.start = node.extent().end;
        Some(if node.is_leaf() {
            let is_missing =
                tree.buffer.as_ref().is_some_and(|buffer| buffer.is_missing(&node.extent()));
            Part::Leaf(Leaf { is_missing, ..Leaf::new(tree, node.span()) })
        } else {
            Part::Node(node)
        })
    }
}

impl<R, I: ?Sized> Clone for Parts<'_, '_, R, I> {
    fn clone(&self) -> Self {
        Self { below: self.below.clone(), rest: self.rest.clone() }
    }
}

/// Implements `Clone` and `Copy` without the bounds that deriving them would add.
macro_rules! copy {
    ($($name:ident),*) => {$(
        impl<R, I: ?Sized> Clone for $name<'_, '_, R, I> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<R, I: ?Sized> Copy for $name<'_, '_, R, I> {}
    )*};
}

copy!(Node, Leaf, Part);

impl<R, I: Input + ?Sized> FusedIterator for Children<'_, '_, R, I> {}
impl<R, I: Input + ?Sized> FusedIterator for Parts<'_, '_, R, I> {}
