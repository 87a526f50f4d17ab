//! `start::Name`, for each of several starts.

use super::{Emitter, Items};
use crate::base::markdown::code;
use crate::pipeline::Compiled;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn starts(self, further: &[Compiled]) -> Items {
        if further.is_empty() {
            return Items::default();
        }
        let build = self
            .compiled
            .grammar
            .rule(self.compiled.grammar.start)
            .typed
            .as_ref()
            .map(|_| quote!(build));
        let recover = self.compiled.recovers.then(|| quote!(recover,));
        let (_, head) = self.start_module();
        let mut modules = quote! {
            #head {
                #[allow(unused_imports)]
                pub use super::super::{CNF, ENGINE, Parser, check, forest, parse, recognize, table, #recover #build};
            }
        };
        let mut all_outside = TokenStream::new();
        for emitter in further.iter().map(|compiled| Emitter { compiled, ..self }) {
            let ((name, head), module) = (emitter.start_module(), self.module);
            let Items { inside, outside } = emitter.build(&quote!(#module start::#name::));
            let (statics, interface) = (emitter.statics(), emitter.interface());
            modules.extend(quote!(#head { use super::super::{__GRAMMAR_RULES, Rule}; #statics #interface #inside }));
            all_outside.extend(outside);
        }
        let inside = quote! {
            /// A module for each start rule.
            #[allow(non_snake_case, unreachable_pub)]
            pub mod start { #modules }
        };
        Items { inside, outside: all_outside }
    }

    /// The name of this start's module, and all that comes before its braces.
    fn start_module(self) -> (Ident, TokenStream) {
        let rule = self.compiled.grammar.rule(self.compiled.grammar.start);
        let (name, docs) = (
            Ident::new_raw(&rule.ident, Span::call_site()),
            format!("The language of {}.", code(&rule.name)),
        );
        (name.clone(), quote!(#[doc = #docs] pub mod #name))
    }
}
