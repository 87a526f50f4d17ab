//! Has the loops that only pass letters take many at once.

use super::flowgraph::{Arm, Flowgraph, Instruction, Label, Op, Run, Subject};
use super::letters::Letters;
use crate::base::ranges::RangeSet;

/// Each range takes a few vector instructions for every 16 bytes.
const MOST_RANGES: usize = 5;

/// A run of fewer different bytes, such as digits, is mostly too short to gain.
const FEWEST_BYTES: usize = 26;

impl Run {
    /// The run of `bytes`, if it is likely to be long and quick to find.
    pub fn of(bytes: RangeSet) -> Option<Self> {
        let is_varied = bytes.values().count() >= FEWEST_BYTES;
        let run = Self { is_often_short: !is_varied, bytes };
        let is_simple = run.bytes.ranges().len().min(run.stops().ranges().len()) <= MOST_RANGES;
        (is_simple && (is_varied || run.bytes.contains(b' '.into()))).then_some(run)
    }

    /// The bytes that end it.
    pub fn stops(&self) -> RangeSet {
        RangeSet::range(0..=u8::MAX.into()).minus(&self.bytes)
    }
}

pub fn with_runs(mut flowgraph: Flowgraph, letters: &Letters) -> Flowgraph {
    for label in (0..flowgraph.0.len()).map(Label::new) {
        let Instruction::Switch(Subject::Symbol, arms) = flowgraph.get(label).clone() else {
            continue;
        };
        let loops = |to: Label| matches!(*flowgraph.get(to), Instruction::Do(Op::Advance | Op::AdvanceChar, next) if next == label);
        let looping = arms.iter().filter(|arm| loops(arm.to));
        let mut classes = looping.fold(RangeSet::default(), |all, arm| all.union(&arm.values));
        let Some(run) = Run::of(letters.bytes(&classes)) else { continue };
        if !letters.needs_no_decoding(&classes) {
            classes = classes.minus(&letters.wide_classes(&classes));
        }
        let rest = arms.into_iter().map(|arm| Arm { values: arm.values.minus(&classes), ..arm });
        let after = flowgraph.add(Instruction::switch(Subject::Symbol, rest));
        flowgraph.0[label.index()] = Instruction::Do(Op::Skip(run), after);
    }
    flowgraph.forwarded(&|label| label)
}
