//! `#[recover]`: repairs any input into a sentence in a token buffer, with an error for each
//! mistake.
//!
//! This is local repair in the manner of Burke and Fisher. The input is read with the lazy DFA over
//! Earley sets, to any state of which the repair [`search`] can go back for free. The ordinary
//! parsers then read the buffer, and know nothing of this.

mod closing;
mod insertions;
mod report;
mod search;
mod supply;

use crate::engine::earley::lazy_dfa::LazyDfa;
use crate::error::{self, Error};
use crate::input::{DeadEnds, Slice, Source, Token, TokenBuffer, Tokenizer};
use crate::limits::{Budget, Exceeded};
use crate::scan::{Ending, Memory, Scanner};
use alloc::{collections::VecDeque, vec::Vec};
use closing::WaysOut;
use core::ops::Range;
use grammar_tables::{Alphabet, Class, Network, TreeGrammar};
use insertions::Insertions;
use report::Reporter;
use search::{Point, Repair, RepairSearch, Scale};
use supply::Supply;

pub(crate) const MOST_ERRORS: usize = 100;
/// The memory is looked at once in so many symbols.
const REVIEW_SPACING: usize = 256;

/// What a `Parser` keeps for recovery.
pub(crate) struct Repairer {
    network: &'static Network,
    lazy_dfa: LazyDfa,
    reporter: Reporter,
    insertions: Insertions,
    /// The shortest ways to end each rule. They are found on first use, as few repairs need them.
    ways_out: Option<WaysOut>,
}

impl Repairer {
    pub(crate) fn new(
        network: &'static Network,
        as_written: Option<&'static TreeGrammar>,
        alphabet: &'static Alphabet,
    ) -> Self {
        let (lazy_dfa, reporter) = (LazyDfa::new(network), Reporter::new(as_written));
        Self {
            network,
            lazy_dfa,
            reporter,
            insertions: Insertions::new(network, alphabet),
            ways_out: None,
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.lazy_dfa.bytes() + self.reporter.bytes()
    }

    /// The repaired input, which has its `EOF` if it `needs_ends`. `errors` has the first error, and
    /// gets the repairs and the others.
    pub(crate) fn repair_input<'i, S: Source<'i>>(
        &mut self,
        source: S,
        needs_ends: bool,
        errors: &mut Vec<Error<S::Symbols>>,
        budget: &mut Budget,
    ) -> Result<TokenBuffer, Exceeded> {
        let (alphabet, length) = (source.alphabet(), source.input().length());
        if length >= u32::MAX as usize {
            return Err(Exceeded::Length);
        }
        let scanning = alphabet.lexer.as_ref().and_then(|lexer| lexer.scanning.as_ref());
        let (dead_ends, memory) = (&DeadEnds::default(), &mut Memory::default());
        let bytes = S::lexed_in(source.input())
            .filter(|_| scanning.is_some_and(|it| !it.is_longest_match()));
        let Self { network, lazy_dfa, reporter, insertions, ways_out } = self;
        reporter.restart();
        let mut run = Run {
            supply: Supply {
                source,
                scanner: bytes.map(|it| {
                    Scanner::new(Tokenizer::new(it, alphabet, dead_ends), Ending::Final, memory)
                }),
                lazy_dfa,
                budget,
                end_of_input: scanning.and_then(|it| it.end_of_input),
                layout: scanning.and_then(|it| it.indentation),
            },
            scale: if alphabet.kind.is_made_of_bytes() { Scale::LETTERS } else { Scale::TOKENS },
            buffer: TokenBuffer { length, ..TokenBuffer::default() },
            history: VecDeque::new(),
            network,
            reporter,
            insertions,
            ways_out,
            errors,
            reported: 0,
        };
        let ends = run.read_all()?;
        let end = run.supply.end_of_input.map(|class| Token { class, start: length, end: length });
        for token in end.into_iter().cycle().take(if needs_ends { ends } else { 0 }) {
            run.buffer.push(token);
        }
        Ok(run.buffer)
    }
}

/// The recovery of one input.
struct Run<'a, 'i, S: Source<'i>> {
    supply: Supply<'a, S>,
    scale: Scale,
    buffer: TokenBuffer,
    /// The points before the last symbols of the token buffer, back to the last repair at most.
    history: VecDeque<Point>,
    network: &'static Network,
    reporter: &'a mut Reporter,
    insertions: &'a Insertions,
    ways_out: &'a mut Option<WaysOut>,
    errors: &'a mut Vec<Error<S::Symbols>>,
    /// How many of the errors it has come to.
    reported: usize,
}

