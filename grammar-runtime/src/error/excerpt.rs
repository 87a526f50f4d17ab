//! The line of text that an error is in.

use alloc::string::String;
use core::fmt::{self, Write};
use core::ops::Range;

/// The most characters that are shown on either side of the place.
const CONTEXT: usize = 40;
const TAB: &str = "    ";
const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// A place in text. Both numbers count from 1.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
    /// Whether a CR has just ended a line, so that an LF ends none.
    is_after_return: bool,
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1, is_after_return: false };

    /// The place after `text`, which starts at this one.
    pub(crate) fn after(self, text: &str) -> Self {
        let Some(last_end) = last_line_end(text.as_bytes()) else {
            let column = self.column.saturating_add(text.chars().count());
            return Self {
                column,
                is_after_return: self.is_after_return && text.is_empty(),
                ..self
            };
        };
        let ends_no_line = self.is_after_return && text.starts_with('\n');
        Self {
            line: self.line.saturating_add(line_ends(text.as_bytes())) - usize::from(ends_no_line),
            column: 1 + text[last_end + 1..].chars().count(),
            is_after_return: text.ends_with('\r'),
        }
    }
}

/// How many lines end in `bytes`, which are not empty. A CR before an LF ends none.
fn line_ends(bytes: &[u8]) -> usize {
    /// Whole vectors, whose count fits a byte, so that vector instructions add it up.
    const CHUNK: usize = 224;
    let (most, last) = (&bytes[..bytes.len() - 1], bytes[bytes.len() - 1]);
    let is_end = |(&byte, &next): (&u8, &u8)| (byte == b'\n') | ((byte == b'\r') & (next != b'\n'));
    let count = |(these, next): (&[u8], &[u8])| {
        let ends = these.iter().zip(next).map(is_end);
        usize::from(ends.fold(0_u8, |count, is_end| count.wrapping_add(is_end.into())))
    };
    let before_last: usize = most.chunks(CHUNK).zip(bytes[1..].chunks(CHUNK)).map(count).sum();
    before_last + usize::from(LINE_ENDS.contains(&last.into()))
}

fn last_line_end(bytes: &[u8]) -> Option<usize> {
    // These searches take a word at a time, which counts where a line is megabytes long.
    let has_end = bytes.contains(&b'\n') || bytes.contains(&b'\r');
    has_end.then(|| bytes.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')))?
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Excerpt {
    pub position: Position,
    /// The line, as it is shown: before the place, at it, and after it.
    parts: [String; 3],
}

impl Excerpt {
    /// The line of `span` in `text`, which is at `position`.
    pub(super) fn new(text: &str, span: Range<usize>, position: Position) -> Self {
        let (before, rest) = text.split_at(span.start);
        let is_in_line = |char: &char| !LINE_ENDS.contains(char);
        let head: usize =
            before.chars().rev().take_while(is_in_line).take(CONTEXT).map(char::len_utf8).sum();
        let tail: usize =
            rest.chars().take_while(is_in_line).take(CONTEXT).map(char::len_utf8).sum();
        let (marked, after) = rest[..tail].split_at(span.len().min(tail));
        let before = &before[before.len() - head..];
        let ellipsis = |is_cut: bool| if is_cut { "…" } else { "" };
        let start = ellipsis(position.column > 1 + before.chars().count());
        let end = ellipsis(rest[tail..].chars().next().is_some_and(|it| is_in_line(&it)));
        let parts = [printable(&[start, before]), printable(&[marked]), printable(&[after, end])];
        Self { position, parts }
    }
}

/// `pieces` as one, with an escape for whatever would not show, or would upset a terminal.
fn printable(pieces: &[&str]) -> String {
    let mut shown = String::new();
    for char in pieces.iter().flat_map(|piece| piece.chars()) {
        match char {
            '"' | '\'' | '\\' => shown.push(char),
            '\t' => shown.push_str(TAB),
            _ => _ = write!(shown, "{}", char.escape_debug()),
        }
    }
    shown
}

/// About how many cells of a terminal `text` takes.
fn width(text: &str) -> usize {
    let is_wide = |char| {
        matches!(char, '\u{1100}'..='\u{115f}' | '\u{2e80}'..='\u{a4cf}' | '\u{ac00}'..='\u{d7a3}' | '\u{f900}'..='\u{faff}'
            | '\u{ff00}'..='\u{ff60}' | '\u{1f300}'..='\u{1faff}' | '\u{20000}'..='\u{3ffff}')
    };
    text.chars().map(|char| 1 + usize::from(is_wide(char))).sum()
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, [before, marked, after]) = (self.position.line, &self.parts);
        let (margin, indent, mark) =
            (line.ilog10() as usize + 1, width(before), width(marked).max(1));
        writeln!(f, "{line} | {before}{marked}{after}")?;
        write!(f, "{:margin$} | {:indent$}{:^<mark$}", "", "", "")
    }
}
