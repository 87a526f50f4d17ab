//! Replacing words in tokens that are not parsed.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

/// What the signs beside a word say of it, in tokens that are not parsed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Name,
    Lifetime,
    /// It comes after `::`.
    Qualified,
}

/// `code` with what `replace` gives for each word. This is for the arguments of macros, which
/// have no syntax, and for tokens that have to stay as they are spaced.
pub(super) fn replace_words(
    code: &TokenStream,
    replace: &mut dyn FnMut(&Ident, Role) -> Option<TokenTree>,
) -> TokenStream {
    let (mut result, mut signs) = (Vec::new(), String::new());
    for token in code.clone() {
        let before = std::mem::take(&mut signs);
        result.push(match token {
            TokenTree::Ident(word) => {
                let role = match &before {
                    _ if before.ends_with('\'') => Role::Lifetime,
                    _ if before.ends_with("::") => Role::Qualified,
                    _ => Role::Name,
                };
                replace(&word, role).unwrap_or(word.into())
            }
            TokenTree::Group(old) => {
                let mut new = Group::new(old.delimiter(), replace_words(&old.stream(), replace));
                new.set_span(old.span());
                new.into()
            }
            TokenTree::Punct(sign) => {
                signs = format!("{before}{sign}");
                sign.into()
            }
            literal => literal,
        });
    }
    result.into_iter().collect()
}
