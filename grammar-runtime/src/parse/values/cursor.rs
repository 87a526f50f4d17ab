//! The children of one node, read from left to right.

use super::child::{Child, Tags, holds};
use super::division::{Divider, Pattern, slot};
use super::failure::{Failure, Reason};
use super::repaired::Repaired;
use crate::input::{Reader, Slice, Source, TokenBuffer};
use crate::limits::{Budget, Limits};
use alloc::{boxed::Box, vec::Vec};
use core::{cell::Cell, ops::Range};
use grammar_tables::{ActionId, Class, Tag};

/// A divider may keep so many bytes, even where the cache is turned off.
const LEAST_ROOM: usize = 16 << 10;

/// What all the cursors of one call share.
pub(super) struct BuildContext<R> {
    pub input: R,
    pub limits: Limits,
    /// The height of a stack, as it was last [reported](Cursor::report_height).
    pub height: Cell<u32>,
}

/// What an action sees of its node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    /// The children that were kept.
    Kept,
    /// Those, and each symbol that they do not cover.
    WithBareSymbols,
    /// Only the children that its selective plan needs. If that takes a list or an option from a stack, the stack
    /// had this `height` when the node began.
    Selective { height: u32 },
}

#[derive(Clone, Copy)]
pub struct Cursor<'a, R> {
    call: &'a BuildContext<R>,
    children: &'a [Child],
    /// The tags of the only children that the action looks at, if it passes over others.
    listed_tags: Option<&'static Tags>,
    /// Where the last child that was passed ends, if one was not empty.
    at: usize,
    start: usize,
    end: usize,
    view: View,
    /// Whether its offsets are those of the input, whatever the reader counts.
    is_located: bool,
    /// The answers of [`Self::takes`], if the next child does not give them.
    decisions: &'a [bool],
}

/// What `build` keeps from one division to the next.
#[derive(Default)]
pub struct Divisions {
    /// For each action: its divider, once it has needed one.
    dividers: Vec<Option<Divider>>,
    decisions: Vec<bool>,
}

