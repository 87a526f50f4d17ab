//! What a tree holds, and its nodes and leaves look at.

use crate::input::{Source, TokenBuffer};
use crate::parse::Records;
use alloc::vec::Vec;
use alloc::{boxed::Box, string::String};
use core::ops::Range;
use grammar_tables::{Alphabet, Outlines};

/// What gives records their meaning.
pub(crate) struct Context<'i, R: 'static, I: ?Sized> {
    pub outlines: &'static Outlines,
    pub rules: &'static [R],
    pub input: &'i I,
    pub alphabet: &'static Alphabet,
    pub spell: fn(&I, &Alphabet) -> String,
    pub next_symbol: fn(&I, &'static Alphabet, usize) -> Range<usize>,
    pub skipped_end: fn(&I, &'static Alphabet, Range<usize>, &mut Vec<usize>) -> usize,
}

impl<'i, R, I: ?Sized> Context<'i, R, I> {
    pub(crate) fn new<S: Source<'i, Input = I>>(
        outlines: &'static Outlines,
        rules: &'static [R],
        source: S,
    ) -> Self {
        Self {
            outlines,
            rules,
            input: source.input(),
            alphabet: source.alphabet(),
            spell: S::spell,
            next_symbol: S::next_symbol,
            skipped_end: S::skipped_end,
        }
    }
}

impl<R, I: ?Sized> Clone for Context<'_, R, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R, I: ?Sized> Copy for Context<'_, R, I> {}

pub(super) struct Contents<'i, R: 'static, I: ?Sized> {
    pub context: Context<'i, R, I>,
    pub records: Records,
    /// With a token buffer, the records hold positions in it. Without one they hold offsets, and
    /// the leaves are read from the input again.
    pub buffer: Option<Box<TokenBuffer>>,
}
