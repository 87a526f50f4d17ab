//! Classic BNF: `<names>`, `[options]`, `{repetitions}` and terminals with or without quotes.
//!
//! Where terminals are unquoted, so are parentheses and `? * +`. Where all are quoted, those are
//! operators. A file that could be either must say which.

use super::cursor::{Cursor, Fault, Read, is_space};
use super::dialect::{Dialect, Reading, ellipsis, postfix};
use super::table::{BNF, Syntax};
use crate::finding::Check;
use crate::syntax::{Bounds, EMPTY_LETTERS, Expr, Notation, Term};

const DOTS: [&str; 2] = ["...", "…"];

/// Reads a file, with operators as terminals if it is stated to be `bnf` and has unquoted ones,
/// and as operators if it is stated to be anything else.
pub fn read(text: Cursor<'_>, stated: Option<Notation>) -> Reading {
    let mut survey = Bnf { is_survey: true, ..Bnf::default() };
    let rules = survey.read(text).rules.len();
    let is_terminated = survey.last_marks == rules && (survey.has_quotes || rules > 1);
    let has_bare = survey.has_bare || (survey.last_marks > 0 && !is_terminated);
    let is_quoted = survey.has_quotes && !has_bare;
    let has_operators = is_quoted || stated.is_some_and(|notation| notation != Notation::Bnf);

    let mut reader = Bnf { has_operators, is_terminated, ..Bnf::default() };
    let mut reading = reader.read(text);
    if let Some(word) = reader.bare_word.take().filter(|_| reader.quoted > reader.unquoted) {
        reading.doubts.push((Check::Quotes, word));
    }
    let doubt = match is_quoted {
        true => reader.needless_group.clone(),
        false => survey.operator_like.or(survey.sign.filter(|_| survey.has_quotes)),
    };
    if let Some(Fault { at, message }) = doubt.filter(|_| stated.is_none()) {
        let message = format!(
            "{message} can be read as part of the notation or as an unquoted terminal; quote the terminals, \
             or add `#[notation(ebnf)]` for the first reading or `#[notation(bnf)]` for the second"
        );
        reading.is_contested = reading.is_sound();
        reading.faults.insert(0, Fault { at, message });
    } else if stated == Some(Notation::Bnf) && reader.needless_group.is_some() {
        return Bnf { is_terminated, ..Bnf::default() }.read(text);
    }
    reading
}

#[derive(Default)]
struct Bnf {
    /// Whether this is the first reading, which only finds out how the file is written.
    is_survey: bool,
    has_operators: bool,
    /// Whether each rule ends in a `;` or `.` that is no terminal.
    is_terminated: bool,

    has_quotes: bool,
    /// Whether there is an unquoted terminal that cannot be an operator.
    has_bare: bool,
    /// How many terminals there are of either kind, and the first unquoted one that is a word.
    quoted: usize,
    unquoted: usize,
    bare_word: Option<Fault>,
    /// How many rules end in `;` or `.`.
    last_marks: usize,
    /// The first unquoted sign that other dialects give a meaning.
    sign: Option<Fault>,
    /// The first such sign that is used as they would use it.
    operator_like: Option<Fault>,
    /// The first parentheses that, as operators, do nothing.
    needless_group: Option<Fault>,
    /// The last unquoted `(` of this rule, until it is closed.
    open_parenthesis: Option<usize>,
}

/// Reads a name such as `<unsigned integer>`.
fn name(cursor: &mut Cursor<'_>) -> Option<String> {
    let mut ahead = *cursor;
    let close = if ahead.eat("<") { ">" } else { ahead.eat("⟨").then_some("⟩")? };
    let name = ahead.take_while(|char| !"<>⟨⟩|\n".contains(char));
    let is_name =
        name.starts_with(|first: char| first.is_alphanumeric() || first == '_') && ahead.eat(close);
    is_name.then(|| {
        *cursor = ahead;
        name.split(is_space).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    })
}

