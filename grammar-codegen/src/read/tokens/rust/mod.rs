//! The Rust inside a grammar, read with `syn`.

mod actions;
mod fragments;
mod parse;
mod patterns;
mod types;
mod words;

pub use actions::hides_error_type;
pub use fragments::parenthesised;
pub use parse::parse;
pub use patterns::without_variables;
pub use types::{
    behind_reference, elide_lifetimes, ends_in_signature, free_lifetimes, identity, substitute,
};
