//! `build`. Its method stands where the macro does, not in the generated module, so that types and
//! actions see the names in scope there.

mod locals;
mod recipes;

use super::{Emitter, Items};
use crate::actions::{Actions, ChildAccess, Plan, StackId};
use grammar_tables::hash::distinct;
use locals::{local, stack};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use recipes::RecipeWriter;

const DOCS: &str = "The value of `input`: that of the tree that `parse` returns, which is never built.\n\n\
                    # Errors\n\nIf the input is wrong, incomplete or past the limits, or an action fails.";
const RECOVERING_DOCS: &str = "The value of `input` as it was repaired, and the errors. There is no value after a limit, \
                               or where no `#[error]` alternative stands in for one that cannot be made.";

/// One of the two functions that are called `build`.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    Recovering,
}

impl Emitter<'_> {
    /// `build`, if the start rule has a type, and the module `recover`. `module` is the path to `Parser`.
    pub(super) fn build(self, module: &TokenStream) -> Items {
        let grammar = &self.compiled.grammar;
        let Some(typed) = &grammar.rule(grammar.start).typed else {
            return Items { inside: self.recover(None).unwrap_or_default(), ..Items::default() };
        };
        let value = self.frame.rust.fragment(typed.ty.code);
        let Items { mut inside, mut outside } = self.build_of(Kind::Plain, module, value);
        if self.compiled.recovers {
            let recovering = self.build_of(Kind::Recovering, &quote!(#module recover::), value);
            inside.extend(self.recover(Some(recovering.inside)));
            outside.extend(recovering.outside);
        }
        Items { inside, outside }
    }

    /// What a `build` of this `kind` returns. Without an `error` type, that is the runtime's.
    fn outcome(
        self,
        kind: Kind,
        value: &TokenStream,
        error: Option<&TokenStream>,
        module: &TokenStream,
    ) -> TokenStream {
        let (runtime, symbols) = (self.runtime, self.symbols(module));
        let error = error.cloned().unwrap_or(quote!(#runtime::Error<#symbols>));
        match kind {
            Kind::Plain => quote!(::core::result::Result<#value, #error>),
            Kind::Recovering => {
                quote!((::core::option::Option<#value>, #runtime::__private::Vec<#error>))
            }
        }
    }

    fn build_of(self, kind: Kind, module: &TokenStream, value: &TokenStream) -> Items {
        let (runtime, error) = (self.runtime, self.frame.error_type.as_ref());
        let [outcome, both] =
            [kind, Kind::Recovering].map(|it| self.outcome(it, value, error, self.module));
        let (input, state, this) =
            (local("input"), local("state"), Ident::new("self", Span::mixed_site()));

        let generic = self.input();
        let (parameters, bounds, slice) = match &self.frame.written_token_type {
            Some(token) => (quote!(), quote!(), quote!([#token])),
            None => (generic.parameters, generic.bounds, generic.slice),
        };
        let state_type = self.frame.state.as_ref().map(|state| &state.code);
        let own = syn::Lifetime::new("'input", Span::call_site());
        let lifetimes = distinct([&own].into_iter().chain(&self.frame.lifetimes));
        let (parameter, argument) = state_type.map(|it| (quote!(#state: &mut #it), &state)).unzip();
        let allow = quote! {
            #[allow(dead_code, private_interfaces, single_use_lifetimes, unreachable_pub)]
            #[allow(clippy::needless_lifetimes, clippy::type_complexity, clippy::ptr_arg, clippy::too_many_lines, clippy::unused_unit)]
        };
        let (docs, generics) = (kind.docs(), quote!(<#(#lifetimes,)* #parameters>));
        let head = quote!(#[doc = #docs] #allow pub fn build #generics);
        let recovers = local("recovers");
        let run = |recovers: bool| quote!(__run(#runtime::__private::Recovers::<#recovers>, #input, #argument));
        let actions = || match &self.compiled.actions {
            Some(actions) => self.build_body(actions, &this),
            None => {
                quote!(let _ = (#this, #input, #argument); ::core::unreachable!("the grammar has errors"))
            }
        };
        // Both kinds share one copy of the actions.
        let (body, shared) = match (kind, run(kind == Kind::Recovering)) {
            (Kind::Recovering, run) => (quote!(#this.__plain().#run), None),
            (Kind::Plain, _) if !self.compiled.recovers => (actions(), None),
            (Kind::Plain, run) => {
                let ([value, errors], actions) = (["value", "errors"].map(local), actions());
                let body = quote! {
                    let (#value, mut #errors) = #this.#run;
                    #value.ok_or_else(|| #runtime::__private::pop(&mut #errors))
                };
                let generics = quote!(<#(#lifetimes,)* const __RECOVERS: ::core::primitive::bool, #parameters>);
                let signature = quote!((&mut #this, #recovers: #runtime::__private::Recovers<__RECOVERS>, #input: &'input #slice, #parameter));
                (
                    body,
                    Some(
                        quote!(#allow fn __run #generics #signature -> #both #bounds { #actions }),
                    ),
                )
            }
        };
        let method = quote! {
            impl #module Parser {
                #head(&mut #this, #input: &'input #slice, #parameter) -> #outcome #bounds { #body }
                #shared
            }
        };
        let call = self.on_spare(
            &quote!(#module Parser),
            &quote!(#input),
            &quote!(build(#input, #argument)),
        );
        if module.is_empty() {
            let inside =
                quote!(#head(#input: &'input #slice, #parameter) -> #outcome #bounds { #call });
            return Items { inside, outside: method };
        }
        let state_type = state_type.map_or(quote!(()), |it| quote!(&mut #it));
        let outside = quote! {
            #method

            #[allow(single_use_lifetimes, clippy::needless_lifetimes)]
            impl #generics #runtime::__private::Build<&'input #slice, #state_type, #outcome> for #module Parser #bounds {
                #[inline]
                fn build(#input: &'input #slice, #state: #state_type) -> #outcome { #call }
            }
        };
        Items { inside: self.inferred_build(kind), outside }
    }

    /// The function in a module, which cannot name the user's types.
    fn inferred_build(self, kind: Kind) -> TokenStream {
        let (runtime, input, docs) = (self.runtime, self.input(), kind.docs());
        let (item, slice) = (input.parameters.into_iter(), input.slice);
        let error = self.frame.error_type.as_ref().map(|_| quote!(Fault));
        let (outcome, error) =
            (self.outcome(kind, &quote!(Value), error.as_ref(), &quote!()), error.iter());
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
            #[doc = #docs]
            #[doc = ""]
            #[doc = "The types are inferred, and are those of [`Parser::build`]."]
            #[allow(dead_code)]
            pub fn build<'i, #lifetime #(#item,)* Value, #(#error,)* #generic>(input: &'i #slice, #parameter) -> #outcome
            where
                Parser: #runtime::__private::Build<&'i #slice, #state, #outcome>,
            {
                <Parser as #runtime::__private::Build<_, _, _>>::build(input, #argument)
            }
        }
    }

    /// The attribute of the closure with all the actions. Where a generated parser calls that, the action is a
    /// constant, so only its own arm is left.
    fn inlining_of_actions(self) -> Option<TokenStream> {
        /// LLVM takes minutes over a much larger function with all its actions in it.
        const MOST_INSTRUCTIONS: usize = 800;
        let flowgraph = self.compiled.parser.generated.as_ref()?.values.as_ref()?;
        Some(match flowgraph.0.len() {
            ..=MOST_INSTRUCTIONS => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
            _ => quote!(#[inline(never)]),
        })
    }

    fn build_body(self, actions: &Actions, this: &Ident) -> TokenStream {
        let (runtime, recovering) = (self.runtime, self.compiled.recovers);
        let private = quote!(#runtime::__private);
        let [input, state, action, cursor, recovers, own, result] =
            ["input", "state", "action", "cursor", "recovers", "own", "result"].map(local);
        let all = || (0..actions.types.len()).map(StackId::new);
        let (stacks, types) =
            (all().map(stack), actions.types.iter().map(|&it| self.frame.rust.fragment(it)));
        let arms = actions.list.iter().zip(0_u32..).map(|(plan, number)| {
            let code = RecipeWriter::new(self, actions, plan).code();
            quote!(#number => { #code })
        });
        let discards = all().filter(|_| recovering).map(|id| {
            let (number, stack) = (actions.discard(id).0, stack(id));
            quote!(#number => { let _ = #private::pop(&mut #stack); })
        });
        let measures = all().filter(|_| self.compiled.parser.generated.is_some()).map(|id| {
            let (number, stack) = (actions.measure(id).0, stack(id));
            quote!(#number => #cursor.report_height(#stack.len()),)
        });
        let state = self
            .frame
            .state
            .as_ref()
            .map(|it| &it.name)
            .map(|name| quote!(#[allow(unused_variables)] let #name = &mut *#state;));
        let whole = actions.stacks[self.compiled.grammar.start.index()].map(stack);
        let divides = |plan: &Plan| {
            matches!(plan.child_access, ChildAccess::Divided | ChildAccess::UnlessOverlapping)
        };
        let divisions = actions.list.iter().any(divides).then(|| local("divisions")).into_iter();
        let error = self.frame.error_type.as_ref();
        let errors = error
            .map(|ty| quote!(#[allow(unused_mut)] let mut #own = #private::Vec::<#ty>::new();));
        let (own, value) = (
            error.map_or(quote!(#private::Vec::new()), |_| quote!(#own)),
            quote!(#private::pop(&mut #whole)),
        );
        let ending = match error {
            _ if recovering => {
                quote!((#result.0.then(|| #value), #private::merge(#result.1, #own)))
            }
            Some(_) => {
                quote!(#result.map(|()| #value).map_err(|#result| #own.pop().unwrap_or_else(|| ::core::convert::From::from(#result))))
            }
            None => quote!(#result.map(|()| #value)),
        };
        let inline = self.inlining_of_actions();
        let recovers = recovering.then(|| quote!(#recovers,));
        quote_spanned! {Span::mixed_site()=>
            #(#[allow(unused_mut, unused_variables)] let mut #divisions = <#private::Divisions as ::core::default::Default>::default();)*
            #(let mut #stacks = #private::Vec::<#types>::new();)*
            #errors
            let #result = #this.__build(#input, #recovers #inline |#action, #cursor| {
                #state
                match #action.0 { #(#arms)* #(#discards)* #(#measures)* _ => {} }
                ::core::result::Result::Ok(())
            });
            #ending
        }
    }
}

impl Kind {
    fn docs(self) -> &'static str {
        if self == Self::Plain { DOCS } else { RECOVERING_DOCS }
    }
}
