//! The `grammar!` macro. The `grammar` crate documents it, and is all that most programs need;
//! this crate can stand beside `grammar-runtime` in its place.

mod examples;
mod interpreter;

use grammar_codegen::{Compiled, Engines, expand};
use proc_macro2::TokenStream;
use quote::quote;

const ENGINES: Engines = Engines { store, check_examples: examples::check };

fn store(compiled: &mut Compiled) {
    // The engines take tables that last for ever, as they do in a program.
    let grammar = Box::leak(Box::new(compiled.trees.for_one().clone()));
    compiled.trees.stored = grammar_runtime::__private::store(
        grammar,
        &compiled.lexicon.alphabet,
        compiled.may_settle(),
    );
}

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
