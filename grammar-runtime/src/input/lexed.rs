//! Text or bytes, read as tokens.
//!
//! A symbol is the longest token at its offset, with the skipped text after it. Most end in a state
//! that accepts, so the loop keeps no track of earlier ones. Where it overshoots, as with `1.` for a
//! number, a careful second loop finds the token. That one remembers where a long match failed, so
//! that the next tokens do not run into the same end again (Reps's cure for quadratic lexing).

use super::{Builtin, Reader, Source, Spelt};
use crate::kernel::Cpu;
use alloc::string::String;
use core::cell::{Cell, RefCell};
use core::ops::Range;
use grammar_tables::hash::Interner;
use grammar_tables::{Alphabet, Class, Lexer, Opening, Record, Step};

/// A failed match is remembered once in so many bytes, if it is that long.
const SPACING: usize = 32;

/// Those of a lexer, as a plain slice, so that a loop keeps it in registers.
type Steps = [<Step as Record>::Packed];

/// The states and offsets from which no token ends.
#[derive(Default)]
pub struct DeadEnds {
    known: RefCell<Interner<(u32, usize)>>,
    /// All are before this offset.
    end: Cell<usize>,
    has_met_end: Cell<bool>,
}

impl DeadEnds {
    /// Whether a match has read on to the end of the input, past the token that it found.
    pub(crate) fn has_met_end(&self) -> bool {
        self.has_met_end.get()
    }
}

/// What is at an offset.
#[derive(Clone, Copy)]
pub(crate) struct Token {
    /// [`Lexer::GAP`] for skipped text, and [`Class::OTHER`] for one character that starts nothing.
    pub class: Class,
    pub end: usize,
}

/// A match that more bytes could make longer. Its offsets count from its start.
#[derive(Clone, Copy)]
pub(crate) struct OpenMatch {
    row: u32,
    length: usize,
    /// What it is if none come.
    pub longest: Token,
}

impl OpenMatch {
    pub(crate) const NONE: Self =
        Self { row: 0, length: 0, longest: Token { class: Class::OTHER, end: 0 } };
}

/// A lexer on some bytes, which are UTF-8 if it is over text.
#[derive(Clone, Copy)]
pub(crate) struct Cutter<'a> {
    bytes: &'a [u8],
    alphabet: &'a Alphabet,
    lexer: &'a Lexer,
    steps: &'a Steps,
    dead_ends: &'a DeadEnds,
}

impl<'a> Cutter<'a> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], alphabet: &'a Alphabet, dead_ends: &'a DeadEnds) -> Self {
        let lexer = alphabet.lexer();
        Self { bytes, alphabet, lexer, steps: lexer.steps.packed(), dead_ends }
    }

    /// The longest match at `start`, which is before the end.
    #[inline(always)]
    pub(crate) fn token(self, start: usize) -> Token {
        let (steps, mut row, mut at) = (self.steps, 0, start);
        if start < self.dead_ends.end.get() {
            return careful_token(self.bytes, self.alphabet, self.dead_ends, start);
        }
        loop {
            let class =
                self.bytes.get(at).map_or(Class::END, |&byte| self.alphabet.class_of_byte(byte));
            match Step::unpack(&steps[class.index() + row as usize]) {
                Step::Go(to) => (row, at) = (to, at + 1),
                Step::Last { class, .. } => {
                    return Token { class: Class(class.into()), end: at + 1 };
                }
                Step::Stop(class) if class != Class::OTHER => return Token { class, end: at },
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
                    return careful_token(self.bytes, self.alphabet, self.dead_ends, start);
                }
            }
        }
    }

    /// The class of the character or byte at `at`, and the offset after it.
    #[inline]
    fn letter(self, at: usize) -> (Class, usize) {
        match self.alphabet.class_of_byte(self.bytes[at]) {
            Class::OVERLAP => {
                let end = at + self.bytes[at].leading_ones() as usize;
                (self.alphabet.search(code_point(&self.bytes[at..end])), end)
            }
            class => (class, at + 1),
        }
    }

    /// The row that the symbol at `at` leads to from `row`, and the offset after the symbol.
    fn step(self, row: u32, at: usize) -> (Option<u32>, usize) {
        let (class, end) = self.letter(at);
        (self.lexer.steps.get(row as usize + class.index()).row(), end)
    }

    /// What the text is that leads to `row`.
    fn class_at(self, row: u32) -> Class {
        match self.lexer.steps.get(row as usize + Class::END.index()) {
            Step::Stop(class) => class,
            _ => Class::OTHER,
        }
    }

    /// Each row on the way from `row` at `start`, with the offset that it is reached at.
    fn walk(self, row: u32, start: usize) -> impl Iterator<Item = (u32, usize)> {
        let next = move |&(row, at): &(u32, usize)| {
            let (row, end) = (at < self.bytes.len()).then(|| self.step(row, at))?;
            Some((row?, end))
        };
        core::iter::successors(next(&(row, start)), next)
    }

    fn careful_token(self, start: usize) -> Token {
        // A character is at most four bytes, so no stretch is stepped over.
        let is_marked = |at: usize| at % SPACING < char::MAX.len_utf8();
        let known = &mut *self.dead_ends.known.borrow_mut();
        let mut token = Token { class: Class::OTHER, end: self.step(0, start).1 };
        let (mut accepted, mut reached) = ((0, start), start);
        for (row, at) in
            self.walk(0, start).take_while(|place| !(is_marked(place.1) && known.contains(place)))
        {
            reached = at;
            if let class = self.class_at(row)
                && class != Class::OTHER
            {
                (token, accepted) = (Token { class, end: at }, (row, at));
            }
        }
        self.dead_ends.has_met_end.set(reached == self.bytes.len());
        if reached >= accepted.1 + SPACING {
            let failed = self.walk(accepted.0, accepted.1).take_while(|&(_, at)| at <= reached);
            failed.filter(|&(_, at)| is_marked(at)).for_each(|place| _ = known.insert(place));
            self.dead_ends.end.set(self.dead_ends.end.get().max(reached));
        }
        token
    }

    /// `open` with all the bytes from `start` on, if more could follow them.
    pub(crate) fn extend(self, mut open: OpenMatch, start: usize) -> Option<OpenMatch> {
        let (before, mut end) = (open.length, start);
        for (row, at) in self.walk(open.row, start) {
            (open.row, open.length, end) = (row, before + at - start, at);
            if let class = self.class_at(row)
                && class != Class::OTHER
            {
                open.longest = Token { class, end: open.length };
            }
        }
        let goes_on =
            |class: usize| self.lexer.steps.get(open.row as usize + class).row().is_some();
        (end == self.bytes.len() && (0..self.lexer.width).any(goes_on)).then_some(open)
    }

    /// The match of all the bytes from `start` on, if more could follow them.
    pub(crate) fn open_match(self, start: usize) -> Option<OpenMatch> {
        self.extend(OpenMatch::NONE, start)
    }

    /// Where the next token starts, from `at` on.
    #[inline(always)]
    pub(crate) fn after_gap(self, mut at: usize) -> usize {
        // Whether one space follows a token is a coin toss, so this has no branch on it.
        if let Some(&byte) = self.bytes.get(at) {
            at += usize::from(self.lexer.openings[usize::from(byte)] == Opening::Blank as u8);
        }
        while let Some(&byte) = self.bytes.get(at) {
            at = match self.lexer.openings[usize::from(byte)] {
                opening if opening == Opening::Solid as u8 => break,
                opening if opening == Opening::Blank as u8 => at + repeats(byte, &self.bytes[at..]),
                _ => match skipped_end(self.bytes, self.alphabet, self.dead_ends, at) {
                    Some(end) => end,
                    None => break,
                },
            };
        }
        at
    }
}

