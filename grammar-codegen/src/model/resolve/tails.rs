//! What ends an alternative of a token, and the mistakes in that.

use super::resolver::Resolver;
use crate::finding::Place;
use crate::model::lexical::{Tail, Written};
use crate::model::{self, TerminalId};
use crate::syntax::{Expr, Term};
use grammar_tables::{Kind, Piece};

/// The elements of `alternative`, without its action and its plain groups.
pub(super) fn elements(alternative: &Expr) -> Vec<&Expr> {
    match &alternative.value {
        Term::Action(_, inner) => elements(inner),
        Term::Sequence(items) => items.iter().flat_map(elements).collect(),
        _ => vec![alternative],
    }
}

/// What `element` binds, and the name for it.
fn unbound(element: &Expr) -> (&Expr, Option<&str>) {
    match &element.value {
        Term::Bound(binding, inner) => (inner, Some(&binding.name)),
        _ => (element, None),
    }
}

impl<'a> Resolver<'a> {
    /// The tail of `alternative`, whose rule may be marked as `nested`.
    pub(super) fn tail(&mut self, alternative: &'a Expr, nested: Option<Place>) -> Option<Tail> {
        let mut parts = elements(alternative);
        parts.retain(|part| unbound(part).0.value != Term::Span);
        let last = parts.pop().map(|last| unbound(last).0);
        alternative.walk(&mut |expr| {
            let what = match expr.value {
                _ if last.is_some_and(|last| std::ptr::eq(last, expr)) => return,
                Term::NotBefore(_) => "`!>>`",
                Term::Fence(_) => "a `~` with `=`",
                _ => return,
            };
            self.findings.error(expr.place, format!(
                "{what} has to end a whole alternative of a token; move it to the end, or make this group an alternative of its own"
            ));
        });
        match (last.map(|last| &last.value), nested) {
            (Some(Term::Until(closer)), Some(_)) => self.nested(&parts, closer, alternative.place),
            (_, Some(_)) => self.not_nested(alternative.place),
            (Some(Term::NotBefore(next)), _) => self.not_before(next),
            (Some(Term::Fence(pieces)), _) => self.fenced(&parts, pieces),
            _ => None,
        }
    }

    fn not_before(&mut self, next: &'a Expr) -> Option<Tail> {
        let message = "`!>>` takes a set of single symbols or a string, as in `!>> ('.' | '_')` or `!>> \"..\"`";
        let next = match &next.written().value {
            Term::Literal(literal) => self.literal(literal, next.place),
            _ => self.difference(next, &[next], message),
        };
        match next {
            model::Expr::Terminal(terminal) => Some(Tail::NotBefore(terminal)),
            _ => None,
        }
    }

    fn nested(&mut self, opening: &[&'a Expr], closer: &'a Expr, place: Place) -> Option<Tail> {
        let opener: Option<Vec<_>> = opening.iter().map(|it| self.pieces(unbound(it).0)).collect();
        match (opener.map(|it| it.concat()).filter(|it| !it.is_empty()), self.pieces(closer)) {
            (Some(opener), Some(closer)) => Some(Tail::Nested { opener, closer }),
            _ => self.not_nested(place),
        }
    }

    fn not_nested(&mut self, place: Place) -> Option<Tail> {
        self.findings.error(place, "each alternative of a `#[nested]` rule is a string and then `~` with another, as in `\"/*\" ~\"*/\"`; move anything else to a rule of its own");
        None
    }

    fn fenced(&mut self, opening: &[&'a Expr], pieces: &'a [Expr]) -> Option<Tail> {
        let names = opening.iter().map(|part| unbound(part).1).collect::<Vec<_>>();
        let (mut closer, mut texts) = (Vec::new(), Vec::new());
        for piece in pieces {
            if let Term::Echo(name) = &piece.value {
                let Some(segment) = names.iter().position(|own| *own == Some(name)) else {
                    self.findings.error(piece.place, format!(
                        "`{name}` is not bound before this, outside any choice or repetition; bind the text to look for, as in `{name}:'#'*`"
                    ));
                    return None;
                };
                closer.push(Piece::Echo(segment as u16));
                texts.push(format!("={name}"));
                continue;
            }
            let is_exact = |own: &Vec<Piece>| own.iter().all(|it| matches!(it, Piece::Byte(_)));
            let Some(own) = self.pieces(piece).filter(is_exact) else {
                self.findings.error(piece.place, "beside `=`, a `~` takes only strings in one case; write each as `'a'` or `\"ab\"`");
                return None;
            };
            closer.extend(own);
            let terminal = self.quietly(piece).terminal();
            texts.extend(terminal.map(|it| self.values.print(&self.terminals.values[it.index()])));
        }
        let segment = |(number, name): (usize, &Option<&str>)| Written::Segment {
            name: name.map(String::from),
            number,
        };
        let last = Written::Closer(format!("~({})", texts.join(" ")));
        let written = names.iter().enumerate().map(segment).chain([last]).collect::<Vec<_>>();
        let segments = opening.iter().map(|part| self.quietly(part)).collect::<Vec<_>>();
        Some(Tail::Fenced { segments, closer, written })
    }

    /// The bytes of `expr`, if it is a string.
    fn pieces(&mut self, expr: &'a Expr) -> Option<Vec<Piece>> {
        matches!(&expr.written().value, Term::Literal(literal) if literal.is_string())
            .then_some(())?;
        let (terminal, mut pieces) = (self.quietly(expr).terminal(), Vec::new());
        for set in terminal.iter().flat_map(|it: &TerminalId| &self.terminals.values[it.index()]) {
            let first = set.values().next()?;
            match char::from_u32(first).filter(|_| self.values.kind == Kind::Text) {
                _ if set.values().nth(1).is_some() => pieces.push(Piece::Letter(first as u8)),
                Some(char) => pieces.extend(char.to_string().bytes().map(Piece::Byte)),
                None => pieces.push(Piece::Byte(first as u8)),
            }
        }
        Some(pieces)
    }
}
