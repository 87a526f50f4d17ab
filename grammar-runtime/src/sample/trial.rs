//! Joins tokens for a lexer that needs more than the longest match, by trying it on them.

use super::letters::Dice;
use super::seams::{Joiner, with_trivia};
use crate::engine::earley::lazy_dfa::{LazyDfa, Row};
use crate::input::{DeadEnds, Tokenizer};
use crate::limits::{Budget, Limits};
use crate::scan::{Ending, Memory, Scanner, ScannerState, closer};
use alloc::{string::String, vec::Vec};
use grammar_tables::{Alphabet, Class, Lexer, MatcherId, Network, Scanning, Tail};

/// What each level adds to a line's margin.
const STEP: [u32; 2] = [b' ' as u32; 2];

pub(super) struct Trial<'a> {
    alphabet: &'a Alphabet,
    scanning: &'a Scanning,
    trivia: Vec<Vec<u32>>,
    lazy_dfa: LazyDfa,
    memory: Memory,
}

/// A sentence so far, as a stream would hold it.
#[derive(Clone)]
pub(super) struct Draft {
    place: ScannerState,
    row: Row,
    /// The text that more could still change, and the tokens that it is meant to be.
    held: Vec<u8>,
    meant: Vec<Class>,
    depth: usize,
    is_line_start: bool,
}

impl Default for Draft {
    fn default() -> Self {
        let (place, held, meant) = Default::default();
        Self { place, row: LazyDfa::START, held, meant, depth: 0, is_line_start: true }
    }
}

impl<'a> Trial<'a> {
    pub(super) fn new(
        network: &'static Network,
        alphabet: &'a Alphabet,
        scanning: &'a Scanning,
        trivia: Vec<Vec<u32>>,
    ) -> Self {
        let (lazy_dfa, memory) = (LazyDfa::new(network), Memory::default());
        let mut trial = Self { alphabet, scanning, trivia: Vec::new(), lazy_dfa, memory };
        trial.trivia =
            trivia.iter().map(|piece| trial.closed(Lexer::TRIVIA, piece)).collect::<Vec<_>>();
        trial
    }

    fn bytes(&self, values: &[u32]) -> Vec<u8> {
        match self.alphabet.is_over_text() {
            true => String::from_iter(values.iter().filter_map(|&it| char::from_u32(it))).into(),
            false => values.iter().map(|&value| value as u8).collect(),
        }
    }

    /// `text`, with a closer if it is only the opening of a lexeme of `class`.
    fn closed(&self, class: Class, text: &[u32]) -> Vec<u32> {
        let (bytes, dead_ends) = (&self.bytes(text), &DeadEnds::default());
        let tokenizer = Tokenizer::new(bytes, self.alphabet, dead_ends);
        let opened = self.scanning.matchers.iter().position(|it| {
            let is_whole = |(row, at)| at == bytes.len() && tokenizer.class_at(row) != Class::OTHER;
            it.class == class
                && matches!(it.tail, Tail::Nested | Tail::Fenced)
                && tokenizer.walk(it.start, 0).any(is_whole)
        });
        let closer =
            opened.map(|it| closer(tokenizer, self.scanning, MatcherId::new(it), 0..bytes.len()));
        let (closer, mut all) = (closer.unwrap_or_default(), text.to_vec());
        match str::from_utf8(&closer) {
            Ok(closer) if self.alphabet.is_over_text() => all.extend(closer.chars().map(u32::from)),
            _ => all.extend(closer.into_iter().map(u32::from)),
        }
        all
    }

    /// `draft` after the tokens that the lexer gives up to this `ending`, if those are as meant.
    fn read(&mut self, mut draft: Draft, ending: Ending) -> Option<Draft> {
        let (lazy_dfa, memory, scanning) = (&mut self.lazy_dfa, &mut self.memory, self.scanning);
        let dead_ends = &DeadEnds::default();
        let (budget, mut count) = (&mut Budget::new(Limits::new()), 0);
        memory.bookmarks = Default::default();
        let mut scanner =
            Scanner::new(Tokenizer::new(&draft.held, self.alphabet, dead_ends), ending, memory);
        scanner.place = draft.place;
        while let Some(token) =
            scanner.next(&mut |it| lazy_dfa.try_step(draft.row, it, budget).is_some())
        {
            let &meant = draft.meant.get(count)?;
            let is_part = |it: grammar_tables::Blend| {
                it.both == token.class && [it.contextual, it.terminal].contains(&meant)
            };
            (token.class == meant || scanning.blends.iter().any(is_part)).then_some(())?;
            (draft.row, count) = (lazy_dfa.try_step(draft.row, token.class, budget)?, count + 1);
            scanner.take(token.class);
        }
        draft.place = scanner.place;
        let read = memory.detach(&mut draft.place, &draft.held);
        draft.held.drain(..read);
        draft.meant.drain(..count);
        Some(draft)
    }

    fn with_text(&mut self, draft: &Draft, text: Vec<u32>) -> Option<(Vec<u32>, Draft)> {
        let draft = Draft { held: [&draft.held[..], &self.bytes(&text)].concat(), ..draft.clone() };
        self.read(draft.clone(), Ending::Paused).filter(|rest| rest.meant.is_empty())?;
        Some((text, self.read(draft, Ending::Open)?))
    }
}

impl Joiner for Trial<'_> {
    type State = Draft;

    fn join(
        &mut self,
        before: &Draft,
        class: Class,
        token: &[u32],
        dice: &mut Dice,
    ) -> Option<(Vec<u32>, Draft)> {
        let mut draft = before.clone();
        draft.meant.push(class);
        match self.scanning.indentation {
            _ if Some(class) == self.scanning.end_of_input => {}
            Some(tokens) if class == tokens.indent => draft.depth += 1,
            Some(tokens) if class == tokens.dedent => draft.depth = draft.depth.checked_sub(1)?,
            Some(tokens) if class == tokens.newline => {
                return self
                    .with_text(&Draft { is_line_start: true, ..draft }, Vec::from([b'\n'.into()]));
            }
            _ => {
                let margin = STEP.repeat(if core::mem::take(&mut draft.is_line_start) {
                    draft.depth
                } else {
                    0
                });
                let (token, all) = (self.closed(class, token), core::mem::take(&mut self.trivia));
                let mut join = |trivia: &[&Vec<u32>]| {
                    let text = margin.iter().chain(trivia.iter().copied().flatten()).chain(&token);
                    self.with_text(&draft, text.copied().collect::<Vec<_>>())
                };
                // In a margin or a string, no trivia will do.
                let joined = with_trivia(&all, dice, &mut join).or_else(|| join(&[]));
                self.trivia = all;
                return joined;
            }
        }
        Some((Vec::new(), draft))
    }

    fn can_end(&mut self, draft: &Draft) -> bool {
        let (end_of_input, budget) = (self.scanning.end_of_input, &mut Budget::new(Limits::new()));
        let rest = self.read(draft.clone(), Ending::Final);
        rest.is_some_and(|rest| self.lazy_dfa.ends_after(rest.row, end_of_input, budget).is_some())
    }
}
