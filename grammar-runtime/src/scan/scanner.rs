//! One token or piece of trivia, by the longest match or by a matcher that goes before it.

use super::closers::{CloserSearch, closer};
use super::place::{Memory, ScannerState};
use crate::input::{DeadEnds, Lexeme, Tokenizer};
use crate::limits::Exceeded;
use core::ops::Range;
use grammar_tables::{Class, Matcher, MatcherId, Scanning, Tail};

/// Says whether the parser could take a token of some class.
pub(crate) trait Expects: FnMut(Class) -> bool {}

impl<F: FnMut(Class) -> bool> Expects for F {}

/// What comes after the bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    /// Perhaps more. A token that they could change has to wait.
    Open,
    /// Nothing that belongs to the last token, but the input does not end.
    Paused,
    Final,
}

pub(crate) struct Scanner<'a> {
    pub tokenizer: Tokenizer<'a>,
    pub(super) scanning: Option<&'a Scanning>,
    pub(super) ending: Ending,
    /// Whether the parser may expect a token that starts with a blank.
    pub(super) is_eager: bool,
    pub place: ScannerState,
    pub memory: &'a mut Memory,
    /// The steps that are left for tokens that no table can cut.
    pub(super) work: u64,
    /// The mode and the offset in which a token last went on after `more`.
    #[cfg(feature = "antlr")]
    pub(super) resumed: (u32, usize),
}

impl<'a> Scanner<'a> {
    fn allowance(bytes: &[u8]) -> u64 {
        const SPARE_WORK: u64 = 20_000_000;
        const WORK_PER_BYTE: u64 = 128;
        SPARE_WORK + WORK_PER_BYTE * bytes.len() as u64
    }

