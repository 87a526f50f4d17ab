//! The patterns that match the user's tokens.

use super::parse::parse_with;
use super::words::{Role, replace_words};
use proc_macro2::{Ident, TokenStream};
use syn::Pat;

/// `pattern` with `_` for the variables in its parentheses, unless it has a guard or needs them.
pub fn without_variables(pattern: &TokenStream) -> Option<TokenStream> {
    /// Adds the variables in `pattern` to `names`, or gives `None` if one has to stay.
    fn collect(pattern: &Pat, is_inside: bool, names: &mut Vec<Ident>) -> Option<()> {
        match pattern {
            Pat::Ident(it) if it.by_ref.is_some() || it.mutability.is_some() => return None,
            Pat::Ident(syn::PatIdent { subpat: Some((_, inner)), .. }) => {
                collect(inner, is_inside, names)?
            }
            // A name with a capital is a constant or a variant.
            Pat::Ident(it) if is_inside && !it.ident.to_string().contains(char::is_uppercase) => {
                names.push(it.ident.clone());
            }
            Pat::Or(it) => it.cases.iter().try_for_each(|case| collect(case, is_inside, names))?,
            Pat::Paren(it) => collect(&it.pat, true, names)?,
            Pat::Reference(it) => collect(&it.pat, is_inside, names)?,
            Pat::Tuple(syn::PatTuple { elems, .. })
            | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => {
                elems.iter().try_for_each(|element| collect(element, true, names))?;
            }
            _ => {}
        }
        Some(())
    }

    let mut names = Vec::new();
    collect(&parse_with(Pat::parse_multi_with_leading_vert, pattern)?, false, &mut names)?;
    // The tokens keep their spacing, which shows in messages.
    let nameless = replace_words(pattern, &mut |word, role| {
        (role == Role::Name && names.contains(word)).then(|| Ident::new("_", word.span()).into())
    });
    // One case of `A(x) | B { x }` binds its variable in a way that has no `_`.
    parse_with(Pat::parse_multi_with_leading_vert, &nameless).map(|_| nameless)
}
