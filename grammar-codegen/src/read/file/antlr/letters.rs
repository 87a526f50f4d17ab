//! Strings and sets of characters, and their cases.

use super::properties::property;
use crate::base::ranges::RangeSet;
use crate::read::file::cursor::{Cursor, Read};

/// `'…'`, as code points. A surrogate that is no half of a pair matches nothing.
pub(super) fn string(cursor: &mut Cursor<'_>) -> Read<Vec<u32>> {
    let (open, mut codes) = (*cursor, Vec::new());
    cursor.take();
    loop {
        match cursor.take() {
            None | Some('\n') => return open.fault("this quote is not closed on its line"),
            Some('\'') if codes.is_empty() => {
                return open.fault("a string cannot be empty; remove it, or write `()`");
            }
            Some('\'') => return Ok(codes),
            Some('\\') => {
                let code = escape(cursor)?;
                match codes.last().and_then(|&high| surrogate_pair(high, code)) {
                    Some(letter) => {
                        *codes.last_mut().expect("it has the first half") = letter.into()
                    }
                    None => codes.push(code),
                }
            }
            Some(letter) => codes.push(letter.into()),
        }
    }
}

/// The character that two codes stand for in UTF-16, as Java has it, if they are a pair of surrogates.
fn surrogate_pair(high: u32, low: u32) -> Option<char> {
    let first = char::decode_utf16([high.try_into().ok()?, low.try_into().ok()?]).next()?;
    first.ok().filter(|letter| letter.len_utf16() == 2)
}

/// What the text after a backslash stands for.
fn escape(cursor: &mut Cursor<'_>) -> Read<u32> {
    let start = *cursor;
    let hex = |digits: Option<&str>| {
        let digits = digits.filter(|it| it.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        u32::from_str_radix(digits, 16).ok().filter(|&it| it <= char::MAX.into())
    };
    let code = match cursor.take() {
        Some('n') => Some('\n'.into()),
        Some('r') => Some('\r'.into()),
        Some('t') => Some('\t'.into()),
        Some('b') => Some('\u{8}'.into()),
        Some('f') => Some('\u{c}'.into()),
        Some('u') if cursor.sees("{") => hex(Some(cursor.enclosed('}')?.trim_matches(['{', '}']))),
        Some('u') => hex(cursor.take_bytes(4)),
        other => other.filter(char::is_ascii_punctuation).map(u32::from),
    };
    code.map_or_else(
        || start.fault("this escape is unknown; write `\\n`, `\\r`, `\\t`, `\\b`, `\\f`, `\\uHHHH`, `\\u{H…}`, or `\\\\` for a backslash"),
        Ok,
    )
}

/// Reads a set, `[…]`.
pub(super) fn set(cursor: &mut Cursor<'_>, any_case: bool) -> Read<RangeSet> {
    let (open, mut ranges) = (*cursor, Vec::new());
    let member = |cursor: &mut Cursor<'_>| match cursor.take() {
        None | Some('\n') => open.fault("this is not closed by `]` on its line"),
        Some('\\') => escape(cursor),
        Some(letter) => Ok(letter.into()),
    };
    cursor.take();
    if cursor.sees("]") {
        return open.fault("this set is empty; write `]` in a set as `\\]`");
    }
    while !cursor.eat("]") {
        let start = *cursor;
        if cursor.sees("\\p{") || cursor.sees("\\P{") {
            let is_negated = cursor.take_bytes(2) == Some("\\P");
            let name = cursor.enclosed('}')?.trim_matches(['{', '}']);
            let Some(members) = property(name) else {
                return start.fault(format!(
                    "`{name}` is not supported: it is no category, script or binary property of Unicode, nor the full name of a block; write its ranges out"
                ));
            };
            let all = RangeSet::range(0..=char::MAX.into());
            ranges
                .extend_from_slice(if is_negated { all.minus(&members) } else { members }.ranges());
            continue;
        }
        let first = member(cursor)?;
        let last = if !cursor.sees("-]") && cursor.eat("-") { member(cursor)? } else { first };
        ranges.extend_from_slice(range(first, last, any_case, start)?.ranges());
    }
    Ok(ranges.into_iter().collect())
}

/// The range that is written at `start`.
pub(super) fn range(first: u32, last: u32, any_case: bool, start: Cursor<'_>) -> Read<RangeSet> {
    if first > last {
        return start.fault("this range is reversed, so it is empty; swap its ends");
    }
    Ok(cased(first, last, any_case))
}

/// The sets of the letters of a string.
pub(super) fn spelt(codes: impl IntoIterator<Item = u32>, any_case: bool) -> Vec<RangeSet> {
    codes.into_iter().map(|code| cased(code, code, any_case)).collect()
}

/// ANTLR only looks at a range's ends, and gives it both cases if those are alike.
fn cased(first: u32, last: u32, any_case: bool) -> RangeSet {
    let convert = |code: u32, to_upper: bool| {
        let Some(letter) = char::from_u32(code).filter(|_| any_case) else { return code };
        let other: String = if to_upper {
            letter.to_uppercase().collect()
        } else {
            letter.to_lowercase().collect()
        };
        other.parse::<char>().map_or(code, u32::from)
    };
    let [lower, upper] =
        [false, true].map(|to_upper| convert(first, to_upper)..=convert(last, to_upper));
    let is_mixed = (*lower.start() == first) != (*lower.end() == last);
    let length = |range: &std::ops::RangeInclusive<u32>| range.end().wrapping_sub(*range.start());
    match is_mixed || length(&lower) != length(&upper) {
        true => RangeSet::range(first..=last),
        false => [lower, upper].into_iter().collect(),
    }
}
