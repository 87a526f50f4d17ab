//! The words and signs of a `.g4` file, and the host code in between.

use super::host_code::HostCode;
use crate::finding::Place;
use crate::read::file::cursor::{Cursor, Read, is_space};
use crate::syntax::{At, Predicate};

/// A cursor over a `.g4` file, which always stands after any blanks and comments.
pub(super) struct Scanner<'a> {
    pub cursor: Cursor<'a>,
    base: usize,
    pub host_code: HostCode,
    /// The values that the user has given.
    pub predicates: &'a [Predicate],
    /// Whether a string in host code may span lines.
    pub has_long_strings: bool,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(cursor: Cursor<'a>, base: usize) -> Self {
        let mut scanner = Self {
            cursor,
            base,
            host_code: HostCode::default(),
            predicates: &[],
            has_long_strings: false,
        };
        scanner.blank();
        scanner
    }

    pub(super) fn place(&self) -> Place {
        Place::File(self.base + self.cursor.at)
    }

    pub(super) fn blank(&mut self) {
        self.cursor.skip_space();
        while skip_comment(&mut self.cursor) {
            self.cursor.skip_space();
        }
    }

    pub(super) fn sees(&self, sign: &str) -> bool {
        self.cursor.sees(sign)
    }

    pub(super) fn eat(&mut self, sign: &str) -> bool {
        let is_there = self.cursor.eat(sign);
        self.blank();
        is_there
    }

    pub(super) fn expect(&mut self, sign: &str) -> Read<()> {
        if self.eat(sign) { Ok(()) } else { self.cursor.unexpected(&format!("`{sign}`")) }
    }

    /// A name or a number.
    pub(super) fn word(&mut self) -> Option<At<String>> {
        let place = self.place();
        let is_part = |it: char| unicode_ident::is_xid_continue(it) && !is_space(it);
        let value = String::from(self.cursor.take_while(is_part));
        self.blank();
        (!value.is_empty()).then_some(At { value, place })
    }

    pub(super) fn name(&mut self, what: &str) -> Read<At<String>> {
        self.word().map_or_else(|| self.cursor.unexpected(what), Ok)
    }

    /// Takes `keyword` if `sign` comes after it, which it leaves.
    pub(super) fn eat_word_before(&mut self, keyword: &str, sign: &str) -> bool {
        let before = self.cursor;
        let is_there = self.word().is_some_and(|it| it.value == keyword) && self.sees(sign);
        self.cursor = if is_there { self.cursor } else { before };
        is_there
    }

    pub(super) fn eat_word(&mut self, keyword: &str) -> bool {
        self.eat_word_before(keyword, "")
    }

    /// Passes `{…}` or `{…}?`, and tells whether the way goes on, as it does unless that is a false
    /// predicate.
    pub(super) fn action(&mut self) -> Read<bool> {
        let place = self.place();
        let text = self.code('{', '}')?.trim();
        if !self.eat("?") {
            self.host_code.first_action.get_or_insert(place);
            return Ok(true);
        }
        self.host_code.predicates.push(At { value: text.into(), place });
        Ok(self.predicates.iter().find(|it| it.text.value == text).is_none_or(|it| it.value))
    }

    /// Passes code between `open`, which must come next, and `close`, and gives that.
    pub(super) fn code(&mut self, open: char, close: char) -> Read<&'a str> {
        let (start, cursor, mut depth) = (self.cursor, &mut self.cursor, 0_usize);
        if cursor.peek() != Some(open) {
            return cursor.unexpected(&format!("`{open}`"));
        }
        // A quote that is not closed on its line, as after a lifetime, is only itself.
        let mut unclosed_until = 0;
        loop {
            // In an argument, `//` is an operator.
            if (open == '{' || !cursor.sees("//")) && skip_comment(cursor) {
                continue;
            }
            match cursor.take() {
                None => return start.fault(format!("this `{open}` is not closed by `{close}`")),
                Some('\\') => drop(cursor.take()),
                Some(quote @ ('"' | '\'')) if cursor.at >= unclosed_until => {
                    let mut ahead = *cursor;
                    match skip_string(&mut ahead, quote, self.has_long_strings) {
                        true => *cursor = ahead,
                        false => unclosed_until = ahead.at,
                    }
                }
                Some(sign) if sign == open => depth += 1,
                Some(sign) if sign == close && depth == 1 => break,
                Some(sign) if sign == close => depth -= 1,
                Some(_) => {}
            }
        }
        let code = self.cursor.since(start.at);
        self.blank();
        Ok(&code[open.len_utf8()..code.len() - close.len_utf8()])
    }

    /// The value of an option. It is empty if it is code.
    pub(super) fn value(&mut self) -> Read<At<String>> {
        let (place, start) = (self.place(), self.cursor);
        if self.sees("{") {
            return self.code('{', '}').map(|_| At { value: String::new(), place });
        } else if self.cursor.eat("'") {
            if !skip_string(&mut self.cursor, '\'', false) {
                return start.fault("this quote is not closed on its line");
            }
            let value = self.cursor.since(start.at).trim_matches('\'').into();
            self.blank();
            return Ok(At { value, place });
        }
        let mut name = self.name("a value")?;
        while self.eat(".") {
            name.value = self.name("a name")?.value;
        }
        Ok(name)
    }

    /// Reads `options { … }`, if that comes next, as names and values.
    pub(super) fn options(&mut self) -> Read<Vec<(At<String>, At<String>)>> {
        let mut options = Vec::new();
        if self.eat_word_before("options", "{") && self.eat("{") {
            while !self.eat("}") {
                let name = self.name("an option or `}`")?;
                self.expect("=")?;
                options.push((name, self.value()?));
                self.expect(";")?;
            }
        }
        Ok(options)
    }

    /// Passes `@name {…}`, and tells whether that came next.
    pub(super) fn named_action(&mut self) -> Read<bool> {
        if !self.eat("@") {
            return Ok(false);
        }
        self.name("the name of an action")?;
        if self.eat("::") {
            self.name("the name of an action")?;
        }
        self.action().map(|_| true)
    }
}

/// A comment that is not closed runs to the end, as it does for ANTLR.
fn skip_comment(cursor: &mut Cursor<'_>) -> bool {
    if cursor.eat("//") {
        cursor.skip_line();
    } else if cursor.eat("/*") {
        cursor.at += cursor.rest().find("*/").map_or(cursor.rest().len(), |at| at + "*/".len());
    } else {
        return false;
    }
    true
}

/// Moves past the closing `quote`, or else past the line, unless the string `may_span_lines`.
fn skip_string(cursor: &mut Cursor<'_>, quote: char, may_span_lines: bool) -> bool {
    loop {
        match cursor.take() {
            Some('\n') if may_span_lines => {}
            None | Some('\n') => return false,
            Some('\\') => drop(cursor.take()),
            Some(sign) if sign == quote => return true,
            Some(_) => {}
        }
    }
}
