//! A lexer with state, for tokens that need more than the longest match and for input in pieces.
//!
//! All of its state is a [`ScannerState`], which is a few words, so going back to one costs nothing. What
//! can grow is in a [`Memory`] that places share. The parser has one say, in [`Expects`].

mod bookmarks;
mod buffered;
mod closers;
mod layout;
mod lines;
#[cfg(feature = "antlr")]
mod modal;
#[cfg(feature = "antlr")]
mod modes;
mod place;
mod refusal;
mod scanner;
mod stacks;
mod trivia;

use crate::input::{Lexeme, Token};
pub use buffered::Buffered;
pub(crate) use closers::closer;
use grammar_tables::{Class, Lexer};
pub(crate) use place::{Memory, ScannerState};
pub(crate) use refusal::refused;
pub(crate) use scanner::{Ending, Expects, Scanner};
pub(crate) use trivia::{Trivia, trivia_at, trivia_in_modes};

impl Scanner<'_> {
    /// The next token, unless the bytes end or it has to wait. [`Self::take`] makes it count.
    #[inline(always)]
    pub(crate) fn next(&mut self, expects: &mut impl Expects) -> Option<Token> {
        #[cfg(feature = "antlr")]
        if let Some(modes) = self.scanning.and_then(|it| it.modes.as_ref()) {
            loop {
                let token = self.next_in_modes(modes)?;
                if token.class != Lexer::TRIVIA {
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
            let Lexeme { class, end } =
                (start < self.tokenizer.bytes.len()).then(|| self.lexeme(start, expects))??;
            self.place.at = end;
            if class != Lexer::TRIVIA {
                return Some(Token { class, start, end });
            }
        }
    }

    /// Notes that the parser has taken a token of `class`.
    #[inline(always)]
    pub(crate) fn take(&mut self, class: Class) {
        if self.scanning.is_some_and(|it| it.indentation.is_some()) {
            let spelling = self.tokenizer.lexer.spellings.get(class.index());
            self.place.layout.take(spelling.as_bytes(), &mut self.memory.stacks);
        }
    }
}
