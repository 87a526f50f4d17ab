//! Every kind of input, read as a stream of classes.

use crate::error::Location;
use crate::set::Builtin;
use crate::tables::{Class, alphabet::Alphabet};
use alloc::{format, string::String, vec::Vec};
use core::{marker::PhantomData, ops::Range};

/// What a tree can borrow its text from: `str` or a slice. The trait is sealed.
pub trait Input: Slice {}

impl Input for str {}
impl<T> Input for [T] {}

pub trait Slice {
    fn slice(&self, span: Range<usize>) -> &Self;
    /// Where the symbol that starts at `at` ends.
    fn symbol_end(&self, at: usize) -> usize;
}

impl Slice for str {
    #[inline]
    fn slice(&self, span: Range<usize>) -> &Self {
        &self[span]
    }

    #[inline]
    fn symbol_end(&self, at: usize) -> usize {
        at + self.as_bytes()[at].leading_ones().max(1) as usize
    }
}

impl<T> Slice for [T] {
    #[inline]
    fn slice(&self, span: Range<usize>) -> &Self {
        &self[span]
    }

    #[inline]
    fn symbol_end(&self, at: usize) -> usize {
        at + 1
    }
}

/// An input, as the engines see it.
pub trait Reader: Copy {
    fn alphabet(self) -> &'static Alphabet;

    /// The offset of the end.
    fn end(self) -> usize;

    /// The class of the symbol at `at`, which is before the end, and the offset after it.
    fn read(self, at: usize) -> (Class, usize);

    /// Like [`Self::read`], but gives [`Class::END`] at the end.
    #[inline]
    fn peek(self, at: usize) -> (Class, usize) {
        if at < self.end() { self.read(at) } else { (Class::END, at) }
    }

    /// The input, if offsets count its bytes.
    #[inline]
    fn bytes(&self) -> Option<&[u8]> {
        None
    }

    /// The `N` bytes from `at`, if each is a symbol.
    #[inline]
    fn single_bytes<const N: usize>(&self, at: usize) -> Option<&[u8; N]> {
        self.bytes()?[at..].first_chunk()
    }

    /// All the classes of the symbol at `at`, for which `read` gave [`Class::OVERLAP`].
    fn overlap(self, at: usize) -> Vec<Class> {
        Vec::from([self.read(at).0])
    }

    /// The offset at which each symbol starts, and that of the end.
    fn offsets(self) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(0), move |&at| (at < self.end()).then(|| self.read(at).1))
    }
}

/// A reader that can also say what it reads, for errors and trees.
pub trait Source<'i>: Reader {
    type Input: Input + ?Sized + 'i;
    /// The parameter of this input's errors and sets.
    type Symbols;

    fn input(self) -> &'i Self::Input;

    /// Writes a terminal's text as the notation would.
    fn spell(text: &Self::Input, alphabet: &Alphabet) -> String;

    fn locate(self, at: usize) -> Location {
        Location::Offset(at)
    }
}

/// Text: a symbol is a character.
#[derive(Clone, Copy)]
pub struct Text<'i>(pub &'i str, pub &'static Alphabet);

impl Text<'_> {
    #[inline]
    fn read_beyond_ascii(self, at: usize) -> (Class, usize) {
        let end = self.0.symbol_end(at);
        let search = || self.1.search(self.0[at..].chars().next().map_or(0, u32::from));
        (self.1.beyond_ascii.unwrap_or_else(search), end)
    }
}

impl Reader for Text<'_> {
    #[inline]
    fn alphabet(self) -> &'static Alphabet {
        self.1
    }

    #[inline]
    fn end(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn read(self, at: usize) -> (Class, usize) {
        let byte = self.0.as_bytes()[at];
        if byte.is_ascii() {
            (self.1.class_of_byte(byte), at + 1)
        } else {
            self.read_beyond_ascii(at)
        }
    }

    #[inline]
    fn bytes(&self) -> Option<&[u8]> {
        Some(self.0.as_bytes())
    }

    #[inline]
    fn single_bytes<const N: usize>(&self, at: usize) -> Option<&[u8; N]> {
        self.0.as_bytes()[at..].first_chunk().filter(|bytes| bytes.is_ascii())
    }
}

