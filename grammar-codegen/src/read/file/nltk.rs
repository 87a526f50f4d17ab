//! NLTK's `.cfg`: one `Name -> A "word" | B` a line.

use super::cursor::{Cursor, Read};
use super::dialect::{Dialect, Reading};
use super::table::{NLTK, Syntax};
use crate::syntax::{At, Expr, Term};

pub fn read(cursor: Cursor<'_>) -> Reading {
    let mut nltk = Nltk::default();
    let reading = nltk.read(cursor);
    Reading { start: nltk.start, ..reading }
}

#[derive(Default)]
struct Nltk {
    start: Option<At<String>>,
    /// Whether the last line break was escaped with `\`.
    is_continued: bool,
}

fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let start = cursor.at;
    let is_word = |char| unicode_ident::is_xid_continue(char) || char == '/';
    cursor.peek().filter(|&first| is_word(first))?;
    loop {
        cursor.take_while(|char| is_word(char) || matches!(char, '^' | '<' | '>'));
        if cursor.sees("->") || !cursor.eat("-") {
            return Some(cursor.since(start));
        }
    }
}

impl Dialect for Nltk {
    const SYNTAX: &Syntax = &NLTK;

    fn blank(&mut self, cursor: &mut Cursor<'_>) {
        self.is_continued = false;
        loop {
            cursor.skip_space();
            match cursor.peek() {
                _ if cursor.skip_comment(&NLTK) => {}
                Some('\\') => self.is_continued = cursor.eat("\\"),
                Some('%') if self.directive(cursor).is_some() => {}
                _ => return,
            }
        }
    }

    fn head(&mut self, cursor: &mut Cursor<'_>) -> Option<String> {
        let name = cursor.indent().and_then(|_| name(cursor))?;
        cursor.skip_space_in_line();
        cursor.eat_sign(&NLTK.defines).map(|_| name.into())
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Read<Option<Expr>> {
        let place = cursor.place();
        let term = match cursor.peek() {
            Some('|') => return Ok(None),
            _ if !self.is_continued && cursor.indent().is_some() => {
                return cursor.fault(
                    "this line is not a rule; to continue the one before, end that with `\\`",
                );
            }
            Some('[') => return cursor.fault(
                "probabilities and features in `[ ]` are not supported: the grammar must be plain",
            ),
            _ if cursor.is_at_quote() => Term::text(quoted_word(cursor)?),
            _ => match name(cursor) {
                Some(name) => Term::Name(name.into()),
                None => return cursor.unexpected("a name or a quoted terminal"),
            },
        };
        Ok(Some(term.at(place)))
    }
}

/// A terminal. Two next to each other are two, even `""` before another.
fn quoted_word(cursor: &mut Cursor<'_>) -> Read<String> {
    if cursor.eat_any(&["\"\"", "''"]).is_some() { Ok(String::new()) } else { cursor.quoted(&NLTK) }
}

impl Nltk {
    /// Reads `%start Name`.
    fn directive(&mut self, cursor: &mut Cursor<'_>) -> Option<()> {
        let mut ahead = *cursor;
        ahead.take();
        ahead.skip_space_in_line();
        ahead.eat("start").then(|| ahead.skip_space_in_line())?;
        self.start = Some(At { place: ahead.place(), value: name(&mut ahead)?.into() });
        *cursor = ahead;
        Some(())
    }
}
