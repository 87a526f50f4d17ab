//! The reader of `#[input(str)]`.

use super::{Builtin, Reader, Slice, Source, Spelt};
use alloc::string::String;
use grammar_tables::{Alphabet, Class};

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

    fn from_fixed(text: &'static [u8]) -> Option<&'i str> {
        Some(str::from_bytes(text))
    }

    fn classify_letter(
        input: &str,
        alphabet: &'static Alphabet,
        at: usize,
        visit: &mut dyn FnMut(Class),
    ) -> usize {
        let (class, end) = Text(input, alphabet).read(at);
        visit(class);
        end
    }

    fn spell(text: &str, _: &Alphabet) -> String {
        text.quoted()
    }

    fn text(self) -> Option<&'i str> {
        Some(self.0)
    }
}
