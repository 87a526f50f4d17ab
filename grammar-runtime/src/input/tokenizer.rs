//! The longest match of a lexer's automaton.
//!
//! Most tokens end in a state that accepts, so the loop keeps no track of earlier ones. Where it
//! overshoots, as with `1.` for a number, a careful second loop finds the token. That one remembers
//! where a long match failed, so that the next tokens do not run into the same end again (Reps's
//! cure for quadratic lexing).

use crate::kernel::Cpu;
use core::cell::{Cell, RefCell};
use grammar_tables::hash::Interner;
use grammar_tables::{Alphabet, Class, Lexer, Opening, Record, Step};

/// A failed match is remembered once in so many bytes, if it is that long.
const SPACING: usize = 32;

/// The steps of a lexer, as a plain slice, so that a loop keeps it in registers.
pub(super) type Steps = [<Step as Record>::Packed];

/// The states and offsets from which no token ends.
#[derive(Default)]
pub struct DeadEnds {
    known: RefCell<Interner<(u32, usize)>>,
    /// All dead ends are before this offset.
    end: Cell<usize>,
    has_met_end: Cell<bool>,
}

impl DeadEnds {
    /// Whether the last careful match has read on to the end of the input, and could go on.
    pub(crate) fn has_met_end(&self) -> bool {
        self.has_met_end.get()
    }
}

/// The token or trivia at an offset: its class, and where it ends.
#[derive(Clone, Copy)]
pub(crate) struct Lexeme {
    /// [`Lexer::TRIVIA`] for skipped text, and [`Class::OTHER`] for one character that starts nothing.
    pub class: Class,
    pub end: usize,
}

/// A match that more bytes could make longer.
#[derive(Clone, Copy)]
pub(crate) struct OpenMatch {
    pub row: u32,
    /// How far it has read.
    pub at: usize,
    /// The match that stands if no more bytes come.
    pub longest: Lexeme,
}

/// A lexer on some bytes, which are UTF-8 if it is over text.
#[derive(Clone, Copy)]
pub struct Tokenizer<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) lexer: &'a Lexer,
    pub(crate) steps: &'a Steps,
    pub(crate) dead_ends: &'a DeadEnds,
}

