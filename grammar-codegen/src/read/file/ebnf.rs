//! Wirth's EBNF and ISO 14977: `[options]`, `{repetitions}` and quoted terminals.

use super::cursor::{Cursor, Read, Style};
use super::dialect::{Dialect, Reading, ellipsis, postfix};
use super::regex;
use super::table::{EBNF, Syntax};
use crate::syntax::{Bounds, Expr, Literal, Term};
use grammar_tables::hash::Interner;

pub fn read(text: Cursor<'_>) -> Reading {
    // With commas between elements, as in the standard, a name may have spaces in it.
    let mut survey = Ebnf::default();
    let mut reading = survey.read(text);
    if survey.has_commas || !reading.faults.is_empty() {
        let mut spaced = Ebnf { has_spaced_names: true, ..Ebnf::default() };
        let other = spaced.read(text);
        let is_likely = spaced.has_commas || (text.style().is_generous && other.is_sound());
        if other.rules.iter().any(|rule| rule.name.value.contains(' ')) && is_likely {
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
    const SYNTAX: &Syntax = &EBNF;

    fn head(&mut self, cursor: &mut Cursor<'_>) -> Option<String> {
        let name = self.name(cursor)?;
        self.blank(cursor);
        (!cursor.sees(":)")).then(|| cursor.eat_sign(&EBNF.defines))?.map(|_| name)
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
        let is_prefix = cursor.follows_space()
            && cursor.rest().chars().nth(1).is_some_and(|it| !it.is_whitespace());
        if cursor.sees("!") && is_prefix {
            return cursor.fault("this `!` looks like a negation, which EBNF does not have; write an exception, `a - b`, or `|` between alternatives");
        }
        let bar = if cursor.sees("/)") { None } else { cursor.eat_any(&["|", "/", "!"]) };
        self.slash = self.slash.or((bar == Some("/")).then_some(at));
        Ok(bar.is_some())
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Read<Option<Expr>> {
        let is_generous = cursor.style().is_generous;
        if is_generous && cursor.eat(",") {
            self.has_commas = true;
            return Ok(Some(Term::EMPTY.at(cursor.place())));
        } else if cursor.peek().is_some_and(|char| "|/!)]};.:".contains(char))
            && !cursor.sees("...")
            && !regex::is_next(cursor)
        {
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
                _ => {
                    let mut removed = vec![self.factor(cursor)?];
                    self.blank(cursor);
                    while is_generous && cursor.eat("-") {
                        self.blank(cursor);
                        removed.push(self.factor(cursor)?);
                        self.blank(cursor);
                    }
                    Term::Except(Box::new(expr), Box::new(Expr::choice(removed, place))).at(place)
                }
            };
            self.blank(cursor);
        }
        self.has_commas |= cursor.eat(",");
        Ok(Some(expr))
    }
}

impl Ebnf {
    fn name(&self, cursor: &mut Cursor<'_>) -> Option<String> {
        let before = cursor.since(0).trim_end();
        let is_head = before.is_empty() || before.ends_with([';', '.']);
        let mut name = identifier(cursor)?.to_owned();
        if !self.has_spaced_names {
            return Some(name);
        }
        loop {
            let mut ahead = *cursor;
            ahead.skip_space();
            // A rule need not have an end, so the next one may begin on the next line.
            let line = ahead.indent().and_then(|_| ahead.rest().lines().next()).unwrap_or_default();
            if line
                .trim_start_matches(|char: char| char.is_alphanumeric() || " \t_-".contains(char))
                .starts_with(['=', ':', '→', '⟶', '>'])
                && !is_head
            {
                return Some(name);
            }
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
        let Style { is_generous, has_escapes, .. } = cursor.style();
        if regex::is_next(cursor) {
            return regex::read(cursor);
        } else if is_generous && cursor.is_at_class() {
            return cursor.class(true, has_escapes);
        } else if is_at_class(cursor) {
            return cursor
                .fault("this looks like a character class, which only W3C's notation has");
        }
        if let Some((open, close, bounds)) = BRACKETS
            .into_iter()
            .skip(regex::is_next_in_group(cursor).into())
            .find(|(open, ..)| cursor.sees(open))
        {
            let inside = self.group(cursor, open, close)?;
            return Ok(bounds
                .into_iter()
                .fold(inside, |inside, bounds| inside.repeat(bounds, place)));
        }
        let term = if cursor.is_at_quote() || (is_generous && cursor.is_at_code()) {
            self.terminal(cursor)?
        } else if is_generous && cursor.sees("<") {
            Term::Prose(cursor.enclosed('>')?.into())
        } else if is_generous
            && let Some(end) = cursor.rest().strip_prefix('?').and_then(|rest| rest.find('?'))
        {
            let words = cursor.take_bytes(end + 2).unwrap_or_default().split_whitespace();
            Term::Prose(Vec::from_iter(words).join(" "))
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
        let text = |cursor: &mut Cursor<'_>| match *cursor {
            start if cursor.sees("#") => match char::from_u32(cursor.code()?) {
                Some(char) => Ok(char.into()),
                None => start.fault("this value is no character"),
            },
            _ => cursor.quoted(&EBNF),
        };
        let (start, first) = (*cursor, text(cursor)?);
        let mut ahead = *cursor;
        ahead.skip_space_in_line();
        if ahead.eat_any(&["...", "..", "…"]).is_none() {
            return Ok(Term::text(first));
        }
        ahead.skip_space_in_line();
        let last = text(&mut ahead)?;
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
