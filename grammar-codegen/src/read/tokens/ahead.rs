//! What the next tokens are the start of. Nothing here reads them.

use super::{rust, stream::Stream};
use crate::syntax::Associativity;
use proc_macro2::Spacing;
use proc_macro2::{Delimiter, TokenTree};

/// What other notations write for `->`, each before any that it starts with.
const ARROWS: [&str; 7] = ["->", "::=", ":=", "=>", "<-", "=", ":"];

/// The arrow after the name that `stream` is at, if a rule starts there.
pub(super) fn arrow(stream: &Stream) -> Option<&'static str> {
    let is_name = matches!(stream.peek(0), Some(TokenTree::Ident(_)));
    let is_path = stream.sees(1, "::") && !stream.sees(1, "::=");
    ARROWS.into_iter().find(|arrow| is_name && stream.sees(1, arrow) && !is_path)
}

/// The inside of the attribute that `stream` is at.
pub(super) fn attribute(stream: &Stream) -> Option<Stream> {
    let bracket = if stream.sees(0, "#!") { 2 } else { 1 };
    stream.sees(0, "#").then(|| stream.group(bracket, Delimiter::Bracket))?
}

/// The level that the `inside` of an attribute starts.
pub(super) fn associativity(inside: &Stream) -> Option<Associativity> {
    Associativity::ALL
        .into_iter()
        .find(|associativity| inside.word(0) == Some(associativity.name()))
}

/// Whether `stream` is at `name:`.
pub(super) fn is_at_colon(stream: &Stream) -> bool {
    let Some(TokenTree::Punct(colon)) = stream.peek(1) else { return false };
    let is_joined = colon.spacing() == Spacing::Joint && matches!(stream.punct(2), Some(':' | '='));
    stream.word(0).is_some() && colon.as_char() == ':' && !is_joined
}

/// How many tokens the type has, if `stream` is at `Name: Type ->`.
pub(super) fn type_length(stream: &Stream) -> Option<usize> {
    const FIRST: usize = 2;
    /// A type has no more arrows than this, and it saves trying all those of a rule without its `;`.
    const MOST_ARROWS: usize = 16;
    is_at_colon(stream).then_some(())?;
    let is_past_type =
        |at| stream.peek(at).is_none() || matches!(stream.punct(at), Some(';' | '|' | '#' | '%'));
    let arrows = (FIRST..).take_while(|&at| !is_past_type(at)).filter(|&at| stream.sees(at, "->"));
    let mut signature = None;
    for tokens in arrows.take(MOST_ARROWS).map(|arrow| stream.ahead(FIRST..arrow)) {
        if rust::parse::<syn::Type>(&tokens.iter().cloned().collect()).is_none() {
            continue;
        } else if !rust::ends_in_signature(tokens) {
            return Some(tokens.len());
        }
        signature = Some(tokens.len());
    }
    signature
}
