//! What the user probably meant by a name with no rule.

use crate::finding::{Place, nearest};
use crate::model::names::{Names, identifier};
use crate::syntax::{SLICE, SPANNED};
use grammar_tables::{Kind, RuleId};

/// The longest name that is tried as several.
const LONGEST_SPLIT: usize = 40;

/// The fix to offer, and the rules that were probably meant.
pub(super) fn advice(name: &str, place: Place, names: &Names, kind: Kind) -> (String, Vec<RuleId>) {
    let is_inline = matches!(place, Place::Token(_));
    let near = nearest(name, names.written.iter().map(|rule| rule.value.as_str()));
    let rules = |pieces: &[&str]| {
        pieces.iter().filter_map(|piece| names.find(piece, place)).collect::<Vec<_>>()
    };
    // `AB` is two rules, but `Exprr` is a slip and no `Expr r`.
    let pieces = split(name, place, names)
        .filter(|_| is_inline && near.is_none_or(|near| near.chars().count() <= 2));
    match (pieces, near) {
        (Some(pieces), _) if !is_word(&pieces) => {
            (format!("for a sequence, write `{}` with spaces", pieces.join(" ")), rules(&pieces))
        }
        (_, Some(near)) => (format!("did you mean `{near}`?"), rules(&[near])),
        (Some(pieces), None) => (
            format!(
                "{}, or `{}` for a sequence",
                general_advice(name, is_inline, names, kind),
                pieces.join(" ")
            ),
            Vec::new(),
        ),
        (None, None) => (general_advice(name, is_inline, names, kind), Vec::new()),
    }
}

/// `Sum` beside a rule `S` is likelier to be a name than `S u m`.
fn is_word(pieces: &[&str]) -> bool {
    pieces.len() > 2 && pieces[1..].iter().all(|piece| piece.chars().all(char::is_lowercase))
}

fn general_advice(name: &str, is_inline: bool, names: &Names, kind: Kind) -> String {
    if !is_inline {
        let ident = identifier(name);
        format!(
            "supply it after the header, as `{ident} -> …;`, or add `#[allow(undefined)]` to drop what needs it"
        )
    } else if [SPANNED, SLICE].contains(&name) {
        format!("its argument stands in angle brackets, as in `{name}<x>`")
    } else if ["epsilon", "eps", "lambda"].contains(&&*name.to_lowercase()) {
        "for the empty string, write `ε` or `()`".into()
    } else if kind == Kind::Tokens {
        format!("add one, or write a token as a path, `Token::{name}`, or as a pattern, `[{name}]`")
    } else if names.is_textbook || name.contains(char::is_uppercase) {
        format!("add `{name} -> …;`, or write `\"{name}\"` for a terminal")
    } else {
        format!(
            "add one, or write `\"{name}\"`: a bare word is a terminal only if every rule's name starts with a capital"
        )
    }
}

/// `name` as rules and one-letter terminals, with the longest rule at each point.
fn split<'a>(name: &'a str, place: Place, names: &Names) -> Option<Vec<&'a str>> {
    let (mut rest, mut pieces) =
        (Some(name).filter(|name| name.len() <= LONGEST_SPLIT)?, Vec::new());
    while let Some(first) = rest.chars().next() {
        let prefixes = rest.char_indices().rev().map(|(at, char)| &rest[..at + char.len_utf8()]);
        let letter = &rest[..first.len_utf8()];
        let piece = { prefixes }
            .find(|prefix| names.find(prefix, place).is_some())
            .or(names.is_bare(letter, place).then_some(letter))?;
        pieces.push(piece);
        rest = &rest[piece.len()..];
    }
    Some(pieces)
}
