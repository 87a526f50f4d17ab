//! Earley's algorithm: the recognizer for any grammar, which `Engine::Cyk` names.
//!
//! It runs on the simplified automata of a [`Network`], not on the normal form. Its invariant is the
//! textbook's: the set at a position has the item (state, origin) exactly if the state's rule is awaited
//! at the origin, and the symbols since then lead to that state. It takes linear time on ordinary
//! grammars, and at worst cubic time and quadratic memory. It departs from the textbook in these ways:
//!
//! | Module | Departure |
//! |---|---|
//! | [`chart`], [`lookahead`] | Items that the next symbol rules out are never made |
//! | [`items`] | The origins of one state are bits, 64 to a word |
//! | [`origins`] | Only the waiting items of an earlier set are kept. Right recursion takes Leo's shortcut |
//! | [`cover`] | An origin is dropped if it can lead to no more sentences than another |
//! | [`dfa_cache`], [`lazy_dfa`] | Equal sets recur, so the step between them is cached, as a lazy DFA |
//! | [`handover`] | Once the sets are so full that [CYK](super::cyk) is faster, that takes the input |

pub(crate) mod chart;
mod cover;
mod dfa_cache;
mod exits;
pub(crate) mod handover;
pub(crate) mod items;
pub(crate) mod lazy_dfa;
mod lookahead;
pub(crate) mod origins;

use super::Stuck;
use super::cyk::{Triangle, unrolled};
use crate::input::{Reader, Symbols};
use crate::limits::{Budget, Exceeded};
use crate::stats::{Algorithm, Stats};
use chart::{Chart, Tails};
use dfa_cache::{DfaCache, Progress};
use grammar_tables::{Class, CykTables, Network, Unrolled};
use handover::Handover;

/// The tables of the Earley recognizer.
pub struct Earley {
    pub network: Network,
    /// Missing beside another engine, where no input is dense.
    pub cyk: Option<&'static CykTables>,
    /// Only small grammars have one.
    pub unrolled: Option<&'static Unrolled>,
}

#[derive(Default)]
pub(crate) struct Scratch {
    chart: Chart,
    dfa_cache: DfaCache,
    pub stats: Stats,
}

impl Scratch {
    pub(crate) fn bytes(&self) -> usize {
        self.chart.bytes() + self.dfa_cache.bytes()
    }
}

/// How an input was decided.
enum Outcome {
    Accepted,
    /// The chart holds the last column that was alive, at this offset.
    Stuck(usize),
    Refused(&'static CykTables, Symbols, Triangle),
}

impl Earley {
    /// The verdict, if the grammar and the input are small enough for straight code.
    #[inline]
    pub(crate) fn try_unrolled(&self, input: impl Reader, budget: &mut Budget) -> Option<bool> {
        unrolled::recognize(self.unrolled?, input, budget)
    }

    #[inline]
    pub(crate) fn accepts(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        Ok(matches!(run(&self.network, self.cyk, input, scratch, budget)?, Outcome::Accepted))
    }

    /// Where `input` leaves the language, if it does.
    #[inline(never)]
    pub(crate) fn diagnose(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        Ok(match run(&self.network, self.cyk, input, scratch, budget)? {
            Outcome::Accepted => None,
            Outcome::Stuck(at) => {
                Some(Stuck { at, expected: scratch.chart.expected(&self.network) })
            }
            Outcome::Refused(cyk, symbols, triangle) => {
                let stuck = triangle.diagnose(cyk, &symbols, budget)?;
                Some(Stuck { at: input.offsets().nth(stuck.at).unwrap_or(input.end()), ..stuck })
            }
        })
    }

    /// The last column of `network` that `input` leaves alive, if that is within the limits.
    pub(crate) fn stuck_chart<'s>(
        network: &Network,
        input: impl Reader,
        scratch: &'s mut Scratch,
        budget: &mut Budget,
    ) -> Option<&'s mut Chart> {
        matches!(run(network, None, input, scratch, budget), Ok(Outcome::Stuck(_)))
            .then_some(&mut scratch.chart)
    }
}

fn run(
    network: &Network,
    cyk: Option<&'static CykTables>,
    input: impl Reader,
    scratch: &mut Scratch,
    budget: &mut Budget,
) -> Result<Outcome, Exceeded> {
    let Scratch { chart, dfa_cache, stats } = scratch;
    let mut at = match dfa_cache.run(network, chart, input, budget)? {
        Progress::Accepted => {
            stats.count_answer(Algorithm::LazyDfa);
            return Ok(Outcome::Accepted);
        }
        Progress::HandedOver(at) => at,
    };
    stats.count_fallback(Algorithm::LazyDfa);
    let mut handover = cyk.map(|cyk| {
        (cyk, Handover::new(Triangle::steps(cyk, input.end()), at..input.end(), budget))
    });
    loop {
        at = chart.shift_alone(network, input, at);
        let (class, next) = input.peek(at);
        let is_alive = match class {
            Class::OVERLAP => chart.step_among(network, &input.overlap(at), Tails::Skip),
            _ => chart.take(network, class),
        };
        if !is_alive || class == Class::END {
            stats.count_answer(Algorithm::Earley);
            return Ok(if is_alive { Outcome::Accepted } else { Outcome::Stuck(at) });
        }
        if chart.origins.is_building() {
            chart.thin(network);
            let origin = chart.origins.seal_unless_repeated();
            chart.place(origin);
            budget.hold(chart.bytes())?;
        }
        budget.earn(1, network.states.len());
        budget.spend(chart.take_steps())?;
        at = next;

        if let Some((cyk, _)) = handover.take_if(|(_, handover)| handover.is_due(at, budget))
            && let Some(outcome) = try_cyk(cyk, Symbols::of(input), budget)
        {
            stats.count_fallback(Algorithm::Earley);
            stats.count_answer(Algorithm::Cyk);
            return Ok(outcome);
        }
    }
}

/// Decides an input by CYK. If that is past the limits, the chart may yet do it, so half of the
/// work that is left is kept back.
fn try_cyk(cyk: &'static CykTables, mut symbols: Symbols, budget: &mut Budget) -> Option<Outcome> {
    let is_cut = symbols.cut_at_stranger(cyk);
    let triangle = budget.with_half(|budget| Triangle::fill(cyk, &symbols, budget)).ok()?;
    Some(match !is_cut && triangle.contains(cyk, cyk.start, 0..symbols.len()) {
        true => Outcome::Accepted,
        false => Outcome::Refused(cyk, symbols, triangle),
    })
}
