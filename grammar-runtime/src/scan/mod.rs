//! A lexer with state, for tokens that need more than the longest match and for input in pieces.
//!
//! All of its state is a [`Place`], which is a few words, so going back to one costs nothing. What
//! can grow is in a [`Memory`] that places share. The parser has one say, in [`Expects`].

mod closers;
mod layout;
#[cfg(feature = "antlr")]
mod modes;
mod stacks;
mod taped;

use crate::input::{Cut, Cutter, DeadEnds, Flaw, Found, OpenMatch, Token};
use crate::limits::Exceeded;
use alloc::vec::Vec;
use closers::Search;
pub(crate) use closers::closer;
use core::ops::Range;
use grammar_tables::{Alphabet, Class, Lexer, Matcher, MatcherId, Scanning, Tail};
use layout::Layout;
use stacks::Stacks;
pub use taped::Taped;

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

/// Where a lexer is, between two tokens.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub at: usize,
    layout: Layout,
    #[cfg(feature = "antlr")]
    modal: modes::Modal,
}

#[derive(Clone, Default)]
pub(crate) struct Memory {
    stacks: Stacks,
    /// The size of those after they were last cleared out.
    live: usize,
    pub bookmarks: Bookmarks,
    #[cfg(feature = "antlr")]
    simulation: modes::Simulation,
}

/// How far the token that waits has been read, so that no piece has it read again.
#[derive(Clone, Default)]
pub(crate) struct Bookmarks {
    start: usize,
    /// By first row.
    matches: Vec<(u32, OpenMatch)>,
    searches: Vec<(MatcherId, Search)>,
}

impl Bookmarks {
    /// The entry of the token at `start` for `key`, among those that `list` picks.
    fn entry<K: PartialEq + 'static, V>(
        &mut self,
        start: usize,
        list: fn(&mut Self) -> &mut Vec<(K, V)>,
        (key, new): (K, V),
    ) -> &mut V {
        if core::mem::replace(&mut self.start, start) != start {
            self.matches.clear();
            self.searches.clear();
        }
        let list = list(self);
        let at = list.iter().position(|it| it.0 == key).unwrap_or(list.len());
        list.extend((at == list.len()).then_some((key, new)));
        &mut list[at].1
    }

    #[inline]
    fn are_at(&self, start: usize) -> bool {
        self.start == start && !self.matches.is_empty()
    }
}

impl Memory {
    const SPARE_BYTES: usize = 4 << 10;

    /// Has `place` do without the `bytes` before it, and gives their number.
    pub(crate) fn detach(&mut self, place: &mut Place, bytes: &[u8]) -> usize {
        place.layout.detach(bytes, &mut self.stacks);
        core::mem::take(&mut place.at)
    }

    /// The same for a stream, which has no other places, and keeps its bookmarks.
    pub(crate) fn rebase(&mut self, place: &mut Place, bytes: &[u8]) {
        let dropped = self.detach(place, bytes);
        if self.stacks.bytes() > 2 * self.live + Self::SPARE_BYTES {
            let live = place.layout.stacks();
            #[cfg(feature = "antlr")]
            let live = live.chain([&mut place.modal.outer]);
            self.stacks.keep_only(live);
            self.live = self.stacks.bytes();
        }
        let Bookmarks { start, matches, searches } = &mut self.bookmarks;
        if *start < dropped {
            matches.clear();
            searches.clear();
        }
        *start = start.saturating_sub(dropped);
        for (_, open) in matches {
            (open.at, open.longest.end) = (open.at - dropped, open.longest.end - dropped);
        }
        searches.iter_mut().for_each(|(_, search)| search.at -= dropped);
    }

    pub(crate) fn bytes(&self) -> usize {
        let bytes = self.stacks.bytes();
        #[cfg(feature = "antlr")]
        let bytes = bytes + self.simulation.stepper.bytes();
        bytes
    }
}

