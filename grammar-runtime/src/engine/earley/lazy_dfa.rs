//! The lazy DFA over Earley sets, for an input that comes piece by piece.
//!
//! Streams, recovery and contextual tokens use it. Every Earley set is cached, so a place in the
//! input is just its [`Row`], and going back to one costs nothing. When the cache is full, the sets
//! in use are copied to a new one with the origins that they can still return to, and the rest is
//! dropped.

use super::chart::{Chart, Tails};
use super::dfa_cache::DfaCache;
use super::exits::Exits;
use super::items::{HERE, Item};
use crate::engine::Stuck;
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::{vec, vec::Vec};
use grammar_tables::{Alphabet, Class, Network};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Row(u32);

pub(crate) struct LazyDfa {
    network: &'static Network,
    chart: Chart,
    dfa_cache: DfaCache,
    /// What is known for each class that has been asked about.
    exits: Vec<Exits>,
    /// The one row that stays valid across steps, beside what a step returns.
    pub kept: Row,
    /// The bytes that were in use after the last copy.
    live: usize,
}

impl LazyDfa {
    pub(crate) const START: Row = Row(0);
    /// Even without a cache, copying after every symbol would be too slow.
    const LEAST_ROOM: usize = 16 << 10;

    pub(crate) fn new(network: &'static Network) -> Self {
        let (mut chart, mut dfa_cache) = (Chart::default(), DfaCache::default());
        chart.restart(0);
        dfa_cache.remember(network, &mut chart);
        Self { network, chart, dfa_cache, exits: Vec::new(), kept: Self::START, live: 0 }
    }

