//! The fragments that `macro_rules!` passes in.

use super::parse::{MOST_NESTING, parse, parse_with};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::{Expr, Pat, Path, Type};

/// `code` with parentheses round each fragment of `macro_rules!` that an operator could pull apart.
///
/// A fragment such as `$count:expr` arrives in an invisible group. Rustc only heeds that in tokens which no
/// procedural macro has put together again. Elsewhere `$count * 2`, with `3 - 1`, would come to 1.
pub fn parenthesised(code: &TokenStream) -> TokenStream {
    fn convert(code: TokenStream, depth: usize) -> TokenStream {
        let convert = |token| match token {
            TokenTree::Group(old) if depth < MOST_NESTING => {
                let is_loose = old.delimiter() == Delimiter::None && has_operator(&old.stream());
                let delimiter = if is_loose { Delimiter::Parenthesis } else { old.delimiter() };
                let mut new = Group::new(delimiter, convert(old.stream(), depth + 1));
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

    fn has_operator(fragment: &TokenStream) -> bool {
        // A range pattern takes `-1`, but not in parentheses.
        let is_atom = parse::<syn::Lit>(fragment).is_some() || parse::<Path>(fragment).is_some();
        !is_atom
            && (matches!(parse(fragment), Some(Type::TraitObject(it)) if it.bounds.len() > 1)
                || matches!(
                    parse_with(Pat::parse_multi, fragment),
                    Some(Pat::Or(_) | Pat::Range(_))
                )
                || matches!(
                    parse(fragment),
                    Some(
                        Expr::Binary(_)
                            | Expr::Unary(_)
                            | Expr::Cast(_)
                            | Expr::Range(_)
                            | Expr::Reference(_)
                            | Expr::Closure(_)
                    )
                ))
    }

    convert(code.clone(), 0)
}
