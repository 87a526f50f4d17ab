//! Symbols that a reader has to find: words, the user's tokens, or those of a lexer that is not generated.

use super::Stop;
use crate::input::{Reader, Token};
use core::ops::Range;
use grammar_tables::Class;

/// A place between two symbols, with the one after it.
pub struct Symbols<R> {
    source: R,
    next: Token,
    /// The offset after that, and after its trivia.
    after: usize,
    trimmed_end: usize,
}

impl<R: Reader> Symbols<R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(source: R) -> Self {
        let (start, (class, end, after)) = (source.start(), source.peek_trimmed(source.start()));
        Self { source, next: Token { class, start, end }, after, trimmed_end: 0 }
    }

    /// Like [`Self::new`], for the user's tokens. One that matches several patterns is a conflict, which
    /// has to be known before the first action runs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn without_overlaps(source: R) -> Result<Self, Stop> {
        let has_overlap = (0..source.end()).any(|at| source.read(at).0 == Class::OVERLAP);
        if has_overlap { Err(Stop::Unfit) } else { Ok(Self::new(source)) }
    }

    /// The class of the next symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn symbol(&self) -> u32 {
        self.next.class.0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) {
        let (start, (class, end, after)) = (self.after, self.source.peek_trimmed(self.after));
        self.trimmed_end = self.next.end;
        (self.next, self.after) = (Token { class, start, end }, after);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self) -> u32 {
        self.next.start as u32
    }

    /// Where the last symbol ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn trimmed_end(&self) -> u32 {
        self.trimmed_end as u32
    }

    /// The span of the next symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&self) -> Range<u32> {
        self.at()..self.next.end as u32
    }
}
