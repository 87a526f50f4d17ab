//! A predictive recognizer: one symbol of lookahead picks each move through a network.

use super::{Recognizer, Scratch};
use crate::input::Reader;
use crate::kernel::{Cpu, Kernel, Simd};
use crate::limits::{Budget, Exceeded};
use crate::tables::array::Record;
use crate::tables::moves::{Move, Moves};
use crate::tables::{AltId, Class, RuleId};
use alloc::vec::Vec;

/// Hears of each rule that a descent begins and ends.
pub(crate) trait Listener {
    fn enter(&mut self, rule: RuleId, at: usize);
    fn leave(&mut self, alt: AltId, at: usize);
    /// The memory that it holds.
    fn bytes(&self) -> usize;
}

impl Listener for () {
    #[inline]
    fn enter(&mut self, _: RuleId, _: usize) {}

    #[inline]
    fn leave(&mut self, _: AltId, _: usize) {}

    #[inline]
    fn bytes(&self) -> usize {
        0
    }
}

impl Moves {
    /// Whether the moves lead through all of `input`.
    pub(crate) fn descend(
        &self,
        input: impl Reader,
        stack: &mut Vec<u32>,
        listener: &mut impl Listener,
        budget: &Budget,
    ) -> Result<bool, Exceeded> {
        stack.clear();
        Cpu::detect().run(Walk { moves: self, input, stack, listener, budget })
    }
}

impl Recognizer for Moves {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        self.descend(input, &mut scratch.stack, &mut (), budget)
    }
}

struct Walk<'a, R, L> {
    moves: &'a Moves,
    input: R,
    stack: &'a mut Vec<u32>,
    listener: &'a mut L,
    budget: &'a Budget,
}

impl<R: Reader, L: Listener> Kernel for Walk<'_, R, L> {
    type Output = Result<bool, Exceeded>;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Self::Output {
        let Self { moves, input, stack, listener, budget } = self;
        let (cells, sets) = (moves.cells.packed(), moves.sets.packed());
        let (mut at, mut row) = (0, 0);
        loop {
            let (class, next) = input.peek(at);
            // Adding the class first keeps that out of the chain from one row to the next.
            match Move::unpack(&cells[class.index()..][row as usize]) {
                Move::Shift(to) => (row, at) = (to, next),
                Move::Run { row: to, set } => {
                    // The CPU guesses a branch, so it can skip over the two commonest sets
                    // without waiting for the cell. It would have to wait for an index.
                    row = to;
                    at = match (input.bytes(), set) {
                        (None, _) => next,
                        (Some(bytes), 0) => simd.skip(&sets[0], bytes, next),
                        (Some(bytes), 1) => simd.skip(&sets[1], bytes, next),
                        (Some(bytes), _) => simd.skip(&sets[usize::from(set)], bytes, next),
                    };
                }
                Move::Call(descent) => {
                    let descent = moves.descents.get(descent as usize);
                    budget.hold(size_of_val(&stack[..]) + listener.bytes())?;
                    stack.push(descent.resume);
                    listener.enter(descent.rule, at);
                    row = descent.start;
                }
                Move::Return(alt) => {
                    let Some(resume) = stack.pop() else { return Ok(class == Class::END) };
                    listener.leave(alt, at);
                    row = resume;
                }
                Move::Stop => return Ok(false),
            }
        }
    }
}
