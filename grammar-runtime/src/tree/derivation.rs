//! A tree, read as a derivation.

use super::{Node, Part};
use crate::input::Input;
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
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let tree = parse("ab").unwrap();
/// assert_eq!(tree.rightmost().nth(2).unwrap().to_string(), "A b B");
/// ```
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
///
/// A form costs its length. Those that `nth`, `skip`, `count` and `last` pass over are not made.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let tree = parse("ab").unwrap();
/// let forms: Vec<String> = tree.leftmost().map(|form| form.to_string()).collect();
/// assert_eq!(forms, ["S", "A B", "a B", "a b B", "a b"]);
/// ```
pub struct Derivation<'t, 'i, R: 'static, I: ?Sized = str> {
    /// The next form, from the end at which rules are replaced: its terminals up to the first rule.
    done: Vec<Part<'t, 'i, R, I>>,
    /// The rest of it, with that rule last.
    pending: Vec<Part<'t, 'i, R, I>>,
    end: End,
    is_over: bool,
}

impl<'t, 'i, R, I: ?Sized> Derivation<'t, 'i, R, I> {
    pub(super) fn new(root: Node<'t, 'i, R, I>, end: End) -> Self {
        Self { done: Vec::new(), pending: vec![Part::Node(root)], end, is_over: false }
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Derivation<'t, 'i, R, I> {
    fn form(&self) -> Form<'t, 'i, R, I> {
        let mut parts =
            self.done.iter().chain(self.pending.iter().rev()).copied().collect::<Vec<_>>();
        if self.end == End::Right {
            parts.reverse();
        }
        Form(parts)
    }

    /// Replaces the next rule, and returns whether there was one.
    fn step(&mut self) -> bool {
        let Some(Part::Node(node)) = self.pending.pop() else {
            self.is_over = true;
            return false;
        };
        let before = self.pending.len();
        self.pending.extend(node.parts());
        if self.end == End::Left {
            self.pending[before..].reverse();
        }
        while let Some(leaf) = self.pending.pop_if(|part| matches!(part, Part::Leaf(_))) {
            self.done.push(leaf);
        }
        true
    }
}

impl<'t, 'i, R, I: Input + ?Sized> Iterator for Derivation<'t, 'i, R, I> {
    type Item = Form<'t, 'i, R, I>;

    fn next(&mut self) -> Option<Self::Item> {
        let form = (!self.is_over).then(|| self.form())?;
        self.step();
        Some(form)
    }

    fn nth(&mut self, passed: usize) -> Option<Self::Item> {
        (0..passed).all(|_| self.step()).then(|| self.next())?
    }

    fn count(mut self) -> usize {
        usize::from(!self.is_over) + core::iter::from_fn(|| self.step().then_some(())).count()
    }

    fn last(mut self) -> Option<Self::Item> {
        (!self.is_over).then(|| {
            while self.step() {}
            self.form()
        })
    }
}

impl<R, I: Input + ?Sized> FusedIterator for Derivation<'_, '_, R, I> {}

impl<R, I: Input + ?Sized> fmt::Debug for Derivation<'_, '_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let next = (!self.is_over).then(|| self.form());
        f.debug_struct("Derivation").field("next", &next).finish_non_exhaustive()
    }
}