pub(crate) struct Scanner<'a> {
    pub cutter: Cutter<'a>,
    scanning: Option<&'a Scanning>,
    ending: Ending,
    /// Whether the parser may expect a token that starts with a blank.
    is_eager: bool,
    pub place: Place,
    pub memory: &'a mut Memory,
    /// The steps that are left for tokens that no table can cut.
    work: u64,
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
    pub(crate) fn new(cutter: Cutter<'a>, ending: Ending, memory: &'a mut Memory) -> Self {
        Self {
            cutter,
            scanning: cutter.lexer.scanning.as_ref(),
            ending,
            is_eager: true,
            place: Place::default(),
            memory,
            work: Self::allowance(cutter.bytes),
        }
    }

    /// The next token, unless the bytes end or it has to wait. [`Self::take`] makes it count.
    #[inline(always)]
    pub(crate) fn next(&mut self, expects: &mut impl Expects) -> Option<Token> {
        #[cfg(feature = "antlr")]
        if let Some(modes) = self.scanning.and_then(|it| it.modes.as_ref()) {
            loop {
                let token = self.next_in_modes(modes)?;
                if token.class != Lexer::GAP {
                    return Some(token);
                }
            }
        }
        self.is_eager = self.scanning.is_some_and(|it| it.eager.iter().any(&mut *expects));
        if let Some(tokens) = self.scanning.and_then(|it| it.indentation) {
            return self.next_in_layout(tokens, expects);
        }
        loop {
            let start = self.skip_blanks();
            let Cut { class, end } =
                (start < self.cutter.bytes.len()).then(|| self.cut(start, expects))??;
            self.place.at = end;
            if class != Lexer::GAP {
                return Some(Token { class, start, end });
            }
        }
    }

    #[inline(always)]
    fn skip_blanks(&mut self) -> usize {
        if !self.is_eager {
            self.place.at = self.cutter.after_blanks(self.place.at);
        }
        self.place.at
    }

    /// Notes that the parser has taken a token of `class`.
    #[inline(always)]
    pub(crate) fn take(&mut self, class: Class) {
        if self.scanning.is_some_and(|it| it.indentation.is_some()) {
            let spelling = self.cutter.lexer.spellings.get(class.index());
            self.place.layout.take(spelling.as_bytes(), &mut self.memory.stacks);
        }
    }

    /// The token or the skipped text at `start`, unless it has to wait.
    #[inline(always)]
    pub(crate) fn cut(&mut self, start: usize, expects: &mut impl Expects) -> Option<Cut> {
        let has_matchers = |all: &Scanning| {
            let lists = if self.is_eager { &all.by_letter } else { &all.by_letter_otherwise };
            !lists.items.is_empty() && !lists.range(self.cutter.letter(start).0.index()).is_empty()
        };
        match self.scanning {
            Some(all) if has_matchers(all) => self.contest(all, start, expects),
            _ => self.longest(0, start),
        }
    }

    /// The same where a matcher can start. One that is contextual goes first, then an opening.
    #[inline(never)]
    fn contest(
        &mut self,
        scanning: &Scanning,
        start: usize,
        expects: &mut impl Expects,
    ) -> Option<Cut> {
        let (mut contextual, mut opening, mut other) = (None, None, None);
        for id in scanning.by_letter.get(self.cutter.letter(start).0.index()) {
            let matcher = scanning.matchers.get(id.index());
            if matcher.is_contextual && !expects(matcher.class) {
                continue;
            }
            let Some(head) = Some(self.head(matcher, start)?).filter(|it| it.class != Class::OTHER)
            else {
                continue;
            };
            let (best, cut) = match matcher.tail {
                _ if matcher.is_contextual => {
                    (&mut contextual, self.whole(scanning, id, start..head.end)?)
                }
                Tail::Nested | Tail::Fenced => (&mut opening, head),
                _ => (&mut other, head),
            };
            if best.is_none_or(|(longest, _): (Cut, _)| cut.end > longest.end) {
                *best = Some((cut, id));
            }
        }
        if let Some((cut, _)) = contextual {
            return Some(Cut { class: self.blend(scanning, start, cut, expects), ..cut });
        } else if let Some((head, id)) = opening {
            return self.whole(scanning, id, start..head.end);
        }
        let main = self.longest(0, start)?;
        let wins = |&(cut, id): &(Cut, MatcherId)| {
            let goes_first =
                scanning.matchers.get(id.index()).rank < scanning.ranks.get(main.class.index());
            cut.end > main.end || (cut.end == main.end && goes_first)
        };
        Some(other.filter(wins).map_or(main, |(cut, _)| cut))
    }

    /// The class of a contextual `cut`, with any terminal of the same text that the parser expects.
    fn blend(
        &self,
        scanning: &Scanning,
        start: usize,
        cut: Cut,
        expects: &mut impl Expects,
    ) -> Class {
        let mut blends = scanning.blends.iter().filter(|it| it.contextual == cut.class).peekable();
        let same =
            blends.peek().and_then(|_| self.cutter.walk(0, start).find(|&(_, at)| at == cut.end));
        let terminal = same.map(|(row, _)| self.cutter.class_at(row));
        blends
            .find(|it| Some(it.terminal) == terminal && expects(it.terminal))
            .map_or(cut.class, |it| it.both)
    }

    /// The longest match of the automaton whose first row is `first`.
    #[inline(always)]
    fn longest(&mut self, first: u32, start: usize) -> Option<Cut> {
        if !self.memory.bookmarks.are_at(start) {
            let (cut, Cutter { bytes, dead_ends, .. }) =
                (self.cutter.token_from(first, start), self.cutter);
            if self.ending != Ending::Open || !(cut.end == bytes.len() || dead_ends.has_met_end()) {
                return Some(cut);
            }
        }
        self.carefully(first, start, None)
    }

    /// The longest match of a `matcher`, without any closer.
    fn head(&mut self, matcher: Matcher, start: usize) -> Option<Cut> {
        match matcher.tail {
            Tail::NotBefore(next) => self.carefully(matcher.start, start, Some(next)),
            _ => self.longest(matcher.start, start),
        }
    }

    /// Like [`Self::longest`], from a bookmark, and not before a match from the row `barred`.
    #[inline(never)]
    fn carefully(&mut self, first: u32, start: usize, barred: Option<u32>) -> Option<Cut> {
        // What this very match has marked as dead may only have met the end of a piece.
        let (is_open, fresh) = (self.ending == Ending::Open, DeadEnds::default());
        let cutter = match barred {
            None if is_open => Cutter { dead_ends: &fresh, ..self.cutter },
            _ => self.cutter,
        };
        let can_end = |at: usize| {
            let Some(barred) = barred else { return Some(true) };
            let (row, end) = cutter.walk(barred, at).last().unwrap_or((barred, at));
            let follows = cutter.class_at(row) != Class::OTHER;
            (follows || !is_open || end < cutter.bytes.len()).then_some(!follows)
        };
        let new = (first, cutter.begin(first, start));
        let open = self.memory.bookmarks.entry(start, |it| &mut it.matches, new);
        (!(cutter.extend(open, can_end) && is_open)).then_some(open.longest)
    }

    /// The lexeme of the matcher `id`, given what its automaton has matched. If it is never closed,
    /// that is all the rest, and no token.
    fn whole(&mut self, scanning: &Scanning, id: MatcherId, head: Range<usize>) -> Option<Cut> {
        let (Matcher { class, tail, .. }, bytes) =
            (scanning.matchers.get(id.index()), self.cutter.bytes);
        if !matches!(tail, Tail::Nested | Tail::Fenced) {
            return Some(Cut { class, end: head.end });
        }
        let (is_open, new) = (self.ending == Ending::Open, (id, Search { at: head.end, depth: 0 }));
        let search = self.memory.bookmarks.entry(head.start, |it| &mut it.searches, new);
        let end = match tail {
            Tail::Nested => search.nested(bytes, scanning, id, is_open),
            _ => search.fenced(bytes, &closer(self.cutter, scanning, id, head)),
        };
        let unclosed = (!is_open).then_some(Cut { class: Class::OTHER, end: bytes.len() });
        end.map(|end| Cut { class, end }).or(unclosed)
    }
}

