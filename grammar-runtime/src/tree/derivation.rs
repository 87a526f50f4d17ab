//! A tree, read as a derivation.

use super::{Node, Part, copy};
use crate::input::Input;
use crate::once::Once;
use alloc::{vec, vec::Vec};
use core::{fmt, iter::FusedIterator};

/// The end from which a derivation replaces rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Left,
    Right,
}

/// A sentential form: a string of rules and terminals.
///
/// It prints as on a blackboard, `( R B`. A terminal is quoted only if it has a space or needs
/// an escape, and the empty form is `ε`.
pub struct Form<'t, 'i, R: 'static, I: ?Sized = str> {
    stage: Stage<'t, 'i, R, I>,
    /// They are only found when they are read, so that a step does not cost the length of its form.
    parts: Once<Vec<Part<'t, 'i, R, I>>>,
    /// [`Stage::parts`], for where `I` has no bound.
    find_parts: FindParts<'t, 'i, R, I>,
}

/// How far a derivation has got.
struct Stage<'t, 'i, R: 'static, I: ?Sized> {
    root: Node<'t, 'i, R, I>,
    /// The node that is replaced next, unless all have been.
    next: Option<Node<'t, 'i, R, I>>,
    end: End,
}

copy!(Stage<'t, 'i>);

impl<'t, 'i, R, I: Input + ?Sized> Stage<'t, 'i, R, I> {
    /// Replaces nodes from its end on, until the next one is met.
    fn parts(self) -> Vec<Part<'t, 'i, R, I>> {
        let (mut done, mut pending) = (Vec::new(), vec![Part::Node(self.root)]);
        while let Some(part) = pending.pop() {
            match part {
                Part::Leaf(_) => done.push(part),
                Part::Node(node) if self.next.is_some_and(|next| next.index == node.index) => {
                    done.push(part);
                    done.extend(pending.drain(..).rev());
                }
                Part::Node(node) => {
                    let before = pending.len();
                    pending.extend(node.parts());
                    if self.end == End::Left {
                        pending[before..].reverse();
                    }
                }
            }
        }
        if self.end == End::Right {
            done.reverse();
        }
        done
    }

    fn following(self) -> Option<Self> {
        let node = self.next?;
        let next = match self.end {
            End::Left => node.next_in_preorder(),
            End::Right => (1..node.index)
                .rev()
                .map(|index| Node::new(node.tree, index))
                .find(|it| !it.is_leaf()),
        };
        Some(Self { next, ..self })
    }

    fn form(self) -> Form<'t, 'i, R, I> {
        Form { stage: self, parts: Once::new(), find_parts: Self::parts }
    }
}

impl<'t, 'i, R, I: ?Sized> Form<'t, 'i, R, I> {
    /// The rules and terminals, from left to right.
    #[must_use]
    pub fn parts(&self) -> &[Part<'t, 'i, R, I>] {
        self.parts.get_or_init(|| (self.find_parts)(self.stage))
    }
}

impl<R, I: ?Sized> Clone for Form<'_, '_, R, I> {
    fn clone(&self) -> Self {
        Self { parts: Once::new(), ..*self }
    }
}

impl<R, I: Input + ?Sized> fmt::Display for Form<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.parts().is_empty() {
            return f.write_str("ε");
        }
        for (index, part) in self.parts().iter().enumerate() {
            f.write_str(if index == 0 { "" } else { " " })?;
            match part {
                Part::Node(node) => f.write_str(node.name())?,
                Part::Leaf(leaf) => f.write_str(unquote(&leaf.spelling()))?,
            }
        }
        Ok(())
    }
}

fn unquote(spelling: &str) -> &str {
    let inner = spelling.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|text| !text.is_empty() && !text.contains([' ', '\\'])).unwrap_or(spelling)
}

impl<R, I: Input + ?Sized> fmt::Debug for Form<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The sentential forms of a derivation, from [`Tree::leftmost`](crate::Tree::leftmost) or
/// [`Tree::rightmost`](crate::Tree::rightmost).
pub struct Derivation<'t, 'i, R: 'static, I: ?Sized = str> {
    next: Option<Stage<'t, 'i, R, I>>,
}

impl<'t, 'i, R, I: ?Sized> Derivation<'t, 'i, R, I> {
    pub(super) fn new(root: Node<'t, 'i, R, I>, end: End) -> Self {
        Self { next: Some(Stage { root, next: Some(root), end }) }
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Iterator for Derivation<'t, 'i, R, I> {
    type Item = Form<'t, 'i, R, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let stage = self.next?;
        self.next = stage.following();
        Some(stage.form())
    }
}

impl<R, I: Input + ?Sized> FusedIterator for Derivation<'_, '_, R, I> {}

impl<R, I: Input + ?Sized> fmt::Debug for Derivation<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivation")
            .field("next", &self.next.map(Stage::form))
            .finish_non_exhaustive()
    }
}

type FindParts<'t, 'i, R, I> = fn(Stage<'t, 'i, R, I>) -> Vec<Part<'t, 'i, R, I>>;
