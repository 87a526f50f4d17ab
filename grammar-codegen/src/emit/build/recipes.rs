//! The code of one alternative: it takes its children's values, and leaves its own.

use super::{Emitter, local, stack};
use crate::actions::recipe::{AlternativeRecipe, Branch, ChildValue, Recipe, Slot, Usage};
use crate::actions::{Actions, ChildAccess, Plan, StackId, StackUse};
use crate::emit::values::tags;
use crate::finding::Place;
use crate::pipeline::Compiled;
use crate::read::tokens::rust::hides_error_type;
use crate::syntax::{Action, Bounds};
use grammar_tables::hash::Map;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

pub(super) struct RecipeWriter<'a> {
    emitter: Emitter<'a>,
    actions: &'a Actions,
    plan: &'a Plan,
    private: TokenStream,
    cursor: Ident,
    /// For each stack: how many of its values were met.
    met: Map<StackId, usize>,
}

/// The value at `position` among those taken from `stack`, or with `None`, all of them.
fn taken(stack: StackId, position: Option<usize>) -> Ident {
    local(&position.map_or(format!("values_{}", stack.0), |at| format!("value_{}_{at}", stack.0)))
}

impl<'a> RecipeWriter<'a> {
    pub(super) fn new(emitter: Emitter<'a>, actions: &'a Actions, plan: &'a Plan) -> Self {
        let runtime = emitter.runtime;
        Self {
            emitter,
            actions,
            plan,
            private: quote!(#runtime::__private),
            cursor: local("cursor"),
            met: Map::default(),
        }
    }

    pub(super) fn code(mut self) -> TokenStream {
        let (plan, cursor, [span, value]) =
            (self.plan, self.cursor.clone(), ["span", "value"].map(local));
        let Compiled { parser, recovers, .. } = self.emitter.compiled;
        let selective = plan.selective.as_deref().filter(|_| parser.generated.is_some());
        let selective = selective.map(|plan| Self::new(self.emitter, self.actions, plan).parts());
        let (parts, variables) = match selective {
            None => self.parts(),
            Some(selective) if parser.stands_alone && !recovers => selective,
            // The tables run this code too.
            Some((selective, _)) => {
                let (parts, variables) = self.parts();
                let all = variables.iter().map(|(variable, _)| variable);
                let all = quote!((#(#all,)*));
                (
                    quote!(let #all = if #cursor.is_selective() { #selective #all } else { #parts #all };),
                    variables,
                )
            }
        };
        let result =
            self.result(&plan.alternative, &variables, &quote!(#cursor.locate(#cursor.span())));
        let private = &self.private;
        let keep = self.actions.stacks[plan.alternative.rule.index()]
            .map(stack)
            .map(|it| quote!(#private::push(&mut #it, #value);));
        quote! {
        let #value = {
        let #span = #cursor.locate(#cursor.span());
        #parts #result
        };
        #keep
        }
    }

    /// Statements that give each part of the plan its value, and the variable of each that is used.
    fn parts(&mut self) -> (TokenStream, Vec<(Ident, Usage)>) {
        let stack_uses = self.plan.stack_uses.iter().map(|it| self.take(it)).collect::<Vec<_>>();
        let (child_access, (slots, variables)) =
            (self.child_access(), self.slots(&self.plan.alternative.slots));
        (quote!(#(#stack_uses)* #child_access #slots), variables)
    }

    fn take(
        &self,
        &StackUse { stack: id, count, tags: ref counted, rest }: &StackUse,
    ) -> TokenStream {
        let (private, cursor, stack) = (&self.private, &self.cursor, stack(id));
        let Some(count) = count else {
            let (values, counted) = (taken(id, None), tags(counted));
            return quote!(#[allow(unused_mut)] let mut #values = #private::last(&mut #stack, #cursor.count(#counted)););
        };
        let take = |at: usize| {
            let value = taken(id, Some(at));
            match rest.filter(|&(position, _)| position == at) {
                Some((_, ChildValue::List(_))) => {
                    quote!(let #value = #private::gather(&mut #stack, #cursor.height() + #at);)
                }
                Some(_) => {
                    quote!(let #value = #private::pop_above(&mut #stack, #cursor.height() + #at);)
                }
                None => quote!(let #value = #private::pop(&mut #stack);),
            }
        };
        (0..count).rev().map(take).collect()
    }

    /// Sets the cursor up.
    fn child_access(&self) -> TokenStream {
        let (private, cursor) = (&self.private, &self.cursor);
        let [action, divisions] = ["action", "divisions"].map(local);
        let start = match self.plan.is_token {
            true if self.emitter.compiled.recovers => quote!(#cursor.enter()?),
            true => quote!(#cursor.inside()),
            false => quote!(#cursor),
        };
        let divide = match self.plan.child_access {
            ChildAccess::Not => return quote!(),
            ChildAccess::Directly => return quote!(#[allow(unused_mut)] let mut #cursor = #start;),
            ChildAccess::Selectively => {
                let children = tags(&self.plan.children);
                return quote!(#[allow(unused_mut)] let mut #cursor = #cursor.only(#children););
            }
            ChildAccess::UnlessOverlapping => quote!(divide_overlaps),
            ChildAccess::Divided => quote!(divide),
        };
        let parts = self.plan.alternative.slots.iter().map(|slot| self.pattern(&slot.recipe));
        quote! {
            #[allow(unused_mut)]
            let mut #cursor = #start.#divide(#action, const { &#private::Pattern::Sequence(&[#(#parts),*]) }, &mut #divisions)?;
        }
    }

    /// The text of the children in `span`.
    fn text(&self, span: &TokenStream) -> TokenStream {
        let cursor = &self.cursor;
        if self.emitter.compiled.recovers {
            quote!(#cursor.bind(#span)?)
        } else {
            quote!(#cursor.text(#span))
        }
    }

    fn pattern(&self, recipe: &Recipe) -> TokenStream {
        let (private, inner) =
            (&self.private, recipe.inner().into_iter().map(|it| self.pattern(it)));
        let Bounds { min, max, .. } = match recipe {
            Recipe::Child(own, _) => {
                let own = tags(own);
                return quote!(#private::Pattern::One(#own));
            }
            Recipe::Choice(_) => return quote!(#private::Pattern::Choice(&[#(#inner),*])),
            Recipe::Optional(_) => Bounds::OPTIONAL,
            Recipe::Repeat(_, bounds) => *bounds,
            _ => return quote!(#private::Pattern::Sequence(&[#(#inner),*])),
        };
        let max = max.map_or(quote!(None), |max| quote!(Some(#max)));
        quote!(#private::Pattern::Repeat { body: &#(#inner)*, min: #min, max: ::core::option::Option::#max })
    }

    /// Statements that read `slots`, and the variable of each that is used.
    fn slots(&mut self, slots: &[Slot]) -> (TokenStream, Vec<(Ident, Usage)>) {
        let (mut code, mut variables) = (TokenStream::new(), Vec::new());
        for (at, Slot { recipe, usage }) in slots.iter().enumerate() {
            let (value, variable) = (self.value(recipe), local(&format!("part_{at}")));
            code.extend(quote!(let #variable = #value;));
            if *usage != Usage::Ignored {
                variables.push((variable, *usage));
            }
        }
        (code, variables)
    }

    /// Statements that end with the value of `alternative`, whose parts are in `variables`. `span` gives its span.
    fn result(
        &self,
        alternative: &AlternativeRecipe,
        variables: &[(Ident, Usage)],
        span: &TokenStream,
    ) -> TokenStream {
        let (rust, rule) =
            (&self.emitter.frame.rust, self.emitter.compiled.grammar.rule(alternative.rule));
        let ty = rule.typed.as_ref().map(|typed| rust.fragment(typed.ty.code));
        let spans = alternative.slots.iter().filter(|it| it.usage != Usage::Ignored).zip(variables);
        let spans = spans
            .filter(|(slot, _)| matches!(slot.recipe, Recipe::Span))
            .map(|(_, (variable, _))| variable);
        let spans = quote!(#(let #spans = #span;)*);
        if let Some(action) = alternative.action {
            let action = self.action(action, variables, ty, span);
            return quote!(#spans #action);
        }
        let (whole, value) = (tuple(variables), local("value"));
        let shown = self.shown_at(&value, alternative.place);
        quote!(#spans let #value = #whole; let #value: #ty = #shown; #value)
    }

    /// `variable`, such that rustc points at `place` if its value does not fit.
    fn shown_at(&self, variable: &Ident, place: Place) -> Ident {
        let Place::Token(token) = place else { return variable.clone() };
        let at = self.emitter.frame.rust.span(token);
        Ident::new(&variable.to_string(), variable.span().located_at(at))
    }

    fn action(
        &self,
        action: Action,
        variables: &[(Ident, Usage)],
        ty: Option<&TokenStream>,
        span: &TokenStream,
    ) -> TokenStream {
        let (rust, private, [value, error]) =
            (&self.emitter.frame.rust, &self.private, ["value", "error"].map(local));
        // In a closure, `return` and `?` mean what they seem to.
        let block = rust.fragment(action.code);
        let result = match &self.emitter.frame.error_type {
            _ if !action.is_fallible => quote!(#ty),
            Some(error) if hides_error_type(block) => quote!(::core::result::Result<#ty, #error>),
            _ => quote!(::core::result::Result<#ty, _>),
        };
        let mut call = quote_spanned!(Span::mixed_site()=> (|| -> #result #block)());
        if action.is_fallible {
            let at = span_of(block);
            let shown = Ident::new(&error.to_string(), error.span().located_at(at));
            let (own, shown) = match self.emitter.frame.error_type {
                Some(_) => {
                    let (list, converted) = (
                        local("own"),
                        quote_spanned!(shown.span()=> ::core::convert::Into::into(#shown)),
                    );
                    (quote!(#list.push(#converted);), quote!(&""))
                }
                None => (quote!(), quote_spanned!(shown.span()=> &#shown)),
            };
            call = quote! {
                match #call {
                    ::core::result::Result::Ok(#value) => #value,
                    ::core::result::Result::Err(#error) => { #own return ::core::result::Result::Err(#private::Failure::new(#shown, #span)) }
                }
            };
        }
        // All names are bound in one pattern, so that rustc finds any that is there twice.
        let (mut values, mut patterns, mut guards, mut can_fail) =
            (Vec::new(), Vec::new(), Vec::new(), false);
        for (variable, usage) in variables {
            let Usage::Named { name, pattern } = *usage else { continue };
            if let Some(pattern) = pattern {
                let mut tokens = rust.fragment(pattern).clone().into_iter();
                values.push(variable);
                patterns.push(
                    tokens
                        .by_ref()
                        .take_while(|it| !matches!(it, TokenTree::Ident(word) if word == "if"))
                        .collect(),
                );
                guards
                    .extend(Some(TokenStream::from_iter(tokens)).filter(|guard| !guard.is_empty()));
                can_fail = true;
            }
            if let Some(name) = name.map(|name| rust.fragment(name)) {
                values.push(variable);
                // Rustc only warns of an unused variable if all of its pattern is the user's.
                patterns.push(quote_spanned!(span_of(name)=> mut #name));
            }
        }
        let allow = quote!(#[allow(unused_mut, clippy::redundant_closure_call)]);
        if !can_fail {
            return quote!(#allow let (#(#patterns,)*) = (#(#values,)*); #allow let #value = #call; #value);
        }
        quote! {
            match (#(#values,)*) {
                #allow (#(#patterns,)*) if true #(&& (#guards))* => #call,
                _ => ::core::unreachable!("a token has stopped matching its pattern"),
            }
        }
    }

    fn value(&mut self, recipe: &Recipe) -> TokenStream {
        let (private, cursor) = (self.private.clone(), self.cursor.clone());
        let [all, count, start, value, span] =
            ["all", "count", "start", "value", "span"].map(local);
        match recipe {
            Recipe::Child(_, given) => {
                self.child(*given, self.plan.child_access != ChildAccess::Not)
            }
            Recipe::Unseen(given) => self.child(*given, false),
            Recipe::Span => quote!(::core::clone::Clone::clone(&#span)),
            Recipe::Whole => self.text(&quote!(#cursor.span())),
            Recipe::ItemAt(offset) => {
                let text = self.text(&quote!(#start..#start + 1));
                quote!({ let #start = #cursor.span().start + #offset; &#text[0] })
            }
            Recipe::Pairs(rules) => {
                let [firsts, seconds] =
                    rules.map(|rule| self.actions.stacks[rule.index()].map(stack));
                quote!(#private::gather_pairs(&mut #firsts, &mut #seconds, #cursor.height()))
            }
            Recipe::Rest(left) => quote!(#cursor.leave(#left)),
            Recipe::Opaque => quote!(()),
            Recipe::Sequence(slots) => {
                let (code, variables) = self.slots(slots);
                let whole = tuple(&variables);
                quote!({ #code #whole })
            }
            Recipe::Choice(branches) => {
                let Some((last, others)) = branches.split_last() else {
                    return self.child(ChildValue::Never, false);
                };
                let (tests, values): (Vec<_>, Vec<_>) =
                    others.iter().map(|it| self.branch(it)).unzip();
                let last = self.value(&last.recipe);
                let shown = self.shown_at(&value, self.plan.alternative.place);
                quote!(#(if #tests { let #value = #values; #shown } else)* { let #value = #last; #shown })
            }
            Recipe::Optional(branch) => {
                let (test, inner) = self.branch(branch);
                quote!(if #test { ::core::option::Option::Some(#inner) } else { ::core::option::Option::None })
            }
            Recipe::Repeat(branch, Bounds { min, max, .. }) => {
                let ((test, inner), max) = (self.branch(branch), max.unwrap_or(u32::MAX));
                quote!(for #count in 0..#max { if (#min..).contains(&#count) && !#test { break; } #inner; })
            }
            Recipe::Collect(inner) => {
                let (capacity, inner) = (self.capacity(inner), self.value(inner));
                quote!({ let mut #all = #private::Vec::with_capacity(#capacity); #inner; #all })
            }
            Recipe::Push(inner) => {
                let inner = self.value(inner);
                quote!({ let #value = #inner; #private::push(&mut #all, #value); })
            }
            Recipe::Text(inner) => {
                let (inner, text) = (self.value(inner), self.text(&quote!(#cursor.since(#start))));
                quote!({ let #start = #cursor.position(); #inner; #text })
            }
            Recipe::Spanned(inner) => {
                let inner = self.value(inner);
                quote!({ let #start = #cursor.position(); let #value = #inner; (#value, #cursor.locate(#cursor.since(#start))) })
            }
            Recipe::Fragment(alternative) => {
                let (parts, variables) = self.slots(&alternative.slots);
                let result = self.result(alternative, &variables, &quote!(#cursor.since(#start)));
                quote!({ let #start = #cursor.position(); #parts #result })
            }
        }
    }

    fn branch(&mut self, branch: &Branch) -> (TokenStream, TokenStream) {
        let (cursor, test) = (&self.cursor, tags(&branch.test));
        (quote!(#cursor.takes(#test)), self.value(&branch.recipe))
    }

    /// How many items to make room for in `list`: the values left of their type, if it is outermost.
    fn capacity(&self, list: &Recipe) -> TokenStream {
        let is_outermost =
            self.plan.alternative.slots.iter().any(
                |slot| matches!(&slot.recipe, Recipe::Collect(it) if std::ptr::eq(&**it, list)),
            );
        let mut stack = None;
        list.children(true, &mut |_, given, is_certain| {
            stack = stack.or(self.actions.stack_of(given).filter(|_| is_outermost && !is_certain));
        });
        stack
            .map(|stack| taken(stack, None))
            .map_or(quote!(0), |it| quote!(::core::iter::ExactSizeIterator::len(&#it)))
    }

    fn child(&mut self, given: ChildValue, is_seen: bool) -> TokenStream {
        let (private, cursor, start) = (&self.private, &self.cursor, local("start"));
        let pass = is_seen.then(|| quote!(#cursor.pass();));
        let stack_use =
            self.plan.stack_uses.iter().find(|it| Some(it.stack) == self.actions.stack_of(given));
        let value = stack_use.map(|stack_use| match stack_use.count {
            Some(_) => {
                let met = self.met.get_or_add(stack_use.stack, Default::default);
                *met += 1;
                let value = taken(stack_use.stack, Some(*met - 1));
                quote!(#value)
            }
            None => {
                let values = taken(stack_use.stack, None);
                quote!(#private::present(::core::iter::Iterator::next(&mut #values)))
            }
        });
        match given {
            ChildValue::Item => {
                let text = self.text(&quote!(#cursor.since(#start)));
                quote!({ let #start = #cursor.position(); #pass &#text[0] })
            }
            ChildValue::Never => quote!(#private::present(::core::option::Option::None)),
            _ => {
                quote!({ #pass #value })
            }
        }
    }
}

/// The tuple of `variables`, or the only one.
fn tuple(variables: &[(Ident, Usage)]) -> TokenStream {
    match variables {
        [] => quote!(),
        [(only, _)] => quote!(#only),
        _ => {
            let all = variables.iter().map(|(variable, _)| variable);
            quote!((#(#all),*))
        }
    }
}

/// The span of the first token.
fn span_of(code: &TokenStream) -> Span {
    code.clone().into_iter().next().map_or_else(Span::call_site, |token| token.span())
}
