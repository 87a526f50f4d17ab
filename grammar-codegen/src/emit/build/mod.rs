//! `build`. Its method stands where the macro does, not in the generated module, so that types and
//! actions see the names in scope there.

mod recipes;

use super::{Emitter, Items};
use crate::actions::{Actions, Plan, Reading, StackId};
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use recipes::RecipeWriter;

const DOCS: &str = "The value of `input`: that of the tree that `parse` returns, which is never built.\n\n\
                    # Errors\n\nIf the input is wrong, incomplete or past the limits, or an action fails.";

/// A variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

fn stack(stack: StackId) -> Ident {
    local(&format!("stack_{}", stack.0))
}

impl Emitter<'_> {
    /// Nothing, unless the start rule has a type. `module` is the path to its `Parser`.
    pub(super) fn build(self, module: &TokenStream) -> Items {
        let (grammar, runtime) = (&self.compiled.grammar, self.runtime);
        let Some(typed) = &grammar.rule(grammar.start).typed else { return Items::default() };
        let (value, symbols) = (self.frame.rust.fragment(typed.ty.code), self.symbols(self.module));
        let outcome = quote!(::core::result::Result<#value, #runtime::Error<#symbols>>);
        let (input, state, this) =
            (local("input"), local("state"), Ident::new("self", Span::mixed_site()));

        let generic = self.input();
        let (parameters, bounds, slice) = match &self.frame.written_token_type {
            Some(token) => (quote!(), quote!(), quote!([#token])),
            None => (generic.parameters, generic.bounds, generic.slice),
        };
        let state_type = self.frame.state.as_ref().map(|state| &state.code);
        let lifetimes =
            lifetimes([self.frame.written_token_type.as_ref(), state_type].into_iter().flatten());
        let (parameter, argument) = state_type.map(|it| (quote!(#state: &mut #it), &state)).unzip();
        let head = quote! {
            #[doc = #DOCS]
            #[allow(dead_code, private_interfaces, single_use_lifetimes, unreachable_pub)]
            #[allow(clippy::needless_lifetimes, clippy::type_complexity, clippy::ptr_arg, clippy::too_many_lines, clippy::unused_unit)]
            pub fn build<#(#lifetimes,)* #parameters>
        };
        let body = match &self.compiled.actions {
            Some(actions) => self.build_body(actions, &this),
            None => {
                quote!(let _ = (#this, #input, #argument); ::core::unreachable!("the grammar has errors"))
            }
        };
        let method = quote! {
            impl #module Parser {
                #head(&mut #this, #input: &'input #slice, #parameter) -> #outcome #bounds { #body }
            }
        };
        let call = quote!(#module Parser::new().build(#input, #argument));
        if module.is_empty() {
            let inside =
                quote!(#head(#input: &'input #slice, #parameter) -> #outcome #bounds { #call });
            return Items { inside, outside: method };
        }
        let state_type = state_type.map_or(quote!(()), |it| quote!(&mut #it));
        let outside = quote! {
            #method

            #[allow(single_use_lifetimes, clippy::needless_lifetimes)]
            impl<#(#lifetimes,)* #parameters> #runtime::__private::Build<&'input #slice, #state_type, #outcome> for #module Parser #bounds {
                fn build(#input: &'input #slice, #state: #state_type) -> #outcome { #call }
            }
        };
        Items { inside: self.inferred_build(), outside }
    }

    /// The function in a module, which cannot name the user's types.
    fn inferred_build(self) -> TokenStream {
        let (runtime, symbols, input) = (self.runtime, self.symbols(&quote!()), self.input());
        let (item, slice) = (input.parameters.into_iter(), input.slice);
        let outcome = quote!(::core::result::Result<Value, #runtime::Error<#symbols>>);
        let (generic, parameter, state, argument) = match self.frame.state {
            Some(_) => (
                quote!(State: ?::core::marker::Sized),
                quote!(state: &'s mut State),
                quote!(&'s mut State),
                quote!(state),
            ),
            None => (quote!(), quote!(), quote!(()), quote!(())),
        };
        let lifetime = self.frame.state.as_ref().map(|_| quote!('s,));
        quote! {
            #[doc = #DOCS]
            #[doc = ""]
            #[doc = "The types are inferred, and are those of [`Parser::build`]."]
            #[allow(dead_code)]
            pub fn build<'i, #lifetime #(#item,)* Value, #generic>(input: &'i #slice, #parameter) -> #outcome
            where
                Parser: #runtime::__private::Build<&'i #slice, #state, #outcome>,
            {
                <Parser as #runtime::__private::Build<_, _, _>>::build(input, #argument)
            }
        }
    }

    fn build_body(self, actions: &Actions, this: &Ident) -> TokenStream {
        let runtime = self.runtime;
        let [input, state, action, cursor] = ["input", "state", "action", "cursor"].map(local);
        let stacks = (0..actions.types.len()).map(|at| stack(StackId::new(at)));
        let types = actions.types.iter().map(|&code| self.frame.rust.fragment(code));
        let arms = actions.list.iter().zip(0_u32..).map(|(plan, number)| {
            let code = RecipeWriter::new(self, actions, plan).code();
            quote!(#number => { #code })
        });
        let state = self
            .frame
            .state
            .as_ref()
            .map(|it| &it.name)
            .map(|name| quote!(#[allow(unused_variables)] let #name = &mut *#state;));
        let whole = actions.stacks[self.compiled.grammar.start.index()].map(stack);
        let divides = |plan: &Plan| !matches!(plan.reading, Reading::Not | Reading::Directly);
        let divisions = actions.list.iter().any(divides).then(|| local("divisions")).into_iter();
        quote_spanned! {Span::mixed_site()=>
            #(let mut #divisions = <#runtime::__private::Divisions as ::core::default::Default>::default();)*
            #(let mut #stacks = #runtime::__private::Vec::<#types>::new();)*
            #this.__build(#input, |#action, #cursor| {
                #state
                match #action.0 { #(#arms)* _ => {} }
                ::core::result::Result::Ok(())
            })?;
            ::core::result::Result::Ok(#runtime::__private::pop(&mut #whole))
        }
    }
}

/// `'input`, and the other lifetimes that `types` name.
fn lifetimes<'a>(types: impl Iterator<Item = &'a TokenStream>) -> Vec<TokenStream> {
    let mut names = vec![Ident::new("input", Span::call_site())];
    let mut pending: Vec<TokenStream> = types.cloned().collect();
    while let Some(code) = pending.pop() {
        let mut is_lifetime = false;
        for token in code {
            let is_tick = matches!(&token, TokenTree::Punct(it) if it.as_char() == '\'');
            match (std::mem::replace(&mut is_lifetime, is_tick), token) {
                (true, TokenTree::Ident(name))
                    if name != "static" && name != "_" && !names.contains(&name) =>
                {
                    names.push(name)
                }
                (_, TokenTree::Group(group)) => pending.push(group.stream()),
                _ => {}
            }
        }
    }
    let tick = Punct::new('\'', Spacing::Joint);
    names.into_iter().map(|name| quote!(#tick #name)).collect()
}
