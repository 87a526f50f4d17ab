//! An input as the engines read it, and as results and errors speak of it.

use super::buffer::TokenBuffer;
use super::found::{Flaw, Found};
use super::slices::{Input, Slice};
use super::tokenizer::Tokenizer;
use alloc::{string::String, vec::Vec};
use core::ops::Range;
use grammar_tables::{Alphabet, Class};

/// An input, as the engines see it.
pub trait Reader: Copy {
    /// Whether a symbol has skipped text after it.
    const HAS_TRIVIA: bool = false;
    /// Whether the offset of a symbol is always its number.
    const COUNTS_SYMBOLS: bool = false;

    fn alphabet(self) -> &'static Alphabet;

    /// The offset of the first symbol.
    #[inline(always)]
    fn start(self) -> usize {
        0
    }

    /// The offset of the end.
    fn end(self) -> usize;

    /// The class of the symbol at `at`, which is before the end, and the offset after it.
    fn read(self, at: usize) -> (Class, usize);

    /// Like [`Self::read`], with the offset before any skipped text in between.
    #[inline(always)]
    fn read_trimmed(self, at: usize) -> (Class, usize, usize) {
        let (class, next) = self.read(at);
        (class, next, next)
    }

    /// Like [`Self::read`], but for one character or byte of a token, if a lexer makes the tokens.
    #[inline(always)]
    fn letter(self, at: usize) -> (Class, usize) {
        self.read(at)
    }

    /// Like [`Self::read_trimmed`], but gives [`Class::END`] at the end.
    #[inline(always)]
    fn peek_trimmed(self, at: usize) -> (Class, usize, usize) {
        if at < self.end() { self.read_trimmed(at) } else { (Class::END, at, at) }
    }

    /// Like [`Self::read`], but gives [`Class::END`] at the end.
    #[inline(always)]
    fn peek(self, at: usize) -> (Class, usize) {
        if at < self.end() { self.read(at) } else { (Class::END, at) }
    }

    /// [`Self::peek_trimmed`] for a message, which is not worth its own copy of a lexer's loop.
    #[inline(always)]
    fn glance(self, at: usize) -> (Class, usize, usize) {
        self.peek_trimmed(at)
    }

    /// The input, if offsets count its bytes.
    #[inline]
    fn bytes(&self) -> Option<&[u8]> {
        None
    }

    /// The lexer, if this reads its tokens straight from the input.
    #[inline]
    fn lexer(&self) -> Option<Tokenizer<'_>> {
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

    /// The class of the alphabet for one that `read` gave.
    #[inline(always)]
    fn plain(self, class: Class) -> Class {
        class
    }

    /// The span of the input between two of this reader's offsets, which differ if it reads a token
    /// buffer.
    #[inline(always)]
    fn locate(self, span: Range<usize>) -> Range<usize> {
        span
    }

    /// A [glance](Self::glance) at each symbol, with its span, and then at the end.
    fn glances(self) -> impl Iterator<Item = (Class, Range<usize>)> {
        let mut next = Some(self.start());
        core::iter::from_fn(move || {
            let at = next?;
            let (class, trimmed_end, after) = self.glance(at);
            next = (at < self.end()).then_some(after);
            Some((class, at..trimmed_end))
        })
    }

    /// The offset at which each symbol starts, and that of the end.
    fn offsets(self) -> impl Iterator<Item = usize> {
        core::iter::successors(Some(self.start()), move |&at| {
            (at < self.end()).then(|| self.read(at).1)
        })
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

    /// The span of the first symbol from `at` on, in an input that has one.
    #[inline]
    fn next_symbol(input: &Self::Input, _: &'static Alphabet, at: usize) -> Range<usize> {
        at..input.symbol_end(at)
    }

    /// Fixed text as input, if that is text or bytes.
    fn from_fixed(_: &'static [u8]) -> Option<&'i Self::Input> {
        None
    }

    /// The input, if it has lines.
    fn text(self) -> Option<&'i str> {
        None
    }

    /// Calls `visit` with each class of the symbol that [`Reader::letter`] reads at `at` in `input`, and gives its end.
    fn classify_letter(
        input: &Self::Input,
        alphabet: &'static Alphabet,
        at: usize,
        visit: &mut dyn FnMut(Class),
    ) -> usize;

    /// Where the symbol that `Reader::letter` ends at `at` starts.
    #[inline(always)]
    fn letter_start(self, at: usize) -> usize {
        self.input().symbol_start(at)
    }

    /// The input, if a lexer tokenizes it.
    fn lexed_in(_: &Self::Input) -> Option<&[u8]> {
        None
    }

    /// The symbols, if they were read beforehand.
    #[inline(always)]
    fn buffer(&self) -> Option<&TokenBuffer> {
        None
    }

    /// What stands at `at`, where the input is refused.
    fn found(self, at: usize) -> Found {
        let flaw = if at == self.end() { Flaw::End } else { Flaw::Misplaced };
        Found { span: at..self.peek_trimmed(at).1, flaw }
    }
}
