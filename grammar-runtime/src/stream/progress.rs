//! How far a stream has got, whatever it is of.

use crate::engine::earley::lazy_dfa::{LazyDfa, Row};
use crate::error::{Error, Origin, remarks};
use crate::input::{
    Builtin, Bytes, DeadEnds, Flaw, Found, Lexed, Source, Spelt, Text, Token, Tokenizer,
};
use crate::limits::{Budget, Exceeded, Limits};
use crate::scan::{Ending, Memory, Scanner, ScannerState, refused};
use crate::set::Set;
use alloc::vec::Vec;
use grammar_tables::{Alphabet, Class, Kind, Network};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Feed,
    /// Keep nothing, and give no reason for a refusal.
    Try,
}

type Outcome<S> = Result<(), Option<Error<S>>>;

pub(super) struct Progress {
    pub alphabet: &'static Alphabet,
    lazy_dfa: LazyDfa,
    /// Where the symbols end that the frontier's kept row has taken.
    origin: Origin,
    /// With a lexer: the text after the tokens so far, which may still become a longer token, and
    /// the lexer's state.
    held: Vec<u8>,
    place: ScannerState,
    memory: Memory,
    /// What is left of the default allowance. A cap that the user set is for each call.
    budget: Budget,
}

/// How far the symbols of some input were taken.
struct Taken {
    row: Row,
    /// The lexer's state, if there is a lexer.
    place: ScannerState,
    /// What was refused, and not held back.
    refused: Option<Token>,
}

impl Progress {
    pub(super) fn new(
        network: &'static Network,
        alphabet: &'static Alphabet,
        limits: Limits,
    ) -> Self {
        let (lazy_dfa, budget) = (LazyDfa::new(network), Budget::new(limits));
        let (held, place, memory) = Default::default();
        Self { alphabet, lazy_dfa, origin: Origin::START, held, place, memory, budget }
    }

    pub(super) fn length(&self) -> usize {
        self.origin.offset.saturating_add(self.held.len())
    }

    /// Reads a piece of an input that has no lexer.
    #[inline]
    pub(super) fn read<'i, I: Source<'i>>(&mut self, piece: I, mode: Mode) -> Outcome<I::Symbols> {
        let mut budget = self.budget.clone();
        let taken = self.lazy_dfa.read(self.lazy_dfa.kept, piece, &mut budget);
        let (row, end) = taken.map_err(|limit| Some(Error::limit(piece, limit)))?;
        if end < piece.end() {
            return Err((mode == Mode::Feed).then(|| self.refusal(piece, row, piece.found(end))));
        } else if mode == Mode::Feed {
            (self.lazy_dfa.kept, self.origin) = (row, self.origin.after(piece, end));
            self.budget.carry_on(budget);
        }
        Ok(())
    }

    /// Reads a piece of text or bytes, up to the token that more of them could change.
    pub(super) fn lex<I: Spelt + ?Sized>(&mut self, piece: &I, mode: Mode) -> Outcome<Builtin> {
        let (mut budget, bookmarks) = (self.budget.clone(), self.memory.bookmarks.clone());
        let (mut held, alphabet, dead_ends) =
            (core::mem::take(&mut self.held), self.alphabet, &DeadEnds::default());
        let before = held.len();
        if before > 0 {
            held.extend_from_slice(piece.bytes());
        }
        let all = if before > 0 { &held } else { piece.bytes() };
        let source = |bytes| Lexed::new(I::from_bytes(bytes), alphabet, dead_ends);
        let taken = self.take_tokens(all, Ending::Open, &mut budget).and_then(|taken| {
            budget.hold(all.len() - taken.place.at + self.memory.bytes()).and(Ok(taken))
        });
        let outcome = match taken {
            Err(limit) => Err(Some(Error::limit(source(&[]), limit))),
            Ok(taken @ Taken { refused: Some(_), .. }) => {
                Err((mode == Mode::Feed).then(|| self.refusal_of(source(all), taken)))
            }
            Ok(_) if mode == Mode::Try => Ok(()),
            Ok(Taken { row, place, .. }) => {
                (self.lazy_dfa.kept, self.place) = (row, place);
                self.origin = self.origin.after(source(&all[..place.at]), place.at);
                self.memory.rebase(&mut self.place, all);
                self.budget.carry_on(budget);
                match before {
                    0 => held.extend_from_slice(&piece.bytes()[place.at..]),
                    _ => drop(held.drain(..place.at)),
                }
                self.held = held;
                return Ok(());
            }
        };
        held.truncate(before);
        (self.held, self.memory.bookmarks) = (held, bookmarks);
        outcome
    }

