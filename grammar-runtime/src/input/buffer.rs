//! The token buffer: symbols that were read before parsing begins.

use super::Found;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::Class;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Token<Offset = usize> {
    pub class: Class,
    pub start: Offset,
    pub end: Offset,
}

/// The symbols of an input of less than 4 GiB. Some may be empty, so a place is their number.
#[derive(Clone, Default)]
pub struct TokenBuffer {
    pub(crate) tokens: Vec<Token<u32>>,
    /// The length of the input.
    pub(crate) length: usize,
    /// The first token that no parser takes, if the lexer knows of one.
    pub(crate) refusal: Option<Refusal>,
    /// The positions of the symbols that a repair has put in.
    pub(crate) missing: Vec<u32>,
    /// The spans that a repair has left out, each with the position of the symbol after it.
    pub(crate) deleted: Vec<(u32, Range<usize>)>,
}

#[derive(Clone)]
pub(crate) struct Refusal {
    pub position: usize,
    pub found: Found,
    /// Whether the input could end before it, by way of `EOF`.
    pub could_end: bool,
}

impl TokenBuffer {
    #[inline]
    pub(crate) fn push(&mut self, Token { class, start, end }: Token) {
        debug_assert!(
            self.tokens.last().is_none_or(|last| last.end as usize <= start) && start <= end,
            "tokens are in order"
        );
        self.tokens.push(Token { class, start: start as u32, end: end as u32 });
    }

    /// The span of the symbols at `positions`. That of none is after any skipped text, and those past
    /// the last are at the end.
    #[inline(always)]
    pub(crate) fn locate(&self, positions: Range<usize>) -> Range<usize> {
        let start = self.tokens.get(positions.start).map_or(self.length, |it| it.start as usize);
        start..if positions.is_empty() {
            start
        } else {
            self.tokens.get(positions.end - 1).map_or(self.length, |it| it.end as usize)
        }
    }

    /// How many of the symbols at `positions` were put in.
    pub(crate) fn missing_in(&self, positions: &Range<usize>) -> usize {
        let before = |end| self.missing.partition_point(|&it| (it as usize) < end);
        before(positions.end) - before(positions.start)
    }

    /// Whether there are symbols at `positions`, and all were put in.
    pub(crate) fn is_missing(&self, positions: &Range<usize>) -> bool {
        !positions.is_empty() && self.missing_in(positions) == positions.len()
    }

    /// Whether a symbol was put in among those at `positions`, or one left out between them.
    pub(crate) fn has_edit(&self, positions: &Range<usize>) -> bool {
        let after = self.deleted.partition_point(|it| it.0 as usize <= positions.start);
        self.missing_in(positions) > 0
            || self.deleted.get(after).is_some_and(|it| (it.0 as usize) < positions.end)
    }

    /// The symbols at `positions`, as a buffer of their own. It knows of no repairs.
    pub(crate) fn excerpt(&self, positions: Range<usize>) -> Self {
        let length = self.locate(positions.end..positions.end).start;
        Self { tokens: self.tokens[positions].into(), length, ..Self::default() }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.tokens[..])
    }
}
