//! How far a stream has got, whatever it is of.

use crate::engine::Stuck;
use crate::engine::cyk::frontier::{Frontier, Row};
use crate::error::{Error, Origin};
use crate::input::{Builtin, Bytes, Cutter, DeadEnds, Lexed, OpenMatch, Source, Spelt, Text};
use crate::limits::{Budget, Exceeded, Limits};
use crate::set::Set;
use alloc::{borrow::Cow, vec::Vec};
use grammar_tables::{Alphabet, Kind, Lexer, Network};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Feed,
    /// Keep nothing, and give no reason for a refusal.
    Try,
}

type Outcome<S> = Result<(), Option<Error<S>>>;

pub(super) struct Progress {
    pub alphabet: &'static Alphabet,
    frontier: Frontier,
    /// Where the symbols end that the frontier's kept row has taken.
    origin: Origin,
    /// With a lexer: the text after them, which may still become a longer token, and its match.
    held: Vec<u8>,
    open: OpenMatch,
    /// What is left of the default allowance. A cap that the user set is for each call.
    budget: Budget,
}

/// How far the tokens of some text were taken.
struct Taken {
    row: Row,
    end: usize,
    /// Whether the token there was refused, and not held back.
    is_stuck: bool,
}

impl Progress {
    pub(super) fn new(
        network: &'static Network,
        alphabet: &'static Alphabet,
        limits: Limits,
    ) -> Self {
        let (frontier, budget) = (Frontier::new(network), Budget::new(limits));
        let (origin, held, open) = (Origin::START, Vec::new(), OpenMatch::NONE);
        Self { alphabet, frontier, origin, held, open, budget }
    }

    pub(super) fn length(&self) -> usize {
        self.origin.offset.saturating_add(self.held.len())
    }

    /// Reads a piece of an input that has no lexer.
    #[inline]
    pub(super) fn read<'i, I: Source<'i>>(&mut self, piece: I, mode: Mode) -> Outcome<I::Symbols> {
        let mut budget = self.budget.clone();
        let taken = self.frontier.read(self.frontier.kept, piece, &mut budget);
        let taken = taken.map(|(row, end)| Taken { row, end, is_stuck: end < piece.end() });
        self.conclude(piece, taken, budget, mode).map(drop)
    }

    /// Reads a piece of text or bytes, up to the token that more of them could make longer.
    pub(super) fn lex<I: Spelt + ?Sized>(&mut self, piece: &I, mode: Mode) -> Outcome<Builtin> {
        let (mut budget, dead_ends) = (self.budget.clone(), &DeadEnds::default());
        let cutter = Cutter::new(piece.bytes(), self.alphabet, dead_ends);
        if let Some(open) = cutter.extend(self.open, 0) {
            let source = Lexed::new(piece, self.alphabet, dead_ends);
            budget
                .hold(self.held.len() + piece.bytes().len())
                .map_err(|limit| Some(Error::limit(source, limit)))?;
            if mode == Mode::Feed {
                self.held.extend_from_slice(piece.bytes());
                self.open = open;
            }
            return Ok(());
        }
        let all = match self.held.is_empty() {
            true => Cow::Borrowed(piece.bytes()),
            false => Cow::Owned([&self.held, piece.bytes()].concat()),
        };
        let taken = self.take_tokens(&all, false, &mut budget);
        let end = self.conclude(
            Lexed::new(I::from_bytes(&all), self.alphabet, dead_ends),
            taken,
            budget,
            mode,
        )?;
        if mode == Mode::Feed {
            let open = Cutter::new(&all, self.alphabet, dead_ends).open_match(end);
            self.open = open.unwrap_or(OpenMatch::NONE);
            self.held.splice(.., all[end..].iter().copied());
        }
        Ok(())
    }

    /// Takes the tokens of `text`, but none that could go on after it, unless it `is_last`.
    /// Then it is what was held back, whose first token is known.
    fn take_tokens(
        &mut self,
        text: &[u8],
        is_last: bool,
        budget: &mut Budget,
    ) -> Result<Taken, Exceeded> {
        let (mut row, mut end, dead_ends) = (self.frontier.kept, 0, DeadEnds::default());
        while end < text.len() {
            let cutter = Cutter::new(text, self.alphabet, &dead_ends);
            let token = if is_last && end == 0 { self.open.longest } else { cutter.token(end) };
            if !is_last
                && (token.end == text.len() || dead_ends.has_met_end())
                && cutter.open_match(end).is_some()
            {
                break;
            } else if token.class != Lexer::GAP {
                let Some(next) = self.frontier.step(row, token.class, budget)? else {
                    return Ok(Taken { row, end, is_stuck: true });
                };
                row = next;
            }
            end = token.end;
        }
        Ok(Taken { row, end, is_stuck: false })
    }

    /// Keeps what was `taken` of `source` and gives its length, or explains why it is refused.
    fn conclude<'i, I: Source<'i>>(
        &mut self,
        source: I,
        taken: Result<Taken, Exceeded>,
        budget: Budget,
        mode: Mode,
    ) -> Result<usize, Option<Error<I::Symbols>>> {
        let Taken { row, end, is_stuck } =
            taken.map_err(|limit| Some(Error::limit(source, limit)))?;
        if is_stuck {
            return Err((mode == Mode::Feed).then(|| self.refusal(source, row, end)));
        } else if mode == Mode::Feed {
            (self.frontier.kept, self.origin) = (row, self.origin.after(source, end));
            self.budget.carry_on(budget);
        }
        Ok(end)
    }

    fn refusal<'i, I: Source<'i>>(&mut self, source: I, row: Row, at: usize) -> Error<I::Symbols> {
        let stuck = Stuck { at, expected: self.frontier.expected(row) };
        Error::stuck(source, &stuck, None, self.origin)
    }

    /// Takes what is held back as if the input ended here, and keeps nothing.
    fn flush(&mut self) -> Result<Taken, Exceeded> {
        let held = core::mem::take(&mut self.held);
        let taken = self.take_tokens(&held, true, &mut self.budget.clone());
        self.held = held;
        taken
    }

    pub(super) fn is_complete(&mut self) -> bool {
        self.flush().is_ok_and(|taken| !taken.is_stuck && self.frontier.can_end(taken.row))
    }

    pub(super) fn expected<S>(&mut self) -> Set<S> {
        let classes = self.flush().map(|taken| self.frontier.expected(taken.row));
        Set::of(self.alphabet, &classes.unwrap_or_default())
    }

    pub(super) fn finish<S>(&mut self) -> Result<(), Error<S>> {
        let (taken, held, dead_ends) =
            (self.flush(), core::mem::take(&mut self.held), &DeadEnds::default());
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
        (self.frontier.kept, self.origin, self.open) =
            (Frontier::START, Origin::START, OpenMatch::NONE);
        self.budget = Budget::new(self.budget.limits);
        error.map_or(Ok(()), |error| Err(error.cast()))
    }

    fn verdict<'i, I: Source<'i>>(
        &mut self,
        rest: I,
        taken: Result<Taken, Exceeded>,
    ) -> Option<Error<I::Symbols>> {
        match taken {
            Ok(Taken { row, is_stuck: false, .. }) if self.frontier.can_end(row) => None,
            Ok(Taken { row, end, .. }) => Some(self.refusal(rest, row, end)),
            Err(limit) => Some(Error::limit(rest, limit)),
        }
    }
}

impl Clone for Progress {
    fn clone(&self) -> Self {
        let (frontier, _) = self.frontier.copy(self.frontier.kept);
        Self { frontier, held: self.held.clone(), budget: self.budget.clone(), ..*self }
    }
}
