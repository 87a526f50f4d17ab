//! `#[input(str)]`

use super::{Builtin, Location, Reader, Slice, Source};
use crate::tables::{Class, alphabet::Alphabet};
use alloc::{format, string::String};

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

    fn spell(text: &str, _: &Alphabet) -> String {
        format!("{text:?}")
    }

    fn locate(self, at: usize) -> Location {
        let before = &self.0[..at];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Location::Text {
            line: 1 + before.bytes().filter(|&byte| byte == b'\n').count(),
            column: 1 + before[line_start..].chars().count(),
            found: self.0[at..].chars().next(),
        }
    }
}
