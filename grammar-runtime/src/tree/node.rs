//! Views of a tree's records.

use super::contents::{Contents, Handle};
use super::indexes::{LeafKind, LeafRecord};
use crate::input::{Input, TokenBuffer};
use crate::parse::Record;
use alloc::string::String;
use core::hash::{Hash, Hasher};
use core::{iter::FusedIterator, ops::Range};
use grammar_tables::{Outline, Role};

/// One use of a rule in a [`Tree`](crate::Tree). It prints as the tree below it, and is only equal
/// to itself: to the same node of the same tree.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let tree = parse("abb").unwrap();
/// let node = tree.root().children().last().unwrap();
/// assert_eq!((node.rule(), node.alternative(), node.text()), (Rule::B, 0, "bb"));
/// ```
pub struct Node<'t, 'i, R: 'static, I: ?Sized = str>(pub(super) Handle<'t, 'i, R, I>);

impl<R, I: ?Sized> PartialEq for Node<'_, '_, R, I> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.0.tree(), other.0.tree()) && self.0.index() == other.0.index()
    }
}

impl<R, I: ?Sized> Eq for Node<'_, '_, R, I> {}

impl<R, I: ?Sized> Hash for Node<'_, '_, R, I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.index().hash(state);
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Node<'t, 'i, R, I> {
    pub(super) fn tree(self) -> &'t Contents<R, I> {
        self.0.tree()
    }

    pub(super) fn index(self) -> usize {
        self.0.index()
    }

    /// Another record of the same tree.
    pub(super) fn at(self, index: usize) -> Self {
        Self(self.0.at(index))
    }

    pub(super) fn root(self) -> Self {
        self.at(self.tree().records.root())
    }

    fn record(self) -> Record {
        self.tree().records.get(self.index())
    }

    /// Its span, or with a token buffer, its symbols on that.
    #[inline]
    fn extent(self) -> Range<usize> {
        self.record().start as usize..self.record().end as usize
    }

    pub(super) fn outline(self) -> Outline {
        self.tree().context.outlines.outlines.get(self.record().outline.index())
    }

    pub(super) fn is_leaf(self) -> bool {
        self.outline().role == Role::Leaf
    }

    pub(crate) fn name(self) -> &'static str {
        self.tree().context.outlines.names.get(self.outline().variant as usize)
    }

    /// The next node, when each comes before its children.
    pub(super) fn next_in_preorder(self) -> Option<Self> {
        let next = |node: &Self| Some(self.at(self.tree().records.next_in_preorder(node.index())?));
        core::iter::successors(next(&self), next).find(|node| !node.is_leaf())
    }

    /// The rule.
    #[must_use]
    pub fn rule(self) -> R
    where
        R: Copy,
    {
        self.tree().context.rules[self.outline().variant as usize]
    }

    /// Which of the rule's alternatives it uses, counting from 0 in the order written.
    #[must_use]
    pub fn alternative(self) -> usize {
        self.outline().alternative as usize
    }

    /// The name of that alternative, from `#[name(Name)]` or from `# Name` in an ANTLR file.
    #[must_use]
    pub fn alternative_name(self) -> Option<&'static str> {
        let labels = self.tree().context.outlines.labels.as_ref()?;
        Some(labels.get(self.record().outline.index())).filter(|name| !name.is_empty())
    }

    /// The part of the input that it derives, without skipped text at either end.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        match &self.tree().buffer {
            Some(buffer) => self.tree().records.locate(self.index(), buffer),
            None => self.extent(),
        }
    }

    /// The input in its [span](Self::span).
    #[must_use]
    pub fn text(self) -> &'i I {
        self.0.input().slice(self.span())
    }

    /// Whether recovery has put something into it, or left something out between its parts. The root
    /// has every edit.
    #[must_use]
    pub fn has_error(self) -> bool {
        let is_root = self.index() == self.tree().records.root();
        self.tree().buffer.as_deref().is_some_and(|buffer| {
            buffer.has_edit(&self.extent()) || (is_root && !buffer.deleted.is_empty())
        })
    }

    /// The nodes directly below it. Terminals are not nodes; [`Self::parts`] has both.
    pub fn children(self) -> Children<'t, 'i, R, I> {
        Children { parent: self, next: self.tree().records.first_child(self.index()) }
    }

    /// The nodes and terminals directly below it, in order.
    pub fn parts(self) -> Parts<'t, 'i, R, I> {
        let rest = if self.outline().role == Role::Node { self.extent() } else { 0..0 };
        Parts { below: self.children(), rest }
    }
}

