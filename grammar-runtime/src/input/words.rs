//! The reader of `#[input(words)]`.

use super::{Builtin, Reader, Source};
use alloc::{format, string::String};
use grammar_tables::{Alphabet, Class};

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

    fn classify_letter(
        input: &[W],
        alphabet: &'static Alphabet,
        at: usize,
        visit: &mut dyn FnMut(Class),
    ) -> usize {
        let (class, end) = Words(input, alphabet).read(at);
        visit(class);
        end
    }

    fn spell(text: &[W], _: &Alphabet) -> String {
        format!("{:?}", text[0].as_ref())
    }
}
