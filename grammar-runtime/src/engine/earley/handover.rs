//! When Earley's algorithm should hand an input over to CYK.

use crate::limits::Budget;
use core::ops::Range;

/// The most steps a symbol that the chart takes on an ordinary grammar.
const ORDINARY: u64 = 32;
/// On ambiguous input the Earley sets grow, so those to come count as this many times the ones so
/// far.
const GROWTH: u64 = 3;
/// Earley's algorithm may soon refuse the input, so it first gets one part in so many of the steps
/// of CYK.
const PATIENCE: u64 = 256;

/// Watches what the chart spends.
pub(crate) struct Handover {
    /// About what the kernel takes for the whole input.
    steps: u64,
    /// The offsets that the chart has to read.
    offsets: Range<usize>,
    /// What was spent before the chart began.
    spent: u64,
}

impl Handover {
    #[inline]
    pub(crate) fn new(steps: u64, offsets: Range<usize>, budget: &Budget) -> Self {
        Self { steps, offsets, spent: budget.spent() }
    }

    /// Whether the chart, going on from `at` as it has so far, would take longer than the kernel.
    #[inline]
    pub(crate) fn is_due(&self, at: usize, budget: &Budget) -> bool {
        let (read, left) = ((at - self.offsets.start) as u64, (self.offsets.end - at) as u64);
        let spent = budget.spent() - self.spent;
        spent > (ORDINARY * read).max(self.steps / PATIENCE)
            && (spent / read).saturating_mul(left) > self.steps / GROWTH
            && budget.can_spend(self.steps)
    }
}
