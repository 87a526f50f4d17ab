//! Cuts a whole input into a tape, with the remembered columns of CYK to say what may come next.

use super::Scratch;
use super::earley::{Earley, lazy_dfa::LazyDfa};
use crate::input::{Cut, Cutter, Refusal, Tape, Token};
use crate::limits::{Budget, Exceeded};
use crate::scan::{Ending, Memory, Scanner, refused};
use grammar_tables::{Class, Lexer, Scanning};

/// A guess that spares most of the growing.
const BYTES_PER_TOKEN: usize = 4;
const MOST_RESERVED: usize = 1 << 20;

/// After a token that the parser refuses, no other is contextual.
pub(crate) fn record(
    earley: &'static Earley,
    cutter: Cutter<'_>,
    needs_ends: bool,
    scratch: &mut Scratch,
    budget: &mut Budget,
) -> Result<Tape, Exceeded> {
    let scanning = cutter.lexer.scanning.as_ref();
    let end_of_input = scanning.and_then(|it| it.end_of_input).filter(|_| needs_ends);
    let needs_parser =
        end_of_input.is_some() || scanning.is_some_and(Scanning::has_contextual_tokens);
    record_with(cutter, budget, |scanner, tape, budget| match needs_parser {
        true => guide(scanner, scratch.lazy_dfa(earley), end_of_input, tape, budget),
        false => Ok(()),
    })
}

/// Lets `lead` record as many tokens as it will, and records the others without asking a parser.
#[inline]
pub(crate) fn record_with(
    cutter: Cutter<'_>,
    budget: &mut Budget,
    lead: impl FnOnce(&mut Scanner<'_>, &mut Tape, &mut Budget) -> Result<(), Exceeded>,
) -> Result<Tape, Exceeded> {
    let length =
        Some(cutter.bytes.len()).filter(|&it| it < u32::MAX as usize).ok_or(Exceeded::Length)?;
    let (mut tape, memory) = (Tape { length, ..Tape::default() }, &mut Memory::default());
    tape.tokens.reserve((length / BYTES_PER_TOKEN).min(MOST_RESERVED));
    let mut scanner = Scanner::new(cutter, Ending::Final, memory);
    lead(&mut scanner, &mut tape, budget)?;
    if cutter.lexer.scanning.as_ref().is_none_or(Scanning::is_longest_match)
        && tape.tokens.is_empty()
    {
        scanner.place.at = record_plainly(cutter, &mut tape, budget)?;
    }
    while let Some(token) = scanner.next(&mut |_| false) {
        if token.class == Class::OTHER && tape.refusal.is_none() {
            let (position, found) =
                (tape.tokens.len(), refused(scanner.cutter, scanner.place, token, &mut |_| false));
            tape.refusal = Some(Refusal { position, found, could_end: false });
        }
        add(token, &mut scanner, &mut tape, budget)?;
    }
    scanner.within_limit()?;
    budget.hold(tape.bytes())?;
    Ok(tape)
}

/// Records the longest matches up to any text that is no token, and gives the offset of that.
fn record_plainly(cutter: Cutter<'_>, tape: &mut Tape, budget: &Budget) -> Result<usize, Exceeded> {
    let mut start = cutter.after_blanks(0);
    while start < cutter.bytes.len() {
        match cutter.token(start) {
            Cut { class: Class::OTHER, .. } => break,
            Cut { class: Lexer::GAP, end } => start = cutter.after_blanks(end),
            Cut { class, end } => {
                if tape.tokens.len() == tape.tokens.capacity() {
                    budget.hold(tape.bytes())?;
                }
                tape.push(Token { class, start, end });
                start = cutter.after_blanks(end);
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
    tape: &mut Tape,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let mut row = LazyDfa::START;
    while let Some(token) = scanner.next(&mut |it| lazy_dfa.expects(row, it)) {
        add(token, scanner, tape, budget)?;
        let Some(next) = lazy_dfa.step(row, token.class, budget)? else {
            let found =
                refused(scanner.cutter, scanner.place, token, &mut |it| lazy_dfa.expects(row, it));
            let could_end = lazy_dfa.ends_after(row, end_of_input, budget).is_some();
            tape.refusal = Some(Refusal { position: tape.tokens.len() - 1, found, could_end });
            return Ok(());
        };
        row = next;
    }
    if let Some(class) = end_of_input {
        let (start, end) = (tape.length, tape.length);
        let count = lazy_dfa.ends_after(row, end_of_input, budget).unwrap_or(0);
        for _ in 0..count {
            tape.push(Token { class, start, end });
        }
    }
    budget.spend(0)
}

#[inline(always)]
fn add(
    token: Token,
    scanner: &mut Scanner<'_>,
    tape: &mut Tape,
    budget: &Budget,
) -> Result<(), Exceeded> {
    if tape.tokens.len() == tape.tokens.capacity() {
        budget.hold(tape.bytes() + scanner.memory.bytes())?;
    }
    tape.push(token);
    scanner.take(token.class);
    Ok(())
}
