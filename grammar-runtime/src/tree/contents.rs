//! What a tree holds, and its nodes and leaves look at.

use super::indexes::Indexes;
use crate::input::{Source, TokenBuffer};
use crate::parse::Records;
use alloc::{boxed::Box, string::String};
use core::ops::Range;
use grammar_tables::{Alphabet, Class, Outlines};

type ClassifyLetter<I> = fn(&I, &'static Alphabet, usize, &mut dyn FnMut(Class)) -> usize;

/// What gives records their meaning: a grammar's tables, and the functions of its [`Source`].
pub(crate) struct Context<R: 'static, I: ?Sized> {
    pub outlines: &'static Outlines,
    pub rules: &'static [R],
    pub alphabet: &'static Alphabet,
    pub spell: fn(&I, &Alphabet) -> String,
    pub next_symbol: fn(&I, &'static Alphabet, usize) -> Range<usize>,
    pub classify_letter: ClassifyLetter<I>,
    pub lexed_in: fn(&I) -> Option<&[u8]>,
}

impl<R, I: ?Sized> Context<R, I> {
    pub(crate) fn new<'i, S: Source<'i, Input = I>>(
        outlines: &'static Outlines,
        rules: &'static [R],
        source: S,
    ) -> Self {
        Self {
            outlines,
            rules,
            alphabet: source.alphabet(),
            spell: S::spell,
            next_symbol: S::next_symbol,
            classify_letter: S::classify_letter,
            lexed_in: S::lexed_in,
        }
    }
}

impl<R, I: ?Sized> Clone for Context<R, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, I: ?Sized> Copy for Context<R, I> {}

/// All of a tree but its input.
pub(super) struct Contents<R: 'static, I: ?Sized> {
    pub context: Context<R, I>,
    pub records: Records,
    /// With a token buffer, the records hold positions in it. Without one they hold offsets, and
    /// the leaves are read from the input again.
    pub buffer: Option<Box<TokenBuffer>>,
    pub indexes: Indexes,
}

impl<R, I: ?Sized> Clone for Contents<R, I> {
    fn clone(&self) -> Self {
        let (records, buffer) = (self.records.clone(), self.buffer.clone());
        Self { context: self.context, records, buffer, indexes: Indexes::default() }
    }
}

/// A tree with its `input`, which is a reference or a box.
pub(super) struct Whole<R: 'static, I: ?Sized, T> {
    pub contents: Contents<R, I>,
    pub input: T,
}

/// One record of a tree. Its text lasts for `'i`, so an owned tree has to be borrowed for that long. The index is
/// in each variant, where it shares a word with the tag.
pub(super) enum Handle<'t, 'i, R: 'static, I: ?Sized> {
    Borrowed(&'t Whole<R, I, &'i I>, u32),
    Owned(&'i Whole<R, I, Box<I>>, u32),
}

impl<R, I: ?Sized> Clone for Handle<'_, '_, R, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, I: ?Sized> Copy for Handle<'_, '_, R, I> {}

impl<'t, 'i, R, I: ?Sized> Handle<'t, 'i, R, I> {
    #[inline]
    pub(super) fn tree(self) -> &'t Contents<R, I> {
        match self {
            Self::Borrowed(whole, _) => &whole.contents,
            Self::Owned(whole, _) => &whole.contents,
        }
    }

    #[inline]
    pub(super) fn input(self) -> &'i I {
        match self {
            Self::Borrowed(whole, _) => whole.input,
            Self::Owned(whole, _) => &whole.input,
        }
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        let (Self::Borrowed(_, index) | Self::Owned(_, index)) = self;
        index as usize
    }

    /// Another record of the same tree.
    #[inline]
    pub(super) fn at(self, index: usize) -> Self {
        match self {
            Self::Borrowed(whole, _) => Self::Borrowed(whole, index as u32),
            Self::Owned(whole, _) => Self::Owned(whole, index as u32),
        }
    }
}
