//! What all parts of the output share.

use crate::pipeline::Compiled;
use crate::read::tokens::Frame;
use crate::syntax::FragmentId;
use grammar_tables::Kind;
use proc_macro2::TokenStream;
use quote::quote;

/// What every part of the output is made from.
#[derive(Clone, Copy)]
pub(super) struct Emitter<'a> {
    pub(super) compiled: &'a Compiled,
    pub(super) frame: &'a Frame,
    /// The path of the crate that has the runtime's items.
    pub(super) runtime: &'a TokenStream,
    /// The path to `Rule` from where the macro stands, up to its last `::`.
    pub(super) module: &'a TokenStream,
}

/// Items for the generated module, and items that see the user's names, and so stand outside it.
#[derive(Default)]
pub(super) struct Items {
    pub(super) inside: TokenStream,
    pub(super) outside: TokenStream,
}

impl Emitter<'_> {
    /// The parameter of the grammar's sets and errors. `module` is the path to its items.
    pub(super) fn symbols(self, module: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        if self.compiled.lexicon.alphabet.kind == Kind::Tokens {
            quote!(#module Rule)
        } else {
            quote!(#runtime::Builtin)
        }
    }

    /// Makes the method `call` on a `parser` from the pool.
    pub(super) fn on_spare(
        self,
        parser: &TokenStream,
        input: &TokenStream,
        call: &TokenStream,
    ) -> TokenStream {
        let runtime = self.runtime;
        quote! {
            let mut __spare = #runtime::__private::Spare::<#parser>::borrow(#input.len());
            let __result = __spare.parser().#call;
            __spare.give_back();
            __result
        }
    }

    /// The user's own doc comments.
    pub(super) fn docs(self, docs: &[FragmentId]) -> TokenStream {
        let docs = docs.iter().map(|&doc| self.frame.rust.fragment(doc));
        quote!(#(#[#docs])*)
    }
}
