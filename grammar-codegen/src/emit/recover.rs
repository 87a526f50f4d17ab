//! The module of `#[recover]`.

use super::{Emitter, input::Input};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn recovery(self) -> TokenStream {
        let (runtime, engine, source) = (self.runtime, self.judge(), self.input().source);
        let needs_ends = self.needs_ends("parse");
        quote!(&#runtime::__private::Recovery { engine: #engine, explainer: __grammar::EXPLAINER, source: #source, needs_ends: #needs_ends })
    }

    /// `build` is the function of that name, if there is one.
    pub(super) fn recover(self, build: Option<TokenStream>) -> Option<TokenStream> {
        self.compiled.recovers.then_some(())?;
        let (runtime, symbols, recovery) = (self.runtime, self.symbols(&quote!()), self.recovery());
        let Input { parameters, bounds, slice, .. } = self.input();
        let (list, ok, err) = (
            quote!(#runtime::__private::Vec),
            quote!(::core::result::Result::Ok),
            quote!(::core::result::Result::Err),
        );
        let errors = quote!(#list<#runtime::Error<#symbols>>);
        let calls = [
            (
                quote!(check),
                "An error for each mistake in `input`, in order, with its repair.",
                errors.clone(),
                quote!(#ok(()) => #list::new(), #err(__first) => self.0.0.repair_input(#recovery, __first).1),
            ),
            (
                quote!(parse),
                "The tree of `input` as it was repaired, and the errors. There is no tree only if the last of those is a `Limit`.",
                quote!((::core::option::Option<#runtime::Tree<'i, Rule, #slice>>, #errors)),
                quote! {
                    #ok(__tree) => (::core::option::Option::Some(__tree), #list::new()),
                    #err(__first) => self.0.0.recover_parse(#recovery, &__grammar::TREE_PARSER, &__GRAMMAR_RULES, __first)
                },
            ),
        ];
        let (functions, methods): (Vec<_>, Vec<_>) = calls.into_iter().map(|(name, docs, output, arms)| {
            let head = quote!(#[doc = #docs] #[must_use] pub fn #name<'i, #parameters>);
            let body = self.on_spare(&quote!(Parser), &quote!(input), &quote!(#name(input)));
            (
                quote!(#head(input: &'i #slice) -> #output #bounds { #body }),
                quote!(#head(&mut self, input: &'i #slice) -> #output #bounds { match self.0.#name(input) { #arms } }),
            )
        }).unzip();
        Some(quote! {
            /// The calls that go on after an error.
            #[allow(dead_code, unreachable_pub, clippy::type_complexity)]
            pub mod recover {
                use super::{__GRAMMAR_RULES, __grammar, Rule};

                #(#functions)* #build

                /// Reads many inputs, keeping its buffers and caches between them.
                #[derive(::core::fmt::Debug, ::core::default::Default)]
                pub struct Parser(super::Parser);

                #[doc(hidden)]
                impl #runtime::__private::Pooled for Parser {
                    fn session(&self) -> &#runtime::__private::Session {
                        &self.0.0
                    }
                }

                impl Parser {
                    /// A parser with the default limits. It allocates nothing until it has to.
                    #[must_use]
                    pub fn new() -> Self {
                        Self(super::Parser::new())
                    }

                    /// A parser that keeps each call within `limits`.
                    #[must_use]
                    pub fn with_limits(limits: #runtime::Limits) -> Self {
                        Self(super::Parser::with_limits(limits))
                    }

                    #[allow(clippy::redundant_pub_crate)]
                    pub(crate) const fn __plain(&mut self) -> &mut super::Parser {
                        &mut self.0
                    }

                    #(#methods)*
                }
            }
        })
    }
}