impl<'a> Tokenizer<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], alphabet: &'a Alphabet, dead_ends: &'a DeadEnds) -> Self {
        let lexer = alphabet.lexer();
        Self { bytes, alphabet, lexer, steps: lexer.steps.packed(), dead_ends }
    }

    /// The longest match at `start`, which is before the end.
    #[inline(always)]
    pub(crate) fn token(self, start: usize) -> Lexeme {
        self.token_from(0, start)
    }

    /// [`Self::token`] out of line, for callers that seldom tokenize.
    #[inline(always)]
    pub(crate) fn token_apart(self, start: usize) -> Lexeme {
        token_apart(self.bytes, self.alphabet, self.dead_ends, start)
    }

    /// [`Self::token`] for the automaton whose first row is `first`.
    #[inline(always)]
    pub(crate) fn token_from(self, first: u32, start: usize) -> Lexeme {
        let (steps, mut row, mut at) = (self.steps, first, start);
        if self.knows_dead_end_after(start) {
            return careful_token(self.bytes, self.alphabet, self.dead_ends, first, start);
        }
        loop {
            let class =
                self.bytes.get(at).map_or(Class::END, |&byte| self.alphabet.class_of_byte(byte));
            match Step::unpack(&steps[class.index() + row as usize]) {
                Step::Go(to) => (row, at) = (to, at + 1),
                Step::Last { class, .. } => {
                    return Lexeme { class: Class(class.into()), end: at + 1 };
                }
                Step::Stop(class) if class != Class::OTHER => return Lexeme { class, end: at },
                Step::Run { row: to, set } => {
                    (row, at) = (
                        to,
                        Cpu::detect().skip(
                            &self.lexer.sets.packed()[usize::from(set)],
                            self.bytes,
                            at + 1,
                        ),
                    );
                }
                Step::Wide | Step::Stop(_) => {
                    return careful_token(self.bytes, self.alphabet, self.dead_ends, first, start);
                }
            }
        }
    }

    /// Whether a match from `at` may run into the end of one that has failed.
    #[inline(always)]
    pub(crate) fn knows_dead_end_after(&self, at: usize) -> bool {
        at < self.dead_ends.end.get()
    }

    /// [`Self::token`] by the careful loop alone.
    #[inline]
    pub(crate) fn careful_token(self, start: usize) -> Lexeme {
        careful_token(self.bytes, self.alphabet, self.dead_ends, 0, start)
    }

    /// The class of the character or byte at `at`, and the offset after it.
    #[inline]
    pub(crate) fn letter(self, at: usize) -> (Class, usize) {
        match self.alphabet.class_of_byte(self.bytes[at]) {
            Class::OVERLAP => wide_letter(self.bytes, self.alphabet, at),
            class => (class, at + 1),
        }
    }

    /// The row that the symbol at `at` leads to from `row`, and the offset after the symbol.
    pub(crate) fn step(self, row: u32, at: usize) -> (Option<u32>, usize) {
        let (class, end) = self.letter(at);
        (self.lexer.steps.get(row as usize + class.index()).row(), end)
    }

    /// The class of the text that leads to `row`.
    pub(crate) fn class_at(self, row: u32) -> Class {
        match self.lexer.steps.get(row as usize + Class::END.index()) {
            Step::Stop(class) => class,
            _ => Class::OTHER,
        }
    }

    /// Each row on the way from `row` at `start`, with the offset that it is reached at.
    #[inline]
    pub(crate) fn walk(self, row: u32, start: usize) -> impl Iterator<Item = (u32, usize)> {
        let next = move |&(row, at): &(u32, usize)| {
            let (row, end) = (at < self.bytes.len()).then(|| self.step(row, at))?;
            Some((row?, end))
        };
        core::iter::successors(next(&(row, start)), next)
    }

    /// The last row that the text at `start` leads to, and the offset that it is reached at.
    pub(crate) fn furthest(self, start: usize) -> Option<(u32, usize)> {
        self.walk(0, start).last()
    }

    /// A match from the row `first` at `start` that has read nothing.
    pub(crate) fn begin(self, first: u32, start: usize) -> OpenMatch {
        OpenMatch {
            row: first,
            at: start,
            longest: Lexeme { class: Class::OTHER, end: self.letter(start).1 },
        }
    }

    /// Reads on, and says whether more bytes could change the match. `can_end` says whether it may
    /// end at an offset, unless that takes more bytes too.
    #[inline]
    pub(crate) fn extend(
        self,
        open: &mut OpenMatch,
        can_end: impl Fn(usize) -> Option<bool>,
    ) -> bool {
        // A character is at most four bytes, so no mark is stepped over.
        let is_marked = |at: usize| at % SPACING < char::MAX.len_utf8();
        let known = &mut *self.dead_ends.known.borrow_mut();
        let mut accepted = (open.row, open.at);
        let is_alive = |place: &(u32, usize)| !(is_marked(place.1) && known.contains(place));
        for (row, at) in self.walk(open.row, open.at).take_while(is_alive) {
            let class = self.class_at(row);
            match if class == Class::OTHER { Some(false) } else { can_end(at) } {
                Some(true) => (open.longest, accepted) = (Lexeme { class, end: at }, (row, at)),
                Some(false) => {}
                None => return true,
            }
            (open.row, open.at) = (row, at);
        }
        if open.at >= accepted.1 + SPACING {
            let failed = self.walk(accepted.0, accepted.1).take_while(|&(_, at)| at <= open.at);
            for place in failed.filter(|&(_, at)| is_marked(at)) {
                known.insert(place);
            }
            self.dead_ends.end.set(self.dead_ends.end.get().max(open.at));
        }
        open.at == self.bytes.len() && self.goes_on(open.row)
    }

    pub(crate) fn goes_on(self, row: u32) -> bool {
        (0..self.lexer.width)
            .any(|class| self.lexer.steps.get(row as usize + class).row().is_some())
    }

    /// Whether more bytes could change the token at `start`.
    pub(crate) fn is_open(self, start: usize) -> bool {
        let fresh = DeadEnds::default();
        careful_token(self.bytes, self.alphabet, &fresh, 0, start);
        fresh.has_met_end()
    }

    /// Passes the bytes from `at` on that are skipped whatever comes after them.
    #[inline(always)]
    pub(crate) fn after_blanks(self, mut at: usize) -> usize {
        let is_blank = |byte: u8| self.lexer.openings[usize::from(byte)] == Opening::Blank as u8;
        at += usize::from(self.bytes.get(at).is_some_and(|&byte| is_blank(byte)));
        while let Some(&byte) = self.bytes.get(at).filter(|&&byte| is_blank(byte)) {
            at += repeats(byte, &self.bytes[at..]);
        }
        at
    }

    /// Where the next token starts, from `at` on.
    #[inline(always)]
    pub(crate) fn after_trivia(self, mut at: usize) -> usize {
        // Whether one space follows a token is a coin toss, so this has no branch on it.
        if let Some(&byte) = self.bytes.get(at) {
            at += usize::from(self.lexer.openings[usize::from(byte)] == Opening::Blank as u8);
        }
        while let Some(&byte) = self.bytes.get(at) {
            at = match self.lexer.openings[usize::from(byte)] {
                opening if opening == Opening::Token as u8 => break,
                opening if opening == Opening::Blank as u8 => at + repeats(byte, &self.bytes[at..]),
                _ => match self.token_apart(at) {
                    Lexeme { class: Lexer::TRIVIA, end } => end,
                    _ => break,
                },
            };
        }
        at
    }
}

