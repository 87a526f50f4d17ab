//! Alternatives as their values see them, and the mistakes in bindings and actions.

use super::resolver::Resolver;
use crate::model::typed::{Body, Part, flattened};
use crate::syntax::{At, Expr, Literal, Term};
use grammar_tables::hash::Interner;

impl<'a> Resolver<'a> {
    /// An `alternative` of a rule with a type.
    pub(super) fn body(&mut self, alternative: &'a Expr) -> Body {
        let (action, inner) = match &alternative.value {
            Term::Action(action, inner) => (Some(*action), &**inner),
            _ => (None, alternative),
        };
        let parts = match self.part(inner) {
            Part::Sequence(parts) => parts,
            only => vec![only],
        };
        self.check_names(&parts);
        Body { parts, action, place: alternative.place }
    }

    /// Reports the action, or else the first binding, of an `alternative` of a rule without a type. Bindings
    /// pass if it `has_accessors` for them.
    pub(super) fn refuse_values(&mut self, alternative: &'a Expr, has_accessors: bool) {
        let (rule, mut found) = (self.names.shown(self.rule), None);
        let mut echoed = Vec::new();
        alternative.walk(&mut |expr| {
            if let Term::Echo(name) = &expr.value {
                echoed.push(name);
            }
        });
        alternative.walk(&mut |expr| match &expr.value {
            Term::Action(action, _) => {
                found = Some((action.arrow, "an action".into(), "remove it"))
            }
            Term::Bound(_, inner) if has_accessors && inner.value != Term::Span => {}
            Term::Bound(binding, _) if found.is_none() && !echoed.contains(&&binding.name) => {
                let what = format!("the binding `{}`", binding.name);
                let otherwise = match self.document.options.nodes {
                    Some(_) => {
                        "remove it, as only the children of a rule in `#[nodes]` get accessors"
                    }
                    None => "write `':'` for the character. For typed nodes, add `#[nodes]`",
                };
                found = Some((expr.place, what, otherwise));
            }
            _ => {}
        });
        if let Some((place, what, otherwise)) = found {
            self.findings.error(place, format!(
                "`{rule}` has no type, so {what} has no value to make; give it one, as in `{rule}: Type -> …`, or {otherwise}"
));
        } else if has_accessors {
            let whole = self.part(alternative);
            self.check_names(&[whole]);
        }
    }

    fn part(&mut self, expr: &'a Expr) -> Part {
        let mut inner = |expr| Box::new(self.part(expr));
        match &expr.value {
            Term::Span => Part::Span,
            Term::Bound(binding, part) => {
                Part::Bound(At { value: binding.clone(), place: expr.place }, inner(part))
            }
            Term::Repeat(item, bounds) => Part::Repeat {
                item: inner(item),
                bounds: *bounds,
                separator: None,
                may_trail: false,
            },
            Term::Separated(item, bounds, separator) => Part::Repeat {
                item: inner(item),
                bounds: *bounds,
                separator: Some(inner(separator)),
                may_trail: matches!(separator.value, Term::Trailing(_)),
            },
            Term::Trailing(inner) | Term::Labelled(_, inner) => self.part(inner),
            Term::Argument(argument) => Part::Argument(inner(argument)),
            Term::Spanned(part) => Part::Spanned(inner(part)),
            Term::Slice(_) => Part::Slice(self.quietly(expr)),
            Term::Sequence(items) => {
                Part::Sequence(items.iter().map(|item| self.part(item)).collect::<Vec<_>>())
            }
            Term::Choice(items) => {
                Part::Choice(items.iter().map(|item| self.part(item)).collect::<Vec<_>>())
            }
            leaf => {
                let resolved = self.quietly(expr);
                let Term::Literal(Literal::Pattern { binder, .. }) = leaf else {
                    return Part::Leaf(resolved, None);
                };
                Part::Leaf(resolved, *binder)
            }
        }
    }

    /// Reports a name that `parts`, or a group in them, binds twice.
    fn check_names(&mut self, parts: &[Part]) {
        let mut seen = Interner::default();
        for part in flattened(parts) {
            match part {
                Part::Bound(At { value: binding, place }, inner) => {
                    let name = &binding.name;
                    if self.document.options.state.as_ref() == Some(name) {
                        self.findings.error(
                            *place,
                            format!("`{name}` is the name of the state; rename one of them"),
                        );
                    } else if !seen.insert(name) {
                        self.findings.error(
                            *place,
                            format!(
                                "`{name}` is bound twice in this alternative; rename one of them"
                            ),
                        );
                    }
                    self.check_names(std::slice::from_ref(inner));
                }
                Part::Repeat { item, .. } | Part::Argument(item) | Part::Spanned(item) => {
                    self.check_names(std::slice::from_ref(item))
                }
                Part::Choice(branches) => {
                    for branch in branches.chunks(1) {
                        self.check_names(branch);
                    }
                }
                Part::Leaf(..) | Part::Span | Part::Sequence(_) | Part::Slice(_) => {}
            }
        }
    }
}
