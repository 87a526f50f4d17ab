//! What all notations share: rules of alternatives of sequences, and going on after a fault.

use super::cursor::{Cursor, Fault, Read};
use super::table::Syntax;
use super::terminals::are_of_one_run;
use crate::finding::{Check, Place};
use crate::syntax::{At, Bounds, EMPTY_LETTERS, Expr, Literal, Marks, Notation, Rule, Term};

/// Reading stops here, as the file is then probably in another notation.
const MOST_FAULTS: usize = 50;

/// A file, read in one notation.
pub struct Reading {
    pub notation: Notation,
    pub rules: Vec<Rule>,
    /// The start rule, if the file names one.
    pub start: Option<At<String>>,
    pub faults: Vec<Fault>,
    /// Whether its fault is that it could be read in another way too.
    pub is_contested: bool,
    pub doubts: Vec<(Check, Fault)>,
    /// The places of the names before ABNF's `=/`.
    pub additions: Vec<Place>,
}

impl Reading {
    pub fn is_sound(&self) -> bool {
        self.faults.is_empty()
    }

    /// Moves its places to those of a file that starts at `base`. Faults stay where they are.
    pub fn move_by(&mut self, base: usize) {
        let shift = |place: &mut Place| {
            if let Place::File(at) = place {
                *at += base;
            }
        };
        for rule in &mut self.rules {
            shift(&mut rule.name.place);
            rule.walk_mut(&mut |expr| shift(&mut expr.place));
        }
        self.start.iter_mut().map(|it| &mut it.place).chain(&mut self.additions).for_each(shift);
    }
}

pub trait Dialect {
    const SYNTAX: &Syntax;

    /// Skips white space and comments.
    fn blank(&mut self, cursor: &mut Cursor<'_>) {
        cursor.skip_space();
        while self.aside(cursor) {
            cursor.skip_space();
        }
    }

    /// Skips one comment or the like, and tells whether there was one.
    fn aside(&mut self, cursor: &mut Cursor<'_>) -> bool {
        cursor.skip_comment(Self::SYNTAX)
    }

