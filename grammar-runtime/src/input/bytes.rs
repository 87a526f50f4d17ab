//! The reader of `#[input(bytes)]`.

use super::{Builtin, Reader, Source, Spelt};
use alloc::string::String;
use grammar_tables::{Alphabet, Class};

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

    fn from_fixed(text: &'static [u8]) -> Option<&'i [u8]> {
        Some(text)
    }

    fn classify_letter(
        input: &[u8],
        alphabet: &'static Alphabet,
        at: usize,
        visit: &mut dyn FnMut(Class),
    ) -> usize {
        let (class, end) = Bytes(input, alphabet).read(at);
        visit(class);
        end
    }

    fn spell(text: &[u8], _: &Alphabet) -> String {
        text.quoted()
    }
}