/// What to say of a `token` of `cutter` that the parser has refused. `place` is after it.
pub(crate) fn refused(
    cutter: Cutter<'_>,
    place: Place,
    token: Token,
    expects: &mut impl Expects,
) -> Found {
    let (dead_ends, memory, length) =
        (&DeadEnds::default(), &mut Memory::default(), cutter.bytes.len());
    let mut again = Scanner::new(Cutter { dead_ends, ..cutter }, Ending::Open, memory);
    again.place = place;
    #[cfg(feature = "antlr")]
    if let Some(flaw) = place.modal.flaw {
        return Found { span: token.start..token.end, flaw };
    }
    let mut is_open = || match again.scanning.and_then(|it| it.modes.as_ref()) {
        #[cfg(feature = "antlr")]
        Some(modes) => again.match_in_mode(modes, token.start).is_none(),
        _ => again.cut(token.start, expects).is_none(),
    };
    match token.class == Class::OTHER && token.start < token.end && is_open() {
        true => Found { span: token.start..length, flaw: Flaw::CutShort },
        false => found(cutter.alphabet, token.class, token.start..token.end, length),
    }
}

/// Where the first skipped token ends in `gap`. A lexer with modes has to find the `ends` of all.
#[cfg_attr(not(feature = "antlr"), allow(clippy::ptr_arg))]
fn skipped_end(cutter: Cutter<'_>, gap: Range<usize>, ends: &mut Vec<usize>) -> Option<usize> {
    let memory = &mut Memory::default();
    let mut scanner = Scanner::new(cutter, Ending::Final, memory);
    match scanner.scanning.and_then(|it| it.modes.as_ref()) {
        #[cfg(feature = "antlr")]
        Some(modes) if ends.is_empty() => {
            ends.extend(core::iter::from_fn(|| Some(scanner.next_in_modes(modes)?.end)));
        }
        Some(_) => {}
        None => {
            let cut = scanner.cut(gap.start, &mut |_| false)?;
            return (cut.class == Lexer::GAP).then_some(cut.end);
        }
    }
    ends.get(ends.partition_point(|&end| end <= gap.start)).copied()
}

/// What to say of a refused token that is whole, in an input of this `length`.
fn found(alphabet: &Alphabet, class: Class, span: Range<usize>, length: usize) -> Found {
    let layout = alphabet.lexer.as_ref().and_then(|lexer| lexer.scanning.as_ref()?.indentation);
    let flaw = match layout {
        _ if span.start == length => Flaw::End,
        Some(tokens) if class == tokens.indent => Flaw::Indent,
        Some(tokens) if class == tokens.dedent => Flaw::Dedent,
        Some(_) if span.is_empty() => Flaw::Margin,
        _ if class == Class::OTHER => Flaw::Stray,
        _ => Flaw::Misplaced,
    };
    Found { span, flaw }
}