impl<'i> Source<'i> for Text<'i> {
    type Input = str;
    type Symbols = Builtin;

    fn input(self) -> &'i str {
        self.0
    }

    fn spell(text: &str, _: &Alphabet) -> String {
        format!("{text:?}")
    }

    fn locate(self, at: usize) -> Location {
        let before = &self.0[..at];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Location::Text {
            line: 1 + before.bytes().filter(|&byte| byte == b'\n').count(),
            column: 1 + before[line_start..].chars().count(),
            found: self.0[at..].chars().next(),
        }
    }
}

/// Bytes: a symbol is a byte.
#[derive(Clone, Copy)]
pub struct Bytes<'i>(pub &'i [u8], pub &'static Alphabet);

impl Reader for Bytes<'_> {
    #[inline]
    fn alphabet(self) -> &'static Alphabet {
        self.1
    }

    #[inline]
    fn end(self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn read(self, at: usize) -> (Class, usize) {
        (self.1.class_of_byte(self.0[at]), at + 1)
    }

    #[inline]
    fn bytes(&self) -> Option<&[u8]> {
        Some(self.0)
    }
}

impl<'i> Source<'i> for Bytes<'i> {
    type Input = [u8];
    type Symbols = Builtin;

    fn input(self) -> &'i [u8] {
        self.0
    }

    fn spell(text: &[u8], _: &Alphabet) -> String {
        format!("\"{}\"", text.escape_ascii())
    }
}

/// Words: a symbol is a string.
pub struct Words<'i, W>(pub &'i [W], pub &'static Alphabet);

impl<W> Clone for Words<'_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for Words<'_, W> {}

impl<W: AsRef<str>> Reader for Words<'_, W> {
    fn alphabet(self) -> &'static Alphabet {
        self.1
    }

    fn end(self) -> usize {
        self.0.len()
    }

    #[inline]
    fn read(self, at: usize) -> (Class, usize) {
        (self.1.class_of_word(self.0[at].as_ref()), at + 1)
    }
}

impl<'i, W: AsRef<str>> Source<'i> for Words<'i, W> {
    type Input = [W];
    type Symbols = Builtin;

    fn input(self) -> &'i [W] {
        self.0
    }

    fn spell(text: &[W], _: &Alphabet) -> String {
        format!("{:?}", text[0].as_ref())
    }
}

/// Matches tokens of type `T` against a grammar's patterns. Its `Rule` enum implements this.
pub trait Classify<T> {
    /// Calls `matched` with the class of each pattern that `token` matches.
    fn classify(token: &T, matched: impl FnMut(Class));
}

/// Tokens of the grammar `G`: a symbol is a `T`.
pub struct Tokens<'i, T, G>(&'i [T], &'static Alphabet, PhantomData<G>);

impl<'i, T, G> Tokens<'i, T, G> {
    pub fn new(tokens: &'i [T], alphabet: &'static Alphabet) -> Self {
        Self(tokens, alphabet, PhantomData)
    }
}

impl<T, G> Clone for Tokens<'_, T, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, G> Copy for Tokens<'_, T, G> {}

/// The classes of `token`: at least one.
pub(crate) fn classes_of<T, G: Classify<T>>(token: &T) -> Vec<Class> {
    let mut classes = Vec::new();
    G::classify(token, |class| classes.push(class));
    if classes.is_empty() {
        classes.push(Class::OTHER);
    }
    classes
}

impl<T, G: Classify<T>> Reader for Tokens<'_, T, G> {
    fn alphabet(self) -> &'static Alphabet {
        self.1
    }

    fn end(self) -> usize {
        self.0.len()
    }

    #[inline]
    fn read(self, at: usize) -> (Class, usize) {
        let mut found = Class::OTHER;
        G::classify(&self.0[at], |class| {
            found = if found == Class::OTHER { class } else { Class::OVERLAP };
        });
        (found, at + 1)
    }

    fn overlap(self, at: usize) -> Vec<Class> {
        classes_of::<T, G>(&self.0[at])
    }
}

impl<'i, T, G: Classify<T>> Source<'i> for Tokens<'i, T, G> {
    type Input = [T];
    type Symbols = G;

    fn input(self) -> &'i [T] {
        self.0
    }

    /// A token need not be printable, so it goes by the first pattern that it matches.
    fn spell(text: &[T], alphabet: &Alphabet) -> String {
        let classes = classes_of::<T, G>(&text[0]);
        let mut names = classes
            .into_iter()
            .filter(|&class| class != Class::OTHER)
            .map(|class| alphabet.name(class));
        names.find(|name| !name.starts_with('!')).unwrap_or("_").into()
    }
}
