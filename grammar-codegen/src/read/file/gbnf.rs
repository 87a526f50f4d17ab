//! GBNF, the format of llama.cpp.

use super::cursor::{Cursor, Fault, Read};
use super::dialect::{Dialect, Reading, counted};
use super::table::{GBNF, Syntax};
use crate::finding::{Check, Place};
use crate::syntax::{At, Expr, Rule, Term};
use grammar_tables::hash::Map;

const START: &str = "root";
/// The most operators after one element, as in `x+?`.
const MOST_OPERATORS: usize = 2;

pub fn read(cursor: Cursor<'_>) -> Reading {
    let mut reading = Gbnf { has_element: false }.read(cursor);
    let lasts: Map<String, Place> =
        reading.rules.iter().rev().map(|it| (it.name.value.clone(), it.name.place)).collect();
    reading.rules.retain(|Rule { name, .. }| {
        let last = lasts[&name.value];
        if let (Place::File(at), true) = (last, last != name.place) {
            let message = format!("`{}` is defined already, and only this last rule counts; remove one, or join them with `|`", name.value);
            reading.doubts.push((Check::Redefined, Fault { at, message }));
        }
        last == name.place
    });
    Reading { start: Some(At { value: START.into(), place: Place::File(0) }), ..reading }
}

struct Gbnf {
    /// Whether this alternative has an element yet.
    has_element: bool,
}

fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    Some(cursor.take_while(|char| char.is_ascii_alphanumeric() || matches!(char, '-' | '_')))
        .filter(|name| !name.is_empty())
}

impl Dialect for Gbnf {
    const SYNTAX: &Syntax = &GBNF;

    fn head(&mut self, cursor: &mut Cursor<'_>) -> Option<String> {
        let name = cursor.indent().and_then(|_| name(cursor))?;
        cursor.skip_space_in_line();
        cursor.eat_sign(&GBNF.defines).map(|_| name.into())
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Read<Option<Expr>> {
        let place = cursor.place();
        let mut expr = match cursor.peek() {
            Some('|' | ')') => return Ok(None),
            _ if cursor.indent().is_some() && !cursor.is_nested() && self.has_element => {
                return cursor.fault(
                    "this line is not a rule; a rule only goes on inside parentheses, or after `|`",
                );
            }
            Some('(') => self.group(cursor, "(", ")")?,
            Some('[') => cursor.class(false, true)?,
            Some('<' | '!') => {
                return cursor.fault("this is a token of a language model, which the text does not show; write what it spells in quotes");
            }
            _ if cursor.eat(".") => Term::Any.at(place),
            _ if cursor.is_at_quote() => Term::text(cursor.plain_piece()?).at(place),
            _ => match name(cursor) {
                Some(name) => Term::Name(name.into()).at(place),
                None => return cursor.unexpected("a name, a string, a class or a group"),
            },
        };
        self.has_element = true;
        for _ in 0..=MOST_OPERATORS {
            if cursor.is_nested() {
                self.blank(cursor);
            }
            cursor.skip_space_in_line();
            if !cursor.rest().starts_with(['?', '*', '+', '{']) {
                return Ok(Some(expr));
            }
            expr = counted(expr, cursor)?;
        }
        cursor.fault("too many operators in a row; to repeat a repetition, group it")
    }

    fn sequence(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        self.has_element = false;
        self.elements(cursor).map(|(items, place)| Expr::sequence(items, place))
    }
}
