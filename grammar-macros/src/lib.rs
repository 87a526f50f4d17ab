//! The `grammar!` macro. The `grammar` crate documents it, and is all that most programs need;
//! this crate can stand beside `grammar-runtime` in its place.

#[macro_use]
mod interpreter;

mod ambiguity;
mod examples;

use grammar_codegen::{Engines, expand};
use proc_macro2::TokenStream;
use quote::quote;

const ENGINES: Engines =
    Engines { build_table: interpreter::build_table, check_examples: examples::check };

/// Turns a context-free grammar into a recognizer and parser that use `grammar-runtime`.
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), &quote!(::grammar_runtime), ENGINES).into()
}

/// [`grammar!`], for a crate that re-exports the runtime and passes its own path as the first
/// token.
#[doc(hidden)]
#[proc_macro]
pub fn grammar_in(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let runtime = tokens.next().into_iter().collect();
    expand(tokens.collect(), &runtime, ENGINES).into()
}
