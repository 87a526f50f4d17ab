//! From the names of a grammar to those of Rust's types and methods.

use crate::model::names::{Namer, identifier};

/// The words of `name`, which signs, underscores and capitals divide. `XMLHttp_v2` has three.
fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    for piece in name.split(|char| char == '_' || !unicode_ident::is_xid_continue(char)) {
        let chars = Vec::from_iter(piece.chars());
        for (at, &char) in chars.iter().enumerate() {
            let ends_capitals = chars.get(at + 1).is_some_and(|next| next.is_lowercase());
            if at == 0 || (char.is_uppercase() && (!chars[at - 1].is_uppercase() || ends_capitals))
            {
                words.push(String::new());
            }
            words.last_mut().expect("a piece starts a word").extend(char.to_lowercase());
        }
    }
    words
}

pub(super) fn snake_case(name: &str) -> String {
    identifier(&words(name).join("_"))
}

pub(super) fn upper_camel_case(name: &str) -> String {
    let capitalised = |word: &String| {
        let mut chars = word.chars();
        String::from_iter(chars.next().into_iter().flat_map(char::to_uppercase).chain(chars))
    };
    identifier(&String::from_iter(words(name).iter().map(capitalised)))
}

/// A name of its own for each of `written`, in some `case`. One that is in that case keeps it, whatever others turn into.
pub(super) fn claim_all(
    namer: &mut Namer,
    written: &[&str],
    case: fn(&str) -> String,
) -> Vec<String> {
    let kept =
        Vec::from_iter(written.iter().map(|&name| (case(name) == name).then(|| namer.claim(name))));
    written
        .iter()
        .zip(kept)
        .map(|(name, kept)| kept.unwrap_or_else(|| namer.claim(&case(name))))
        .collect()
}