// These two take the parts of a cutter. A whole one would be copied to memory for every token.

#[inline(never)]
fn careful_token(bytes: &[u8], alphabet: &Alphabet, dead_ends: &DeadEnds, start: usize) -> Token {
    Cutter::new(bytes, alphabet, dead_ends).careful_token(start)
}

#[inline(never)]
fn skipped_end(
    bytes: &[u8],
    alphabet: &Alphabet,
    dead_ends: &DeadEnds,
    at: usize,
) -> Option<usize> {
    let token = Cutter::new(bytes, alphabet, dead_ends).token(at);
    (token.class == Lexer::GAP).then_some(token.end)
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

/// Tokens in text or bytes `I`.
pub struct Lexed<'i, 'd, I: ?Sized> {
    input: &'i I,
    alphabet: &'static Alphabet,
    lexer: &'static Lexer,
    steps: &'static Steps,
    dead_ends: &'d DeadEnds,
}

impl<'i, 'd, I: Spelt + ?Sized> Lexed<'i, 'd, I> {
    #[inline]
    pub fn new(input: &'i I, alphabet: &'static Alphabet, dead_ends: &'d DeadEnds) -> Self {
        let lexer = alphabet.lexer();
        Self { input, alphabet, lexer, steps: lexer.steps.packed(), dead_ends }
    }

    #[inline(always)]
    fn cutter(&self) -> Cutter<'_> {
        Cutter {
            bytes: self.input.bytes(),
            alphabet: self.alphabet,
            lexer: self.lexer,
            steps: self.steps,
            dead_ends: self.dead_ends,
        }
    }
}

impl<I: ?Sized> Clone for Lexed<'_, '_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: ?Sized> Copy for Lexed<'_, '_, I> {}

impl<I: Spelt + ?Sized> Reader for Lexed<'_, '_, I> {
    const HAS_GAPS: bool = true;

    #[inline]
    fn alphabet(self) -> &'static Alphabet {
        self.alphabet
    }

    #[inline]
    fn start(self) -> usize {
        self.cutter().after_gap(0)
    }

    #[inline]
    fn end(self) -> usize {
        self.input.bytes().len()
    }

    #[inline(always)]
    fn read(self, at: usize) -> (Class, usize) {
        let (class, _, next) = self.read_solid(at);
        (class, next)
    }

    #[inline]
    fn letter(self, at: usize) -> (Class, usize) {
        self.cutter().letter(at)
    }

    #[inline(always)]
    fn read_solid(self, at: usize) -> (Class, usize, usize) {
        let Token { class, end } = self.cutter().token(at);
        (class, end, self.cutter().after_gap(end))
    }
}

impl<'i, I: Spelt + ?Sized> Source<'i> for Lexed<'i, '_, I> {
    type Input = I;
    type Symbols = Builtin;

    fn input(self) -> &'i I {
        self.input
    }

    fn spell(text: &I, _: &Alphabet) -> String {
        text.quoted()
    }

    fn next_symbol(input: &I, alphabet: &'static Alphabet, at: usize) -> Range<usize> {
        let dead_ends = DeadEnds::default();
        let cutter = Cutter::new(input.bytes(), alphabet, &dead_ends);
        let start = cutter.after_gap(at);
        start..if start < input.bytes().len() { cutter.token(start).end } else { start }
    }

    fn text(self) -> Option<&'i str> {
        self.input.text()
    }

    fn is_cut_short(self, at: usize) -> bool {
        self.cutter().token(at).class == Class::OTHER && self.cutter().open_match(at).is_some()
    }
}
