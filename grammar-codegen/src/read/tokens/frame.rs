//! The Rust around a grammar, which only the last stage needs.

use super::stream::Passthrough;
use crate::syntax::FragmentId;
use proc_macro2::{Ident, TokenStream};

/// The header, `pub mod name;`.
pub struct Header {
    pub docs: Vec<FragmentId>,
    pub visibility: TokenStream,
    pub name: Ident,
}

/// The option `#[state(name: Type)]`.
pub struct State {
    pub name: Ident,
    pub code: TokenStream,
}

/// The parts of an invocation that only matter to the code emitted for it.
#[derive(Default)]
pub struct Frame {
    pub header: Option<Header>,
    /// The type of the tokens with `'_` for its lifetimes, and as written.
    pub token_type: Option<TokenStream>,
    pub written_token_type: Option<TokenStream>,
    pub state: Option<State>,
    /// The lifetimes in those two types that `build` has to declare.
    pub lifetimes: Vec<syn::Lifetime>,
    pub error_type: Option<TokenStream>,
    /// Whether the empty string is written with a Greek letter.
    pub has_greek: bool,
    pub rust: Passthrough,
    /// The path of the crate that has the runtime's items.
    pub runtime: TokenStream,
}
