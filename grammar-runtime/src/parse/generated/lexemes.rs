//! The tokens of a generated lexer, as a generated parser reads them.

use super::{Letters, Stop};
use crate::input::{Reader, Token, Tokenizer};
use core::marker::PhantomData;
use core::ops::Range;
use grammar_tables::{Class, Lexer};

/// One grammar's lexer.
pub trait GeneratedLexer {
    /// Whether a space is skipped, whatever comes after it.
    const SKIPS_SPACE: bool;
    /// For each byte: the class of the token that it is, if no longer one starts with it. Otherwise 0.
    const ONE_BYTE_TOKENS: &'static [u8; 256];

    /// Passes any trivia, pins the place, and reads a token. It never goes back: where the longest match is
    /// behind it, or there is none, it gives `None`.
    fn token(input: &mut Letters<'_>) -> Option<Class>;
}

/// A place between two tokens, with the one after it.
pub struct Lexemes<'a, G> {
    bytes: &'a [u8],
    /// The lexer as a table, for the tokens that `G` does not find.
    tables: &'a Tokenizer<'a>,
    next: Token,
    trimmed_end: usize,
    lexer: PhantomData<G>,
}

impl<'a, G: GeneratedLexer> Lexemes<'a, G> {
    /// What [`Self::new`] needs of `source`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn tables(source: &'a impl Reader) -> Result<Tokenizer<'a>, Stop> {
        source.lexer().ok_or(Stop::Unfit)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(tables: &'a Tokenizer<'a>) -> Self {
        let next = next_token::<G>(tables, 0);
        Self { bytes: tables.bytes, tables, next, trimmed_end: 0, lexer: PhantomData }
    }

    /// The class of the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn symbol(&self) -> u32 {
        self.next.class.0
    }

    /// Passes a token. If the one after it is one byte, that takes no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) {
        let end = self.next.end;
        self.trimmed_end = end;
        let class_of = |byte: u8| G::ONE_BYTE_TOKENS[usize::from(byte)];
        let (class, start) = match self.bytes.get(end..).and_then(<[u8]>::first_chunk) {
            Some(&[first, second]) => match class_of(first) {
                0 if G::SKIPS_SPACE && first == b' ' => (class_of(second), end + 1),
                class => (class, end),
            },
            None => (0, end),
        };
        self.next = match class {
            0 => next_token::<G>(self.tables, start),
            class => Token { class: Class(class.into()), start, end: start + 1 },
        };
    }

    /// Where the next token starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(&self) -> u32 {
        self.next.start as u32
    }

    /// Where the last token ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn trimmed_end(&self) -> u32 {
        self.trimmed_end as u32
    }

    /// The span of the next token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn token(&self) -> Range<u32> {
        self.at()..self.next.end as u32
    }
}

/// The first token from `at` on, or [`Class::END`].
#[cfg_attr(not(debug_assertions), inline(always))]
fn next_token<G: GeneratedLexer>(tables: &Tokenizer<'_>, at: usize) -> Token {
    /// The parser waits for the class and the end, so those come back in registers.
    #[inline(never)]
    fn find<G: GeneratedLexer>(
        tables: &Tokenizer<'_>,
        at: usize,
        start: &mut usize,
    ) -> (Class, usize) {
        let mut letters = Letters::starting_at(tables.bytes, at);
        // Running into the same dead end from each of many starts would take quadratic time.
        let class = if tables.knows_dead_end_after(at) { None } else { G::token(&mut letters) };
        *start = letters.token().start;
        class.map_or_else(|| token_by_tables(tables, start), |class| (class, letters.token().end))
    }
    let mut start = 0;
    let (class, end) = find::<G>(tables, at, &mut start);
    Token { class, start, end }
}

#[cold]
#[inline(never)]
fn token_by_tables(tables: &Tokenizer<'_>, start: &mut usize) -> (Class, usize) {
    while *start < tables.bytes.len() {
        match tables.careful_token(*start) {
            trivia if trivia.class == Lexer::TRIVIA => *start = trivia.end,
            token => return (token.class, token.end),
        }
    }
    (Class::END, *start)
}
