//! The last stage: tables as statics, and thin glue around the runtime.

mod build;
mod diagnostics;
mod interface;
mod rules;
mod statics;
mod values;

use crate::pipeline::Compiled;
use crate::read::tokens::{Frame, Header};
use crate::syntax::FragmentId;
pub use diagnostics::diagnostics;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// What every part of the output is made from.
#[derive(Clone, Copy)]
struct Emitter<'a> {
    compiled: &'a Compiled,
    frame: &'a Frame,
    /// The path of the crate that has the runtime's items.
    runtime: &'a TokenStream,
}

pub fn items(compiled: &Compiled, frame: &Frame, runtime: &TokenStream) -> TokenStream {
    let emitter = Emitter { compiled, frame, runtime };
    let (statics, interface, summary) = (emitter.statics(), emitter.interface(), &compiled.docs);
    // Rustc warns of a crate whose only Greek letters could pass for Latin ones, as `ε` could,
    // and no attribute on an item silences that. One unmistakably Greek name does.
    let greek = frame.has_greek.then(|| {
        let name = Ident::new("_εψιλον", Span::call_site());
        quote!(const _: () = { fn #name() {} };)
    });
    let module = frame.header.as_ref().map(|Header { name, .. }| quote!(#name::));
    let build::Build { inside, outside } = emitter.build(&module.unwrap_or_default());
    let items = match &frame.header {
        Some(Header { docs, visibility, name }) => {
            let own = if docs.is_empty() {
                quote!(#[doc = "A grammar, and the functions that read its language."])
            } else {
                emitter.docs(docs)
            };
            let (rules, classify) = (emitter.rules(""), emitter.classify(&quote!(#name::Rule)));
            quote! {
                #own
                #[doc = ""]
                #[doc = #summary]
                #visibility mod #name { #statics #rules #interface #inside }
                #classify
            }
        }
        None => {
            let (rules, classify) = (emitter.rules(summary), emitter.classify(&quote!(Rule)));
            quote!(#statics #rules #interface #inside #classify)
        }
    };
    quote!(#items #outside #greek)
}

impl Emitter<'_> {
    /// The user's own doc comments.
    fn docs(self, docs: &[FragmentId]) -> TokenStream {
        let docs = docs.iter().map(|&doc| self.frame.rust.fragment(doc));
        quote!(#(#[#docs])*)
    }
}
