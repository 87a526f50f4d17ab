//! CYK for any grammar. Each input takes the cheapest of three ways through the same table:
//! [`memo`] while columns repeat, [`chart`] while they are sparse, and [`dense`] once they fill.

pub(crate) mod chart;
pub(crate) mod dense;
pub(crate) mod items;
mod lookahead;
mod memo;
mod origins;
mod strips;
#[cfg(test)]
mod tests;

use super::{Recognizer, Stuck};
use crate::input::Reader;
use crate::kernel::product::Tile;
use crate::limits::{Budget, Exceeded};
use crate::tables::{Class, network::Network};
use alloc::vec::Vec;
use chart::{Chart, Tails};
use dense::Dense;
use memo::{Memo, Progress};
use strips::Strips;

/// The most steps a symbol that the chart takes on an ordinary grammar.
const ORDINARY: u64 = 32;

/// The tables of the CYK engine.
pub struct Cyk {
    pub network: Network,
    /// Only small grammars have one.
    pub dense: Option<Dense>,
}

#[derive(Default)]
pub(crate) struct Scratch {
    chart: Chart,
    memo: Memo,
    tiles: Vec<Tile>,
}

/// How the sparse chart left an input.
enum Outcome<'a> {
    Accepted,
    /// The chart holds the last column that was alive, at this offset.
    Stuck(usize),
    TooDense(&'a Dense),
}

impl Recognizer for Cyk {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut super::Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        if let Some(dense) =
            self.dense.as_ref().filter(|dense| dense.suits_short(input.end(), budget))
        {
            return Ok(dense.recognize_short(input));
        }
        let scratch = scratch.cyk();
        Ok(match self.run(input, scratch, budget)? {
            Outcome::Accepted => true,
            Outcome::Stuck(_) => false,
            Outcome::TooDense(dense) => {
                Strips::fill(dense, &dense.leaves(input), &mut scratch.tiles).accepts()
            }
        })
    }
}

impl Cyk {
    /// Where `input`, which is not a sentence, leaves the language.
    pub(crate) fn diagnose(
        &self,
        input: impl Reader,
        scratch: &mut super::Scratch,
        budget: &mut Budget,
    ) -> Result<Stuck, Exceeded> {
        let scratch = scratch.cyk();
        Ok(match self.run(input, scratch, budget)? {
            Outcome::Accepted => unreachable!("the engines disagree about an input"),
            Outcome::Stuck(at) => Stuck { at, expected: scratch.chart.expected(&self.network) },
            Outcome::TooDense(dense) => {
                let stuck =
                    Strips::fill(dense, &dense.leaves(input), &mut scratch.tiles).diagnose();
                Stuck { at: input.offsets().nth(stuck.at).unwrap_or(input.end()), ..stuck }
            }
        })
    }

    fn run(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Outcome<'_>, Exceeded> {
        let (network, Scratch { chart, memo, .. }) = (&self.network, scratch);
        let mut at = match memo.run(network, chart, input, budget)? {
            Progress::Accepted => return Ok(Outcome::Accepted),
            Progress::HandedOver(at) => at,
        };
        let (handed_over, spent_before) = (at, budget.spent());
        let dense = self.dense.as_ref().filter(|dense| dense.fits(input.end(), budget));
        let patience = dense.map_or(u64::MAX, |dense| dense.steps(input.end()) / 32);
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

            // Start again on the dense kernel once it would have been faster so far, and the
            // work lost is small beside what it will take.
            let (spent, read) = (budget.spent() - spent_before, at - handed_over);
            if spent > patience
                && let Some(dense) =
                    dense.filter(|dense| spent > ORDINARY * read as u64 + dense.steps(read))
            {
                budget.spend(dense.steps(input.end()))?;
                return Ok(Outcome::TooDense(dense));
            }
        }
    }
}
