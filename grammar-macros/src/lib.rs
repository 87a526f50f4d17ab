//! The `grammar!` macro. The `grammar` crate documents it, and is all that most programs need;
//! this crate can stand beside `grammar-runtime` in its place.

// Floors
//
// A grammar flows down this list, and a module uses only those that are named before it.
// `tests/floors.rs` holds them to that. Only `read` and `emit` know of tokens.
//
//   base      base limits finding
//   forms     syntax model plain automata
//   readers   read
//   checks    check lex ambiguity
//   tables    actions plan explain
//   stages    pipeline
//   results   examples emit

mod actions;
mod ambiguity;
mod automata;
mod base;
mod check;
mod emit;
mod examples;
mod explain;
mod finding;
mod lex;
mod limits;
mod model;
mod pipeline;
mod plain;
mod plan;
mod read;
mod syntax;
#[cfg(test)]
mod tests;

use proc_macro2::TokenStream;
use quote::quote;

/// Turns a context-free grammar into a recognizer and parser that use `grammar-runtime`.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), &quote!(::grammar_runtime)).into()
}

/// The same, for a crate that re-exports the runtime and passes its own path as the first token.
#[doc(hidden)]
#[proc_macro]
pub fn grammar_in(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let runtime = tokens.next().into_iter().collect();
    expand(tokens.collect(), &runtime).into()
}

fn expand(input: TokenStream, runtime: &TokenStream) -> TokenStream {
    let findings = &mut finding::Findings::default();
    let (mut document, frame) = read::tokens::read(input, findings);
    let directory = std::env::var_os("CARGO_MANIFEST_DIR")
        .map_or_else(|| std::env::current_dir().unwrap_or_default(), Into::into);
    let file = read::file::load(&mut document, &directory, findings);
    let compiled = pipeline::compile(&document, findings);
    let further = pipeline::further_starts(&document, &compiled, findings);
    let items = emit::items(&compiled, &further, &frame, runtime);
    examples::check(compiled, &document.options.examples, findings);
    let diagnostics = emit::diagnostics(&findings.list, file.as_ref(), &frame.rust);
    quote!(#diagnostics #items)
}
