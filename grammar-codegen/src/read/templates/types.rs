//! The type of an argument's value: the manual's table of values, as types.

use crate::read::tokens::{Frame, rust};
use crate::syntax::{Bounds, Expr, Literal, Rule, Term, Type};
use grammar_tables::Kind;
use grammar_tables::hash::Map;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) struct Types<'a> {
    /// The type of each rule, by its name.
    of_rules: Map<String, Option<Type>>,
    /// What a word or token is, if the input has those, and what some text is.
    item: Option<TokenStream>,
    text: TokenStream,
    frame: &'a mut Frame,
}

/// Whether `test` holds for `expr`, or for a part that its value could be made of.
fn holds(expr: &Expr, test: &dyn Fn(&Term) -> bool) -> bool {
    test(&expr.value)
        || match &expr.value {
            Term::Bound(_, item) | Term::Repeat(item, _) | Term::Separated(item, ..) => {
                holds(item, test)
            }
            Term::Sequence(items) | Term::Choice(items) => items.iter().any(|it| holds(it, test)),
            _ => false,
        }
}

impl<'a> Types<'a> {
    pub(super) fn new(rules: &[Rule], input: Option<Kind>, frame: &'a mut Frame) -> Self {
        let item = match input {
            Some(Kind::Words) => Some(quote!(__Word)),
            _ => frame.written_token_type.clone(),
        };
        let text = match (&item, input) {
            (Some(item), _) => quote!(&'input [#item]),
            (_, Some(Kind::Bytes)) => quote!(&'input [::core::primitive::u8]),
            _ => quote!(&'input ::core::primitive::str),
        };
        let mut types = Self { of_rules: Map::default(), item, text, frame };
        for rule in rules.iter().filter(|rule| rule.marks.template.is_none()) {
            types.note(rule);
        }
        types
    }

    fn note(&mut self, rule: &Rule) {
        let known = self.of_rules.get_or_add(rule.name.value.clone(), || None);
        *known = known.take().or(rule.marks.ty.as_ref().map(|it| it.value.clone()));
        // An inline rule writes a file's `a-b` as `a_b`.
        self.of_rules.get_or_add(rule.name.value.replace(['-', ' '], "_"), || None);
    }

    /// Puts the types of `arguments` in place of the `parameters` in that of `rule`.
    pub(super) fn substitute(
        &mut self,
        rule: &mut Rule,
        parameters: &[String],
        arguments: &[Expr],
    ) {
        if let Some(ty) = &mut rule.marks.ty {
            let types =
                parameters.iter().cloned().zip(arguments.iter().map(|it| self.value(it))).collect();
            let code = rust::substitute(self.frame.rust.fragment(ty.value.code), &types);
            ty.value = self.frame.rust.keep_type(code);
        }
        self.note(rule);
    }

    fn is_rule(&self, term: &Term) -> bool {
        match term {
            Term::Name(name) => {
                self.of_rules.keys.contains(name) || name.contains(char::is_uppercase)
            }
            _ => matches!(term, Term::Argument(_) | Term::Spanned(_) | Term::Slice(_)),
        }
    }

    /// Those of `parts` that have a binding, or else those that have a rule.
    fn used<'e>(&self, parts: &'e [Expr]) -> Vec<&'e Expr> {
        let having = |test: &dyn Fn(&Term) -> bool| {
            parts.iter().filter(|it| holds(it, test)).collect::<Vec<_>>()
        };
        Some(having(&|it| matches!(it, Term::Bound(..))))
            .filter(|it| !it.is_empty())
            .unwrap_or_else(|| having(&|it| self.is_rule(it)))
    }

    fn group(&self, parts: &[Expr]) -> TokenStream {
        match &self.used(parts).into_iter().map(|it| self.value(it)).collect::<Vec<_>>()[..] {
            [] => self.text.clone(),
            [only] => only.clone(),
            all => quote!((#(#all),*)),
        }
    }

    fn value(&self, expr: &Expr) -> TokenStream {
        let (span, runtime) =
            (quote!(::core::ops::Range<::core::primitive::usize>), &self.frame.runtime);
        match &expr.value {
            Term::Span => span,
            Term::Bound(_, inner) | Term::Argument(inner) => self.value(inner),
            Term::Spanned(inner) => {
                let inner = self.value(inner);
                quote!((#inner, #span))
            }
            Term::Name(name) if self.is_rule(&expr.value) => match self.of_rules.get(name) {
                Some(Some(ty)) => self.frame.rust.fragment(ty.code).clone(),
                _ => self.text.clone(),
            },
            Term::Literal(Literal::Text { text, .. }) if text.is_empty() => self.text.clone(),
            Term::Name(_) | Term::Literal(_) | Term::Any | Term::Not(_) => {
                self.item.as_ref().map_or(self.text.clone(), |item| quote!(&'input #item))
            }
            Term::Repeat(item, Bounds::OPTIONAL) => {
                let item = self.value(item);
                quote!(::core::option::Option<#item>)
            }
            Term::Slice(_) => self.text.clone(),
            _ if self.used(std::slice::from_ref(expr)).is_empty() => self.text.clone(),
            Term::Sequence(parts) => self.group(parts),
            Term::Choice(branches) => match &branches[0].value {
                Term::Sequence(parts) => self.group(parts),
                _ => self.group(&branches[..1]),
            },
            _ => {
                let item = expr.children().next().map(|item| self.value(item));
                quote!(#runtime::__private::Vec<#item>)
            }
        }
    }
}
