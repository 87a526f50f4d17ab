//! What all notations share: rules of alternatives of sequences, and going on after a fault.

use super::cursor::{Cursor, Fault, Read};
use crate::finding::Place;
use crate::syntax::{At, Bounds, Expr, Literal, Marks, Notation, Rule, Term};

/// Reading stops here, as the file is then probably in another notation.
const MOST_FAULTS: usize = 50;

/// A file, read in one notation.
pub struct Reading {
    pub notation: Notation,
    pub rules: Vec<Rule>,
    /// The start rule, if the file names one.
    pub start: Option<At<String>>,
    pub faults: Vec<Fault>,
}

pub trait Dialect {
    const NOTATION: Notation;

    /// Skips white space and comments.
    fn blank(&mut self, cursor: &mut Cursor<'_>);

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
        let (mut items, before) = (Vec::<Expr>::new(), cursor.place());
        loop {
            self.blank(cursor);
            match if self.is_at_end(cursor) { None } else { self.element(cursor)? } {
                Some(item) => items.push(item),
                None => break,
            }
        }
        let place = items.first().map_or(before, |first| first.place);
        Ok((items, place))
    }

    /// Reads `open`, which comes next, then alternatives, then `close`.
    fn group(&mut self, cursor: &mut Cursor<'_>, open: &str, close: &str) -> Read<Expr> {
        let start = *cursor;
        cursor.eat(open);
        let alternatives = cursor.nested(|cursor| self.alternatives(cursor))?;
        if cursor.eat(close) {
            Ok(Expr::choice(fill_ellipses(alternatives), start.place()))
        } else if self.is_at_end(cursor) {
            start.fault(format!("this `{open}` is not closed by `{close}`"))
        } else {
            cursor.unexpected(&format!("`{close}`"))
        }
    }

    fn read(&mut self, text: &str) -> Reading {
        let mut reading = Reading {
            notation: Self::NOTATION,
            rules: Vec::new(),
            start: None,
            faults: Vec::new(),
        };
        let cursor = &mut Cursor::new(text);
        self.blank(cursor);
        while cursor.peek().is_some() && reading.faults.len() < MOST_FAULTS {
            let start = *cursor;
            if let Err(fault) = self.rule(cursor, &mut reading.rules) {
                reading.faults.push(fault);
                *cursor = start;
                self.skip_rule(cursor);
            }
        }
        reading
    }

    fn rule(&mut self, cursor: &mut Cursor<'_>, rules: &mut Vec<Rule>) -> Read<()> {
        let start = *cursor;
        let Some(value) = self.head(cursor) else { return start.unexpected("a rule") };
        let (name, is_atomic) = (At { value, place: start.place() }, self.is_lexical());
        let body = self.body(cursor).and_then(|alternatives| {
            self.blank(cursor);
            if self.is_at_end(cursor) {
                Ok(alternatives)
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
            alternatives: body.map_or_else(|_| invalid(), fill_ellipses),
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

/// Reads `"a" | "b" | ... | "z"` as people do.
fn fill_ellipses(mut alternatives: Vec<Expr>) -> Vec<Expr> {
    let single = |expr: &Expr| match &expr.value {
        Term::Literal(Literal::Text { text, .. }) => text.parse::<char>().ok().map(u32::from),
        _ => None,
    };
    for at in 1..alternatives.len().saturating_sub(1) {
        if matches!(&alternatives[at].value, Term::Prose(text) if text == "...")
            && let (Some(before), Some(after)) =
                (single(&alternatives[at - 1]), single(&alternatives[at + 1]))
            && before + 1 < after
        {
            alternatives[at].value = Term::Literal(Literal::Values(before + 1, after - 1));
        }
    }
    alternatives
}

/// `expr` with the `?`, `*` or `+` that comes next, if one does.
pub fn postfix(expr: Expr, cursor: &mut Cursor<'_>) -> Expr {
    let place = cursor.place();
    let Some(bounds) = cursor.peek().and_then(Bounds::of_operator) else { return expr };
    cursor.take();
    expr.repeat(bounds, place)
}
