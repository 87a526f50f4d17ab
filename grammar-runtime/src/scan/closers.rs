//! The end of a nested or fenced token.

use crate::input::Cutter;
use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::{Class, CollectVec, MatcherId, Piece, Scanning};

/// How far a closer has been looked for.
#[derive(Clone, Copy)]
pub(super) struct Search {
    pub at: usize,
    /// How many further openers are open.
    pub depth: usize,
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

impl Search {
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
                *self = Self { at: self.at + closer().len(), depth };
            } else if starts_with(&bytes[self.at..], opener(), go_on)? {
                *self = Self { at: self.at + opener().len(), depth: self.depth + 1 };
            } else {
                self.at += 1;
            }
        }
        None
    }

    /// The end of the first `closer` in `bytes`, by the algorithm of Knuth, Morris and Pratt.
    pub(super) fn fenced(&mut self, bytes: &[u8], closer: &[u8]) -> Option<usize> {
        let extend = |borders: &[usize], mut matched: usize, byte: u8| {
            while matched > 0 && closer[matched] != byte {
                matched = borders[matched - 1];
            }
            matched + usize::from(closer[matched] == byte)
        };
        let mut borders = vec![0; closer.len()];
        for at in 1..closer.len() {
            borders[at] = extend(&borders, borders[at - 1], closer[at]);
        }
        let (mut at, mut matched) = (self.at, 0);
        while matched < closer.len() && at < bytes.len() {
            (at, matched) = (at + 1, extend(&borders, matched, bytes[at]));
        }
        self.at = at - matched;
        (matched == closer.len()).then_some(at)
    }
}

/// What closes the token of `matcher` whose opening is in `span`.
pub(crate) fn closer(
    cutter: Cutter<'_>,
    scanning: &Scanning,
    matcher: MatcherId,
    span: Range<usize>,
) -> Vec<u8> {
    let rows = scanning.segments.get(matcher.index()).collect_vec();
    let (bounds, mut closer) = (divide(cutter, &rows, span), Vec::new());
    for piece in scanning.closers.get(matcher.index()) {
        match piece {
            Piece::Byte(byte) | Piece::Letter(byte) => closer.push(byte),
            Piece::Echo(segment) => {
                let segment = usize::from(segment);
                closer.extend_from_slice(&cutter.bytes[bounds[segment]..bounds[segment + 1]]);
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
fn divide(cutter: Cutter<'_>, rows: &[u32], span: Range<usize>) -> Vec<usize> {
    let accepts = |thread: &Thread| cutter.class_at(thread.row) != Class::OTHER;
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
        let next = cutter.letter(at).1;
        for thread in core::mem::take(&mut threads) {
            if let Some(row) = cutter.step(thread.row, at).0 {
                add(&mut threads, Thread { row, ..thread }, next);
            }
        }
        at = next;
    }
    let whole = threads.into_iter().find(|it| it.starts.len() == rows.len() && accepts(it));
    whole.into_iter().flat_map(|thread| thread.starts).chain([span.end]).collect_vec()
}
