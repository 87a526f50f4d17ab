//! A tree, read as a derivation.

use super::{Node, Part};
use crate::input::Input;
use alloc::{vec, vec::Vec};
use core::{fmt, iter::FusedIterator};

/// The end from which a derivation replaces rules.
#[derive(Clone, Copy, Debug)]
pub(super) enum End {
    Left,
    Right,
}

/// A sentential form: a string of rules and terminals.
///
/// It prints as on a blackboard, `( R B`. A terminal is quoted only if it has a space or needs
/// an escape, and the empty form is `ε`.
pub struct Form<'t, 'i, R: 'static, I: ?Sized = str>(Vec<Part<'t, 'i, R, I>>);

impl<'t, 'i, R, I: ?Sized> Form<'t, 'i, R, I> {
    /// The rules and terminals, from left to right.
    #[must_use]
    pub fn parts(&self) -> &[Part<'t, 'i, R, I>] {
        &self.0
    }
}

impl<R, I: ?Sized> Clone for Form<'_, '_, R, I> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<R, I: Input + ?Sized> fmt::Display for Form<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("ε");
        }
        for (index, part) in self.0.iter().enumerate() {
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
    next: Option<Form<'t, 'i, R, I>>,
    end: End,
}

impl<'t, 'i, R, I: ?Sized> Derivation<'t, 'i, R, I> {
    pub(super) fn new(root: Node<'t, 'i, R, I>, end: End) -> Self {
        Self { next: Some(Form(vec![Part::Node(root)])), end }
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Iterator for Derivation<'t, 'i, R, I> {
    type Item = Form<'t, 'i, R, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let form = self.next.take()?;
        let mut rules = form.0.iter().enumerate().filter_map(|(at, part)| match part {
            Part::Node(node) => Some((at, node)),
            Part::Leaf(_) => None,
        });
        let replaced = match self.end {
            End::Left => rules.next(),
            End::Right => rules.next_back(),
        };
        self.next = replaced.map(|(at, node)| {
            let mut next = form.clone();
            next.0.splice(at..=at, node.parts());
            next
        });
        Some(form)
    }
}

impl<R, I: Input + ?Sized> FusedIterator for Derivation<'_, '_, R, I> {}

impl<R, I: Input + ?Sized> fmt::Debug for Derivation<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Derivation").field("next", &self.next).field("end", &self.end).finish()
    }
}
