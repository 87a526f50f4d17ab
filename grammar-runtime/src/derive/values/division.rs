//! Divides children among the parts of an alternative, where the next child does not tell how.
//!
//! An earlier part takes as many as it can, as in POSIX. Going backwards from the last child gives
//! the places from which the later parts fit. A part then ends at the last of those that it
//! reaches going forwards, and its own children are divided in the same way. Only the nesting of
//! the pattern recurses, which the macro limits.

use super::Tags;
use crate::limits::{Budget, Exceeded};
use alloc::{vec, vec::Vec};
use grammar_tables::hash::Interner;

pub enum Pattern {
    One(&'static Tags),
    Sequence(&'static [Pattern]),
    Choice(&'static [Pattern]),
    Repeat { body: &'static Pattern, min: u32, max: Option<u32> },
}

/// Places between children.
type Places = Interner<usize>;

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Forwards,
    Backwards,
}

/// What it costs to add a place to a set.
const STEPS: u64 = 8;

pub(super) struct Divider<'a> {
    /// Whether the child with an index has one of some tags.
    fits: &'a dyn Fn(&Tags, usize) -> bool,
    /// The places around the children that are being divided.
    from: usize,
    to: usize,
    /// For each choice and repetition, what `Cursor::takes` is to answer.
    decisions: Vec<bool>,
    budget: Budget,
}

fn set(places: impl IntoIterator<Item = usize>) -> Places {
    places.into_iter().collect()
}

fn members(places: &Places) -> impl Iterator<Item = usize> {
    places.values.iter().copied()
}

impl<'a> Divider<'a> {
    pub(super) fn new(
        fits: &'a dyn Fn(&Tags, usize) -> bool,
        children: usize,
        budget: Budget,
    ) -> Self {
        Self { fits, from: 0, to: children, decisions: Vec::new(), budget }
    }

    pub(super) fn divide(mut self, pattern: &Pattern) -> Result<Vec<bool>, Exceeded> {
        self.decide(pattern)?;
        Ok(self.decisions)
    }

    /// Adds the decisions of `pattern`, which fits the children.
    fn decide(&mut self, pattern: &Pattern) -> Result<(), Exceeded> {
        match *pattern {
            Pattern::One(_) => {}
            Pattern::Choice(branches) => {
                for (branch, left) in branches.iter().zip((0..branches.len()).rev()) {
                    let fits = self
                        .reach(branch, &set([self.from]), Direction::Forwards)?
                        .contains(&self.to);
                    self.decisions.extend((left > 0).then_some(fits));
                    if fits {
                        return self.decide(branch);
                    }
                }
            }
            Pattern::Sequence(parts) => {
                let mut ends = vec![set([self.to])];
                for part in parts.iter().skip(1).rev() {
                    ends.push(self.reach(part, &ends[ends.len() - 1], Direction::Backwards)?);
                }
                for (part, ends) in parts.iter().zip(ends.iter().rev()) {
                    self.take(part, &|end| ends.contains(&end))?;
                }
            }
            Pattern::Repeat { body, min, max } => {
                self.repeat(body, min as usize, max.map(|it| it as usize))?
            }
        }
        Ok(())
    }

    fn repeat(&mut self, body: &Pattern, min: usize, max: Option<usize>) -> Result<(), Exceeded> {
        // By count: the places from which so many rounds reach the end. Without a most, or more.
        let mut starts = vec![match max {
            Some(_) => set([self.to]),
            None => self.rounds(body, set([self.to]), None, Direction::Backwards)?,
        }];
        while starts.len() < max.unwrap_or(min).min(min + self.to - self.from) {
            starts.push(self.reach(body, &starts[starts.len() - 1], Direction::Backwards)?);
        }
        for done in 1..=max.unwrap_or(usize::MAX) {
            if done > min {
                self.decisions.push(self.from < self.to);
                if self.from == self.to {
                    break;
                }
            }
            let fewest = min.saturating_sub(done);
            let counts = max.map_or(1, |max| max - done - fewest + 1);
            self.take(body, &|end| {
                starts[fewest..].iter().take(counts).any(|it| it.contains(&end))
            })?;
        }
        Ok(())
    }

    /// Gives `part` the most children after which the rest `can_start`, and moves past them.
    fn take(&mut self, part: &Pattern, can_start: &dyn Fn(usize) -> bool) -> Result<(), Exceeded> {
        let (ends, to) = (self.reach(part, &set([self.from]), Direction::Forwards)?, self.to);
        let end = members(&ends).filter(|&end| can_start(end)).max();
        self.to = end.expect("the children are those of this alternative");
        self.decide(part)?;
        (self.from, self.to) = (self.to, to);
        Ok(())
    }

    /// The places that `pattern` leads to from `places`.
    fn reach(
        &mut self,
        pattern: &Pattern,
        places: &Places,
        direction: Direction,
    ) -> Result<Places, Exceeded> {
        self.budget.spend(STEPS * (1 + places.len() as u64))?;
        match *pattern {
            Pattern::One(tags) => Ok(set(members(places).filter_map(|at| match direction {
                Direction::Forwards => (at < self.to && (self.fits)(tags, at)).then(|| at + 1),
                Direction::Backwards => {
                    (at > self.from && (self.fits)(tags, at - 1)).then(|| at - 1)
                }
            }))),
            Pattern::Sequence(parts) => {
                let mut step = |places, part| self.reach(part, &places, direction);
                match direction {
                    Direction::Forwards => parts.iter().try_fold(set(members(places)), &mut step),
                    Direction::Backwards => parts.iter().try_rfold(set(members(places)), &mut step),
                }
            }
            Pattern::Choice(branches) => {
                branches.iter().try_fold(Places::default(), |all, branch| {
                    Ok(set(members(&all).chain(members(&self.reach(branch, places, direction)?))))
                })
            }
            Pattern::Repeat { body, min, max } => {
                let after = (0..min)
                    .try_fold(set(members(places)), |it, _| self.reach(body, &it, direction))?;
                self.rounds(body, after, max.map(|max| max - min), direction)
            }
        }
    }

    /// `all`, and what up to the `most` rounds of `body` lead to from there.
    fn rounds(
        &mut self,
        body: &Pattern,
        mut all: Places,
        most: Option<u32>,
        direction: Direction,
    ) -> Result<Places, Exceeded> {
        let mut new = set(members(&all));
        for _ in 0..most.unwrap_or(u32::MAX) {
            new = set(
                members(&self.reach(body, &new, direction)?).filter(|&place| all.insert(place))
            );
            if new.len() == 0 {
                break;
            }
        }
        Ok(all)
    }
}
