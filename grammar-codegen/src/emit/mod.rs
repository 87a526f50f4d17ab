//! The last stage: tables as statics, flowgraphs as functions, and thin glue around the runtime.

mod build;
mod cyk;
mod diagnostics;
mod emitter;
mod engine;
mod generated;
mod hidden;
mod input;
mod interface;
mod nodes;
mod recover;
mod rules;
mod starts;
mod statics;
mod values;

use crate::pipeline::Compiled;
use crate::read::tokens::{Frame, Header};
pub use diagnostics::diagnostics;
use emitter::{Emitter, Items};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The items of a grammar that is `compiled` for its first start, and for each of the `further`.
pub fn items(compiled: &Compiled, further: &[Compiled], frame: &Frame) -> TokenStream {
    // Inner modules reach `Rule` by a path, which it has none of inside a function.
    let runtime = &frame.runtime;
    let hidden = (!further.is_empty() || compiled.recovers || compiled.nodes.is_some())
        .then(|| Ident::new("__grammar_items", Span::call_site()));
    let name = frame.header.as_ref().map(|header| &header.name).or(hidden.as_ref());
    let module = &name.map(|name| quote!(#name::)).unwrap_or_default();
    let (emitter, summary) = (Emitter { compiled, frame, runtime, module }, &compiled.docs);
    let (statics, interface) = (emitter.statics(), emitter.interface());
    let (Items { inside, outside }, starts) = (emitter.build(module), emitter.starts(further));
    let rules = emitter.rules(if frame.header.is_some() { "" } else { summary });
    let (classify, more, sets) =
        (emitter.classify(&quote!(#module Rule)), &starts.inside, emitter.sets_and_rules());
    let nodes = emitter.nodes();
    let items = quote!(#statics #sets #rules #interface #inside #more #nodes);
    // Rustc warns of a crate whose only Greek letters could pass for Latin ones, as `ε` could,
    // and no attribute on an item silences that. One unmistakably Greek name does.
    let greek = frame.has_greek.then(|| {
        let name = Ident::new("_εψιλον", Span::call_site());
        quote!(const _: () = { fn #name() {} };)
    });
    let items = match (&frame.header, name) {
        (Some(Header { docs, visibility, name }), _) => {
            let default = quote!(#[doc = "A grammar, and the functions that read its language."]);
            let own = if docs.is_empty() { default } else { emitter.docs(docs) };
            quote!(#own #[doc = ""] #[doc = #summary] #visibility mod #name { #items })
        }
        (None, Some(name)) => {
            quote!(mod #name { #items } #[allow(unused_imports, unreachable_pub)] pub use #name::*;)
        }
        (None, None) => items,
    };
    let further = starts.outside;
    quote!(#items #classify #outside #further #greek)
}
