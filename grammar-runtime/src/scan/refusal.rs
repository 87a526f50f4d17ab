//! What stands where the parser refuses a token.

use super::place::{Memory, ScannerState};
use super::scanner::{Ending, Expects, Scanner};
use crate::input::{DeadEnds, Flaw, Found, Token, Tokenizer};
use core::ops::Range;
use grammar_tables::{Alphabet, Class};

/// What to say of a `token` of `tokenizer` that the parser has refused. `place` is after it.
pub(crate) fn refused(
    tokenizer: Tokenizer<'_>,
    place: ScannerState,
    token: Token,
    expects: &mut impl Expects,
) -> Found {
    let (dead_ends, memory, length) =
        (&DeadEnds::default(), &mut Memory::default(), tokenizer.bytes.len());
    let mut again = Scanner::new(Tokenizer { dead_ends, ..tokenizer }, Ending::Open, memory);
    again.place = place;
    #[cfg(feature = "antlr")]
    if let Some(flaw) = place.modal.flaw {
        return Found { span: token.start..token.end, flaw };
    }
    let mut is_open = || match again.scanning.and_then(|it| it.modes.as_ref()) {
        #[cfg(feature = "antlr")]
        Some(modes) => again.match_in_mode(modes, token.start).is_none(),
        _ => again.lexeme(token.start, expects).is_none(),
    };
    match token.class == Class::OTHER && token.start < token.end && is_open() {
        true => Found { span: token.start..length, flaw: Flaw::CutShort },
        false => found(tokenizer.alphabet, token.class, token.start..token.end, length),
    }
}

/// What to say of a refused token that is whole, in an input of this `length`.
pub(super) fn found(alphabet: &Alphabet, class: Class, span: Range<usize>, length: usize) -> Found {
    let layout = alphabet.lexer.as_ref().and_then(|lexer| lexer.scanning.as_ref()?.indentation);
    let flaw = match layout {
        Some(tokens)
            if span.start == length && [tokens.newline, tokens.dedent].contains(&class) =>
        {
            Flaw::MadeAtEnd(class)
        }
        _ if span.start == length => Flaw::End,
        Some(tokens) if class == tokens.indent => Flaw::Indent,
        Some(tokens) if class == tokens.dedent => Flaw::Dedent,
        Some(_) if span.is_empty() => Flaw::Margin,
        _ if class == Class::OTHER => Flaw::Stray,
        _ => Flaw::Misplaced,
    };
    Found { span, flaw }
}
