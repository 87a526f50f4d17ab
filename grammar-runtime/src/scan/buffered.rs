//! An input, read from its token buffer.

use super::refusal;
use crate::input::{Flaw, Found, Reader, Source, TokenBuffer};
use alloc::{string::String, vec::Vec};
use core::ops::Range;
use grammar_tables::{Alphabet, Class};

/// A reader whose offsets count the symbols of the buffer.
#[derive(Clone, Copy)]
pub struct Buffered<'t, S> {
    source: S,
    buffer: &'t TokenBuffer,
}

impl<'t, S> Buffered<'t, S> {
    #[inline]
    pub fn new(source: S, buffer: &'t TokenBuffer) -> Self {
        Self { source, buffer }
    }
}

impl<S: Reader> Reader for Buffered<'_, S> {
    const HAS_TRIVIA: bool = S::HAS_TRIVIA;
    const COUNTS_SYMBOLS: bool = true;

    #[inline]
    fn alphabet(self) -> &'static Alphabet {
        self.source.alphabet()
    }

    #[inline(always)]
    fn end(self) -> usize {
        self.buffer.tokens.len()
    }

    #[inline(always)]
    fn read(self, at: usize) -> (Class, usize) {
        (self.buffer.tokens[at].class, at + 1)
    }

    /// Inside a token, offsets are those of the input.
    #[inline(always)]
    fn letter(self, at: usize) -> (Class, usize) {
        if S::HAS_TRIVIA { self.source.letter(at) } else { self.read(at) }
    }

    fn overlap(self, at: usize) -> Vec<Class> {
        self.source.overlap(self.buffer.tokens[at].start as usize)
    }

    #[inline(always)]
    fn locate(self, span: Range<usize>) -> Range<usize> {
        self.buffer.locate(span)
    }
}

impl<'i, S: Source<'i>> Source<'i> for Buffered<'_, S> {
    type Input = S::Input;
    type Symbols = S::Symbols;

    #[inline(always)]
    fn input(self) -> &'i S::Input {
        self.source.input()
    }

    fn spell(text: &S::Input, alphabet: &Alphabet) -> String {
        S::spell(text, alphabet)
    }

    fn text(self) -> Option<&'i str> {
        self.source.text()
    }

    fn classify_letter(
        input: &S::Input,
        alphabet: &'static Alphabet,
        at: usize,
        visit: &mut dyn FnMut(Class),
    ) -> usize {
        S::classify_letter(input, alphabet, at, visit)
    }

    #[inline(always)]
    fn letter_start(self, at: usize) -> usize {
        if S::HAS_TRIVIA { self.source.letter_start(at) } else { at - 1 }
    }

    fn lexed_in(input: &S::Input) -> Option<&[u8]> {
        S::lexed_in(input)
    }

    #[inline(always)]
    fn buffer(&self) -> Option<&TokenBuffer> {
        Some(self.buffer)
    }

    fn found(self, at: usize) -> Found {
        match (&self.buffer.refusal, self.buffer.tokens.get(at)) {
            (Some(refusal), _) if refusal.position == at => refusal.found.clone(),
            (_, Some(token)) => refusal::found(
                self.alphabet(),
                token.class,
                self.locate(at..at + 1),
                self.buffer.length,
            ),
            (_, None) => Found { span: self.locate(at..at), flaw: Flaw::End },
        }
    }
}
