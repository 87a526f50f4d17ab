//! An input, read from its tape.

use super::refusal;
use crate::input::{Cutter, DeadEnds, Flaw, Found, Reader, Slice, Source, Tape};
use alloc::{string::String, vec::Vec};
use core::ops::Range;
use grammar_tables::{Alphabet, Class};

/// Its offsets count the symbols of the tape.
#[derive(Clone, Copy)]
pub struct Taped<'t, S> {
    source: S,
    tape: &'t Tape,
}

impl<'t, S> Taped<'t, S> {
    #[inline]
    pub fn new(source: S, tape: &'t Tape) -> Self {
        Self { source, tape }
    }
}

impl<S: Reader> Reader for Taped<'_, S> {
    const HAS_GAPS: bool = S::HAS_GAPS;
    const COUNTS_SYMBOLS: bool = true;

    #[inline]
    fn alphabet(self) -> &'static Alphabet {
        self.source.alphabet()
    }

    #[inline(always)]
    fn end(self) -> usize {
        self.tape.tokens.len()
    }

    #[inline(always)]
    fn read(self, at: usize) -> (Class, usize) {
        (self.tape.tokens[at].class, at + 1)
    }

    /// Inside a token, offsets are those of the input.
    #[inline(always)]
    fn letter(self, at: usize) -> (Class, usize) {
        if S::HAS_GAPS { self.source.letter(at) } else { self.read(at) }
    }

    fn overlap(self, at: usize) -> Vec<Class> {
        self.source.overlap(self.tape.tokens[at].start as usize)
    }

    #[inline(always)]
    fn locate(self, span: Range<usize>) -> Range<usize> {
        self.tape.locate(span)
    }
}

impl<'i, S: Source<'i>> Source<'i> for Taped<'_, S> {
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

    fn skipped_end(
        input: &S::Input,
        alphabet: &'static Alphabet,
        gap: Range<usize>,
        ends: &mut Vec<usize>,
    ) -> usize {
        let Some(bytes) = S::lexed_in(input) else { return gap.end };
        let dead_ends = &DeadEnds::default();
        refusal::skipped_end(Cutter::new(bytes, alphabet, dead_ends), gap.clone(), ends)
            .map_or_else(|| input.symbol_end(gap.start), |end| end.min(gap.end))
    }

    #[inline(always)]
    fn letter_start(self, at: usize) -> usize {
        if S::HAS_GAPS { self.source.letter_start(at) } else { at - 1 }
    }

    fn lexed_in(input: &S::Input) -> Option<&[u8]> {
        S::lexed_in(input)
    }

    #[inline(always)]
    fn tape(&self) -> Option<&Tape> {
        Some(self.tape)
    }

    fn found(self, at: usize) -> Found {
        match (&self.tape.refusal, self.tape.tokens.get(at)) {
            (Some(refusal), _) if refusal.position == at => refusal.found.clone(),
            (_, Some(token)) => refusal::found(
                self.alphabet(),
                token.class,
                self.locate(at..at + 1),
                self.tape.length,
            ),
            (_, None) => Found { span: self.locate(at..at), flaw: Flaw::End },
        }
    }
}
