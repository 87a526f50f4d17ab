//! What the actions of a grammar with `#[recover]` read: its input, or that as it was repaired.

use crate::input::{Reader, Slice, Source, TokenBuffer, fixed_text};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Alphabet, Class};

/// The input of `build`. With a token buffer, its offsets are positions in that.
#[derive(Clone, Copy)]
pub struct Repaired<'t, S> {
    pub(crate) source: S,
    pub(crate) buffer: Option<&'t TokenBuffer>,
}

impl<S: Reader> Reader for Repaired<'_, S> {
    const HAS_TRIVIA: bool = S::HAS_TRIVIA;

    fn alphabet(self) -> &'static Alphabet {
        self.source.alphabet()
    }

    fn end(self) -> usize {
        self.buffer.map_or(self.source.end(), |buffer| buffer.tokens.len())
    }

    #[inline(always)]
    fn read(self, at: usize) -> (Class, usize) {
        self.buffer.map_or_else(|| self.source.read(at), |buffer| (buffer.tokens[at].class, at + 1))
    }

    #[inline(always)]
    fn letter(self, at: usize) -> (Class, usize) {
        if S::HAS_TRIVIA { self.source.letter(at) } else { self.read(at) }
    }

    fn overlap(self, at: usize) -> Vec<Class> {
        self.source.overlap(self.locate(at..at).start)
    }

    #[inline(always)]
    fn locate(self, span: Range<usize>) -> Range<usize> {
        match self.buffer {
            Some(buffer) => buffer.locate(span),
            None => span,
        }
    }
}

impl<'i, S: Source<'i>> Repaired<'_, S> {
    /// The text of the symbols at `positions`, unless it is not what their rules describe.
    #[cold]
    pub(super) fn edited_text(
        self,
        buffer: &TokenBuffer,
        positions: Range<usize>,
    ) -> Option<&'i S::Input> {
        let is_letters = self.alphabet().kind.is_made_of_bytes();
        if buffer.is_missing(&positions) && positions.len() == 1 {
            S::from_fixed(fixed_text(self.alphabet(), buffer.tokens[positions.start].class)?)
        } else if buffer.is_missing(&positions) || (is_letters && buffer.has_edit(&positions)) {
            None
        } else {
            Some(self.source.input().slice(buffer.locate(positions)))
        }
    }
}

impl<'i, S: Source<'i>> Source<'i> for Repaired<'_, S> {
    type Input = S::Input;
    type Symbols = S::Symbols;

    #[inline(always)]
    fn input(self) -> &'i S::Input {
        self.source.input()
    }

    fn classify_letter(
        input: &S::Input,
        alphabet: &'static Alphabet,
        at: usize,
        visit: &mut dyn FnMut(Class),
    ) -> usize {
        S::classify_letter(input, alphabet, at, visit)
    }

    fn spell(text: &S::Input, alphabet: &Alphabet) -> alloc::string::String {
        S::spell(text, alphabet)
    }

    #[inline(always)]
    fn letter_start(self, at: usize) -> usize {
        if S::HAS_TRIVIA || self.buffer.is_none() { self.source.letter_start(at) } else { at - 1 }
    }
}