// These take the fields of a tokenizer. A whole one would be copied to memory for every token.

#[inline(never)]
fn careful_token(
    bytes: &[u8],
    alphabet: &Alphabet,
    dead_ends: &DeadEnds,
    first: u32,
    start: usize,
) -> Lexeme {
    let tokenizer = Tokenizer::new(bytes, alphabet, dead_ends);
    let mut open = tokenizer.begin(first, start);
    dead_ends.has_met_end.set(tokenizer.extend(&mut open, |_| Some(true)));
    open.longest
}

#[inline(never)]
fn token_apart(bytes: &[u8], alphabet: &Alphabet, dead_ends: &DeadEnds, start: usize) -> Lexeme {
    Tokenizer::new(bytes, alphabet, dead_ends).token(start)
}

/// The class of the character past ASCII at `at`, and the offset after it.
#[inline(never)]
pub(crate) fn wide_letter(bytes: &[u8], alphabet: &Alphabet, at: usize) -> (Class, usize) {
    let end = at + bytes[at].leading_ones() as usize;
    (alphabet.search(code_point(&bytes[at..end])), end)
}

/// The value of the one character past ASCII that `bytes` are.
#[inline]
fn code_point(bytes: &[u8]) -> u32 {
    const BITS_PER_BYTE: u32 = 6;
    let first = u32::from(bytes[0] & u8::MAX >> (bytes.len() + 1));
    let add =
        |value: u32, byte: &u8| value << BITS_PER_BYTE | u32::from(byte % (1 << BITS_PER_BYTE));
    bytes[1..].iter().fold(first, add)
}

/// How often `bytes` have their first one, `byte`, at their start, up to a word of them. Counting
/// spares a branch on the depth of each indentation.
#[inline(always)]
fn repeats(byte: u8, bytes: &[u8]) -> usize {
    let Some(&word) = bytes.first_chunk() else { return 1 };
    (u64::from_le_bytes(word) ^ u64::from_le_bytes([byte; 8])).trailing_zeros() as usize / 8
}
