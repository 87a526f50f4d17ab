//! A position in a file's text, and what every notation reads alike.

use super::table::{Block, Signs, Syntax};
use crate::finding::{Check, Place};
use crate::limits;
use crate::syntax::Notation;
use std::cell::RefCell;

/// A mistake at an offset of the file.
#[derive(Clone, Debug)]
pub struct Fault {
    pub at: usize,
    pub message: String,
}

pub type Read<T> = Result<T, Fault>;

/// One way to read the notations.
#[derive(Clone, Copy, Default)]
pub struct Style {
    /// Whether a backslash escapes, in strings and classes.
    pub has_escapes: bool,
    /// Whether rare syntax is read too.
    pub is_generous: bool,
    /// Whether a string or a class may span lines and a range be reversed, as llama.cpp has it.
    pub is_lax: bool,
    /// Whether the name before `::=` needs no angle brackets in BNF.
    pub has_bare_heads: bool,
}

/// What all the cursors of one reading share.
#[derive(Default)]
pub struct Context {
    style: Style,
    /// The first place of each kind where the author may have meant something else.
    pub doubts: RefCell<Vec<(Check, Fault)>>,
}

impl Context {
    pub fn new(style: Style) -> Self {
        Self { style, doubts: RefCell::default() }
    }
}

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub context: &'a Context,
    text: &'a str,
    pub at: usize,
    depth: usize,
}

/// White space, and the invisible characters that come along with pasted text.
pub fn is_space(char: char) -> bool {
    char.is_whitespace() || matches!(char, '\u{200b}' | '\u{feff}')
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, context: &'a Context) -> Self {
        Self { context, text, at: 0, depth: 0 }
    }

    pub fn style(&self) -> Style {
        self.context.style
    }

    pub fn is_nested(&self) -> bool {
        self.depth > 0
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn place(&self) -> Place {
        Place::File(self.at)
    }

    pub fn sees(&self, text: &str) -> bool {
        self.rest().starts_with(text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let sees = self.sees(text);
        self.at += if sees { text.len() } else { 0 };
        sees
    }

    /// Takes the first of `texts` that comes next.
    pub fn eat_any<'t>(&mut self, texts: &[&'t str]) -> Option<&'t str> {
        texts.iter().copied().find(|text| self.eat(text))
    }

    pub fn eat_sign(&mut self, signs: &Signs) -> Option<&'static str> {
        self.eat_any(signs.usual)
            .or_else(|| self.style().is_generous.then(|| self.eat_any(signs.rare))?)
    }

    pub fn take_bytes(&mut self, count: usize) -> Option<&'a str> {
        self.rest().get(..count).inspect(|_| self.at += count)
    }

    pub fn take(&mut self) -> Option<char> {
        self.peek().inspect(|char| self.at += char.len_utf8())
    }

    pub fn take_while(&mut self, mut keep: impl FnMut(char) -> bool) -> &'a str {
        let start = self.at;
        self.at += self.rest().find(|char| !keep(char)).unwrap_or(self.rest().len());
        self.since(start)
    }

    pub fn skip_space(&mut self) {
        self.take_while(is_space);
    }

    pub fn skip_space_in_line(&mut self) {
        self.take_while(|char| char != '\n' && is_space(char));
    }

    pub fn skip_line(&mut self) {
        self.take_while(|char| char != '\n');
    }

    /// Skips a comment of `syntax`, and tells whether there was one.
    pub fn skip_comment(&mut self, syntax: &Syntax) -> bool {
        let has_codes = matches!(syntax.notation, Notation::Ebnf | Notation::W3c);
        if !(has_codes && self.is_at_code()) && self.eat_sign(&syntax.line_comments).is_some() {
            self.skip_line();
            return true;
        }
        syntax.block_comments.iter().any(|block| self.skip_block(block))
    }

    /// Whether the `#` that comes next starts the code of a character, and no comment.
    pub fn is_at_code(&self) -> bool {
        let mut ahead = *self;
        if self.sees("#x") || !ahead.eat("#") {
            return self.is_at_hex_code();
        }
        let radix = if ahead.eat_any(&["X", "$"]).is_some() { 16 } else { 10 };
        let is_number = !ahead.take_while(|char| char.is_digit(radix)).is_empty();
        let is_word = ahead.peek().is_some_and(char::is_alphanumeric);
        ahead.skip_space_in_line();
        let before = self.since(0).trim_end();
        let is_wanted =
            before.ends_with(['|', '=', '(', '[', '{', ',', '-']) || before.ends_with("..");
        let is_in_rule = !before.ends_with([';', '.']) && self.indent().is_none();
        is_number
            && !is_word
            && (is_wanted || (is_in_rule && !ahead.peek().is_some_and(char::is_alphabetic)))
    }

    pub fn is_at_hex_code(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'#', b'x' | b'X' | b'$', digit, ..] if digit.is_ascii_hexdigit())
    }

    pub fn skip_block(&mut self, &Block { open, close, nests }: &Block) -> bool {
        let (mut ahead, mut depth) = (*self, 0);
        while self.sees(open) && ahead.peek().is_some() {
            if (nests || depth == 0) && ahead.eat(open) {
                depth += 1;
            } else if !ahead.eat(close) {
                ahead.take();
            } else if depth > 1 {
                depth -= 1;
            } else {
                *self = ahead;
                return true;
            }
        }
        false
    }

    /// How far this is indented, if only white space comes before it on its line.
    pub fn indent(&self) -> Option<usize> {
        let before = self.since(0);
        let text = before.trim_end_matches(|char| char != '\n' && is_space(char));
        let width = before[text.len()..]
            .chars()
            .fold(0, |width, char| if char == '\t' { width / 8 * 8 + 8 } else { width + 1 });
        (text.is_empty() || text.ends_with('\n')).then_some(width)
    }

    pub fn follows_space(&self) -> bool {
        self.since(0).ends_with(is_space)
    }

    pub fn fault<T>(&self, message: impl Into<String>) -> Read<T> {
        Err(Fault { at: self.at, message: message.into() })
    }

    /// Warns of what is here.
    pub fn doubt(&self, check: Check, message: impl Into<String>) {
        let (doubts, message) = (&mut *self.context.doubts.borrow_mut(), message.into());
        if doubts.iter().all(|(_, earlier)| earlier.message != message) {
            doubts.push((check, Fault { at: self.at, message }));
        }
    }

    pub fn unexpected<T>(&self, expected: &str) -> Read<T> {
        match self.peek() {
            Some(found) => self.fault(format!("unexpected {found:?}; expected {expected}")),
            None => self.fault(format!("the file ends too soon; expected {expected}")),
        }
    }

    /// A decimal number. One too large to hold saturates, and is then past every limit.
    pub fn number(&mut self) -> Option<u32> {
        let digits = self.take_while(|char| char.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    /// The text from here to `close` on the same line, both ends included.
    pub fn enclosed(&mut self, close: char) -> Read<&'a str> {
        let open = *self;
        self.take();
        self.take_while(|char| char != '\n' && char != close);
        match self.take() {
            Some('\n') | None => open.fault(format!("this is not closed by `{close}` on its line")),
            Some(_) => Ok(self.since(open.at)),
        }
    }

    /// Runs `read` one level down, unless that is past the limit.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth >= limits::NESTING {
            return self.fault(limits::nesting_message());
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }
}
