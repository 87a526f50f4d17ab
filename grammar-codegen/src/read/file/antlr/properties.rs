//! The Unicode properties of `\p{…}`.

use crate::base::ranges::RangeSet;
use regex_syntax::hir::{Class, HirKind};

/// The names that only ICU or ANTLR have, and each as a class of a regular expression.
const ALIASES: [(&str, &str); 15] = [
    ("alnum", r"[\p{Alphabetic}\p{Nd}]"),
    ("blank", r"[\p{Zs}\t]"),
    ("graph", r"[^\p{White_Space}\p{Cc}\p{Cn}]"),
    ("print", r"[[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}]"),
    ("xdigit", r"[\p{Nd}\p{Hex_Digit}]"),
    ("cs", r"[a&&b]"),
    ("surrogate", r"[a&&b]"),
    ("emojirk", r"[\p{Regional_Indicator}*#0-9\u{a9}\u{ae}\u{2122}\u{3030}\u{303d}]"),
    ("emojinrk", r"[\p{Emoji}--[\p{Regional_Indicator}*#0-9\u{a9}\u{ae}\u{2122}\u{3030}\u{303d}]]"),
    ("emojipresentation=emojidefault", r"[\p{Emoji}&&\p{Emoji_Presentation}]"),
    ("emojipresentation=textdefault", r"[\p{Emoji}--\p{Emoji_Presentation}]"),
    ("emojipresentation=text", r"\P{Emoji}"),
    ("inascii", r"[\x00-\x7f]"),
    ("inlatin1", r"[\u{80}-\u{ff}]"),
    ("ingreek", r"[\u{370}-\u{3ff}]"),
];

/// The characters with the property `name`, which is matched loosely.
pub(super) fn property(name: &str) -> Option<RangeSet> {
    let name = loose(name);
    let name = ["block=", "blk="].iter().fold(name, |name, prefix| name.replace(prefix, "in"));
    if !name.chars().all(|it| it.is_ascii_alphanumeric() || it == '=' || it == '.') {
        return None;
    }
    match ALIASES.iter().find(|(alias, _)| *alias == name) {
        Some((_, class)) => members(class),
        None => members(&format!(r"\p{{{name}}}")).or_else(|| block(name.strip_prefix("in")?)),
    }
}

fn loose(name: &str) -> String {
    name.replace([' ', '_', '-'], "").to_ascii_lowercase()
}

fn members(class: &str) -> Option<RangeSet> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(class.iter().map(|it| it.start().into()..=it.end().into()).collect())
        }
        HirKind::Literal(only) => {
            Some(RangeSet::single(str::from_utf8(&only.0).ok()?.parse::<char>().ok()?.into()))
        }
        _ => Some(RangeSet::default()),
    }
}

fn block(name: &str) -> Option<RangeSet> {
    /// Every block starts at a multiple of this.
    const COLUMN: usize = 16;
    let firsts = (0..=char::MAX.into()).step_by(COLUMN).filter_map(char::from_u32);
    let mut blocks = firsts.filter_map(|first| {
        unicode_blocks::find_unicode_block(first).filter(|block| block.start() == first.into())
    });
    blocks.find(|it| loose(it.name()) == name).map(|it| RangeSet::range(it.start()..=it.end()))
}