    /// Reads a rule's name and the sign after it. It may move the cursor even if there is none.
    fn head(&mut self, cursor: &mut Cursor<'_>) -> Option<String>;

    /// Reads the sign between alternatives.
    fn bar(&mut self, cursor: &mut Cursor<'_>) -> Read<bool> {
        Ok(cursor.eat("|"))
    }

    /// Reads one element of a sequence, or nothing if the sequence ends here.
    fn element(&mut self, cursor: &mut Cursor<'_>) -> Read<Option<Expr>>;

    /// Reads what follows a rule's head.
    fn body(&mut self, cursor: &mut Cursor<'_>) -> Read<Vec<Expr>> {
        self.alternatives(cursor)
    }

    /// Whether the rule just read is one of the file's tokens.
    fn is_lexical(&self) -> bool {
        false
    }

    fn is_at_end(&mut self, cursor: &Cursor<'_>) -> bool {
        cursor.peek().is_none() || self.head(&mut { *cursor }).is_some()
    }

    fn alternatives(&mut self, cursor: &mut Cursor<'_>) -> Read<Vec<Expr>> {
        let mut alternatives = vec![self.sequence(cursor)?];
        while self.bar(cursor)? {
            alternatives.push(self.sequence(cursor)?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        self.elements(cursor).map(|(items, place)| Expr::sequence(items, place))
    }

    /// The elements of a sequence, and where it is.
    fn elements(&mut self, cursor: &mut Cursor<'_>) -> Read<(Vec<Expr>, Place)> {
        let (mut items, before) = (Vec::<Expr>::new(), *cursor);
        loop {
            self.blank(cursor);
            match if self.is_at_end(cursor) { None } else { self.element(cursor)? } {
                Some(item) => items.push(item),
                None => break,
            }
        }
        if items.is_empty() && Self::SYNTAX.doubts_emptiness {
            items.extend(remark(before, cursor));
        }
        let place = items.first().map_or(before.place(), |first| first.place);
        Ok((items, place))
    }

    /// Reads `open`, which comes next, then alternatives, then `close`.
    fn group(&mut self, cursor: &mut Cursor<'_>, open: &str, close: &str) -> Read<Expr> {
        let start = *cursor;
        cursor.eat(open);
        let alternatives = cursor.nested(|cursor| self.alternatives(cursor))?;
        if cursor.eat(close) {
            Ok(Expr::choice(fill_ellipses(alternatives)?, start.place()))
        } else if self.is_at_end(cursor) {
            start.fault(format!("this `{open}` is not closed by `{close}`"))
        } else {
            cursor.unexpected(&format!("`{close}`"))
        }
    }

    fn read(&mut self, mut cursor: Cursor<'_>) -> Reading {
        let mut reading = Reading {
            notation: Self::SYNTAX.notation,
            rules: Vec::new(),
            start: None,
            faults: Vec::new(),
            is_contested: false,
            doubts: Vec::new(),
            additions: Vec::new(),
        };
        let cursor = &mut cursor;
        self.blank(cursor);
        while cursor.peek().is_some() && reading.faults.len() < MOST_FAULTS {
            let start = *cursor;
            if let Err(fault) = self.rule(cursor, &mut reading.rules) {
                reading.faults.push(fault);
                *cursor = start;
                self.skip_rule(cursor);
            }
        }
        Reading { doubts: cursor.context.doubts.take(), ..reading }
    }

    fn rule(&mut self, cursor: &mut Cursor<'_>, rules: &mut Vec<Rule>) -> Read<()> {
        let start = *cursor;
        let Some(value) = self.head(cursor) else { return start.unexpected("a rule") };
        let (name, is_atomic) = (At { value, place: start.place() }, self.is_lexical());
        let body = self.body(cursor).and_then(|alternatives| {
            self.blank(cursor);
            if self.is_at_end(cursor) {
                fill_ellipses(alternatives)
            } else {
                cursor.unexpected("more of this rule, or the next one")
            }
        });
        let invalid = || vec![Term::Invalid(Vec::new()).at(start.place())];
        let fault = body.as_ref().err().cloned();
        rules.push(Rule {
            name,
            docs: Vec::new(),
            marks: Marks { is_atomic, ..Marks::default() },
            alternatives: body.unwrap_or_else(|_| invalid()),
        });
        fault.map_or(Ok(()), Err)
    }

    /// Moves on to the next line that starts a rule.
    fn skip_rule(&mut self, cursor: &mut Cursor<'_>) {
        loop {
            cursor.skip_line();
            cursor.take();
            self.blank(cursor);
            if self.is_at_end(cursor) {
                return;
            }
        }
    }
}

/// What stands for an unquoted `...` until its neighbours are known.
pub fn ellipsis() -> Term {
    Term::Prose("...".into())
}

/// What stands for an alternative with nothing in it from `start` to `end`, if that has a comment.
fn remark(start: Cursor<'_>, end: &Cursor<'_>) -> Option<Expr> {
    const MEANT: [&str; 10] =
        ["empty", "nothing", "epsilon", "eps", "lambda", "null", "nil", "none", "void", "blank"];
    let (blank, mut at) = (end.since(start.at), start);
    let is_first = start.since(0).ends_with(['=', ':', '→', '>']);
    at.skip_space_in_line();
    let line = blank.lines().next().unwrap_or_default().trim();
    let is_meant =
        |word: &str| MEANT.contains(&&*word.to_lowercase()) || EMPTY_LETTERS.contains(&word);
    if blank.split(|char: char| !char.is_alphanumeric()).any(is_meant) {
        return None;
    } else if is_first && end.sees("|") {
        end.doubt(Check::Empty, "nothing stands before this `|`, so the first alternative is the empty string; remove the `|`, or write `\"\"` before it");
        return None;
    } else if is_first && end.sees(".") && blank.trim().is_empty() {
        let head = start.since(0).trim_end_matches(|it: char| !it.is_alphanumeric());
        if !head.rsplit(|it: char| !it.is_alphanumeric()).next().is_some_and(is_meant) {
            end.doubt(Check::Empty, "this `.` ends the rule, which is then the empty string and not any character; write `\"\"` for that, or supply the rule after the header, with `#[replace]`");
        }
    }
    // A comment on a later line is about the next rule, unless this one has an end after it.
    let text =
        if end.rest().starts_with([';', '.', '|']) { blank.trim().lines().next()? } else { line };
    (!text.is_empty()).then(|| Term::Remark(text.into()).at(at.place()))
}

/// Reads `"a" | "b" | ... | "z"` as people do.
fn fill_ellipses(mut alternatives: Vec<Expr>) -> Read<Vec<Expr>> {
    for at in 1..alternatives.len() {
        let single = |at: usize| match &alternatives.get(at)?.value {
            Term::Literal(Literal::Text { text, .. }) => text.parse::<char>().ok(),
            _ => None,
        };
        let (Term::Prose(text), Place::File(offset), Some(before), Some(after)) =
            (&alternatives[at].value, alternatives[at].place, single(at - 1), single(at + 1))
        else {
            continue;
        };
        let step = |first: char, last: char| {
            (first < last && are_of_one_run(first, last)).then(|| last as u32 - first as u32)
        };
        let shown = at
            .checked_sub(2)
            .and_then(|at| step(single(at)?, before))
            .or_else(|| step(after, single(at + 2)?));
        let is_unclear = match step(before, after) {
            Some(distance) => shown.is_some_and(|step| step > 1 && distance % step == 0),
            None => before.is_ascii_alphanumeric() && after.is_ascii_alphanumeric(),
        };
        if text == "..." && is_unclear {
            let message = format!(
                "the step from {before:?} to {after:?} is unclear; write the alternatives out"
            );
            return Err(Fault { at: offset, message });
        } else if text == "..." && before as u32 + 1 < after as u32 {
            alternatives[at].value =
                Term::Literal(Literal::Values(before as u32 + 1, after as u32 - 1));
        }
    }
    Ok(alternatives)
}

/// Like [`postfix`], and with `{2}`, `{2,}` or `{2,5}`.
pub fn counted(expr: Expr, cursor: &mut Cursor<'_>) -> Read<Expr> {
    let start = *cursor;
    if !cursor.sees("{") {
        return Ok(postfix(expr, cursor));
    }
    let inside = cursor.enclosed('}')?.trim_matches(['{', '}']);
    let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
    match (min.trim().parse(), max.trim().parse().ok()) {
        (Ok(min), most) if most.is_some() || max.trim().is_empty() => {
            Ok(expr.repeat(Bounds { min, max: most, is_lazy: false }, start.place()))
        }
        _ => start.fault("expected a count, as in `{2}`, `{2,}` or `{2,5}`"),
    }
}

/// `expr` with the `?`, `*` or `+` that comes next, if one does.
pub fn postfix(expr: Expr, cursor: &mut Cursor<'_>) -> Expr {
    let place = cursor.place();
    let Some(bounds) = cursor.peek().and_then(Bounds::of_operator) else { return expr };
    cursor.take();
    expr.repeat(bounds, place)
}
