//! The repair of one mistake.
//!
//! A mistake is often noticed late, so one symbol is put in, left out or replaced at each of the
//! last few places. The repair after which the parser gets furthest wins, and of equals the likeliest.
//! If none gets far, symbols are left out and open rules closed until it can go on.

use super::closing::WaysOut;
use super::insertions::{Insertions, Rank};
use super::supply::{Supply, SupplyState};
use crate::engine::earley::lazy_dfa::Row;
use crate::input::Source;
use crate::limits::Exceeded;
use alloc::vec::Vec;
use grammar_tables::Class;
use grammar_tables::hash::Interner;

/// The most symbols that the trials of one symbol read, for one mistake.
const MOST_STEPS: usize = 200_000;
/// The most symbols that close open rules in the middle of the input.
const MOST_CLOSED: usize = 32;

/// Distances, in symbols.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// How far back it always looks, and how far if that finds no repair that is certain.
    near: usize,
    pub far: usize,
    /// How many symbols a repair has to get past the error: to count at all, to be good, and to be
    /// certain.
    pub least: usize,
    good: usize,
    sure: usize,
    /// No trial reads more symbols than this.
    horizon: usize,
    /// The most edits of a good repair that is preferred to a poor one of one symbol.
    preferred: usize,
}

impl Scale {
    pub(super) const TOKENS: Self =
        Self { near: 8, far: 64, least: 3, good: 6, sure: 24, horizon: 1_000, preferred: 3 };
    pub(super) const LETTERS: Self =
        Self { near: 16, far: 256, least: 4, good: 24, sure: 200, horizon: 4_000, preferred: 12 };
}

/// The parser and the input, between two symbols.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub row: Row,
    pub place: SupplyState,
}

pub(super) struct Repair {
    /// How many symbols before the error it is.
    pub back: usize,
    pub inserted: Vec<Class>,
    pub deleted: usize,
}

/// How far the parser gets after a repair.
#[derive(Clone, Copy, Default)]
struct Reach {
    /// Where it is stuck again. It has the greatest if it is not.
    offset: usize,
    /// How many symbols it has taken from the error on, or the most if it has met the end.
    taken: usize,
}

const WHOLE: Reach = Reach { offset: usize::MAX, taken: usize::MAX };

pub(super) struct RepairSearch<'s, 'a, S> {
    supply: &'s mut Supply<'a, S>,
    insertions: &'s Insertions,
    scale: Scale,
    /// The points before the last symbols. The last is before the one that was refused.
    history: &'s [Point],
    error: usize,
    /// Points that a trial has passed. Another that comes there can only tie with it.
    passed: Interner<(Row, usize, usize)>,
    steps: usize,
    best: Option<(Reach, Repair)>,
}

impl<'s, 'a, 'i, S: Source<'i>> RepairSearch<'s, 'a, S> {
    /// The symbol after the `history` starts at the offset `error`.
    pub(super) fn new(
        supply: &'s mut Supply<'a, S>,
        insertions: &'s Insertions,
        scale: Scale,
        history: &'s [Point],
        error: usize,
    ) -> Self {
        Self {
            supply,
            insertions,
            scale,
            history,
            error,
            passed: Interner::default(),
            steps: 0,
            best: None,
        }
    }

