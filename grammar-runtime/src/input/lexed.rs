//! Text or bytes, read as tokens. A symbol is the longest token at its offset, with the skipped
//! text after it.

use super::tokenizer::{DeadEnds, Lexeme, Steps, Tokenizer};
use super::{Builtin, Flaw, Found, Reader, Source, Spelt};
use alloc::string::String;
use core::ops::Range;
use grammar_tables::{Alphabet, Class, Lexer};

/// Tokens in text or bytes `I`.
pub struct Lexed<'i, 'd, I: ?Sized> {
    input: &'i I,
    alphabet: &'static Alphabet,
    lexer: &'static Lexer,
    steps: &'static Steps,
    dead_ends: &'d DeadEnds,
}

impl<'i, 'd, I: Spelt + ?Sized> Lexed<'i, 'd, I> {
    #[inline]
    pub fn new(input: &'i I, alphabet: &'static Alphabet, dead_ends: &'d DeadEnds) -> Self {
        let lexer = alphabet.lexer();
        Self { input, alphabet, lexer, steps: lexer.steps.packed(), dead_ends }
    }

    #[inline(always)]
    pub(crate) fn tokenizer(&self) -> Tokenizer<'_> {
        Tokenizer {
            bytes: self.input.bytes(),
            alphabet: self.alphabet,
            lexer: self.lexer,
            steps: self.steps,
            dead_ends: self.dead_ends,
        }
    }
}

impl<I: ?Sized> Clone for Lexed<'_, '_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Lexed<'_, '_, I> {}

impl<I: Spelt + ?Sized> Reader for Lexed<'_, '_, I> {
    const HAS_TRIVIA: bool = true;

    #[inline]
    fn alphabet(self) -> &'static Alphabet {
        self.alphabet
    }

    #[inline]
    fn start(self) -> usize {
        self.tokenizer().after_trivia(0)
    }

    #[inline]
    fn end(self) -> usize {
        self.input.bytes().len()
    }

    #[inline(always)]
    fn read(self, at: usize) -> (Class, usize) {
        let (class, _, next) = self.read_trimmed(at);
        (class, next)
    }

    #[inline]
    fn letter(self, at: usize) -> (Class, usize) {
        self.tokenizer().letter(at)
    }

    #[inline(always)]
    fn read_trimmed(self, at: usize) -> (Class, usize, usize) {
        let Lexeme { class, end } = self.tokenizer().token(at);
        (class, end, self.tokenizer().after_trivia(end))
    }

    #[inline]
    fn lexer(&self) -> Option<Tokenizer<'_>> {
        Some(self.tokenizer())
    }

    #[inline(never)]
    fn glance(self, at: usize) -> (Class, usize, usize) {
        if at == self.end() {
            return (Class::END, at, at);
        }
        let Lexeme { class, end } = self.tokenizer().token_apart(at);
        (class, end, self.tokenizer().after_trivia(end))
    }
}

impl<'i, I: Spelt + ?Sized> Source<'i> for Lexed<'i, '_, I> {
    type Input = I;
    type Symbols = Builtin;

    fn input(self) -> &'i I {
        self.input
    }

    fn from_fixed(text: &'static [u8]) -> Option<&'i I> {
        Some(I::from_bytes(text))
    }

    fn spell(text: &I, _: &Alphabet) -> String {
        text.quoted()
    }

    fn next_symbol(input: &I, alphabet: &'static Alphabet, at: usize) -> Range<usize> {
        let dead_ends = DeadEnds::default();
        let tokenizer = Tokenizer::new(input.bytes(), alphabet, &dead_ends);
        let start = tokenizer.after_trivia(at);
        start..if start < input.bytes().len() { tokenizer.token(start).end } else { start }
    }

    fn text(self) -> Option<&'i str> {
        self.input.text()
    }

    fn classify_letter(
        input: &I,
        alphabet: &'static Alphabet,
        at: usize,
        visit: &mut dyn FnMut(Class),
    ) -> usize {
        let (class, end) = Tokenizer::new(input.bytes(), alphabet, &DeadEnds::default()).letter(at);
        visit(class);
        end
    }

    fn lexed_in(input: &I) -> Option<&[u8]> {
        Some(input.bytes())
    }

    fn found(self, at: usize) -> Found {
        let (class, end, _) = self.glance(at);
        match class {
            Class::END => Found { span: at..at, flaw: Flaw::End },
            Class::OTHER if self.tokenizer().is_open(at) => {
                Found { span: at..self.end(), flaw: Flaw::CutShort }
            }
            Class::OTHER => Found { span: at..end, flaw: Flaw::Stray },
            _ => Found { span: at..end, flaw: Flaw::Misplaced },
        }
    }
}
