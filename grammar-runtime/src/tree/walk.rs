//! Into each node and out of it again. The links of the records make a stack needless.

use super::node::Node;
use crate::input::Input;
use core::{fmt, iter::FusedIterator};

/// One step of a [`Walk`].
///
/// ```
/// use grammar::Step;
///
/// grammar::grammar! { S -> a; }
///
/// let tree = parse("a").unwrap();
/// assert!(tree.root().walk().eq([Step::Enter(tree.root()), Step::Leave(tree.root())]));
/// ```
pub enum Step<'t, 'i, R: 'static, I: ?Sized = str> {
    /// The node's children come next.
    Enter(Node<'t, 'i, R, I>),
    /// The node's children are done.
    Leave(Node<'t, 'i, R, I>),
}

/// The steps through a node and all below it, from [`Node::walk`].
///
/// ```
/// use grammar::Step;
///
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let tree = parse("abb").unwrap();
/// let (mut walk, mut entered) = (tree.root().walk(), Vec::new());
/// while let Some(step) = walk.next() {
///     if let Step::Enter(node) = step {
///         entered.push(node.rule());
///         if node.rule() == Rule::B {
///             walk.skip_children();
///         }
///     }
/// }
/// assert_eq!(entered, [Rule::S, Rule::A, Rule::B]);
/// ```
pub struct Walk<'t, 'i, R: 'static, I: ?Sized = str> {
    top: Node<'t, 'i, R, I>,
    last: Option<Step<'t, 'i, R, I>>,
    skips_children: bool,
}

impl<'t, 'i, R, I: Input + ?Sized> Node<'t, 'i, R, I> {
    /// Enters it, walks each of its children, and leaves it.
    pub fn walk(self) -> Walk<'t, 'i, R, I> {
        Walk { top: self, last: None, skips_children: false }
    }

    /// The node itself and all below it, each before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().filter_map(|step| match step {
            Step::Enter(node) => Some(node),
            Step::Leave(_) => None,
        })
    }

    /// The step after leaving it, if it is not the root.
    fn step_after(self) -> Step<'t, 'i, R, I> {
        let mut last = self;
        while let Some(next) = self.tree().records.sibling_after(last.index()) {
            last = self.at(next);
            if !last.is_leaf() {
                return Step::Enter(last);
            }
        }
        // The parent of a last child is the record after it.
        Step::Leave(self.at(last.index() + 1))
    }
}

impl<R, I: ?Sized> Walk<'_, '_, R, I> {
    /// After an `Enter`, has the `Leave` of that node come next. At other times it does nothing.
    pub fn skip_children(&mut self) {
        self.skips_children = true;
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Iterator for Walk<'t, 'i, R, I> {
    type Item = Step<'t, 'i, R, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let skips_children = core::mem::take(&mut self.skips_children);
        self.last = Some(match self.last {
            None => Step::Enter(self.top),
            Some(Step::Enter(node)) if skips_children => Step::Leave(node),
            Some(Step::Enter(node)) => {
                node.children().next().map_or(Step::Leave(node), Step::Enter)
            }
            Some(Step::Leave(node)) if node == self.top => return None,
            Some(Step::Leave(node)) => node.step_after(),
        });
        self.last
    }
}

impl<R, I: Input + ?Sized> FusedIterator for Walk<'_, '_, R, I> {}

impl<R, I: ?Sized> Clone for Walk<'_, '_, R, I> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<R, I: Input + ?Sized> fmt::Debug for Walk<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").field("last", &self.last).finish_non_exhaustive()
    }
}

impl<R, I: ?Sized> Clone for Step<'_, '_, R, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, I: ?Sized> Copy for Step<'_, '_, R, I> {}

impl<R, I: ?Sized> PartialEq for Step<'_, '_, R, I> {
    fn eq(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Enter(a), Self::Enter(b)) | (Self::Leave(a), Self::Leave(b)) if a == b)
    }
}

impl<R, I: ?Sized> Eq for Step<'_, '_, R, I> {}

impl<R, I: Input + ?Sized> fmt::Debug for Step<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Enter(node) => f.debug_tuple("Enter").field(node).finish(),
            Self::Leave(node) => f.debug_tuple("Leave").field(node).finish(),
        }
    }
}