/// One terminal in a [`Tree`](crate::Tree), or some skipped or deleted text. It prints in quotes, or as its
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
    /// The node of a terminal. For other text, any of its tree.
    pub(super) node: Node<'t, 'i, R, I>,
    pub(super) record: LeafRecord,
}

impl<'t, 'i, R, I: Input + ?Sized> Leaf<'t, 'i, R, I> {
    /// `extent` is as in a [`LeafRecord`].
    pub(super) fn new(node: Node<'t, 'i, R, I>, kind: LeafKind, extent: Range<usize>) -> Self {
        let (parent, start, end) = (node.index() as u32, extent.start as u32, extent.end as u32);
        Self { node, record: LeafRecord { kind, parent, start, end } }
    }

    pub(super) fn extent(self) -> Range<usize> {
        self.record.start as usize..self.record.end as usize
    }

    /// The token buffer, if its extent is on one.
    fn buffer(self) -> Option<&'t TokenBuffer> {
        self.node.tree().buffer.as_deref().filter(|_| self.record.kind == LeafKind::Terminal)
    }

    /// Whether recovery has put it in. Then it is empty.
    #[must_use]
    pub fn is_missing(self) -> bool {
        self.buffer().is_some_and(|buffer| buffer.is_missing(&self.extent()))
    }

    /// Whether it is skipped text, such as white space or a comment.
    #[must_use]
    pub fn is_skipped(self) -> bool {
        self.record.kind == LeafKind::Skipped
    }

    /// Whether recovery has left it out.
    #[must_use]
    pub fn is_deleted(self) -> bool {
        self.record.kind == LeafKind::Deleted
    }

    /// The part of the input that it matched.
    #[must_use]
    pub fn span(self) -> Range<usize> {
        self.buffer().map_or(self.extent(), |buffer| buffer.locate(self.extent()))
    }

    /// The input in its [span](Self::span).
    #[must_use]
    pub fn text(self) -> &'i I {
        self.node.0.input().slice(self.span())
    }

    pub(super) fn spelling(self) -> String {
        if self.is_missing() {
            return "<missing>".into();
        }
        let context = &self.node.tree().context;
        (context.spell)(self.text(), context.alphabet)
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
    parent: Node<'t, 'i, R, I>,
    next: Option<usize>,
}

impl<'t, 'i, R, I: Input + ?Sized> Children<'t, 'i, R, I> {
    /// The next record, which may be a leaf's.
    fn next_record(&mut self) -> Option<Node<'t, 'i, R, I>> {
        let node = self.parent.at(self.next?);
        self.next = node.tree().records.sibling_after(node.index());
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
        Self { parent: self.parent, next: self.next }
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
        let parent = self.below.parent;
        let Contents { context, buffer, .. } = parent.tree();
        let terminal = |extent| Part::Leaf(Leaf::new(parent, LeafKind::Terminal, extent));
        let covered_from = self.below.next.map_or(usize::MAX, |it| parent.at(it).extent().start);
        let (at, own_end) = (self.rest.start, covered_from.min(self.rest.end));
        if at < own_end {
            let symbol = match buffer {
                Some(_) => at..at + 1,
                None => (context.next_symbol)(parent.0.input(), context.alphabet, at),
            };
            if symbol.start < own_end {
                self.rest.start = symbol.end;
                return Some(terminal(symbol));
            }
        }
        let node = self.below.next_record()?;
        self.rest.start = node.extent().end;
        Some(if node.is_leaf() { terminal(node.extent()) } else { Part::Node(node) })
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