impl<'a, R: Reader> Cursor<'a, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(
        call: &'a BuildContext<R>,
        children: &'a [Child],
        Range { start, end }: Range<usize>,
        view: View,
    ) -> Self {
        Self {
            call,
            children,
            listed_tags: None,
            at: start,
            start,
            end,
            view,
            is_located: false,
            decisions: &[],
        }
    }

    /// The symbols of a token, in place of its one leaf.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn inside(self) -> Self {
        let Range { start, end } = self.locate(self.span());
        Self {
            children: &[],
            at: start,
            start,
            end,
            view: View::WithBareSymbols,
            is_located: true,
            ..self
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_bare_symbols(&self) -> bool {
        matches!(self.view, View::WithBareSymbols)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_selective(&self) -> bool {
        matches!(self.view, View::Selective { .. })
    }

    /// See [`View::Selective`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn height(&self) -> usize {
        if let View::Selective { height } = self.view { height as usize } else { 0 }
    }

    /// Tells a generated parser how many values one of the stacks has, which only the actions can see.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn report_height(&self, height: usize) {
        self.call.height.set(height as u32);
    }

    /// The same cursor, over only the children with one of `tags`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn only(mut self, tags: &'static Tags) -> Self {
        self.listed_tags = Some(tags);
        self.pass_unlisted();
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_unlisted(&mut self) {
        while let (Some(tags), [child, rest @ ..]) = (self.listed_tags, self.children)
            && !holds(tags, child.tag)
        {
            self.children = rest;
        }
    }

    /// A span of this cursor, in the user's offsets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn locate(&self, span: Range<usize>) -> Range<usize> {
        if self.is_located { span } else { self.call.input.locate(span) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// How many of the rules among the children have one of `tags`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn count(&self, tags: &Tags) -> usize {
        self.children.iter().filter(|child| holds(tags, child.tag)).count()
    }

    /// The next child, unless that is a bare symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn listed(&self) -> Option<&'a Child> {
        self.children.first().filter(|it| !self.has_bare_symbols() || it.start as usize == self.at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek(&self) -> Tag {
        match self.listed() {
            Some(child) => child.tag,
            None if self.has_bare_symbols() && self.at < self.end => {
                Tag(self.call.input.letter(self.at).0.0)
            }
            None => Tag::END,
        }
    }

    /// Passes one child.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pass(&mut self) {
        match self.listed() {
            Some(child) => {
                self.children = &self.children[1..];
                if child.start < child.end {
                    self.at = child.end as usize;
                }
                self.pass_unlisted();
            }
            None => self.at = self.call.input.letter(self.at).1,
        }
    }

    /// Whether to take a part that one of `tags` starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn takes(&mut self, tags: &Tags) -> bool {
        match self.decisions.split_off_first() {
            Some(&decision) => decision,
            None => holds(tags, self.peek()),
        }
    }

    /// Where the next child starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn position(&self) -> usize {
        self.listed().map_or(self.at, |child| self.end.min(child.start as usize))
    }

    /// The span of the children that were passed since the position was `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.at.max(start)
    }

    /// The same cursor, with the decisions that divide the children among the parts of `pattern`,
    /// which is that of `action`.
    #[inline(never)]
    pub fn divide(
        self,
        action: ActionId,
        pattern: &'static Pattern,
        Divisions { dividers, decisions }: &'a mut Divisions,
    ) -> Result<Self, Failure> {
        let place = slot(dividers, action.index());
        let (divider, mut rest) = (place.get_or_insert_with(|| Divider::new(pattern)), self);
        loop {
            match rest.peek() {
                Tag::END => break,
                Tag::OVERLAP => {
                    let classes = self.call.input.overlap(rest.at);
                    divider.push_any(&|tags| classes.iter().any(|&Class(it)| holds(tags, Tag(it))));
                }
                tag => divider.push(tag),
            }
            rest.pass();
        }
        let outcome = divider.divide(decisions, &mut Budget::new(self.call.limits));
        place.take_if(|divider| divider.bytes() > self.call.limits.cache.max(LEAST_ROOM));
        outcome.map_err(|limit| Failure(Box::new(Reason::Limit(limit))))?;
        Ok(Self { decisions, ..self })
    }

    /// Like [`Self::divide`], but it only decides anything if a token matches several patterns.
    #[inline]
    pub fn divide_overlaps(
        self,
        action: ActionId,
        pattern: &'static Pattern,
        divisions: &'a mut Divisions,
    ) -> Result<Self, Failure> {
        let mut rest = self;
        loop {
            match rest.peek() {
                Tag::END => return Ok(self),
                Tag::OVERLAP => return self.divide(action, pattern, divisions),
                _ => rest.pass(),
            }
        }
    }
}

impl<'i, R: Source<'i>> Cursor<'_, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&self, span: Range<usize>) -> &'i R::Input {
        self.call.input.input().slice(self.locate(span))
    }

    /// Passes all children but the last `count`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&mut self, count: usize) {
        let (mut passed, mut end) = (self.children, self.end);
        for _ in 0..count {
            match passed.split_last() {
                Some((last, rest)) if !self.has_bare_symbols() || last.end as usize == end => {
                    (passed, end) = (rest, last.start as usize);
                }
                _ => end = self.call.input.letter_start(end),
            }
        }
        self.children = &self.children[passed.len()..];
        self.at = match self.has_bare_symbols() {
            true => end,
            false => {
                passed.iter().rfind(|it| it.start < it.end).map_or(self.at, |it| it.end as usize)
            }
        };
    }
}

impl<'i, 't, S: Source<'i>> Cursor<'_, Repaired<'t, S>> {
    /// The token buffer, if some symbols on it are not those of the input, and offsets are
    /// positions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn edited(&self) -> Option<&'t TokenBuffer> {
        let is_edited =
            |buffer: &&TokenBuffer| !(buffer.missing.is_empty() && buffer.deleted.is_empty());
        self.call.input.buffer.filter(|buffer| !self.is_located && is_edited(buffer))
    }

    /// [`Self::text`], which a repair may have spoilt.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind(&self, span: Range<usize>) -> Result<&'i S::Input, Failure> {
        match self.edited() {
            Some(buffer) => self.call.input.edited_text(buffer, span).ok_or_else(Failure::missing),
            None => Ok(self.text(span)),
        }
    }

    /// [`Self::inside`], for a token that may have been put in.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(self) -> Result<Self, Failure> {
        match self.edited() {
            Some(buffer) if buffer.is_missing(&self.span()) => Err(Failure::missing()),
            _ => Ok(self.inside()),
        }
    }
}