    /// `ways_out` is only asked for where one symbol is not enough.
    pub(super) fn run<'w>(
        mut self,
        ways_out: impl FnOnce() -> &'w WaysOut,
    ) -> Result<Repair, Exceeded> {
        let near = self.scale.near.min(self.history.len());
        self.try_singles(0..near)?;
        if self.taken() < self.scale.sure {
            self.try_singles(near..self.history.len())?;
        }
        let taken = self.taken();
        match self.best.take() {
            Some((_, repair)) if taken >= self.scale.good => Ok(repair),
            best => {
                let single = best.filter(|_| taken >= self.scale.least).map(|(_, repair)| repair);
                let closers = self.closers(ways_out())?;
                let most = self.scale.preferred * if single.is_some() { 1 } else { 4 };
                match (self.resume(&closers, self.scale.good, most)?, single) {
                    (Some(repair), _) | (None, Some(repair)) => Ok(repair),
                    (None, None) => {
                        self.resume(&closers, self.scale.least, usize::MAX)?.ok_or(Exceeded::Length)
                    }
                }
            }
        }
    }

    fn taken(&self) -> usize {
        self.best.as_ref().map_or(0, |(reach, _)| reach.taken)
    }

    /// Tries the repairs of one symbol that are so many symbols `back`, from the likeliest.
    fn try_singles(&mut self, back: core::ops::Range<usize>) -> Result<(), Exceeded> {
        let all = &self.insertions.in_order[..];
        let (plain, openers) = all.split_at(all.partition_point(|it| it.0 < Rank::Opener));
        let (punctuation, others) =
            plain.split_at(plain.partition_point(|it| it.0 == Rank::Punctuation));
        for back in back.clone() {
            self.try_insertions(back, punctuation, 0)?;
            self.consider(back, None, 1);
            self.try_insertions(back, others, 0)?;
        }
        for (classes, deleted) in [(plain, 1), (openers, 0), (openers, 1)] {
            back.clone().try_for_each(|back| self.try_insertions(back, classes, deleted))?;
        }
        Ok(())
    }

    fn is_done(&self) -> bool {
        self.steps > MOST_STEPS
            || self.best.as_ref().is_some_and(|(it, _)| it.offset == WHOLE.offset)
    }

    fn try_insertions(
        &mut self,
        back: usize,
        classes: &[(Rank, Class)],
        deleted: usize,
    ) -> Result<(), Exceeded> {
        if !self.is_done() {
            let row = self.history[self.history.len() - 1 - back].row;
            self.supply.lazy_dfa.survey(row);
            for &(_, class) in classes {
                if !self.is_done()
                    && self.supply.lazy_dfa.try_step(row, class, self.supply.budget).is_some()
                {
                    self.consider(back, Some(class), deleted);
                }
            }
        }
        self.supply.lazy_dfa.check(self.supply.budget)
    }

    fn consider(&mut self, back: usize, inserted: Option<Class>, deleted: usize) -> Option<()> {
        (!self.is_done()).then_some(())?;
        let at = self.history.len() - 1 - back;
        let Point { mut row, mut place } = self.history[at];
        if deleted > 0 {
            self.supply.delete(row, &mut place)?;
        }
        if let Some(class) = inserted {
            row = self.supply.insert(row, class, &mut place)?;
        }
        let reach = self.reach(Point { row, place }, at + deleted, self.scale.horizon, true)?;
        if self.best.as_ref().is_none_or(|(best, _)| {
            (reach.offset, reach.taken.min(1)) > (best.offset, best.taken.min(1))
        }) {
            self.best = Some((reach, Repair { back, inserted: Vec::from_iter(inserted), deleted }));
        }
        Some(())
    }

    /// Reads on from a point that stands for the one at `position` in the history, for at most so
    /// many symbols past the error. With `merges`, it gives nothing where it joins a known way.
    fn reach(
        &mut self,
        Point { mut row, mut place }: Point,
        position: usize,
        most: usize,
        merges: bool,
    ) -> Option<Reach> {
        let (mut taken, mut before) = (0_usize, self.history.iter().skip(position));
        loop {
            if before.next().is_some_and(|it| it.row == row && it.place.offset() == place.offset())
            {
                return None;
            }
            self.steps += 1;
            let Some(token) = self.supply.next(row, &mut place) else {
                let is_whole = self.supply.ends_after(row).is_some();
                return Some(if is_whole {
                    WHOLE
                } else {
                    Reach { offset: WHOLE.offset - 1, ..WHOLE }
                });
            };
            let Some(next) = self.supply.take(row, token, &mut place) else {
                return Some(Reach { offset: token.start, taken });
            };
            (row, taken) = (next, taken + usize::from(token.start >= self.error));
            if taken >= most {
                return Some(WHOLE);
            }
            // Each trial looks at the same offsets, wherever it has begun.
            let distance = |at: usize| (at.saturating_sub(self.error) / 4 + 1).ilog2();
            if merges && taken > 0 && distance(token.start) < distance(place.offset()) {
                self.passed.insert((row, token.start, place.offset())).then_some(())?;
            }
        }
    }

    /// The first symbols that would end the input at the error, each with the row after it.
    fn closers(&mut self, ways_out: &WaysOut) -> Result<Vec<(Class, Row)>, Exceeded> {
        let Supply { lazy_dfa, budget, end_of_input, .. } = self.supply;
        let mut row = self.history[self.history.len() - 1].row;
        let mut closing = ways_out.closing(lazy_dfa.chart(row), budget)?;
        let next = || {
            let class = ways_out.next(&mut closing).filter(|&it| Some(it) != *end_of_input)?;
            row = lazy_dfa.try_step(row, class, budget)?;
            Some((class, row))
        };
        Ok(core::iter::from_fn(next).take(MOST_CLOSED).collect::<Vec<_>>())
    }

    /// The repair of the fewest edits, if those are at `most` so many, that leaves out symbols and
    /// puts in some `closers`, after which the parser takes as many as `needed`, or all.
    fn resume(
        &mut self,
        closers: &[(Class, Row)],
        needed: usize,
        most: usize,
    ) -> Result<Option<Repair>, Exceeded> {
        let Point { row: stuck, mut place } = self.history[self.history.len() - 1];
        let (mut best, mut most) = (None, most);
        for deleted in 0.. {
            let mut after = place;
            for closed in 0..=closers.len().min(most - deleted) {
                let row = closed.checked_sub(1).map_or(stuck, |last| {
                    let before = last.checked_sub(1).map_or(stuck, |it| closers[it].1);
                    self.supply.insert(before, closers[last].0, &mut after).unwrap_or(stuck)
                });
                let point = Point { row, place: after };
                if deleted + closed > 0
                    && self
                        .reach(point, usize::MAX, needed, false)
                        .is_some_and(|it| it.taken >= needed)
                {
                    let inserted = closers[..closed].iter().map(|it| it.0).collect::<Vec<_>>();
                    (best, most) =
                        (Some(Repair { back: 0, inserted, deleted }), deleted + closed - 1);
                    break;
                }
            }
            self.supply.budget.spend(closers.len() as u64)?;
            self.supply.lazy_dfa.check(self.supply.budget)?;
            if deleted >= most || self.supply.delete(stuck, &mut place).is_none() {
                break;
            }
        }
        Ok(best)
    }
}
