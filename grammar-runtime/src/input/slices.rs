//! The types that an input can have.

use alloc::{format, string::String};
use core::ops::Range;

/// What a tree can borrow its text from: `str` or a slice. The trait is sealed.
///
/// ```
/// fn size<R, I: grammar::Input + ?Sized>(tree: &grammar::Tree<'_, R, I>) -> usize {
///     tree.nodes().count()
/// }
///
/// grammar::grammar! { #[input(bytes)] S -> 0xff S | ε; }
/// assert_eq!(size(&parse(b"\xff").unwrap()), 2);
/// ```
pub trait Input: Slice {}

impl Input for str {}

impl<T> Input for [T] {}

pub trait Slice {
    fn length(&self) -> usize;
    fn slice(&self, span: Range<usize>) -> &Self;
    /// Where the symbol that starts at `at` ends.
    fn symbol_end(&self, at: usize) -> usize;
    /// Where the symbol that ends at `at` starts.
    fn symbol_start(&self, at: usize) -> usize;

    /// Itself, if it is text.
    fn with_lines(&self) -> Option<&str> {
        None
    }
}

impl Slice for str {
    fn with_lines(&self) -> Option<&str> {
        Some(self)
    }

    #[inline]
    fn length(&self) -> usize {
        self.len()
    }

    #[inline]
    fn slice(&self, span: Range<usize>) -> &Self {
        &self[span]
    }

    #[inline]
    fn symbol_end(&self, at: usize) -> usize {
        at + self.as_bytes()[at].leading_ones().max(1) as usize
    }

    #[inline]
    fn symbol_start(&self, at: usize) -> usize {
        self[..at].char_indices().next_back().map_or(0, |(start, _)| start)
    }
}

impl<T> Slice for [T] {
    #[inline]
    fn length(&self) -> usize {
        self.len()
    }

    #[inline]
    fn slice(&self, span: Range<usize>) -> &Self {
        &self[span]
    }

    #[inline]
    fn symbol_end(&self, at: usize) -> usize {
        at + 1
    }

    #[inline]
    fn symbol_start(&self, at: usize) -> usize {
        at - 1
    }
}

/// Marks the sets and errors of a grammar over text, bytes or words. Those of a grammar over
/// tokens are marked with its `Rule` instead.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let error: grammar::Error<grammar::Builtin> = check("b").unwrap_err();
/// assert!(error.expected().contains('a'));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {}

/// Text or bytes.
pub trait Spelt: Input {
    fn bytes(&self) -> &[u8];
    /// The way back, from the bytes of one or more of these.
    fn from_bytes(bytes: &[u8]) -> &Self;
    fn text(&self) -> Option<&str>;
    /// As the notation writes a string.
    fn quoted(&self) -> String;
}

impl Spelt for str {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    fn from_bytes(bytes: &[u8]) -> &Self {
        str::from_utf8(bytes).expect("text is only cut between characters")
    }

    fn text(&self) -> Option<&str> {
        Some(self)
    }

    fn quoted(&self) -> String {
        format!("{self:?}")
    }
}

impl Spelt for [u8] {
    #[inline]
    fn bytes(&self) -> &[u8] {
        self
    }

    fn from_bytes(bytes: &[u8]) -> &Self {
        bytes
    }

    fn text(&self) -> Option<&str> {
        None
    }

    fn quoted(&self) -> String {
        format!("\"{}\"", self.escape_ascii())
    }
}
