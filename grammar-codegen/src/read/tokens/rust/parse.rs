//! Parsing with `syn`, within a limit on nesting.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream, Parser};

/// `syn` recurses for each bracket and prefix operator, so it is given no code with more of those.
pub(super) const MOST_NESTING: usize = 400;

/// `code` as a `T`, if it is one.
pub fn parse<T: Parse>(code: &TokenStream) -> Option<T> {
    parse_with(T::parse, code)
}

pub(super) fn parse_with<T>(
    parser: fn(ParseStream<'_>) -> syn::Result<T>,
    code: &TokenStream,
) -> Option<T> {
    let (mut pending, mut nesting) = (vec![code.clone()], 0);
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            nesting += match token {
                TokenTree::Group(group) => {
                    pending.push(group.stream());
                    1
                }
                TokenTree::Punct(sign) => usize::from("<&*-!|=".contains(sign.as_char())),
                _ => 0,
            };
        }
    }
    (nesting <= MOST_NESTING).then(|| parser.parse2(code.clone()).ok())?
}
