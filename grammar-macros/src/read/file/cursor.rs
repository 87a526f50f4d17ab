//! A position in a file's text, and what every notation reads alike.

use crate::finding::Place;
use crate::limits;

/// A mistake at an offset of the file.
#[derive(Clone, Debug)]
pub struct Fault {
    pub at: usize,
    pub message: String,
}

pub type Read<T> = Result<T, Fault>;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
    depth: usize,
}

/// The quotes that can close `open`. Word processors curl them, not always the right way round.
fn closers(open: char) -> Option<&'static [char]> {
    match open {
        '"' => Some(&['"']),
        '\'' => Some(&['\'']),
        '“' | '”' | '„' => Some(&['”', '“']),
        '‘' | '’' | '‚' => Some(&['’', '‘']),
        _ => None,
    }
}

/// White space, and the invisible characters that come along with pasted text.
pub fn is_space(char: char) -> bool {
    char.is_whitespace() || matches!(char, '\u{200b}' | '\u{feff}')
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, depth: 0 }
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

    /// Skips a comment from `open` to `close`, and tells whether there was one.
    pub fn skip_comment(&mut self, open: &str, close: &str) -> bool {
        let end = self.rest().strip_prefix(open).and_then(|inside| inside.find(close));
        end.inspect(|end| self.at += open.len() + end + close.len()).is_some()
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

    pub fn is_at_quote(&self) -> bool {
        self.peek().and_then(closers).is_some()
    }

    /// The text between quotes on one line. No notation has escapes, but Wirth writes `"""`.
    pub fn quoted(&mut self) -> Read<&'a str> {
        let open = *self;
        let Some(closers) = self.take().and_then(closers) else {
            return open.unexpected("a quoted terminal");
        };
        let (start, mut ahead) = (self.at, self.rest().chars());
        let mut closes = || ahead.next().is_some_and(|char| closers.contains(&char));
        if closes() && closes() && !closes() {
            self.take();
        }
        self.take_while(|char| char != '\n' && !closers.contains(&char));
        let text = self.since(start);
        match self.take() {
            Some('\n') | None => open.fault("this quote is not closed on its line"),
            Some(_) => Ok(text),
        }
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
