//! The method of `Parser` through which `build`, which stands outside the module, reaches the tables.

use super::Emitter;
use super::input::{Input, refusal};
use crate::actions::Actions;
use proc_macro2::TokenStream;
use quote::quote;

/// What `#[recover]` changes about the method.
struct Method {
    /// Its constant parameters, and the parameters between the input and the actions.
    constants: TokenStream,
    options: TokenStream,
    /// The type of the reader that the actions see.
    reader: TokenStream,
    output: TokenStream,
    body: TokenStream,
}

impl Emitter<'_> {
    pub(super) fn hidden_build(self) -> Option<TokenStream> {
        let (actions, runtime) = (self.compiled.actions.as_ref()?, self.runtime);
        let Input { parameters, bounds, slice, .. } = self.input();
        let Method { constants, options, reader, output, body } = match self.compiled.recovers {
            true => self.recovering_build(actions),
            false => self.plain_build(actions),
        };
        Some(quote! {
            #[inline]
            #[allow(clippy::redundant_pub_crate)]
            pub(crate) fn __build<'i, #constants #parameters>(
                &mut self,
                input: &'i #slice,
                #options
                actions: impl ::core::ops::FnMut(
                    #runtime::__private::ActionId,
                    #runtime::__private::Cursor<'_, #reader>,
                ) -> ::core::result::Result<(), #runtime::__private::Failure>,
            ) -> #output #bounds {
                #body
            }
        })
    }

    fn plain_build(self, Actions { kept_tokens, .. }: &Actions) -> Method {
        let (runtime, symbols, engine) = (self.runtime, self.symbols(&quote!()), self.judge());
        let (Input { reader, reader_type, .. }, setup) =
            (self.input(), self.scan("build", &refusal()));
        Method {
            constants: quote!(),
            options: quote!(),
            reader: reader_type,
            output: quote!(::core::result::Result<(), #runtime::Error<#symbols>>),
            body: quote! {
                #setup
                self.0.build(#engine, __grammar::EXPLAINER, &__grammar::CHOSEN_TREE, &[#(#kept_tokens),*], #reader, actions)
            },
        }
    }

    /// It serves both kinds of `build`, so that the actions are written once. Each links only what it needs.
    fn recovering_build(self, actions: &Actions) -> Method {
        let (runtime, symbols, recovery) = (self.runtime, self.symbols(&quote!()), self.recovery());
        let (private, Input { reader, source_type, .. }) =
            (quote!(#runtime::__private), self.input());
        let setup =
            self.scan("build", &quote!(return (false, ::core::convert::From::from([__limit]))));
        let id = |action: Option<usize>| match action.map(|it| it as u32) {
            Some(number) => quote!(::core::option::Option::Some(#private::ActionId(#number))),
            None => quote!(::core::option::Option::None),
        };
        let error_actions = actions.list.iter().map(|plan| {
            let rule = plan.alternative.rule;
            let discard =
                id(actions.stacks[rule.index()].map(|stack| actions.discard(stack).index()));
            let fallback = id(actions.fallbacks.get(&rule).map(|it| it.index()));
            quote!(#private::ErrorAction { discard: #discard, fallback: #fallback })
        });
        let kept_tokens = &actions.kept_tokens;
        Method {
            constants: quote!(const RECOVERS: ::core::primitive::bool,),
            options: quote!(_: #private::Recovers<RECOVERS>,),
            reader: quote!(#private::Repaired<'_, #source_type>),
            output: quote!((::core::primitive::bool, #private::Vec<#runtime::Error<#symbols>>)),
            body: quote! {
                const ERROR_ACTIONS: &[#private::ErrorAction] = &[#(#error_actions),*];
                #setup
                const KEPT_TOKENS: &[::core::primitive::bool] = &[#(#kept_tokens),*];
                if RECOVERS {
                    self.0.recover_build(#recovery, &__grammar::TREE_PARSER, (KEPT_TOKENS, ERROR_ACTIONS), #reader, actions)
                } else {
                    self.0.build_unrepaired(#recovery, &__grammar::CHOSEN_TREE, KEPT_TOKENS, #reader, actions)
                }
            },
        }
    }
}
