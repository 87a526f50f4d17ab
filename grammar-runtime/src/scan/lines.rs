//! `#[indent]`: the tokens that lines and their margins make.

use super::layout::Line;
use super::scanner::{Ending, Expects, Scanner};
use crate::input::Token;
use grammar_tables::{Class, Indentation, Lexer};

fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl Scanner<'_> {
    /// [`Self::next`] for a grammar with `#[indent]`.
    pub(super) fn next_in_layout(
        &mut self,
        tokens: Indentation,
        expects: &mut impl Expects,
    ) -> Option<Token> {
        if let Some(known) = self.memory.bookmarks.margin.take() {
            self.margin_end(known)?;
        }
        if let Line::First = self.place.layout.line {
            self.place.layout.line = self.line_at(self.place.at)?;
        }
        loop {
            let start = self.skip_blanks();
            let empty = |class| Token { class, start, end: start };
            if start == self.tokenizer.bytes.len() {
                return self.close(tokens).map(empty);
            } else if let Some(class) = self.next_due(tokens) {
                return Some(empty(class));
            }
            // A line's first token is matched again, once the parser has seen its margin.
            let lexeme = self.lexeme(start, expects)?;
            let (byte, layout) = (self.tokenizer.bytes[start], &mut self.place.layout);
            let is_spare = |line| {
                is_line_break(byte) || (!matches!(line, Line::Begun) && byte.is_ascii_whitespace())
            };
            if lexeme.class == Lexer::TRIVIA
                || (lexeme.class == Class::OTHER && is_spare(layout.line))
            {
                if let Some(newline) = self.skip(tokens, start, lexeme.end)? {
                    return Some(newline);
                }
                continue;
            }
            layout.line = match layout.line {
                Line::Blank { start, end } => Line::Due(
                    layout.change(&self.tokenizer.bytes[start..end], &mut self.memory.stacks),
                ),
                Line::Measured(change) => Line::Due(change),
                _ => {
                    self.place.at = lexeme.end;
                    return Some(Token { class: lexeme.class, start, end: lexeme.end });
                }
            };
        }
    }

    /// The next token that stands before a line's first. A wrong margin is one of no class.
    fn next_due(&mut self, tokens: Indentation) -> Option<Class> {
        let layout = &mut self.place.layout;
        let Line::Due(change) = &mut layout.line else { return None };
        if core::mem::take(&mut change.is_wrong) {
            return Some(Class::OTHER);
        } else if change.dedents > 0 {
            change.dedents -= 1;
            return Some(tokens.dedent);
        }
        let indent = change.indents.then_some(tokens.indent);
        (layout.level, layout.line) = (change.to, Line::Begun);
        indent
    }

    /// The next token that the end of the input makes.
    fn close(&mut self, tokens: Indentation) -> Option<Class> {
        let layout = &mut self.place.layout;
        if self.ending != Ending::Final || layout.joining > 0 {
            None
        } else if let Line::Begun = core::mem::take(&mut layout.line) {
            Some(tokens.newline)
        } else {
            (layout.level.width > 0).then(|| {
                layout.level = layout.level.outer(&self.memory.stacks);
                tokens.dedent
            })
        }
    }

    /// Passes skipped text, and gives the end of the line if it has that. It may have to wait.
    #[inline]
    fn skip(&mut self, tokens: Indentation, start: usize, end: usize) -> Option<Option<Token>> {
        let bytes = self.tokenizer.bytes;
        let breaks = (start..end).filter(|&at| is_line_break(bytes[at]));
        let mut breaks = (self.place.layout.joining == 0 && self.space_end(start).is_some())
            .then_some(breaks)
            .into_iter()
            .flatten();
        let Some(first) = breaks.next() else {
            self.place.at = end;
            return Some(None);
        };
        let break_end = |at: usize| at + if bytes[at..].starts_with(b"\r\n") { 2 } else { 1 };
        let line_start = break_end(breaks.next_back().unwrap_or(first));
        let next = self.line_at(line_start)?;
        self.place.at = end.max(line_start);
        let has_token =
            matches!(core::mem::replace(&mut self.place.layout.line, next), Line::Begun);
        Some(has_token.then(|| Token {
            class: tokens.newline,
            start: first,
            end: break_end(first),
        }))
    }

    /// The line that starts at `start`, unless more of its margin may come.
    fn line_at(&mut self, start: usize) -> Option<Line> {
        Some(Line::Blank { start, end: self.margin_end(start)? })
    }

    /// The end of the margin that goes on at `start`. If more of it may come, that gets a bookmark.
    fn margin_end(&mut self, start: usize) -> Option<usize> {
        let mut end = start;
        while let Some(next) =
            self.space_end(end).filter(|_| !is_line_break(self.tokenizer.bytes[end]))
        {
            end = next;
        }
        let waits = end == self.tokenizer.bytes.len() && self.ending == Ending::Open;
        self.memory.bookmarks.margin = waits.then_some(end);
        (!waits).then_some(end)
    }

    /// The offset after the white space at `at`, if there is some.
    #[inline]
    fn space_end(&self, at: usize) -> Option<usize> {
        let &byte = self.tokenizer.bytes.get(at)?;
        if byte.is_ascii() || !self.tokenizer.lexer.is_over_text {
            return (byte.is_ascii() && char::from(byte).is_whitespace()).then_some(at + 1);
        }
        let end = self.tokenizer.letter(at).1;
        str::from_utf8(&self.tokenizer.bytes[at..end]).ok()?.trim_start().is_empty().then_some(end)
    }
}
