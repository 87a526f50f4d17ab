//! Where the input is that a message speaks of, and what it is called.

use super::excerpt::Position;
use crate::input::{Slice, Source};
use alloc::string::String;
use alloc::{format, vec::Vec};
use core::ops::Range;

/// The most characters that a message shows of what it found.
pub(super) const QUOTED: usize = 60;

pub(super) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Where a piece of the input starts in the whole.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub offset: usize,
    /// The position at an offset of the piece, which is before any that is asked for.
    pub(super) position: Position,
    pub(super) known: usize,
}

impl Origin {
    pub(crate) const START: Self = Self { offset: 0, position: Position::START, known: 0 };

    /// The place at the offset `end` of `piece`, which starts at this one.
    #[inline]
    pub(crate) fn after<'i>(self, piece: impl Source<'i>, end: usize) -> Self {
        let position = self.knowing(piece, end).position;
        Self { offset: self.offset.saturating_add(end), position, known: 0 }
    }

    /// The same place, for questions about the offsets of `piece` from `at` on.
    #[inline]
    pub(crate) fn knowing<'i>(self, piece: impl Source<'i>, at: usize) -> Self {
        let position =
            piece.text().map_or(self.position, |it| self.position.after(&it[self.known..at]));
        Self { position, known: at, ..self }
    }
}

/// `Token::Number` for `[Token::Number(n) if *n > 0]`. A literal in it stays, as it says more.
pub(super) fn variant_names(written: &str) -> String {
    let Some(pattern) = written.strip_prefix('[').and_then(|it| it.strip_suffix(']')) else {
        return written.into();
    };
    let pattern = pattern.split(" if ").next().unwrap_or(pattern);
    let words = pattern.split(|it: char| !(it.is_alphanumeric() || "_:".contains(it)));
    let names = Vec::from_iter(words.filter(|word| word.contains(char::is_uppercase)));
    match &names[..] {
        _ if pattern.contains(['\'', '"']) && pattern.matches(['\'', '"']).count() % 2 == 0 => {
            pattern.into()
        }
        [] => written.into(),
        [_, _, ..] if pattern.contains('|') => names.join(" | "),
        [.., innermost] => (*innermost).into(),
    }
}

/// What a message calls the input in `span`.
pub(crate) fn name_of<'i, I: Source<'i>>(source: I, span: Range<usize>, origin: Origin) -> String {
    let bytes = source.text().map(str::as_bytes).or(source.bytes());
    if (origin.offset, span.start) == (0, 0)
        && bytes.is_some_and(|bytes| bytes.starts_with(BYTE_ORDER_MARK.as_bytes()))
    {
        return "byte-order mark (U+FEFF)".into();
    }
    let mut chars = source.text().into_iter().flat_map(|text| text[span.clone()].chars());
    let mut name = match (chars.next(), chars.next()) {
        (Some(only), None) => format!("{only:?}"),
        _ if source.text().is_some() => I::spell(source.input().slice(span), source.alphabet()),
        _ => variant_names(&I::spell(source.input().slice(span), source.alphabet())),
    };
    if let Some((cut, _)) = name.char_indices().nth(QUOTED) {
        name.replace_range(cut.., "…");
    }
    name
}
