//! Wirth's EBNF and ISO 14977: `[options]`, `{repetitions}` and quoted terminals.

use super::cursor::{Cursor, Read};
use super::dialect::{Dialect, Reading, ellipsis, postfix};
use crate::base::interner::Interner;
use crate::syntax::{Bounds, Expr, Literal, Notation, Term};

pub fn read(text: &str) -> Reading {
    // With commas between elements, as in the standard, a name may have spaces in it.
    let mut survey = Ebnf::default();
    let mut reading = survey.read(text);
    if survey.has_commas || !reading.faults.is_empty() {
        let mut spaced = Ebnf { has_spaced_names: true, ..Ebnf::default() };
        let other = spaced.read(text);
        if other.rules.iter().any(|rule| rule.name.value.contains(' ')) && spaced.has_commas {
            reading = other;
        }
    }
    split_exceptions(&mut reading);
    reading
}

/// Many files have `-` in names, so `a-b` is the standard's exception only if it has no rule
/// and both its halves do.
fn split_exceptions(reading: &mut Reading) {
    let mut names = Interner::default();
    for rule in &reading.rules {
        names.insert(rule.name.value.clone());
    }
    for alternative in reading.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        alternative.walk_mut(&mut |expr| {
            if let Term::Name(name) = &expr.value
                && let Some((kept, removed)) = name.split_once('-')
                && !names.contains(name)
                && names.contains(kept)
                && names.contains(removed)
            {
                let side = |name: &str| Box::new(Term::Name(name.into()).at(expr.place));
                expr.value = Term::Except(side(kept), side(removed));
            }
        });
    }
}

#[derive(Default)]
struct Ebnf {
    has_spaced_names: bool,
    has_commas: bool,
    /// Where this rule first has `/` between alternatives.
    slash: Option<usize>,
}

/// A name of letters, digits, `_`, and `-` between them.
pub fn identifier<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let start = cursor.at;
    cursor.peek().filter(|&first| first.is_alphabetic() || first == '_')?;
    loop {
        cursor.take_while(|char| unicode_ident::is_xid_continue(char) || char.is_alphanumeric());
        if !cursor
            .rest()
            .strip_prefix('-')
            .is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
        {
            return Some(cursor.since(start));
        }
        cursor.take();
    }
}

impl Dialect for Ebnf {
    const NOTATION: Notation = Notation::Ebnf;

    fn blank(&mut self, cursor: &mut Cursor<'_>) {
        loop {
            cursor.skip_space();
            if cursor.sees("//") || (cursor.sees("#") && !cursor.sees("#x")) {
                cursor.skip_line();
            } else if !skip_nested_comment(cursor) && !cursor.skip_comment("/*", "*/") {
                return;
            }
        }
    }

    fn head(&mut self, cursor: &mut Cursor<'_>) -> Option<String> {
        let name = self.name(cursor)?;
        self.blank(cursor);
        cursor.eat_any(&["::=", ":=", "="]).map(|_| name)
    }

    fn body(&mut self, cursor: &mut Cursor<'_>) -> Read<Vec<Expr>> {
        self.slash = None;
        let alternatives = self.alternatives(cursor)?;
        if let (None, Some(at)) = (cursor.eat_any(&[";", "."]), self.slash) {
            cursor.at = at;
            return cursor.fault(
                "`/` separates alternatives only in a rule that ends with `;` or `.`; write `|`",
            );
        }
        Ok(alternatives)
    }

    fn bar(&mut self, cursor: &mut Cursor<'_>) -> Read<bool> {
        let at = cursor.at;
        let bar = if cursor.sees("/)") { None } else { cursor.eat_any(&["|", "/", "!"]) };
        self.slash = self.slash.or((bar == Some("/")).then_some(at));
        Ok(bar.is_some())
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Read<Option<Expr>> {
        if cursor.peek().is_some_and(|char| "|/!)]};.:".contains(char)) && !cursor.sees("...") {
            return Ok(None);
        }
        let mut expr = self.factor(cursor)?;
        self.blank(cursor);
        let place = cursor.place();
        if cursor.eat("-") {
            self.blank(cursor);
            expr = match expr.value {
                // `{x}-` is a repetition except the empty string.
                Term::Repeat(inner, Bounds::ANY)
                    if cursor.peek().is_some_and(|char| ",|/!;.)]}".contains(char)) =>
                {
                    inner.repeat(Bounds::SOME, place)
                }
                _ => Term::Except(Box::new(expr), Box::new(self.factor(cursor)?)).at(place),
            };
            self.blank(cursor);
        }
        self.has_commas |= cursor.eat(",");
        Ok(Some(expr))
    }
}

impl Ebnf {
    fn name(&self, cursor: &mut Cursor<'_>) -> Option<String> {
        let mut name = identifier(cursor)?.to_owned();
        if !self.has_spaced_names {
            return Some(name);
        }
        loop {
            let mut ahead = *cursor;
            ahead.skip_space();
            let word =
                identifier(&mut ahead).unwrap_or_else(|| ahead.take_while(char::is_alphanumeric));
            if word.is_empty() {
                return Some(name);
            }
            name = name + " " + word;
            *cursor = ahead;
        }
    }

