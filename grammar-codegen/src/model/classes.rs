//! `char::is_alphabetic` and its like.

use crate::base::ranges::RangeSet;
use crate::finding::nearest;

type Test = fn(char) -> bool;

macro_rules! by_reference {
    ($($name:ident)*) => { [$((stringify!($name), (|char| char.$name()) as Test)),*] };
}

const ASCII: [(&str, Test); 11] = by_reference! {
    is_ascii is_ascii_alphabetic is_ascii_alphanumeric is_ascii_control is_ascii_digit is_ascii_graphic
    is_ascii_hexdigit is_ascii_lowercase is_ascii_punctuation is_ascii_uppercase is_ascii_whitespace
};

const UNICODE: [(&str, Test); 9] = [
    ("is_alphabetic", char::is_alphabetic),
    ("is_alphanumeric", char::is_alphanumeric),
    ("is_control", char::is_control),
    ("is_lowercase", char::is_lowercase),
    ("is_numeric", char::is_numeric),
    ("is_uppercase", char::is_uppercase),
    ("is_whitespace", char::is_whitespace),
    ("is_xid_continue", unicode_ident::is_xid_continue),
    ("is_xid_start", unicode_ident::is_xid_start),
];

/// The characters for which the `method` of `char` holds, or only those of ASCII.
pub(super) fn members(method: &str, only_ascii: bool) -> Result<RangeSet, String> {
    let find = |tests: &[(&str, Test)]| {
        tests.iter().find(|(name, _)| *name == method).map(|&(_, test)| test)
    };
    let Some(test) = find(&ASCII).or(find(&UNICODE)) else {
        let names = ASCII.iter().chain(&UNICODE).map(|&(name, _)| name);
        let advice = nearest(method, names).map_or_else(
            || "write one of `char`'s `is_…` methods that take no arguments, or `char::is_xid_start`".into(),
            |near| format!("did you mean `char::{near}`?"),
        );
        return Err(format!("`char::{method}` is no class of characters; {advice}"));
    };
    let last = if only_ascii || find(&ASCII).is_some() { 0x7f } else { char::MAX as u32 };
    // Macros are built without optimisation, where a bare loop beats an iterator by far.
    let (mut ranges, mut first, mut value) = (Vec::new(), 0, 0);
    while value <= last + 1 {
        if value > last || !matches!(char::from_u32(value), Some(char) if test(char)) {
            if first < value {
                ranges.push(first..=value - 1);
            }
            first = value + 1;
        }
        value += 1;
    }
    Ok(ranges.into_iter().collect())
}
