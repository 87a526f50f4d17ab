//! The fragments of `macro_rules!`, such as `$count:expr`, in Rust that the macro takes apart.
//!
//! Each arrives in an invisible group. Rustc only heeds such a group in tokens that no procedural macro
//! has put together again. Elsewhere `$count * 2`, with `3 - 1`, would come to 1.

use crate::limits;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

/// `code` with parentheses round each fragment that an operator beside it could pull apart.
pub fn parenthesised(code: TokenStream) -> TokenStream {
    within(code, 0)
}

fn within(code: TokenStream, depth: usize) -> TokenStream {
    let convert = |token| match token {
        TokenTree::Group(old) if depth < limits::NESTING => {
            let is_loose = old.delimiter() == Delimiter::None && has_operator(old.stream());
            let delimiter = if is_loose { Delimiter::Parenthesis } else { old.delimiter() };
            let mut new = Group::new(delimiter, within(old.stream(), depth + 1));
            // Rustc does not call parentheses needless if they are a macro's.
            new.set_span(if is_loose {
                Span::mixed_site().located_at(old.span())
            } else {
                old.span()
            });
            new.into()
        }
        token => token,
    };
    code.into_iter().map(convert).collect()
}

/// Whether `fragment` is an expression, a pattern or a type with an operator outside any brackets.
fn has_operator(fragment: TokenStream) -> bool {
    // A range pattern takes `-1`, but not in parentheses.
    if syn::parse2::<syn::Lit>(fragment.clone()).is_ok() {
        return false;
    }
    match syn::parse2(fragment.clone()) {
        Ok(syn::Type::Path(_) | syn::Type::Macro(_)) => false,
        _ => fragment.into_iter().any(|token| match token {
            TokenTree::Punct(sign) => !matches!(sign.as_char(), ':' | '\''),
            TokenTree::Ident(word) => word == "as",
            _ => false,
        }),
    }
}
