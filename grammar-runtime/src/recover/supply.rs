//! The symbols of any input, from places that a search can go back to.

use crate::engine::earley::lazy_dfa::{LazyDfa, Row};
use crate::input::{DeadEnds, Found, Source, Token, Tokenizer};
use crate::limits::Budget;
use crate::scan::{self, Scanner};
use core::ops::Range;
use grammar_tables::{Class, Indentation, Lexer};

#[derive(Clone, Copy, Default)]
pub(super) struct SupplyState {
    scanned: scan::ScannerState,
    /// A bit for each of the innermost levels: whether its `Indent` was deleted, which its `Dedent`
    /// then is too.
    dropped_levels: u64,
}

impl SupplyState {
    pub(super) fn offset(&self) -> usize {
        self.scanned.at
    }
}

/// The input and the parser that takes it.
pub(super) struct Supply<'a, S> {
    pub source: S,
    /// The lexer, if it needs more than the longest match.
    pub scanner: Option<Scanner<'a>>,
    pub lazy_dfa: &'a mut LazyDfa,
    pub budget: &'a mut Budget,
    pub end_of_input: Option<Class>,
    pub layout: Option<Indentation>,
}

impl<'i, S: Source<'i>> Supply<'_, S> {
    pub(super) fn start(&self) -> SupplyState {
        let mut place = SupplyState::default();
        place.scanned.at = if self.scanner.is_some() { 0 } else { self.source.start() };
        place
    }

    /// Moves `place` past the next symbol, which the parser is at `row` for.
    #[inline(always)]
    pub(super) fn next(&mut self, row: Row, place: &mut SupplyState) -> Option<Token> {
        if self.scanner.is_some() {
            return self.scan(row, place);
        }
        let start = Some(place.offset()).filter(|&at| at < self.source.end())?;
        let (class, end, next) = self.source.read_trimmed(start);
        place.scanned.at = next;
        Some(Token { class, start, end })
    }

    #[inline(never)]
    fn scan(&mut self, row: Row, place: &mut SupplyState) -> Option<Token> {
        let (scanner, lazy_dfa) = (self.scanner.as_mut()?, &mut *self.lazy_dfa);
        scanner.place = place.scanned;
        loop {
            let token = scanner.next(&mut |it| lazy_dfa.expects(row, it));
            let (class, levels) = (token.map(|it| it.class), place.dropped_levels);
            place.scanned = scanner.place;
            match self.layout {
                Some(it) if class == Some(it.indent) => place.dropped_levels <<= 1,
                Some(it) if class == Some(it.dedent) => place.dropped_levels >>= 1,
                _ => {}
            }
            if levels & 1 == 0 || class != self.layout.map(|it| it.dedent) {
                return token;
            }
        }
    }

    /// Passes the next symbol without taking it.
    pub(super) fn delete(&mut self, row: Row, place: &mut SupplyState) -> Option<Token> {
        let token = self.next(row, place)?;
        place.dropped_levels |= u64::from(self.layout.is_some_and(|it| it.indent == token.class));
        Some(token)
    }

    /// Where `token` leads from `row`, if anywhere. `place` is after it.
    #[inline(always)]
    pub(super) fn take(&mut self, row: Row, token: Token, place: &mut SupplyState) -> Option<Row> {
        match token.class {
            Class::OVERLAP => {
                self.lazy_dfa.try_overlap(row, &self.source.overlap(token.start), self.budget)
            }
            class => self.insert(row, class, place),
        }
    }

    /// Has the parser take a symbol that may not be in the input.
    #[inline(always)]
    pub(super) fn insert(
        &mut self,
        row: Row,
        class: Class,
        place: &mut SupplyState,
    ) -> Option<Row> {
        let next = self.lazy_dfa.try_step(row, class, self.budget)?;
        if let Some(scanner) = self.scanner.as_mut().filter(|_| self.layout.is_some()) {
            scanner.place = place.scanned;
            scanner.take(class);
            place.scanned = scanner.place;
        }
        Some(next)
    }

    /// Where the last skipped token of `trivia` starts, if it would take in a word that came right
    /// after it.
    pub(super) fn open_comment(&self, trivia: Range<usize>) -> Option<usize> {
        const LETTER: u8 = b'a';
        let dead_ends = &DeadEnds::default();
        let tokenizer =
            Tokenizer::new(S::lexed_in(self.source.input())?, self.source.alphabet(), dead_ends);
        let next =
            |&start: &usize| Some(tokenizer.token_apart(start).end).filter(|&end| end < trivia.end);
        let start =
            core::iter::successors((!trivia.is_empty()).then_some(trivia.start), next).last()?;
        let (row, _) = tokenizer.walk(0, start).find(|&(_, end)| end == trivia.end)?;
        let step = tokenizer
            .lexer
            .steps
            .get(row as usize + tokenizer.alphabet.class_of_byte(LETTER).index());
        (tokenizer.class_at(row) == Lexer::TRIVIA && step.row().is_some()).then_some(start)
    }

    /// How often `EOF` has to come for the input to end at `row`, if it can.
    pub(super) fn ends_after(&mut self, row: Row) -> Option<usize> {
        self.lazy_dfa.ends_after(row, self.end_of_input, self.budget)
    }

    /// What to say of a `token` that is refused at `row`, or of the end. `place` is after it.
    pub(super) fn found(&mut self, row: Row, token: Option<Token>, place: SupplyState) -> Found {
        let Self { scanner, lazy_dfa, source, .. } = self;
        match (scanner, token) {
            (Some(scanner), Some(token)) => {
                let expects = &mut |it| lazy_dfa.expects(row, it);
                scan::refused(scanner.tokenizer, place.scanned, token, expects)
            }
            _ => source.found(token.map_or(source.end(), |it| it.start)),
        }
    }
}
