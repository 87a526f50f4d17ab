//! Skipped tokens, read again for a tree, which does not keep them.

use super::place::Memory;
use super::scanner::{Ending, Scanner};
use crate::input::Tokenizer;
use alloc::vec::Vec;
use grammar_tables::{Lexer, Scanning};

/// A skipped token.
#[derive(Clone, Copy)]
pub(crate) struct Trivia {
    /// The mode and the start of its last match. ANTLR's `more` makes one token of several.
    pub mode: u32,
    pub match_start: usize,
    pub end: usize,
}

/// The skipped token at `start`, if the lexer has no modes and finds one there.
pub(crate) fn trivia_at(tokenizer: Tokenizer<'_>, start: usize) -> Option<Trivia> {
    let lexeme = match tokenizer.lexer.scanning.as_ref().is_none_or(Scanning::is_longest_match) {
        true => tokenizer.token_apart(start),
        false => Scanner::new(tokenizer, Ending::Final, &mut Memory::default())
            .lexeme(start, &mut |_| false)?,
    };
    (lexeme.class == Lexer::TRIVIA).then_some(Trivia {
        mode: 0,
        match_start: start,
        end: lexeme.end,
    })
}

/// Every token as if it were skipped. A lexer with modes can only be run from the start of its input.
#[cfg(feature = "antlr")]
pub(crate) fn trivia_in_modes(tokenizer: Tokenizer<'_>) -> Vec<Trivia> {
    let (memory, mut all) = (&mut Memory::default(), Vec::new());
    let mut scanner = Scanner::new(tokenizer, Ending::Final, memory);
    while let Some(modes) = scanner.scanning.and_then(|it| it.modes.as_ref()) {
        scanner.resumed = (scanner.place.modal.mode, scanner.place.at);
        let Some(token) = scanner.next_in_modes(modes) else { break };
        let (mode, match_start) = scanner.resumed;
        all.push(Trivia { mode, match_start, end: token.end });
    }
    all
}

#[cfg(not(feature = "antlr"))]
pub(crate) fn trivia_in_modes(_: Tokenizer<'_>) -> Vec<Trivia> {
    Vec::new()
}
