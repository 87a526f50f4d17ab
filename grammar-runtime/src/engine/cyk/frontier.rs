//! The remembered columns of an input that has no end in sight.
//!
//! Here every column is remembered, so a place in the input is just its [`Row`], and going back to
//! one costs nothing. When the cache is full, the columns in use are copied to a new one with the
//! origins that they can still return to, and the rest is dropped.

use super::chart::{Chart, Tails};
use super::exits::Exits;
use super::items::{HERE, Item};
use super::memo::Memo;
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::{vec, vec::Vec};
use grammar_tables::{Alphabet, Class, Network};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Row(u32);

pub(crate) struct Frontier {
    network: &'static Network,
    chart: Chart,
    memo: Memo,
    exits: Exits,
    /// The one row that stays valid across steps, beside what a step returns.
    pub kept: Row,
    /// The bytes that were in use after the last copy.
    live: usize,
    /// Whether all rows stay valid, for as long as the memory lasts.
    keeps_all: bool,
}

impl Frontier {
    pub(crate) const START: Row = Row(0);
    /// Even without a cache, copying after every symbol would be too slow.
    const LEAST_ROOM: usize = 16 << 10;

    pub(crate) fn new(network: &'static Network) -> Self {
        let (mut chart, mut memo) = (Chart::default(), Memo::default());
        chart.restart(0);
        memo.remember(network, &mut chart);
        let exits = Exits::default();
        Self { network, chart, memo, exits, kept: Self::START, live: 0, keeps_all: false }
    }

    /// One for a search that may go back to any row.
    pub(crate) fn keeping_all(network: &'static Network) -> Self {
        Self { keeps_all: true, ..Self::new(network) }
    }

    /// Reads `input` from `row` on, and gives the row and offset at which it ends or is stuck.
    #[inline]
    pub(crate) fn read(
        &mut self,
        mut row: Row,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Result<(Row, usize), Exceeded> {
        let (mut at, alphabet) = (0, input.bytes().map(|_| input.alphabet()));
        loop {
            (row.0, at) = self.memo.replay(input, row.0, at);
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

    /// Where one token leads from `row`, if anywhere.
    #[inline]
    pub(crate) fn step(
        &mut self,
        row: Row,
        class: Class,
        budget: &mut Budget,
    ) -> Result<Option<Row>, Exceeded> {
        match self.memo.known_step(row.0, class) {
            Some(to) => Ok(Some(Row(to))),
            None => self.work_out(row, &[class], None, budget),
        }
    }

    /// The same for a question. All rows stay valid, and the next step answers for the limits.
    #[inline]
    pub(crate) fn try_step(&mut self, row: Row, class: Class, budget: &mut Budget) -> Option<Row> {
        match self.memo.known_step(row.0, class) {
            Some(to) => Some(Row(to)),
            None if self.memo.is_refused(row.0, class) => None,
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
            if self.can_end(row) {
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
        let Self { network, chart, memo, .. } = self;
        let column = memo.load(network, chart, row.0);
        let to = match *classes {
            [class] if chart.take(network, class) => {
                Some(memo.learn(network, chart, column, class, alphabet))
            }
            [class] => {
                memo.refuse(row.0, class);
                None
            }
            _ => chart.step(network, classes, Tails::Skip).then(|| memo.remember(network, chart)),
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
        if self.keeps_all {
            budget.hold(self.bytes())?;
            return (self.bytes() < Memo::MOST_ROOM).then_some(Some(to)).ok_or(Exceeded::Length);
        }
        let room = budget
            .limits
            .cache
            .max(Self::LEAST_ROOM)
            .min(budget.memory_left() / 2)
            .min(Memo::MOST_ROOM);
        if self.bytes() > room.max(2 * self.live) {
            (*self, to) = self.copy(to);
            // The next copy needs as much again. What is refused must not stay in the way.
            budget.hold(2 * self.live).inspect_err(|_| *self = self.copy(self.kept).0)?;
        }
        Ok(Some(to))
    }

    /// The classes that can come after `row`.
    pub(crate) fn expected(&mut self, row: Row) -> Vec<Class> {
        self.memo.load(self.network, &mut self.chart, row.0);
        self.chart.expected(self.network)
    }

    /// Whether the input can end at `row`.
    pub(crate) fn can_end(&mut self, row: Row) -> bool {
        self.memo.load(self.network, &mut self.chart, row.0);
        self.exits.can_end(self.network, &self.chart.origins, &self.chart.column)
    }

    fn bytes(&self) -> usize {
        self.memo.bytes() + self.chart.origins.bytes() + self.chart.covers.bytes()
    }

    /// A frontier with only what the kept row and `other` need, and what that is there.
    pub(crate) fn copy(&self, other: Row) -> (Self, Row) {
        let (network, origins) = (self.network, &self.chart.origins);
        let columns = [self.kept, other].map(|row| self.memo.column(network, row.0));
        let mut is_live = vec![false; origins.len()];
        columns.iter().for_each(|column| mark(column, &mut is_live));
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
            numbers[origin] = copy.memo.remember_origin(&mut copy.chart);
        }
        copy.chart.covers = self.chart.covers.renumbered(|it| is_live[it].then_some(numbers[it]));
        let [kept, other] = columns.map(|column| {
            copy.chart.column = renumbered(column, &numbers).collect();
            Row(copy.memo.remember(network, &mut copy.chart))
        });
        (Self { kept, live: copy.bytes(), ..copy }, other)
    }
}

fn mark<K: Copy>(items: &[Item<K>], is_live: &mut [bool]) {
    let placed = items.iter().filter(|item| item.word != HERE);
    placed.flat_map(|item| item.origins()).for_each(|origin| is_live[origin] = true);
}

fn renumbered<K: Copy>(items: &[Item<K>], numbers: &[usize]) -> impl Iterator<Item = Item<K>> {
    let placed = items.iter().filter(|item| item.word != HERE);
    let moved = placed
        .flat_map(|item| item.origins().map(|origin| Item::here(item.key).placed(numbers[origin])));
    moved.chain(items.iter().copied().filter(|item| item.word == HERE))
}