impl<'i, S: Source<'i>> Run<'_, 'i, S> {
    /// Reads and repairs the whole input, and gives the number of `EOF` tokens that are left to
    /// take.
    fn read_all(&mut self) -> Result<usize, Exceeded> {
        let mut point = Point { row: LazyDfa::START, place: self.supply.start() };
        loop {
            if self.buffer.tokens.len().is_multiple_of(REVIEW_SPACING) {
                self.review(&mut point)?;
            }
            if self.history.len() == self.scale.far {
                self.history.pop_front();
            }
            self.history.push_back(point);
            let Some(token) = self.supply.next(point.row, &mut point.place) else {
                self.supply.scanner.as_ref().map_or(Ok(()), Scanner::within_limit)?;
                return self.supply.ends_after(point.row).map_or_else(|| self.close(point), Ok);
            };
            if let Some(row) = self.supply.take(point.row, token, &mut point.place) {
                self.buffer.push(token);
                point.row = row;
                continue;
            }
            self.report(point, Some(token))?;
            let Self { supply, insertions, scale, history, ways_out, network, .. } = self;
            let search = RepairSearch::new(
                supply,
                insertions,
                *scale,
                history.make_contiguous(),
                token.start,
            );
            let repair =
                search.run(|| ways_out.get_or_insert_with(|| WaysOut::new(network, insertions)))?;
            point = self.apply(repair);
        }
    }

    /// Keeps the memory in bounds. `point` may get another row.
    fn review(&mut self, point: &mut Point) -> Result<(), Exceeded> {
        let Supply { lazy_dfa, budget, scanner, .. } = &mut self.supply;
        budget.hold(self.buffer.bytes() + scanner.as_ref().map_or(0, |it| it.memory.bytes()))?;
        if lazy_dfa.is_full(budget) {
            let mut rows =
                self.history.iter().chain([&*point]).map(|it| it.row).collect::<Vec<_>>();
            lazy_dfa.keep_only(&mut rows, budget)?;
            for (it, row) in self.history.iter_mut().chain([point]).zip(rows) {
                it.row = row;
            }
        }
        lazy_dfa.check(budget)
    }

    /// Adds the error for a `token`, or for the end. `point` has the place after it.
    fn report(
        &mut self,
        Point { row, place }: Point,
        token: Option<Token>,
    ) -> Result<(), Exceeded> {
        self.reported += 1;
        if self.reported <= self.errors.len() {
            return Ok(());
        } else if self.reported > MOST_ERRORS {
            return Err(Exceeded::Errors(MOST_ERRORS));
        }
        let found = self.supply.found(row, token, place);
        let Supply { lazy_dfa, end_of_input, budget, source, .. } = &mut self.supply;
        let expected = lazy_dfa.expected_or_end(row, *end_of_input, budget);
        let settled = self.buffer.tokens.len() + 1 - self.history.len();
        self.errors.push(self.reporter.error(
            *source,
            &self.buffer,
            settled,
            found,
            &expected,
            budget.limits,
        ));
        Ok(())
    }

    /// The repair of the last error.
    fn repair(&mut self) -> &mut error::Repair {
        self.errors.last_mut().expect("an error is reported before it is repaired").repair_mut()
    }

    /// Has the next edits stand at `offset`.
    fn begin_change(&mut self, offset: usize, is_at_error: bool) {
        let place = self.reporter.place(self.supply.source, offset);
        self.repair().begin_change(place, is_at_error);
    }

