//! Positions and names for the input that a message speaks of.

use super::excerpt::Position;
use crate::input::{Slice, Source};
use alloc::format;
use alloc::string::String;
use core::ops::Range;

/// The most characters that a message shows of what it found.
const QUOTED: usize = 60;

const BYTE_ORDER_MARK: &str = "\u{feff}";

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

    /// This origin, prepared for questions about the offsets of `piece` from `at` on.
    #[inline]
    pub(crate) fn knowing<'i>(self, piece: impl Source<'i>, at: usize) -> Self {
        let position =
            piece.text().map_or(self.position, |it| self.position.after(&it[self.known..at]));
        Self { position, known: at, ..self }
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
    let (text, alphabet) = (source.text().map(|text| &text[span.clone()]), source.alphabet());
    let mut name = match text.map(str::parse::<char>) {
        Some(Ok(only)) => format!("{only:?}"),
        _ => alphabet.message_label(&I::spell(source.input().slice(span), alphabet)).into(),
    };
    if let Some((cut, _)) = name.char_indices().nth(QUOTED) {
        name.truncate(cut);
        name.push('…');
    }
    name
}

/// `line 1, column 3`, or `offset 2`.
pub(crate) fn place<'i>(source: impl Source<'i>, offset: usize, origin: Origin) -> String {
    let Origin { offset: whole, position, .. } = origin.after(source, offset);
    match source.text() {
        Some(_) => format!("line {}, column {}", position.line, position.column),
        None => format!("offset {whole}"),
    }
}
