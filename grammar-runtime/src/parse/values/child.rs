//! A child that some action looks at.

use grammar_tables::Tag;

/// A set of tags, as ranges.
pub type Tags = [core::ops::RangeInclusive<u32>];

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn holds(tags: &Tags, tag: Tag) -> bool {
    let mut is_held = false;
    for range in tags {
        is_held |= (*range.start() <= tag.0) & (tag.0 <= *range.end());
    }
    is_held
}

#[derive(Clone, Copy)]
pub(super) struct Child {
    pub tag: Tag,
    pub start: u32,
    pub end: u32,
}