    /// Reads `input` from `row` on, and gives the row and offset at which it ends or is stuck.
    #[inline]
    pub(crate) fn read(
        &mut self,
        mut row: Row,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Result<(Row, usize), Exceeded> {
        let (mut at, alphabet) = (input.start(), input.bytes().map(|_| input.alphabet()));
        loop {
            (row.0, at) = self.dfa_cache.replay(input, row.0, at);
            let (class, next) = input.peek(at);
            let taken = match class {
                Class::END => None,
                Class::OVERLAP => self.work_out(row, &input.overlap(at), None, budget)?,
                _ => self.work_out(row, &[class], alphabet, budget)?,
            };
            let Some(to) = taken else { return Ok((row, at)) };
            (row, at) = (to, next);
        }
    }

    /// Where `input` leaves the language, if it does. It may lack any `end_of_input`.
    pub(crate) fn diagnose(
        &mut self,
        input: impl Reader,
        end_of_input: Option<Class>,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        let (row, at) = self.read(Self::START, input, budget)?;
        let is_sentence = at == input.end() && self.ends_after(row, end_of_input, budget).is_some();
        Ok((!is_sentence)
            .then(|| Stuck { at, expected: self.expected_or_end(row, end_of_input, budget) }))
    }

    /// [`Self::expected`], with the end if that can come after some `end_of_input`.
    pub(crate) fn expected_or_end(
        &mut self,
        row: Row,
        end_of_input: Option<Class>,
        budget: &mut Budget,
    ) -> Vec<Class> {
        let mut expected = self.expected(row);
        expected.extend(self.ends_after(row, end_of_input, budget).map(|_| Class::END));
        expected
    }

    /// Where one token leads from `row`, if anywhere.
    #[inline]
    pub(crate) fn step(
        &mut self,
        row: Row,
        class: Class,
        budget: &mut Budget,
    ) -> Result<Option<Row>, Exceeded> {
        match self.dfa_cache.known_step(row.0, class) {
            Some(to) => Ok(Some(Row(to))),
            None => self.work_out(row, &[class], None, budget),
        }
    }

    /// Like [`Self::step`], but only as a question: all rows stay valid, and the next real step
    /// checks the limits.
    #[inline]
    pub(crate) fn try_step(&mut self, row: Row, class: Class, budget: &mut Budget) -> Option<Row> {
        match self.dfa_cache.known_step(row.0, class) {
            Some(to) => Some(Row(to)),
            None if self.dfa_cache.is_refused(row.0, class) => None,
            None => self.learn(row, &[class], None, budget),
        }
    }

    /// How often the parser has to take `end_of_input` for the input to end at `row`, if it can.
    pub(crate) fn ends_after(
        &mut self,
        mut row: Row,
        end_of_input: Option<Class>,
        budget: &mut Budget,
    ) -> Option<usize> {
        // To take it more often than there are states for all that is open, it has to go round.
        let most = (self.chart.origins.len() + 1).saturating_mul(2) + self.network.states.len();
        for count in 0..most {
            if self.expects(row, Class::END) {
                return Some(count);
            }
            row = self.try_step(row, end_of_input?, budget).filter(|&next| next != row)?;
        }
        None
    }

    #[inline(never)]
    fn learn(
        &mut self,
        row: Row,
        classes: &[Class],
        alphabet: Option<&Alphabet>,
        budget: &mut Budget,
    ) -> Option<Row> {
        let Self { network, chart, dfa_cache, .. } = self;
        let column = dfa_cache.load(network, chart, row.0);
        let to = match *classes {
            [class] if chart.take(network, class) => {
                Some(dfa_cache.learn(network, chart, column, class, alphabet))
            }
            [class] => {
                dfa_cache.refuse(row.0, class);
                None
            }
            _ => chart
                .step_among(network, classes, Tails::Skip)
                .then(|| dfa_cache.remember(network, chart)),
        };
        budget.earn(1, network.states.len());
        _ = budget.spend(chart.take_steps());
        to.map(Row)
    }

    /// Takes a symbol that has each of `classes`. With an `alphabet`, runs of it are learnt too.
    pub(crate) fn work_out(
        &mut self,
        row: Row,
        classes: &[Class],
        alphabet: Option<&Alphabet>,
        budget: &mut Budget,
    ) -> Result<Option<Row>, Exceeded> {
        let to = self.learn(row, classes, alphabet, budget);
        budget.spend(0)?;
        let Some(mut to) = to else { return Ok(None) };
        if self.is_full(budget) {
            self.keep_only(core::slice::from_mut(&mut to), budget)?;
        }
        Ok(Some(to))
    }

    /// Whether it is time for [`Self::keep_only`].
    #[inline]
    pub(crate) fn is_full(&self, budget: &Budget) -> bool {
        let room = budget.limits.cache.max(Self::LEAST_ROOM).min(budget.memory_left() / 2);
        self.bytes() > room.min(DfaCache::MOST_ROOM).max(2 * self.live)
    }

    /// Whether it is within the limits, for a search that keeps all rows.
    pub(crate) fn check(&self, budget: &mut Budget) -> Result<(), Exceeded> {
        budget.spend(0).and(budget.hold(self.bytes()))?;
        (self.bytes() < DfaCache::MOST_ROOM).then_some(()).ok_or(Exceeded::Length)
    }

    /// Drops all but the kept row and `rows`, which get new numbers.
    pub(crate) fn keep_only(&mut self, rows: &mut [Row], budget: &Budget) -> Result<(), Exceeded> {
        *self = self.copy(rows);
        // The next copy needs as much again. What is refused must not stay in the way.
        budget.hold(2 * self.live).inspect_err(|_| *self = self.copy(&mut []))
    }

    /// [`Self::try_step`] for a symbol that has each of `classes`.
    pub(crate) fn try_overlap(
        &mut self,
        row: Row,
        classes: &[Class],
        budget: &mut Budget,
    ) -> Option<Row> {
        self.learn(row, classes, None, budget)
    }

    /// Learns at once all the classes that cannot come after `row`.
    pub(crate) fn survey(&mut self, row: Row) {
        // No step is ever kept for this class, so it can be the mark.
        if !self.dfa_cache.is_refused(row.0, Class::OVERLAP) {
            let mut expected = self.expected(row).into_iter().peekable();
            for class in (Class::OVERLAP.0..self.network.classes as u32).map(Class) {
                while expected.next_if(|&it| it < class).is_some() {}
                if expected.peek() != Some(&class) {
                    self.dfa_cache.refuse(row.0, class);
                }
            }
        }
    }

    /// A chart with the column of `row`, to look at.
    pub(crate) fn chart(&mut self, row: Row) -> &mut Chart {
        self.dfa_cache.load(self.network, &mut self.chart, row.0);
        &mut self.chart
    }

    /// The classes that can come after `row`.
    pub(crate) fn expected(&mut self, row: Row) -> Vec<Class> {
        let network = self.network;
        self.chart(row).expected(network)
    }

    /// Whether `class` can come after `row`.
    #[inline]
    pub(crate) fn expects(&mut self, row: Row, class: Class) -> bool {
        self.dfa_cache.expects(row.0, class).unwrap_or_else(|| self.find_if_expected(row, class))
    }

    #[inline(never)]
    fn find_if_expected(&mut self, row: Row, class: Class) -> bool {
        let Self { network, chart, dfa_cache, exits, .. } = self;
        let at = exits.iter().position(|it| it.class == class).unwrap_or(exits.len());
        if at == exits.len() {
            exits.push(Exits::new(class));
        }
        dfa_cache.load(network, chart, row.0);
        let is_expected = exits[at].can_take(network, &chart.origins, &chart.column);
        dfa_cache.note_expected(row.0, class, is_expected);
        is_expected
    }

    pub(crate) fn bytes(&self) -> usize {
        self.dfa_cache.bytes() + self.chart.origins.bytes() + self.chart.covers.bytes()
    }

    /// A frontier with only what the kept row and `others` need, which get its numbers.
    pub(crate) fn copy(&self, others: &mut [Row]) -> Self {
        let (network, origins) = (self.network, &self.chart.origins);
        let mut kept = self.kept;
        let column = |row: &Row| self.dfa_cache.column(network, row.0);
        let mut is_live = vec![false; origins.len()];
        for row in others.iter().chain([&kept]) {
            mark(column(row), &mut is_live);
        }
        // An origin only refers to earlier ones.
        for origin in (0..origins.len()).rev() {
            if is_live[origin] {
                mark(origins.get(origin), &mut is_live);
            }
        }

        let (mut copy, mut numbers) = (Self::new(network), vec![0; origins.len()]);
        for origin in (0..origins.len()).filter(|&origin| is_live[origin]) {
            for waiter in renumbered(origins.get(origin), &numbers) {
                copy.chart.origins.push(waiter.key.rule, waiter.with(waiter.key.resume));
            }
            numbers[origin] = copy.dfa_cache.remember_origin(&mut copy.chart);
        }
        copy.chart.covers = self.chart.covers.renumbered(|it| is_live[it].then_some(numbers[it]));
        for row in others.iter_mut().chain([&mut kept]) {
            copy.chart.column = renumbered(column(row), &numbers).collect::<Vec<_>>();
            *row = Row(copy.dfa_cache.remember(network, &mut copy.chart));
        }
        Self { kept, live: copy.bytes(), ..copy }
    }
}

fn mark<K: Copy>(items: &[Item<K>], is_live: &mut [bool]) {
    let placed = items.iter().filter(|item| item.word != HERE);
    for origin in placed.flat_map(|item| item.origins()) {
        is_live[origin] = true;
    }
}

fn renumbered<K: Copy>(items: &[Item<K>], numbers: &[usize]) -> impl Iterator<Item = Item<K>> {
    let placed = items.iter().filter(|item| item.word != HERE);
    let moved = placed
        .flat_map(|item| item.origins().map(|origin| Item::here(item.key).placed(numbers[origin])));
    moved.chain(items.iter().copied().filter(|item| item.word == HERE))
}
