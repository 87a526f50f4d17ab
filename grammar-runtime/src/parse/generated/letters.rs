//! Text or bytes, as generated code reads them.

use super::Stop;
use crate::input::{Reader, wide_letter};
use crate::kernel::{Side, skip_ranges};
use core::ops::RangeInclusive;
use grammar_tables::{Alphabet, Class, Keywords, PackedName};

/// A place in text or bytes, for a lexer or for a parser without one.
pub struct Letters<'a> {
    bytes: &'a [u8],
    at: usize,
    /// The place that was last [pinned](Self::pin).
    pinned: usize,
}

impl<'a> Letters<'a> {
    /// What [`Self::symbol`] gives at the end.
    pub const END: u32 = 0x100;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(source: &'a impl Reader) -> Result<Self, Stop> {
        source.bytes().map(|bytes| Self::starting_at(bytes, 0)).ok_or(Stop::Unfit)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn starting_at(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, at, pinned: at }
    }

    /// The next byte, or [`Self::END`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn symbol(&self) -> u32 {
        if self.at < self.bytes.len() { self.bytes[self.at].into() } else { Self::END }
    }

    /// Like [`Self::symbol`], but a character past ASCII is its class, added to [`Self::END`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decoded(&self, alphabet: &Alphabet) -> u32 {
        match self.symbol() {
            0x80..Self::END => Self::END + wide_letter(self.bytes, alphabet, self.at).0.0,
            symbol => symbol,
        }
    }

    /// Whether `table` has a 1 for `symbol`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_among(symbol: u32, table: &[u8; 0x101]) -> bool {
        table.get(symbol as usize).is_some_and(|&it| it != 0)
    }

    /// Passes one byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) {
        self.at += 1;
    }

    /// Passes one character.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance_char(&mut self) {
        let byte = self.bytes[self.at];
        self.at += 1;
        if !byte.is_ascii() {
            self.at += byte.leading_ones() as usize - 1;
        }
    }

    /// Passes all the next bytes that are in `ranges`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_inside<const N: usize>(&mut self, ranges: &[RangeInclusive<u8>; N]) {
        self.at = skip_ranges(self.bytes, self.at, Side::Inside, ranges);
    }

    /// Like [`Self::skip_inside`], for the bytes that are not in `ranges`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_outside<const N: usize>(&mut self, ranges: &[RangeInclusive<u8>; N]) {
        self.at = skip_ranges(self.bytes, self.at, Side::Outside, ranges);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self) -> u32 {
        self.at as u32
    }

    /// Remembers this place. To a lexer it is the start of a token, and to a parser the end of a terminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pin(&mut self) {
        self.pinned = self.at;
    }

    /// Where the last terminal ends, in a grammar that skips text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn trimmed_end(&self) -> u32 {
        self.pinned as u32
    }

    /// The class of the token that has been read: that of one of `keywords`, or else that of a `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keyword_or(&self, keywords: Keywords<'_>, name: Class) -> Class {
        keywords.class_of(PackedName::new(&self.bytes[self.pinned..], self.at - self.pinned), name)
    }

    /// The span of the token that has been read.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn token(&self) -> core::ops::Range<usize> {
        self.pinned..self.at
    }
}