    /// Whether it has ended for another reason than its limit.
    pub(crate) fn within_limit(&self) -> Result<(), Exceeded> {
        if self.work == 0 { Err(Exceeded::Nesting) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn new(tokenizer: Tokenizer<'a>, ending: Ending, memory: &'a mut Memory) -> Self {
        Self {
            tokenizer,
            scanning: tokenizer.lexer.scanning.as_ref(),
            ending,
            is_eager: true,
            place: ScannerState::default(),
            memory,
            work: Self::allowance(tokenizer.bytes),
            #[cfg(feature = "antlr")]
            resumed: (0, 0),
        }
    }

    #[inline(always)]
    pub(super) fn skip_blanks(&mut self) -> usize {
        if !self.is_eager {
            self.place.at = self.tokenizer.after_blanks(self.place.at);
        }
        self.place.at
    }

    /// The token or the skipped text at `start`, unless it has to wait.
    #[inline(always)]
    pub(crate) fn lexeme(&mut self, start: usize, expects: &mut impl Expects) -> Option<Lexeme> {
        let has_matchers = |all: &Scanning| {
            let lists = if self.is_eager { &all.by_letter } else { &all.by_letter_otherwise };
            !lists.items.is_empty()
                && !lists.range(self.tokenizer.letter(start).0.index()).is_empty()
        };
        match self.scanning {
            Some(all) if has_matchers(all) => self.contest(all, start, expects),
            _ => self.longest(0, start),
        }
    }

    /// The lexeme at a place where a matcher can start. A contextual one goes first, then an
    /// opening.
    #[inline(never)]
    fn contest(
        &mut self,
        scanning: &Scanning,
        start: usize,
        expects: &mut impl Expects,
    ) -> Option<Lexeme> {
        let (mut contextual, mut opening, mut other) = (None, None, None);
        for id in scanning.by_letter.get(self.tokenizer.letter(start).0.index()) {
            let matcher = scanning.matchers.get(id.index());
            if matcher.is_contextual && !expects(matcher.class) {
                continue;
            }
            let Some(head) = Some(self.head(matcher, start)?).filter(|it| it.class != Class::OTHER)
            else {
                continue;
            };
            let (best, lexeme) = match matcher.tail {
                _ if matcher.is_contextual => {
                    (&mut contextual, self.whole(scanning, id, start..head.end)?)
                }
                Tail::Nested | Tail::Fenced => (&mut opening, head),
                _ => (&mut other, head),
            };
            if best.is_none_or(|(longest, _): (Lexeme, _)| lexeme.end > longest.end) {
                *best = Some((lexeme, id));
            }
        }
        if let Some((lexeme, _)) = contextual {
            return Some(Lexeme { class: self.blend(scanning, start, lexeme, expects), ..lexeme });
        } else if let Some((head, id)) = opening {
            return self.whole(scanning, id, start..head.end);
        }
        let main = self.longest(0, start)?;
        let wins = |&(lexeme, id): &(Lexeme, MatcherId)| {
            let goes_first =
                scanning.matchers.get(id.index()).rank < scanning.ranks.get(main.class.index());
            lexeme.end > main.end || (lexeme.end == main.end && goes_first)
        };
        Some(other.filter(wins).map_or(main, |(lexeme, _)| lexeme))
    }

    /// The class of a contextual `lexeme`, with any terminal of the same text that the parser expects.
    fn blend(
        &self,
        scanning: &Scanning,
        start: usize,
        lexeme: Lexeme,
        expects: &mut impl Expects,
    ) -> Class {
        let mut blends =
            scanning.blends.iter().filter(|it| it.contextual == lexeme.class).peekable();
        let same = blends
            .peek()
            .and_then(|_| self.tokenizer.walk(0, start).find(|&(_, at)| at == lexeme.end));
        let terminal = same.map(|(row, _)| self.tokenizer.class_at(row));
        blends
            .find(|it| Some(it.terminal) == terminal && expects(it.terminal))
            .map_or(lexeme.class, |it| it.both)
    }

    /// The longest match of the automaton whose first row is `first`.
    #[inline(always)]
    pub(super) fn longest(&mut self, first: u32, start: usize) -> Option<Lexeme> {
        if !self.memory.bookmarks.are_at(start) {
            let (lexeme, Tokenizer { bytes, dead_ends, .. }) =
                (self.tokenizer.token_from(first, start), self.tokenizer);
            if self.ending != Ending::Open
                || !(lexeme.end == bytes.len() || dead_ends.has_met_end())
            {
                return Some(lexeme);
            }
        }
        self.carefully(first, start, None)
    }

    /// The longest match of a `matcher`, without any closer.
    fn head(&mut self, matcher: Matcher, start: usize) -> Option<Lexeme> {
        match matcher.tail {
            Tail::NotBefore(next) => self.carefully(matcher.start, start, Some(next)),
            _ => self.longest(matcher.start, start),
        }
    }

    /// Like [`Self::longest`], from a bookmark, and not before a match from the row `excluded`.
    #[inline(never)]
    fn carefully(&mut self, first: u32, start: usize, excluded: Option<u32>) -> Option<Lexeme> {
        // What this very match has marked as dead may only have met the end of a piece.
        let (is_open, fresh) = (self.ending == Ending::Open, DeadEnds::default());
        let tokenizer = match excluded {
            None if is_open => Tokenizer { dead_ends: &fresh, ..self.tokenizer },
            _ => self.tokenizer,
        };
        let can_end = |at: usize| {
            let Some(excluded) = excluded else { return Some(true) };
            let (row, end) = tokenizer.walk(excluded, at).last().unwrap_or((excluded, at));
            let follows = tokenizer.class_at(row) != Class::OTHER;
            (follows || !is_open || end < tokenizer.bytes.len()).then_some(!follows)
        };
        let new = (first, tokenizer.begin(first, start));
        let open = self.memory.bookmarks.entry(start, |it| &mut it.matches, new);
        (!(tokenizer.extend(open, can_end) && is_open)).then_some(open.longest)
    }

    /// The lexeme of the matcher `id`, given what its automaton has matched. If it is never closed,
    /// that is all the rest, and no token.
    fn whole(&mut self, scanning: &Scanning, id: MatcherId, head: Range<usize>) -> Option<Lexeme> {
        let (Matcher { class, tail, .. }, bytes) =
            (scanning.matchers.get(id.index()), self.tokenizer.bytes);
        if !matches!(tail, Tail::Nested | Tail::Fenced) {
            return Some(Lexeme { class, end: head.end });
        }
        let (is_open, new) =
            (self.ending == Ending::Open, (id, CloserSearch::starting_at(head.end)));
        let search = self.memory.bookmarks.entry(head.start, |it| &mut it.searches, new);
        let end = match tail {
            Tail::Nested => search.nested(bytes, scanning, id, is_open),
            _ => search.fenced(bytes, &mut self.memory.fences, id, || {
                closer(self.tokenizer, scanning, id, head)
            }),
        };
        let unclosed = (!is_open).then_some(Lexeme { class: Class::OTHER, end: bytes.len() });
        end.map(|end| Lexeme { class, end }).or(unclosed)
    }
}
