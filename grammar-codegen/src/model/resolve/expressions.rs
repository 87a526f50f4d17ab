//! The right-hand side of a rule.

use super::resolver::{NoSet, Resolver};
use crate::finding::{Check, Place};
use crate::limits;
use crate::model::Expr;
use crate::syntax::{self, Bounds, Term};

impl<'a> Resolver<'a> {
    pub(super) fn expr(&mut self, expr: &'a syntax::Expr) -> Expr {
        let place = expr.place;
        match &expr.value {
            Term::Name(name) => self.name(name, place),
            Term::Literal(literal) => self.literal(literal, place),
            Term::Any => self.terminal(vec![self.values.all()]),
            Term::Sequence(items) => Expr::sequence(items.iter().map(|item| self.expr(item))),
            Term::Choice(items) => Expr::Choice(items.iter().map(|item| self.expr(item)).collect::<Vec<_>>()),
            Term::Repeat(inner, bounds) => self.repeat(inner, *bounds, place),
            Term::Separated(item, bounds, separator) => self.separated(item, *bounds, separator, place),
            Term::Until(string) => match (self.expr(string), &string.written().value) {
                (Expr::Terminal(terminal), Term::Literal(literal)) if literal.is_string() => {
                    self.searches.insert(terminal);
                    Expr::Until(terminal)
                }
                (undefined @ Expr::Undefined(_), _) => undefined,
                _ => self.refuse(place, "`~` takes a string that is not empty, as in `~\"*/\"`; to stop at any of a set of symbols, write `!x* x`"),
            },
            Term::Level(_, inner) | Term::Action(_, inner) | Term::Bound(_, inner) => self.expr(inner),
            Term::Named(_, inner) | Term::Labelled(_, inner) => self.expr(inner),
            Term::Trailing(inner) | Term::Argument(inner) | Term::Spanned(inner) => self.expr(inner),
            Term::Slice(inner) => {
                let outer = std::mem::replace(&mut self.is_muting, true);
                let expr = self.expr(inner);
                self.is_muting = outer;
                expr
            }
            Term::Apply(..) | Term::Fallback(_) => Expr::Undefined(None),
            Term::Span | Term::Remark(_) | Term::NotBefore(_) | Term::Echo(_) => Expr::EMPTY,
            Term::Fence(_) => {
                Expr::Repeat(Box::new(self.terminal(vec![self.values.all()])), Bounds::ANY)
            }
            Term::Not(inner) => self.difference(expr, &[inner], "`!` takes single symbols, as in `!('a' | 'b')`, and this can match more than one or none"),
            Term::Except(kept, removed) => self.difference(
                expr,
                &[kept, removed],
                "an exception (`a - b`) is supported only when both sides are sets of single symbols; rewrite the rule without it",
            ),
            Term::Prose(text) => {
                let ident = &self.names.idents[self.rule.index()];
                self.findings.report(Check::Undefined, place, || {
                    format!("`{text}` is prose or a special sequence, so it is undefined; supply its alternative after the header, as `{ident} -> …;`, or add `#[allow(undefined)]` to drop what needs it")
                });
                Expr::Undefined(None)
            }
            Term::Invalid(inside) => {
                for part in inside {
                    part.walk(&mut |expr| {
                        if let Term::Name(name) = &expr.value {
                            self.mentions.extend(self.names.find(name, expr.place));
                        }
                    });
                }
                Expr::Undefined(None)
            }
        }
    }

    /// Resolves `expr` again without findings, as anything wrong with it has been reported.
    pub(super) fn quietly(&mut self, expr: &'a syntax::Expr) -> Expr {
        let reported = self.findings.list.len();
        let resolved = self.expr(expr);
        self.findings.list.truncate(reported);
        resolved
    }

    /// `x+ % s` is `x (s x)*`, and `x+ %% s` has `s?` after that.
    fn separated(
        &mut self,
        item: &'a syntax::Expr,
        bounds: Bounds,
        separator: &'a syntax::Expr,
        place: Place,
    ) -> Expr {
        let may_trail = matches!(separator.value, Term::Trailing(_));
        let (repeated, separator) = (self.repeat(item, bounds, place), self.expr(separator));
        let Expr::Repeat(item, bounds) = repeated else { return repeated };
        let mut size = 0;
        item.leaves(&mut |_| size += 1);
        if size > limits::SYMBOLS / 2 {
            return self.refuse(place, "with its items written out, this list is past the limit of symbols; make the item a rule of its own");
        }
        let more = bounds.after_first();
        let last = may_trail.then(|| Expr::Repeat(Box::new(separator.clone()), Bounds::OPTIONAL));
        let rest = (more.max != Some(0))
            .then(|| Expr::Repeat(Box::new(Expr::sequence([separator, (*item).clone()])), more));
        let some = Expr::sequence([*item].into_iter().chain(rest).chain(last));
        if bounds.min == 0 { Expr::Repeat(Box::new(some), Bounds::OPTIONAL) } else { some }
    }

    fn repeat(&mut self, inner: &'a syntax::Expr, bounds: Bounds, place: Place) -> Expr {
        // ABNF writes the empty string as `0<prose>`.
        if bounds.max == Some(0) && bounds.min == 0 && matches!(inner.value, Term::Prose(_)) {
            return Expr::EMPTY;
        }
        let inner = self.expr(inner);
        match bounds {
            Bounds { min, max, .. } if min.max(max.unwrap_or(0)) > limits::REPEAT => self.refuse(
                place,
                format!("this count is past the limit of {} repeats; use an open repetition and check the length afterwards", limits::REPEAT),
            ),
            Bounds { min, max: Some(max), .. } if min > max => {
                self.refuse(place, format!("these bounds are reversed: at least {min} and at most {max}; swap them"))
            }
            Bounds { max: Some(0), .. } => Expr::EMPTY,
            _ => Expr::Repeat(Box::new(inner), bounds),
        }
    }

    /// A negation, an exception or any other set, which is one symbol.
    pub(super) fn difference(
        &mut self,
        whole: &'a syntax::Expr,
        operands: &[&'a syntax::Expr],
        refusal: &str,
    ) -> Expr {
        // The operands' own mistakes come first.
        let undefined =
            operands.iter().filter(|operand| self.expr(operand).has_undefined()).count();
        match self.set(whole, 0) {
            _ if undefined > 0 => Expr::Undefined(None),
            Ok(set) => self.terminal(vec![set]),
            Err(NoSet::Undefined) => Expr::Undefined(None),
            Err(NoSet::Longer) => self.refuse(whole.place, refusal),
            Err(NoSet::TooDeep) => self.refuse(
                whole.place,
                format!(
                    "this set is built from rules nested past the limit of {} levels",
                    2 * limits::NESTING
                ),
            ),
        }
    }
}
