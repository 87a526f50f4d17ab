//! Alternatives as typed nodes see them, and the mistakes in `#[nodes]`.

use super::resolver::Resolver;
use crate::finding::{Place, nearest};
use crate::model::elements::{Child, Element};
use crate::model::{self, Variant};
use crate::syntax::{Expr, Label, Term};

impl<'a> Resolver<'a> {
    /// For each of `variants`: whether `#[nodes]` asks for its type.
    pub(super) fn node_types(&mut self, variants: &[Variant]) -> Vec<bool> {
        let Some(listed) = &self.document.options.nodes else { return vec![false; variants.len()] };
        let mut is_wanted = vec![listed.is_empty(); variants.len()];
        for name in listed {
            let rule = self.names.find(&name.value, name.place);
            let ident = rule.map_or(&name.value, |rule| &self.names.idents[rule.index()]);
            let message = match variants.iter().position(|it| it.ident == *ident) {
                Some(at) if is_wanted[at] => {
                    format!("`{}` is in `#[nodes]` already; remove this one", name.value)
                }
                Some(at) => {
                    is_wanted[at] = true;
                    continue;
                }
                None if self.document.is_partial => continue,
                None => {
                    let near = nearest(&name.value, variants.iter().map(|it| it.ident.as_str()));
                    let advice = near.map_or("name one of the grammar's rules".into(), |near| {
                        format!("did you mean `{near}`?")
                    });
                    format!("there is no rule `{}` to make a type for; {advice}", name.value)
                }
            };
            self.findings.error(name.place, message);
        }
        is_wanted
    }

    /// What is wrong with `expr` has been reported, but for its bindings.
    pub(super) fn element(&mut self, expr: &'a Expr) -> Element {
        match &expr.value {
            Term::Bound(binding, inner) => self.bound(
                &Label { name: binding.name.clone(), has_wildcard: false },
                inner,
                expr.place,
            ),
            Term::Labelled(label, inner) => self.bound(label, inner, expr.place),
            Term::Action(_, inner)
            | Term::Trailing(inner)
            | Term::Argument(inner)
            | Term::Spanned(inner)
            | Term::Slice(inner) => self.element(inner),
            Term::Sequence(items) => {
                Element::Sequence(items.iter().map(|it| self.element(it)).collect())
            }
            Term::Choice(items) => {
                Element::Choice(items.iter().map(|it| self.element(it)).collect())
            }
            &Term::Repeat(ref item, bounds) => Element::Repeat {
                item: Box::new(self.element(item)),
                bounds,
                separator: None,
                may_trail: false,
            },
            &Term::Separated(ref item, bounds, ref separator) => Element::Repeat {
                item: Box::new(self.element(item)),
                bounds,
                separator: Some(Box::new(self.element(separator))),
                may_trail: matches!(separator.value, Term::Trailing(_)),
            },
            _ => match self.quietly(expr) {
                expr
                @ (model::Expr::Rule(_) | model::Expr::Terminal(_) | model::Expr::Until(_)) => {
                    Element::Child(Child { expr, bindings: Vec::new() })
                }
                model::Expr::Undefined(_) | model::Expr::Choice(_) => Element::Choice(Vec::new()),
                _ => Element::EMPTY,
            },
        }
    }

    fn bound(&mut self, binding: &Label, inner: &'a Expr, place: Place) -> Element {
        let unbound = self.element(inner);
        let mut bound = unbound.clone();
        if bound.bind(binding).is_some() {
            return bound;
        }
        if matches!(place, Place::Token(_)) && !self.has_type[self.rule.index()] {
            let name = &binding.name;
            self.findings.error(place, format!(
                "`{name}` is bound to a group with several children in a row, so it can have no accessor; \
                 bind each child, or make the group a rule"
            ));
        }
        unbound
    }
}
