//! Tokenizes a whole input into a buffer, with the lazy DFA to say which contextual tokens may come
//! next.

use super::Scratch;
use super::earley::{Earley, lazy_dfa::LazyDfa};
use crate::input::{Lexeme, Refusal, Token, TokenBuffer, Tokenizer};
use crate::limits::{Budget, Exceeded};
use crate::scan::{Ending, Memory, Scanner, refused};
use grammar_tables::{Class, Lexer, Scanning};

/// A guess that spares most of the growing.
const BYTES_PER_TOKEN: usize = 4;
const MOST_RESERVED: usize = 1 << 20;

/// After a token that the parser refuses, no other is contextual.
pub(crate) fn record(
    earley: &'static Earley,
    tokenizer: Tokenizer<'_>,
    needs_ends: bool,
    scratch: &mut Scratch,
    budget: &mut Budget,
) -> Result<TokenBuffer, Exceeded> {
    let scanning = tokenizer.lexer.scanning.as_ref();
    let end_of_input = scanning.and_then(|it| it.end_of_input).filter(|_| needs_ends);
    let needs_parser =
        end_of_input.is_some() || scanning.is_some_and(Scanning::has_contextual_tokens);
    record_with(tokenizer, budget, |scanner, buffer, budget| match needs_parser {
        true => guide(scanner, scratch.lazy_dfa(earley), end_of_input, buffer, budget),
        false => Ok(()),
    })
}

/// Lets `lead` record as many tokens as it will, and records the others without asking a parser.
#[inline]
pub(crate) fn record_with(
    tokenizer: Tokenizer<'_>,
    budget: &mut Budget,
    lead: impl FnOnce(&mut Scanner<'_>, &mut TokenBuffer, &mut Budget) -> Result<(), Exceeded>,
) -> Result<TokenBuffer, Exceeded> {
    let length =
        Some(tokenizer.bytes.len()).filter(|&it| it < u32::MAX as usize).ok_or(Exceeded::Length)?;
    let (mut buffer, memory) =
        (TokenBuffer { length, ..TokenBuffer::default() }, &mut Memory::default());
    buffer.tokens.reserve((length / BYTES_PER_TOKEN).min(MOST_RESERVED));
    let mut scanner = Scanner::new(tokenizer, Ending::Final, memory);
    lead(&mut scanner, &mut buffer, budget)?;
    if tokenizer.lexer.scanning.as_ref().is_none_or(Scanning::is_longest_match)
        && buffer.tokens.is_empty()
    {
        scanner.place.at = record_plainly(tokenizer, &mut buffer, budget)?;
    }
    while let Some(token) = scanner.next(&mut |_| false) {
        if token.class == Class::OTHER && buffer.refusal.is_none() {
            let (position, found) = (
                buffer.tokens.len(),
                refused(scanner.tokenizer, scanner.place, token, &mut |_| false),
            );
            buffer.refusal = Some(Refusal { position, found, could_end: false });
        }
        add(token, &mut scanner, &mut buffer, budget)?;
    }
    scanner.within_limit()?;
    budget.hold(buffer.bytes())?;
    Ok(buffer)
}

/// Records the longest matches up to any text that is no token, and gives the offset of that.
fn record_plainly(
    tokenizer: Tokenizer<'_>,
    buffer: &mut TokenBuffer,
    budget: &Budget,
) -> Result<usize, Exceeded> {
    let mut start = tokenizer.after_blanks(0);
    while start < tokenizer.bytes.len() {
        match tokenizer.token(start) {
            Lexeme { class: Class::OTHER, .. } => break,
            Lexeme { class: Lexer::TRIVIA, end } => start = tokenizer.after_blanks(end),
            Lexeme { class, end } => {
                if buffer.tokens.len() == buffer.tokens.capacity() {
                    budget.hold(buffer.bytes())?;
                }
                buffer.push(Token { class, start, end });
                start = tokenizer.after_blanks(end);
            }
        }
    }
    Ok(start)
}

/// Records the tokens for as long as the parser takes them, and one more.
fn guide(
    scanner: &mut Scanner<'_>,
    lazy_dfa: &mut LazyDfa,
    end_of_input: Option<Class>,
    buffer: &mut TokenBuffer,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let mut row = LazyDfa::START;
    while let Some(token) = scanner.next(&mut |it| lazy_dfa.expects(row, it)) {
        add(token, scanner, buffer, budget)?;
        let Some(next) = lazy_dfa.step(row, token.class, budget)? else {
            let found = refused(scanner.tokenizer, scanner.place, token, &mut |it| {
                lazy_dfa.expects(row, it)
            });
            let could_end = lazy_dfa.ends_after(row, end_of_input, budget).is_some();
            buffer.refusal = Some(Refusal { position: buffer.tokens.len() - 1, found, could_end });
            return Ok(());
        };
        row = next;
    }
    if let Some(class) = end_of_input {
        let (start, end) = (buffer.length, buffer.length);
        let count = lazy_dfa.ends_after(row, end_of_input, budget).unwrap_or(0);
        for _ in 0..count {
            buffer.push(Token { class, start, end });
        }
    }
    budget.spend(0)
}

#[inline(always)]
fn add(
    token: Token,
    scanner: &mut Scanner<'_>,
    buffer: &mut TokenBuffer,
    budget: &Budget,
) -> Result<(), Exceeded> {
    if buffer.tokens.len() == buffer.tokens.capacity() {
        budget.hold(buffer.bytes() + scanner.memory.bytes())?;
    }
    buffer.push(token);
    scanner.take(token.class);
    Ok(())
}
