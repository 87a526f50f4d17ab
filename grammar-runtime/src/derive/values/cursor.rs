//! The children of one node, read from left to right.

use super::division::{Divider, Pattern};
use super::{Call, Child, Failure, Reason, Tags};
use crate::input::{Reader, Slice, Source};
use crate::limits::Budget;
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;
use grammar_tables::{Class, Tag};

#[derive(Clone, Copy)]
pub struct Cursor<'a, R> {
    call: &'a Call<R>,
    children: &'a [Child],
    /// Where the last child that was passed ends, if one was not empty.
    at: usize,
    start: usize,
    end: usize,
    /// Whether each symbol that `children` do not cover is a child too.
    has_bare_symbols: bool,
    /// The answers of [`Self::takes`], if the next child does not give them.
    decisions: &'a [bool],
}

#[inline(always)]
fn holds(tags: &Tags, tag: Tag) -> bool {
    let mut is_held = false;
    for range in tags {
        is_held |= (*range.start() <= tag.0) & (tag.0 <= *range.end());
    }
    is_held
}

impl<'a, R: Reader> Cursor<'a, R> {
    #[inline(always)]
    pub(super) fn new(
        call: &'a Call<R>,
        children: &'a [Child],
        Range { start, end }: Range<usize>,
        has_bare_symbols: bool,
    ) -> Self {
        Self { call, children, at: start, start, end, has_bare_symbols, decisions: &[] }
    }

    /// The symbols of a token, in place of its one leaf.
    #[inline(always)]
    pub fn inside(self) -> Self {
        Self { children: &[], has_bare_symbols: true, ..self }
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// How many of the rules among the children have one of `tags`.
    #[inline(always)]
    pub fn count(&self, tags: &Tags) -> usize {
        self.children.iter().filter(|child| holds(tags, child.tag)).count()
    }

    /// The next child, unless that is a bare symbol.
    #[inline(always)]
    fn listed(&self) -> Option<&'a Child> {
        self.children.first().filter(|it| !self.has_bare_symbols || it.start as usize == self.at)
    }

    #[inline(always)]
    fn peek(&self) -> Tag {
        match self.listed() {
            Some(child) => child.tag,
            None if self.has_bare_symbols && self.at < self.end => {
                Tag(self.call.input.letter(self.at).0.0)
            }
            None => Tag::END,
        }
    }

    /// Passes one child.
    #[inline(always)]
    pub fn pass(&mut self) {
        match self.listed() {
            Some(child) => {
                self.children = &self.children[1..];
                if child.start < child.end {
                    self.at = child.end as usize;
                }
            }
            None => self.at = self.call.input.letter(self.at).1,
        }
    }

    /// Whether to take a part that one of `tags` starts.
    #[inline(always)]
    pub fn takes(&mut self, tags: &Tags) -> bool {
        match self.decisions.split_off_first() {
            Some(&decision) => decision,
            None => holds(tags, self.peek()),
        }
    }

    /// Where the next child starts.
    #[inline(always)]
    pub fn position(&self) -> usize {
        self.listed().map_or(self.at, |child| self.end.min(child.start as usize))
    }

    /// The span of the children that were passed since the position was `start`.
    #[inline(always)]
    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.at.max(start)
    }

    /// Each child that is left, as a cursor at it.
    fn rest(self) -> impl Iterator<Item = Self> {
        let after = |&(mut cursor): &Self| {
            (cursor.peek() != Tag::END).then(|| cursor.pass()).and(Some(cursor))
        };
        core::iter::successors(Some(self), after).take_while(|it| it.peek() != Tag::END)
    }

    /// The decisions that divide the children among the parts of `pattern`.
    #[inline(never)]
    pub fn divide(self, pattern: &'static Pattern) -> Result<Vec<bool>, Failure> {
        let children: Vec<(Tag, usize)> = self.rest().map(|it| (it.peek(), it.at)).collect();
        let fits = |tags: &Tags, index: usize| match children[index] {
            (Tag::OVERLAP, at) => {
                self.call.input.overlap(at).into_iter().any(|Class(class)| holds(tags, Tag(class)))
            }
            (tag, _) => holds(tags, tag),
        };
        let mut budget = Budget::new(self.call.limits);
        budget.earn(children.len(), 0);
        Divider::new(&fits, children.len(), budget)
            .divide(pattern)
            .map_err(|limit| Failure(Box::new(Reason::Limit(limit))))
    }

    /// The same, but none unless a token matches several patterns.
    #[inline]
    pub fn divide_overlaps(self, pattern: &'static Pattern) -> Result<Vec<bool>, Failure> {
        match self.rest().any(|it| it.peek() == Tag::OVERLAP) {
            true => self.divide(pattern),
            false => Ok(Vec::new()),
        }
    }

    #[inline(always)]
    pub fn following(self, decisions: &'a [bool]) -> Self {
        Self { decisions, ..self }
    }
}

impl<'i, R: Source<'i>> Cursor<'_, R> {
    #[inline(always)]
    pub fn text(&self, span: Range<usize>) -> &'i R::Input {
        self.call.input.input().slice(span)
    }

    /// Passes all children but the last `count`.
    #[inline(always)]
    pub fn leave(&mut self, count: usize) {
        let (mut passed, mut end) = (self.children, self.end);
        for _ in 0..count {
            match passed.split_last() {
                Some((last, rest)) if !self.has_bare_symbols || last.end as usize == end => {
                    (passed, end) = (rest, last.start as usize);
                }
                _ => end = self.call.input.input().symbol_start(end),
            }
        }
        self.children = &self.children[passed.len()..];
        self.at = match self.has_bare_symbols {
            true => end,
            false => {
                passed.iter().rfind(|it| it.start < it.end).map_or(self.at, |it| it.end as usize)
            }
        };
    }
}