/// `unsigned integer`, before `::=` on its line.
fn bare_name(cursor: &mut Cursor<'_>) -> Option<String> {
    let name = cursor.take_while(|char| char.is_alphanumeric() || " \t_-".contains(char));
    (!name.is_empty() && cursor.sees("::="))
        .then(|| name.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// Whether an unquoted terminal is likelier to start a comment, given the `rest` of its line.
fn looks_like_comment(rest: &str) -> bool {
    let words = |text: &str| {
        text.split_whitespace().take_while(|it| it.starts_with(char::is_alphabetic)).count()
    };
    let after = |sign| rest.strip_prefix(sign).map_or(0, words);
    after("//") > 0 || after("# ") > 1 || after("-- ") > 1
}

/// Whether `/* some words */` comes next, with no name in it as a rule for comments would have.
fn is_at_words_in_comment(cursor: &Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    BNF.block_comments.iter().any(|block| ahead.skip_block(block))
        && ahead.since(cursor.at).contains(char::is_alphabetic)
        && !ahead.since(cursor.at).contains(['<', '⟨'])
}

fn is_at_dashed_comment(cursor: &Cursor<'_>) -> bool {
    cursor
        .rest()
        .strip_prefix("-- ")
        .is_some_and(|rest| rest.trim_start_matches(' ').starts_with(char::is_alphabetic))
}

/// `(? any letter ?)`, or where signs are operators, `? any letter ?` as a whole alternative.
fn special_sequence(cursor: &mut Cursor<'_>, has_operators: bool) -> Option<Term> {
    let mut ahead = *cursor;
    let is_enclosed = ahead.eat("(");
    let is_first = has_operators && cursor.since(0).trim_end().ends_with(['=', '|', '(', '[', '{']);
    let text =
        (ahead.sees("?") && (is_enclosed || is_first)).then(|| ahead.enclosed('?').ok())??;
    (text.contains(char::is_alphabetic) && !text.contains('<') && (!is_enclosed || ahead.eat(")")))
        .then(|| {
            *cursor = ahead;
            Term::Prose(text.into())
        })
}

impl Dialect for Bnf {
    const SYNTAX: &Syntax = &BNF;

    fn aside(&mut self, cursor: &mut Cursor<'_>) -> bool {
        if self.has_operators && is_at_dashed_comment(cursor) {
            cursor.skip_line();
            return true;
        }
        // Anywhere but at the margin, these could be terminals.
        let can_comment =
            self.has_operators || cursor.indent() == Some(0) || is_at_words_in_comment(cursor);
        can_comment && !(self.is_terminated && cursor.sees(";")) && cursor.skip_comment(&BNF)
    }

    fn head(&mut self, cursor: &mut Cursor<'_>) -> Option<String> {
        let starts_line = cursor.indent().is_some();
        let name = name(cursor).or_else(|| {
            (starts_line && cursor.style().has_bare_heads).then(|| bare_name(cursor))?
        })?;
        cursor.skip_space();
        cursor.eat_sign(&BNF.defines).filter(|&sign| starts_line || sign == "::=").map(|_| name)
    }

    fn body(&mut self, cursor: &mut Cursor<'_>) -> Read<Vec<Expr>> {
        self.open_parenthesis = None;
        let alternatives = self.alternatives(cursor)?;
        cursor.eat_any(&[";", "."]);
        Ok(alternatives)
    }

    fn bar(&mut self, cursor: &mut Cursor<'_>) -> Read<bool> {
        let bar = *cursor;
        if !cursor.eat("|") {
            return Ok(false);
        }
        if let Some(at) = self.open_parenthesis {
            self.operator_like.get_or_insert(Fault {
                at,
                message: "this `(`, with a `|` before its `)`,".into(),
            });
        }
        cursor.skip_space_in_line();
        match cursor.sees("|") && !(self.has_operators && self.has_quotes) {
            true => bar.fault("an unquoted `|` or `||` cannot be told from the bar between alternatives; put the terminal in quotes"),
            false => Ok(true),
        }
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Read<Option<Expr>> {
        let (start, place) = (*cursor, cursor.place());
        if cursor.is_at_class() {
            let class = cursor.class(true, cursor.style().has_escapes)?;
            return Ok(Some(postfix(class, cursor)));
        } else if let Some(prose) = special_sequence(cursor, self.has_operators) {
            return Ok(Some(prose.at(place)));
        }
        let expr = match cursor.peek() {
            Some('|' | ']' | '}') => return Ok(None),
            Some(')') if self.has_operators => return Ok(None),
            Some(';' | '.') if self.is_last(cursor) && self.is_terminated => return Ok(None),
            Some('(') if self.has_operators => self.group(cursor, "(", ")")?,
            Some('[') => self.group(cursor, "[", "]")?.repeat(Bounds::OPTIONAL, place),
            Some('{') => {
                let inside = self.group(cursor, "{", "}")?;
                // In `{x}+`, the braces only group.
                if self.has_operators && cursor.peek().and_then(Bounds::of_operator).is_some() {
                    inside
                } else {
                    inside.repeat(Bounds::ANY, place)
                }
            }
            _ => self.atom(cursor)?.at(place),
        };
        let is_bracketed = matches!(expr.value, Term::Name(_))
            || start.rest().starts_with(['[', '{'])
            || (self.has_operators && start.sees("("));
        if is_bracketed && self.eat_final_dots(cursor) {
            // In `{x}...`, the braces only group.
            let item = match expr.value {
                Term::Repeat(item, _) if start.sees("{") => *item,
                _ => expr,
            };
            return Ok(Some(item.repeat(Bounds::SOME, place)));
        } else if !self.has_operators {
            return Ok(Some(expr));
        }
        if cursor.since(0).ends_with(')') {
            cursor.skip_space_in_line();
        }
        let expr = postfix(expr, cursor);
        if start.sees("(") && matches!(expr.value, Term::Name(_)) {
            self.needless_group.get_or_insert(Fault { at: start.at, message: "this `(`".into() });
        }
        Ok(Some(expr))
    }
}

impl Bnf {
    /// Takes `...` if that ends the alternative, where the standards for SQL and GQL mean a
    /// repetition by it.
    fn eat_final_dots(&mut self, cursor: &mut Cursor<'_>) -> bool {
        let mut after = *cursor;
        if after.eat_any(&DOTS).is_none() {
            return false;
        }
        let mut next = after;
        self.blank(&mut next);
        let is_final = match next.peek() {
            Some('|' | ']' | '}') => true,
            Some(')') => self.has_operators,
            Some(';' | '.') => (self.is_terminated || self.is_survey) && self.is_last(&next),
            _ => self.is_at_end(&next),
        };
        if is_final {
            cursor.doubt(Check::Ellipsis, "these dots are read as one or more of what stands before them, as in the standard for SQL; for a terminal, put them in quotes");
            *cursor = after;
        }
        is_final
    }

    /// Whether the character at `cursor` is the last of its rule.
    fn is_last(&mut self, cursor: &Cursor<'_>) -> bool {
        let mut ahead = *cursor;
        ahead.take();
        self.blank(&mut ahead);
        self.is_at_end(&ahead)
    }

    fn atom(&mut self, cursor: &mut Cursor<'_>) -> Read<Term> {
        if let Some(name) = name(cursor) {
            return Ok(Term::Name(name));
        }
        let mut ahead = *cursor;
        match ahead.quoted(&BNF) {
            Ok(text) if text.starts_with(" <") && text.ends_with("> ") => {
                cursor.fault("this could be one terminal, or a name between two unquoted quotes; write a quote as `'\"'`")
            }
            Ok(text) => {
                (*cursor, self.has_quotes, self.quoted) = (ahead, true, self.quoted + 1);
                Ok(Term::text(text))
            }
            Err(fault) if cursor.is_at_quote() && (self.has_operators || !cursor.rest().chars().nth(1).is_some_and(is_space)) => Err(fault),
            Err(_) => Ok(self.bare(cursor)),
        }
    }

    /// An unquoted terminal.
    fn bare(&mut self, cursor: &mut Cursor<'_>) -> Term {
        let start = *cursor;
        let is_alone = cursor.take().is_some_and(|first| "()".contains(first));
        let goes_on = |cursor: &Cursor<'_>, has_operators: bool| {
            let is_operator = has_operators
                && start.peek().is_some_and(char::is_alphanumeric)
                && cursor.peek().and_then(Bounds::of_operator).is_some();
            !is_operator
                && cursor.peek().is_some_and(|char| !is_space(char) && !"|[]{}()".contains(char))
                && name(&mut { *cursor }).is_none()
        };
        while !is_alone && goes_on(cursor, self.has_operators) {
            cursor.take();
        }
        let text = cursor.since(start.at);
        let here = || Fault { at: start.at, message: format!("this `{text}`") };
        let is_suffix = !start.follows_space() || start.since(0).trim_end().ends_with(')');
        match text {
            _ if EMPTY_LETTERS.contains(&text) => return Term::EMPTY,
            _ if DOTS.contains(&text) && start.since(0).trim_end().ends_with('|') => {
                return ellipsis();
            }
            ";" | "." if self.is_last(&start) => self.last_marks += 1,
            "(" | ")" => {
                self.open_parenthesis = (text == "(").then_some(start.at);
                self.sign.get_or_insert_with(here);
            }
            "?" | "*" | "+" if is_suffix => {
                self.sign.get_or_insert_with(here);
                let follows_group =
                    !start.follows_space() && start.since(0).ends_with(['>', ')', '}', ']']);
                if follows_group
                    && cursor.peek().is_none_or(|next| is_space(next) || "|]})".contains(next))
                {
                    self.operator_like.get_or_insert_with(here);
                }
            }
            _ => {
                (self.has_bare, self.unquoted) = (true, self.unquoted + 1);
                if DOTS.contains(&text) {
                    start.doubt(Check::Ellipsis, "these dots are read as a terminal, as they only repeat a name or a bracket that they touch at the end of an alternative; write `x {x}` for a repetition, or put them in quotes");
                } else if start.follows_space()
                    && looks_like_comment(start.rest().lines().next().unwrap_or_default())
                {
                    start.doubt(Check::Comment, "this looks like a comment, but is read as terminals, as those need no quotes here; start a line with the comment, or put the terminal in quotes");
                }
                if text.len() > 1 && text.starts_with(char::is_alphabetic) {
                    let message = format!(
                        "`{text}` spells itself, though the file quotes its other terminals; write `<{text}>` for a rule, or quote it"
                    );
                    self.bare_word.get_or_insert(Fault { at: start.at, message });
                }
                if [";", "#", "//", "/*"].iter().any(|comment| text.starts_with(comment))
                    || is_at_dashed_comment(&start)
                {
                    self.sign.get_or_insert_with(here);
                }
            }
        }
        Term::text(text)
    }
}
