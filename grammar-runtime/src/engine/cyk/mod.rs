//! CYK for any grammar. Each input takes the cheapest of three ways through the same table:
//! [`memo`] while columns repeat, [`chart`] while they are sparse, and [`dense`] once they fill.

pub(crate) mod chart;
pub(crate) mod items;
mod lookahead;
mod memo;
mod origins;

use super::dense::{Symbols, Triangle};
use super::{Recognizer, Stuck};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use crate::tables::dense::{Dense, Unrolled};
use crate::tables::{Class, network::Network};
use chart::{Chart, Tails};
use core::ops::Range;
use memo::{Memo, Progress};

/// The most steps a symbol that the chart takes on an ordinary grammar.
const ORDINARY: u64 = 32;
/// The columns of a dense chart grow, so those to come count as this many times the ones so far.
const GROWTH: u64 = 3;
/// The chart may soon refuse the input, so it gets this part of the dense kernel's steps first.
const PATIENCE: u64 = 256;

/// The tables of the CYK engine.
pub struct Cyk {
    pub network: Network,
    /// Missing beside another engine, where no input is dense.
    pub dense: Option<&'static Dense>,
    /// Only small grammars have one.
    pub unrolled: Option<Unrolled>,
}

#[derive(Default)]
pub(crate) struct Scratch {
    chart: Chart,
    memo: Memo,
}

/// How an input was decided.
enum Outcome {
    Accepted,
    /// The chart holds the last column that was alive, at this offset.
    Stuck(usize),
    Refused(&'static Dense, Symbols, Triangle),
}

impl Recognizer for Cyk {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut super::Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        match self.unrolled.as_ref().and_then(|unrolled| unrolled.recognize(input, budget)) {
            Some(verdict) => Ok(verdict),
            None => Ok(matches!(self.run(input, scratch.cyk(), budget)?, Outcome::Accepted)),
        }
    }

    fn check(
        &self,
        _: &Cyk,
        input: impl Reader,
        scratch: &mut super::Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        match self.unrolled.as_ref().and_then(|unrolled| unrolled.recognize(input, budget)) {
            Some(true) => Ok(None),
            _ => self.diagnose(input, scratch, budget),
        }
    }
}

impl Cyk {
    /// Where `input` leaves the language, if it does.
    #[inline(never)]
    pub(crate) fn diagnose(
        &self,
        input: impl Reader,
        scratch: &mut super::Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        let scratch = scratch.cyk();
        Ok(match self.run(input, scratch, budget)? {
            Outcome::Accepted => None,
            Outcome::Stuck(at) => {
                Some(Stuck { at, expected: scratch.chart.expected(&self.network) })
            }
            Outcome::Refused(dense, symbols, triangle) => {
                let stuck = triangle.diagnose(dense, &symbols, budget)?;
                Some(Stuck { at: input.offsets().nth(stuck.at).unwrap_or(input.end()), ..stuck })
            }
        })
    }

    fn run(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Outcome, Exceeded> {
        let (network, Scratch { chart, memo }) = (&self.network, scratch);
        let mut at = match memo.run(network, chart, input, budget)? {
            Progress::Accepted => return Ok(Outcome::Accepted),
            Progress::HandedOver(at) => at,
        };
        let mut rival = self.dense.map(|dense| Rival::new(dense, at, input.end(), budget));
        loop {
            at = chart.coast(network, input, at);
            let (class, next) = input.peek(at);
            let is_alive = match class {
                Class::OVERLAP => chart.step(network, &input.overlap(at)[..], Tails::Skip),
                _ => chart.take(network, class),
            };
            if !is_alive {
                return Ok(Outcome::Stuck(at));
            }
            if class == Class::END {
                return Ok(Outcome::Accepted);
            }
            if chart.origins.is_building() {
                let origin = chart.origins.seal_unless_repeated();
                chart.place(origin);
                budget.hold(chart.bytes())?;
            }
            budget.earn(1, network.states.len());
            budget.spend(chart.take_steps())?;
            at = next;

            if let Some(Rival { dense, .. }) = rival.take_if(|rival| rival.would_win(at, budget))
                && let Some(outcome) = try_dense(dense, Symbols::of(input), budget)
            {
                return Ok(outcome);
            }
        }
    }
}

/// The dense kernel, as it watches the chart.
struct Rival {
    dense: &'static Dense,
    /// The offsets that the chart has to read.
    offsets: Range<usize>,
    /// What was spent before the chart began.
    spent: u64,
    /// About what the kernel takes for the whole input.
    steps: u64,
}

impl Rival {
    #[inline]
    fn new(dense: &'static Dense, from: usize, end: usize, budget: &Budget) -> Self {
        Self {
            dense,
            offsets: from..end,
            spent: budget.spent(),
            steps: Triangle::steps(dense, end),
        }
    }

    /// Whether the chart, going on from `at` as it has so far, would take longer than the kernel.
    #[inline]
    fn would_win(&self, at: usize, budget: &Budget) -> bool {
        let (read, left) = ((at - self.offsets.start) as u64, (self.offsets.end - at) as u64);
        let spent = budget.spent() - self.spent;
        spent > (ORDINARY * read).max(self.steps / PATIENCE)
            && (spent / read).saturating_mul(left) > self.steps / GROWTH
            && budget.can_spend(self.steps)
    }
}

/// Decides an input on the dense kernel. If that is past the limits, the chart may yet do it, so
/// half of the work that is left is kept back.
fn try_dense(dense: &'static Dense, mut symbols: Symbols, budget: &mut Budget) -> Option<Outcome> {
    let is_cut = symbols.cut_at_stranger(dense);
    let triangle = budget.with_half(|budget| Triangle::fill(dense, &symbols, budget)).ok()?;
    Some(match !is_cut && triangle.contains(dense, dense.start, 0..symbols.len()) {
        true => Outcome::Accepted,
        false => Outcome::Refused(dense, symbols, triangle),
    })
}
