//! Strings, classes and character codes, which every notation that has them writes alike.

use super::cursor::{Cursor, Read};
use super::table::Syntax;
use crate::finding::Check;
use crate::syntax::{Expr, Literal, Term};

/// The letters that name a class after a backslash, and its ranges.
const SHORTHANDS: [(char, &[(char, char)]); 3] = [
    ('d', &[('0', '9')]),
    ('s', &[('\t', '\r'), (' ', ' ')]),
    ('w', &[('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]),
];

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

/// Digits, small letters and capitals each make a run, within which a range is plain to see.
pub fn are_of_one_run(first: char, last: char) -> bool {
    [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase]
        .iter()
        .any(|is| is(&first) && is(&last))
}

impl Cursor<'_> {
    pub fn is_at_quote(&self) -> bool {
        self.peek().and_then(closers).is_some()
    }

    /// A terminal in quotes. Wirth writes a quote as `"""`, or doubles it within a string.
    pub fn quoted(&mut self, syntax: &Syntax) -> Read<String> {
        let (start, first) = (*self, self.piece()?);
        let (mut ahead, mut pieces) = (*self, vec![first]);
        while syntax.doubles_quotes
            && matches!(start.peek(), Some('"' | '\''))
            && ahead.peek() == start.peek()
        {
            match ahead.plain_piece() {
                Ok(piece) => pieces.push(piece),
                Err(_) => return Ok(pieces.swap_remove(0)),
            }
        }
        // No one writes an empty string right next to another.
        if pieces.len() > 1 && pieces.iter().any(String::is_empty) {
            *self = ahead;
            return Ok(pieces.join(&start.rest()[..1]));
        } else if pieces.len() > 1 {
            self.doubt(
                Check::Quotes,
                "these strings touch, and are read as two, not as one with a quote in it; \
                put a space between them, or write the quote in the other kind of quotes",
            );
        }
        Ok(pieces.swap_remove(0))
    }

    fn piece(&mut self) -> Read<String> {
        let closers = self.peek().and_then(closers).unwrap_or_default();
        let mut ahead = *self;
        let quotes = ahead.take().and(Some(ahead.take_while(|char| closers.contains(&char))));
        match quotes.map(|quotes| quotes.chars().collect::<Vec<_>>()).as_deref() {
            Some(&[quote, _]) => {
                *self = ahead;
                Ok(quote.into())
            }
            _ => self.plain_piece(),
        }
    }

    /// The text up to the closing quote, on one line.
    pub fn plain_piece(&mut self) -> Read<String> {
        let (open, mut text) = (*self, String::new());
        let Some(closers) = self.take().and_then(closers) else {
            return open.unexpected("a quoted terminal");
        };
        loop {
            match self.take() {
                Some('\n') if self.style().is_lax => text.push('\n'),
                Some('\n') | None => return open.fault("this quote is not closed on its line"),
                Some(char) if closers.contains(&char) => return Ok(text),
                Some('\\') if self.style().has_escapes => text.push(self.escape()?),
                Some(char) => text.push(char),
            }
        }
    }

    /// What the text after a backslash stands for.
    pub fn escape(&mut self) -> Read<char> {
        let start = *self;
        char::from_u32(self.escaped_value()?)
            .map_or_else(|| start.fault("this value is no character"), Ok)
    }

    /// Reads an escape in a class, which may name surrogates.
    fn escaped_value(&mut self) -> Read<u32> {
        let start = *self;
        let digits = match self.take() {
            Some('n') => return Ok('\n'.into()),
            Some('r') => return Ok('\r'.into()),
            Some('t') => return Ok('\t'.into()),
            Some('f') => return Ok('\u{c}'.into()),
            Some('v') => return Ok('\u{b}'.into()),
            Some('0') if !self.peek().is_some_and(|it| it.is_ascii_digit()) => {
                return Ok('\0'.into());
            }
            Some(sign) if sign.is_ascii_punctuation() || sign == ' ' => return Ok(sign.into()),
            Some('u' | 'x') if self.sees("{") => Some(self.enclosed('}')?.trim_matches(['{', '}'])),
            Some('x') => self.take_bytes(2),
            Some('u') => self.take_bytes(4),
            Some('U') => self.take_bytes(8),
            _ => None,
        };
        let value = digits
            .filter(|it| !it.starts_with('+'))
            .and_then(|it| u32::from_str_radix(it, 16).ok());
        value.filter(|&it| it <= char::MAX.into()).map_or_else(
            || start.fault("this escape is unknown; write `\\n`, `\\r`, `\\t`, `\\xHH`, `\\uHHHH`, or `\\\\` for a backslash"),
            Ok,
        )
    }

    /// `\d`, `\s` or `\w`, as ASCII has them.
    pub fn shorthand(&mut self) -> Option<Expr> {
        let (place, letter) = (self.place(), self.rest().strip_prefix('\\')?.chars().next()?);
        let (_, ranges) = SHORTHANDS.iter().find(|(name, _)| *name == letter)?;
        self.take_bytes(2);
        let range = |&(first, last): &(char, char)| {
            Term::Literal(Literal::Values(first.into(), last.into())).at(place)
        };
        Some(Expr::choice(ranges.iter().map(range).collect::<Vec<_>>(), place))
    }

    /// `[a-z_]` or `[^#x0-#x1F]`, with codes like those if it `has_codes`.
    pub fn class(&mut self, has_codes: bool, has_escapes: bool) -> Read<Expr> {
        const UNCLOSED: &str = "this is not closed by `]` on its line";
        let (open, mut members) = (*self, Vec::new());
        let member = |cursor: &mut Self| match cursor.peek() {
            Some('\n') if !cursor.style().is_lax => open.fault(UNCLOSED),
            None => open.fault(UNCLOSED),
            Some('#') if has_codes && cursor.is_at_hex_code() => cursor.code(),
            Some('\\') if has_escapes && cursor.eat("\\") => cursor.escaped_value(),
            Some(char) => Ok(cursor.take().unwrap_or(char).into()),
        };
        self.take();
        let is_negated = self.eat("^");
        while !self.eat("]") {
            if has_escapes && let Some(class) = self.shorthand() {
                members.push(class);
                continue;
            }
            let (start, first) = (*self, member(self)?);
            let last = if !self.sees("-]") && self.eat("-") { member(self)? } else { first };
            let mut range = Term::Literal(Literal::Values(first, last));
            if first > last && self.style().is_lax {
                start.doubt(Check::Empty, "this range is reversed, so it is empty; swap its ends, or put a `-` that means itself last");
                range = Term::Choice(Vec::new());
            }
            members.push(range.at(start.place()));
        }
        if members.is_empty() {
            return open.fault(format!(
                "this class is empty; write `]` in a class as `{}`",
                if has_escapes { "\\]" } else { "#x5D" }
            ));
        }
        let class = Expr::choice(members, open.place());
        Ok(if is_negated { Term::Not(Box::new(class)).at(open.place()) } else { class })
    }

    /// Whether brackets come next that no one would write for an option, such as `[_a-z]`.
    pub fn is_at_class(&self) -> bool {
        let Some(rest) = self.rest().strip_prefix('[') else { return false };
        let inside = rest.split([']', '\n']).next().unwrap_or_default();
        let (chars, mut at, mut ranges, mut letters) =
            (inside.chars().collect::<Vec<_>>(), 0, 0, 0);
        while at < chars.len() {
            match chars[at..] {
                [first, '-', last, ..] if first < last && are_of_one_run(first, last) => {
                    (at, ranges) = (at + 3, ranges + 1)
                }
                // Two letters in a row are part of a word, as in `[read-only]`.
                _ => {
                    letters += usize::from(
                        chars[at..].iter().take(2).filter(|it| it.is_alphabetic()).count() == 2
                            && chars.get(at + 2) != Some(&'-'),
                    );
                    at += 1;
                }
            }
        }
        let is_notation = inside.starts_with(['"', '\'', '<', ' ']) || inside.contains('|');
        (inside.len() > 1 && inside.starts_with('^') && !inside.contains('<'))
            || (ranges > 0 && letters == 0 && !is_notation)
    }

    /// `#x41`, or as Pascal has it, `#$41` or `#65`.
    pub fn code(&mut self) -> Read<u32> {
        let start = *self;
        self.take();
        let radix = if self.eat_any(&["x", "X", "$"]).is_some() { 16 } else { 10 };
        u32::from_str_radix(self.take_while(|digit| digit.is_digit(radix)), radix)
            .or_else(|_| start.fault("this value is too large for a character"))
    }
}