    fn factor(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        let (start, place) = (*cursor, cursor.place());
        let Some(count) = cursor.number() else {
            let is_braced = cursor.sees("{");
            let primary = self.primary(cursor)?;
            // In `{x}+`, the braces only group.
            return Ok(match primary.value {
                Term::Repeat(inner, _)
                    if is_braced && cursor.peek().and_then(Bounds::of_operator).is_some() =>
                {
                    postfix(*inner, cursor)
                }
                _ => postfix(primary, cursor),
            });
        };
        self.blank(cursor);
        if !cursor.eat("*") {
            return start.fault("a number is a count, as in `3 * x`; put a terminal in quotes");
        }
        self.blank(cursor);
        Ok(self.primary(cursor)?.repeat(Bounds::exactly(count), place))
    }

    fn primary(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        const BRACKETS: [(&str, &str, Option<Bounds>); 5] = [
            ("(/", "/)", Some(Bounds::OPTIONAL)),
            ("(:", ":)", Some(Bounds::ANY)),
            ("[", "]", Some(Bounds::OPTIONAL)),
            ("{", "}", Some(Bounds::ANY)),
            ("(", ")", None),
        ];
        let place = cursor.place();
        if cursor.sees("(*") {
            return cursor.fault("this comment is not closed by `*)`");
        }
        if is_at_class(cursor) {
            return cursor
                .fault("this looks like a character class, which only W3C's notation has");
        }
        if let Some((open, close, bounds)) =
            BRACKETS.into_iter().find(|(open, ..)| cursor.sees(open))
        {
            let inside = self.group(cursor, open, close)?;
            return Ok(bounds
                .into_iter()
                .fold(inside, |inside, bounds| inside.repeat(bounds, place)));
        }
        let term = if cursor.is_at_quote() {
            self.terminal(cursor)?
        } else if cursor.sees("?") {
            Term::Prose(cursor.enclosed('?')?.into())
        } else if cursor.eat_any(&["...", "…"]).is_some() {
            ellipsis()
        } else {
            match self.name(cursor) {
                Some(name) if name == "ε" => Term::EMPTY,
                Some(name) => Term::Name(name),
                None => return cursor.unexpected("a name, a quoted terminal or a group"),
            }
        };
        Ok(term.at(place))
    }

    /// `"if"`, or a range such as `"a" … "z"`.
    fn terminal(&mut self, cursor: &mut Cursor<'_>) -> Read<Term> {
        let (start, first) = (*cursor, cursor.quoted()?);
        let mut ahead = *cursor;
        ahead.skip_space_in_line();
        if ahead.eat_any(&["...", "..", "…"]).is_none() {
            return Ok(Term::text(first));
        }
        ahead.skip_space_in_line();
        let last = ahead.quoted()?;
        *cursor = ahead;
        match (first.parse::<char>(), last.parse::<char>()) {
            (Ok(first), Ok(last)) => Ok(Term::Literal(Literal::Values(first.into(), last.into()))),
            _ => start.fault("a range goes from one character to another"),
        }
    }
}

/// Whether `[a-z…` comes next, which no one writes for an option.
fn is_at_class(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.rest().as_bytes(), [b'[', first, b'-', last, ..] if first.is_ascii_alphanumeric() && first < last)
}

fn skip_nested_comment(cursor: &mut Cursor<'_>) -> bool {
    let (mut ahead, mut depth) = (*cursor, 0);
    while cursor.sees("(*") && ahead.peek().is_some() {
        if ahead.eat("(*") {
            depth += 1;
        } else if ahead.eat("*)") {
            depth -= 1;
            if depth == 0 {
                *cursor = ahead;
                return true;
            }
        } else {
            ahead.take();
        }
    }
    false
}
