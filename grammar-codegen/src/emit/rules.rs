//! The `Rule` enum, and what is implemented on it.

use super::{Emitter, values::Value};
use crate::base::markdown::code;
use crate::model::{Pattern, Variant};
use grammar_tables::Class;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub(super) fn rules(self, summary: &str) -> TokenStream {
        let rules = &self.compiled.grammar.variants;
        // Raw, since any name may be a keyword in the user's edition.
        let variants = rules
            .iter()
            .map(|rule| Ident::new_raw(&rule.ident, Span::call_site()))
            .collect::<Vec<_>>();
        let docs = rules.iter().map(|rule| self.variant_docs(rule));
        let (names, count) = (rules.iter().map(|rule| &rule.name), rules.len());
        quote! {
            /// The rules of the grammar.
            ///
            #[doc = #summary]
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq)]
            #[derive(::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash)]
            #[allow(dead_code, non_camel_case_types, clippy::upper_case_acronyms, clippy::enum_variant_names)]
            pub enum Rule { #(#docs #variants,)* }

            #[allow(dead_code)]
            static __GRAMMAR_RULES: [Rule; #count] = [#(Rule::#variants),*];

            #[allow(dead_code)]
            impl Rule {
                /// The rule's name, as written.
                #[must_use]
                pub const fn name(self) -> &'static ::core::primitive::str {
                    static NAMES: [&::core::primitive::str; #count] = [#(#names),*];
                    NAMES[self as ::core::primitive::usize]
                }
            }

            impl ::core::fmt::Display for Rule {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __formatter.pad(self.name())
                }
            }

            impl ::core::fmt::Debug for Rule {
                fn fmt(&self, __formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __formatter.pad(self.name())
                }
            }
        }
    }

    fn variant_docs(self, rule: &Variant) -> TokenStream {
        let text = format!("The rule {}.", code(&rule.name));
        if rule.docs.is_empty() { quote!(#[doc = #text]) } else { self.docs(&rule.docs) }
    }

    /// Matches tokens against the patterns. It stands where the macro does, not in the generated
    /// module, so that the user's paths mean what they do there.
    pub(super) fn classify(self, rule: &TokenStream) -> Option<TokenStream> {
        let (token, runtime) = (self.frame.token_type.as_ref()?, self.runtime);
        let flag = |class: u32| format_ident!("__is_{class}");
        let tests =
            self.compiled.lexicon.patterns.iter().zip(Class::NAMED.0..).map(|(pattern, class)| {
                let test = match pattern {
                    Pattern::Code(code) => {
                        let code = self.frame.rust.fragment(*code);
                        // A variant that is not in scope would be a binding, and match every token.
                        let is_name = matches!(
                            &code.clone().into_iter().collect::<Vec<_>>()[..],
                            [TokenTree::Ident(_)]
                        );
                        let level = is_name.then(|| quote!(#[deny(unused_variables)] #[allow(non_snake_case, bindings_with_variant_name)]));
                        quote!(match __token { #level #code => true, _ => false })
                    }
                    Pattern::Not(classes) => {
                        let flags = classes.values().map(flag);
                        quote!(!(#(#flags)||*))
                    }
                };
                let (flag, class) = (flag(class), Class(class).expr());
                quote! {
                    let #flag = #test;
                    if #flag {
                        __matched(#runtime::__private::#class);
                    }
                }
            });
        // The names in a pattern may be there for an action.
        let allow = self.compiled.actions.as_ref().map(|_| quote!(#[allow(unused_variables)]));
        Some(quote! {
            #allow
            impl #runtime::__private::Classify<#token> for #rule {
                #[inline]
                #[allow(unused_mut, unreachable_patterns, clippy::match_like_matches_macro)]
                fn classify(__token: &#token, mut __matched: impl ::core::ops::FnMut(#runtime::__private::Class)) {
                    #(#tests)*
                }
            }
        })
    }
}
