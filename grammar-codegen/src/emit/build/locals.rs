//! The variables of generated code.

use crate::actions::StackId;
use proc_macro2::{Ident, Span};

/// A variable that the user's code cannot see.
pub(super) fn local(name: &str) -> Ident {
    Ident::new(&format!("__{name}"), Span::mixed_site())
}

pub(super) fn stack(stack: StackId) -> Ident {
    local(&format!("stack_{}", stack.0))
}