    /// Takes the tokens of `text`, which starts with what is held.
    fn take_tokens(
        &mut self,
        text: &[u8],
        ending: Ending,
        budget: &mut Budget,
    ) -> Result<Taken, Exceeded> {
        let (lazy_dfa, memory, dead_ends) =
            (&mut self.lazy_dfa, &mut self.memory, &DeadEnds::default());
        let mut scanner =
            Scanner::new(Tokenizer::new(text, self.alphabet, dead_ends), ending, memory);
        let mut row = lazy_dfa.kept;
        scanner.place = self.place;
        while let Some(token) = scanner.next(&mut |it| lazy_dfa.expects(row, it)) {
            let Some(next) = lazy_dfa.step(row, token.class, budget)? else {
                return Ok(Taken { row, place: scanner.place, refused: Some(token) });
            };
            scanner.take(token.class);
            row = next;
        }
        scanner.within_limit().and(Ok(Taken { row, place: scanner.place, refused: None }))
    }

    fn refusal<'i, I: Source<'i>>(
        &mut self,
        source: I,
        row: Row,
        found: Found,
    ) -> Error<I::Symbols> {
        let mut expected = self.lazy_dfa.expected(row);
        if self.can_end(row) {
            expected.push(Class::END);
        }
        let remark = remarks::on_tokens(source, &found, self.origin);
        Error::stuck(source, found, &expected, None, self.origin).with(remark)
    }

    /// The error for a token of a lexer that was refused, or for the end.
    fn refusal_of<'i, I: Source<'i>>(
        &mut self,
        source: I,
        Taken { row, place, refused: token }: Taken,
    ) -> Error<I::Symbols> {
        let dead_ends = &DeadEnds::default();
        let found = token.zip(I::lexed_in(source.input())).map(|(token, bytes)| {
            let expects = &mut |class| self.lazy_dfa.expects(row, class);
            refused(Tokenizer::new(bytes, self.alphabet, dead_ends), place, token, expects)
        });
        let end = Found { span: source.end()..source.end(), flaw: Flaw::End };
        self.refusal(source, row, found.unwrap_or(end))
    }

    fn can_end(&mut self, row: Row) -> bool {
        let scanning = self.alphabet.lexer.as_ref().and_then(|lexer| lexer.scanning.as_ref());
        let end_of_input = scanning.and_then(|it| it.end_of_input);
        self.lazy_dfa.ends_after(row, end_of_input, &mut self.budget.clone()).is_some()
    }

    /// Takes what is held back as if nothing more belonged to it, and keeps nothing.
    fn flush(&mut self, ending: Ending) -> Result<Taken, Exceeded> {
        if self.alphabet.lexer.is_none() {
            return Ok(Taken { row: self.lazy_dfa.kept, place: self.place, refused: None });
        }
        let (held, bookmarks) = (core::mem::take(&mut self.held), self.memory.bookmarks.clone());
        let taken = self.take_tokens(&held, ending, &mut self.budget.clone());
        (self.held, self.memory.bookmarks) = (held, bookmarks);
        taken
    }

    pub(super) fn is_complete(&mut self) -> bool {
        self.flush(Ending::Final)
            .is_ok_and(|taken| taken.refused.is_none() && self.can_end(taken.row))
    }

    pub(super) fn expected<S>(&mut self) -> Set<S> {
        let classes = self.flush(Ending::Paused).map(|taken| self.lazy_dfa.expected(taken.row));
        let mut classes = classes.unwrap_or_default();
        let makes_tokens = self.alphabet.lexer.as_ref().is_some_and(|it| it.scanning.is_some());
        if makes_tokens && self.is_complete() {
            classes.push(Class::END);
        }
        Set::of(self.alphabet, &classes)
    }

    pub(super) fn finish<S>(&mut self) -> Result<(), Error<S>> {
        let (taken, held, dead_ends) =
            (self.flush(Ending::Final), core::mem::take(&mut self.held), &DeadEnds::default());
        let alphabet = self.alphabet;
        let error = match &alphabet.lexer {
            Some(lexer) if lexer.is_over_text => {
                self.verdict(Lexed::new(str::from_bytes(&held), alphabet, dead_ends), taken)
            }
            Some(_) => self.verdict(Lexed::new(&held[..], alphabet, dead_ends), taken),
            None if alphabet.kind == Kind::Text => self.verdict(Text("", alphabet), taken),
            // At the end of the input there is nothing to spell, so any kind will do.
            None => self.verdict(Bytes(&[], alphabet), taken),
        };
        (self.lazy_dfa.kept, self.origin) = (LazyDfa::START, Origin::START);
        (self.place, self.memory) = Default::default();
        self.budget = Budget::new(self.budget.limits);
        error.map_or(Ok(()), |error| Err(error.cast()))
    }

    fn verdict<'i, I: Source<'i>>(
        &mut self,
        rest: I,
        taken: Result<Taken, Exceeded>,
    ) -> Option<Error<I::Symbols>> {
        match taken {
            Ok(Taken { row, refused: None, .. }) if self.can_end(row) => None,
            Ok(taken) => Some(self.refusal_of(rest, taken)),
            Err(limit) => Some(Error::limit(rest, limit)),
        }
    }
}

impl Clone for Progress {
    fn clone(&self) -> Self {
        let lazy_dfa = self.lazy_dfa.copy(&mut []);
        let (held, memory, budget) = (self.held.clone(), self.memory.clone(), self.budget.clone());
        Self { lazy_dfa, held, memory, budget, ..*self }
    }
}
