//! What the next tokens are the start of. Nothing here reads them.

use super::stream::Stream;
use crate::syntax::Grouping;
use proc_macro2::Spacing;
use proc_macro2::{Delimiter, TokenTree};

/// What other notations write for `->`, each before any that it starts with.
const ARROWS: [&str; 7] = ["->", "::=", ":=", "=>", "<-", "=", ":"];

/// The words of a type that another word can follow.
const MODIFIERS: [&str; 8] = ["dyn", "impl", "mut", "const", "unsafe", "extern", "as", "for"];

/// The words whose parentheses can have an arrow after them.
const FUNCTIONS: [&str; 4] = ["fn", "Fn", "FnMut", "FnOnce"];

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
pub(super) fn grouping(inside: &Stream) -> Option<Grouping> {
    Grouping::ALL.into_iter().find(|grouping| inside.word(0) == Some(grouping.name()))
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
    let is_one_of = |at, words: &[&str]| stream.word(at).is_some_and(|it| words.contains(&&*it));
    let (mut at, mut open) = (is_at_colon(stream).then_some(FIRST)?, 0);
    loop {
        match stream.peek(at)? {
            _ if stream.sees(at, "->") => {
                if open == 0 && !is_one_of(at - 2, &FUNCTIONS) {
                    return (at > FIRST).then_some(at - FIRST);
                }
                at += 1;
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                '<' => open += 1,
                '>' if open > 0 => open -= 1,
                ';' | '|' | '#' | '>' | '%' => return None,
                _ => {}
            },
            TokenTree::Ident(_) if open == 0 && stream.word(at - 1).is_some() => {
                (is_one_of(at - 1, &MODIFIERS) || stream.sees(at - 2, "'")).then_some(())?;
            }
            TokenTree::Literal(_) if open == 0 => is_one_of(at - 1, &MODIFIERS).then_some(())?,
            _ => {}
        }
        at += 1;
    }
}
