//! `/[0-9]+/`, as far as that is only classes, groups, choices and repetitions.

use super::cursor::{Cursor, Read};
use super::dialect::counted;
use crate::syntax::{Expr, Term};

/// Whether the slash that comes next opens a regular expression, and is no bar.
pub fn is_next(cursor: &Cursor<'_>) -> bool {
    let Some(rest) = cursor.rest().strip_prefix('/') else { return false };
    let Some((inside, _)) = rest.lines().next().and_then(|line| line.split_once('/')) else {
        return false;
    };
    let is_first = cursor.since(0).trim_end().ends_with(['=', ':', '|', ',', '→', '>']);
    let is_pattern =
        inside.contains(['[', '\\', '*', '+', '?']) && !inside.starts_with(['"', '\'']);
    let is_tight = !inside.is_empty() && inside.trim() == inside;
    let is_apart = cursor.follows_space() || cursor.since(0).ends_with(['(', '[', '{']);
    is_tight && (is_first || (is_pattern && is_apart))
}

/// Whether the `(/` that comes next is a group that starts with one, and not ISO's `[`.
pub fn is_next_in_group(cursor: &Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    ahead.eat("(") && is_next(&ahead) && read(&mut ahead).is_ok() && {
        let rest = ahead.rest().lines().next().unwrap_or_default().trim_start();
        rest.starts_with(['|', ',']) || !(ahead.sees(")") || rest.contains("/)"))
    }
}

pub fn read(cursor: &mut Cursor<'_>) -> Read<Expr> {
    let expr = enclosed(cursor, "/", "/")?;
    match cursor.peek() {
        Some(flag) if flag.is_alphabetic() => refuse(cursor, "a flag"),
        _ => Ok(expr),
    }
}

fn refuse<T>(cursor: &Cursor<'_>, what: &str) -> Read<T> {
    cursor.fault(format!(
        "this regular expression has {what}, and only classes, groups, choices and repetitions are read; write it out as rules"
    ))
}

fn enclosed(cursor: &mut Cursor<'_>, open: &str, close: &str) -> Read<Expr> {
    let (place, mut alternatives, mut items) = (cursor.place(), Vec::new(), Vec::new());
    cursor.eat(open);
    loop {
        let Some(sign) = cursor.eat_any(&["|", close]) else {
            items.push(cursor.nested(item)?);
            continue;
        };
        alternatives.push(Expr::sequence(std::mem::take(&mut items), place));
        if sign == close {
            return Ok(Expr::choice(alternatives, place));
        }
    }
}

fn item(cursor: &mut Cursor<'_>) -> Read<Expr> {
    let (start, place) = (*cursor, cursor.place());
    let atom = match cursor.peek() {
        _ if cursor.sees("(?:") => enclosed(cursor, "(?:", ")")?,
        _ if cursor.sees("(?") => return refuse(cursor, "a look-around or a named group"),
        Some('(') => enclosed(cursor, "(", ")")?,
        Some('[') => {
            let class = cursor
                .class(false, true)
                .or_else(|_| refuse(&start, "a class that is not plain"))?;
            if cursor.since(start.at)[1..].contains("[:") {
                return refuse(&start, "a POSIX class");
            }
            class
        }
        Some('\\') => match cursor.shorthand() {
            Some(class) => class,
            None => {
                cursor.take();
                Term::text(
                    cursor
                        .escape()
                        .or_else(|_| refuse(&start, "an escape that is no character"))?,
                )
                .at(place)
            }
        },
        Some('^' | '$') => return refuse(cursor, "an anchor"),
        Some('*' | '+' | '?' | '{') => {
            return refuse(cursor, "a lazy, possessive or stray repetition");
        }
        Some(')' | '/' | '\n') | None => return refuse(cursor, "a group that is not closed"),
        Some(char) => {
            cursor.take();
            let line_end = Box::new(Term::text('\n').at(place));
            if char == '.' { Term::Not(line_end) } else { Term::text(char) }.at(place)
        }
    };
    counted(atom, cursor)
}
