//! The end of a nested or fenced token.

use crate::input::Tokenizer;
use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::{Class, MatcherId, Piece, Scanning};

/// How far a closer has been looked for.
#[derive(Clone, Copy)]
pub(super) struct CloserSearch {
    pub at: usize,
    /// For a nested token: how many further openers are open.
    depth: usize,
    /// For a fenced one: how many bytes of the closer end at `at`, and the number of its [`Fence`].
    matched: usize,
    fence: Option<u64>,
}

/// The closer of a fenced token, with its table for the algorithm of Knuth, Morris and Pratt.
#[derive(Clone)]
struct Fence {
    /// A number that no other fence has.
    number: u64,
    closer: Vec<u8>,
    borders: Vec<usize>,
}

/// The last fence of each matcher. A stream copies its bookmarks for each piece, and these may be long.
#[derive(Clone, Default)]
pub(super) struct Fences {
    by_matcher: Vec<Option<Fence>>,
    count: u64,
}

impl Fence {
    fn new(number: u64, closer: Vec<u8>) -> Self {
        let mut fence = Self { number, borders: vec![0; closer.len()], closer };
        for at in 1..fence.closer.len() {
            fence.borders[at] = fence.extend(fence.borders[at - 1], fence.closer[at]);
        }
        fence
    }

    /// How many bytes of the closer match after `byte`, if so many have `matched` before it.
    fn extend(&self, mut matched: usize, byte: u8) -> usize {
        while matched > 0 && self.closer[matched] != byte {
            matched = self.borders[matched - 1];
        }
        matched + usize::from(self.closer[matched] == byte)
    }
}

impl Fences {
    pub(super) fn bytes(&self) -> usize {
        self.by_matcher
            .iter()
            .flatten()
            .map(|it| it.closer.len() + size_of_val(&it.borders[..]))
            .sum()
    }
}

/// Whether `text` starts with `pieces`, unless it is too short to tell and may `go_on`.
#[inline]
fn starts_with(text: &[u8], pieces: impl Iterator<Item = Piece>, go_on: bool) -> Option<bool> {
    let mut text = text.iter();
    for piece in pieces {
        match (piece, text.next()) {
            (_, None) if go_on => return None,
            (Piece::Byte(own), Some(&byte)) if own == byte => {}
            (Piece::Letter(own), Some(byte)) if own.eq_ignore_ascii_case(byte) => {}
            _ => return Some(false),
        }
    }
    Some(true)
}

impl CloserSearch {
    pub(super) fn starting_at(at: usize) -> Self {
        Self { at, depth: 0, matched: 0, fence: None }
    }

    /// The end of the nested token of `matcher`, if `bytes` have it. More may come if they `go_on`.
    pub(super) fn nested(
        &mut self,
        bytes: &[u8],
        scanning: &Scanning,
        matcher: MatcherId,
        go_on: bool,
    ) -> Option<usize> {
        let [opener, closer] =
            [&scanning.openers, &scanning.closers].map(|all| move || all.get(matcher.index()));
        while self.at < bytes.len() {
            if starts_with(&bytes[self.at..], closer(), go_on)? {
                let Some(depth) = self.depth.checked_sub(1) else {
                    return Some(self.at + closer().len());
                };
                (self.at, self.depth) = (self.at + closer().len(), depth);
            } else if starts_with(&bytes[self.at..], opener(), go_on)? {
                (self.at, self.depth) = (self.at + opener().len(), self.depth + 1);
            } else {
                self.at += 1;
            }
        }
        None
    }

    /// The end of the fenced token of `matcher`, if `bytes` have it. `closer` is only called once
    /// for a token.
    pub(super) fn fenced(
        &mut self,
        bytes: &[u8],
        fences: &mut Fences,
        matcher: MatcherId,
        closer: impl FnOnce() -> Vec<u8>,
    ) -> Option<usize> {
        let Fences { by_matcher, count } = fences;
        by_matcher.resize(by_matcher.len().max(matcher.index() + 1), None);
        let slot = &mut by_matcher[matcher.index()];
        slot.take_if(|fence| Some(fence.number) != self.fence);
        let fence = slot.get_or_insert_with(|| {
            *count += 1;
            Fence::new(*count, closer())
        });
        self.fence = Some(fence.number);
        while self.matched < fence.closer.len() && self.at < bytes.len() {
            (self.at, self.matched) = (self.at + 1, fence.extend(self.matched, bytes[self.at]));
        }
        (self.matched == fence.closer.len()).then_some(self.at)
    }
}

/// What closes the token of `matcher` whose opening is in `span`.
pub(crate) fn closer(
    tokenizer: Tokenizer<'_>,
    scanning: &Scanning,
    matcher: MatcherId,
    span: Range<usize>,
) -> Vec<u8> {
    let rows = scanning.segments.get(matcher.index()).collect::<Vec<_>>();
    let (bounds, mut closer) = (divide(tokenizer, &rows, span), Vec::new());
    for piece in scanning.closers.get(matcher.index()) {
        match piece {
            Piece::Byte(byte) | Piece::Letter(byte) => closer.push(byte),
            Piece::Echo(segment) => {
                let segment = usize::from(segment);
                closer.extend_from_slice(&tokenizer.bytes[bounds[segment]..bounds[segment + 1]]);
            }
        }
    }
    closer
}

/// One way to divide the text so far.
struct Thread {
    /// Where each segment starts. The last is the one that it is in.
    starts: Vec<usize>,
    row: u32,
}

/// Where the segments with these first `rows` start in `span`, and its end. Each takes as much as
/// it can, so the threads are in order of preference, as in Pike's machine.
fn divide(tokenizer: Tokenizer<'_>, rows: &[u32], span: Range<usize>) -> Vec<usize> {
    let accepts = |thread: &Thread| tokenizer.class_at(thread.row) != Class::OTHER;
    let add = |threads: &mut Vec<Thread>, first: Thread, at: usize| {
        let mut next = Some(first);
        while let Some(thread) = next.take_if(|new| threads.iter().all(|it| it.row != new.row)) {
            let row = rows.get(thread.starts.len()).filter(|_| accepts(&thread));
            next = row.map(|&row| Thread { starts: [&thread.starts[..], &[at]].concat(), row });
            threads.push(thread);
        }
    };
    let (mut threads, mut at) = (Vec::new(), span.start);
    for &row in rows.iter().take(1) {
        add(&mut threads, Thread { starts: vec![at], row }, at);
    }
    while at < span.end && !threads.is_empty() {
        let next = tokenizer.letter(at).1;
        for thread in core::mem::take(&mut threads) {
            if let Some(row) = tokenizer.step(thread.row, at).0 {
                add(&mut threads, Thread { row, ..thread }, next);
            }
        }
        at = next;
    }
    let whole = threads.into_iter().find(|it| it.starts.len() == rows.len() && accepts(it));
    whole.into_iter().flat_map(|thread| thread.starts).chain([span.end]).collect()
}