    /// Puts a symbol in, at the offset `at`.
    fn insert(&mut self, point: &mut Point, class: Class, at: usize) {
        point.row = self
            .supply
            .insert(point.row, class, &mut point.place)
            .expect("the search has taken it");
        self.lay(class, at);
    }

    /// Puts a symbol into the token buffer, without asking the parser.
    fn lay(&mut self, class: Class, at: usize) {
        if Some(class) != self.supply.end_of_input {
            self.buffer.missing.push(self.buffer.tokens.len() as u32);
            let what = report::name(self.supply.source.alphabet(), class);
            self.repair().insert(at, what);
        }
        self.buffer.push(Token { class, start: at, end: at });
    }

    /// Where the last symbol ends that is kept or deleted. Right there, no comment can swallow an
    /// insertion.
    fn trimmed_end(&self) -> usize {
        let kept = self.buffer.tokens.last().map(|it| it.end as usize);
        kept.max(self.buffer.deleted.last().map(|it| it.1.end)).unwrap_or(0)
    }

    /// Gives the point after `repair`.
    fn apply(&mut self, Repair { back, inserted, deleted }: Repair) -> Point {
        let mut point = self.history[self.history.len() - 1 - back];
        self.buffer.tokens.truncate(self.buffer.tokens.len() - back);
        self.history.clear();
        let (mut spans, mut trivia_start) = (Vec::<Range<usize>>::new(), self.trimmed_end());
        let mut follows_stray = false;
        for _ in 0..deleted {
            let Some(token) = self.supply.delete(point.row, &mut point.place) else { break };
            // A comment that only this token ends would swallow what comes next, so it goes too.
            let start = self.supply.open_comment(trivia_start..token.start).unwrap_or(token.start);
            let is_stray = S::HAS_TRIVIA && token.class == Class::OTHER;
            match spans.last_mut() {
                Some(last) if is_stray && follows_stray && last.end == start => {
                    last.end = token.end
                }
                _ => spans.push(start..token.end),
            }
            (trivia_start, follows_stray) = (token.end, is_stray);
        }
        let at = spans.first().map_or(self.trimmed_end(), |first| first.start);
        self.begin_change(at, back == 0);
        for class in inserted {
            self.insert(&mut point, class, at);
        }
        for span in spans {
            self.buffer.deleted.push((self.buffer.tokens.len() as u32, span.clone()));
            let name = report::deleted(self.supply.source, span.clone());
            self.repair().delete(span, &name);
        }
        point
    }

    /// Closes what is open at the end. Right after a repair, that is part of it.
    fn close(&mut self, mut point: Point) -> Result<usize, Exceeded> {
        let is_new_error = self.reported == 0 || self.history.len() > self.scale.least;
        if is_new_error {
            self.report(point, None)?;
        }
        self.begin_change(self.trimmed_end(), is_new_error);
        self.history.clear();
        let ways_out =
            self.ways_out.take().unwrap_or_else(|| WaysOut::new(self.network, self.insertions));
        let ends = self.insert_closers(&ways_out, &mut point);
        *self.ways_out = Some(ways_out);
        ends
    }

    fn insert_closers(&mut self, ways_out: &WaysOut, point: &mut Point) -> Result<usize, Exceeded> {
        let at = self.trimmed_end();
        let mut closing =
            ways_out.closing(self.supply.lazy_dfa.chart(point.row), self.supply.budget)?;
        while let Some(class) = ways_out.next(&mut closing) {
            match self.supply.end_of_input {
                // Only where an `EOF` may be left out does it matter how far the parser is.
                None => self.lay(class, at),
                Some(end) => {
                    if class == end
                        && let Some(ends) = self.supply.ends_after(point.row)
                    {
                        return Ok(ends);
                    }
                    self.insert(point, class, at);
                }
            }
            if self.buffer.tokens.len().is_multiple_of(REVIEW_SPACING) {
                self.review(point)?;
            }
        }
        Ok(0)
    }
}
