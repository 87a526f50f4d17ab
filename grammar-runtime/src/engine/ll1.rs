//! A predictive recognizer: one symbol of lookahead picks each move through a network.
//!
//! It takes linear time, and a word of stack for each open call. Rewriting has made loops of
//! `E -> E '+' T | T` and copied the small rules, so on arithmetic only a parenthesis is a call.

use super::{Recognizer, Scratch};
use crate::input::Reader;
use crate::kernel::{Cpu, Kernel, Simd};
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::{Class, Move, Moves, Record};

/// The row at which a caller goes on.
pub(super) struct Resume(u32);

impl Recognizer for Moves {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        scratch.stack.clear();
        Cpu::detect().run(Walk { moves: self, input, stack: &mut scratch.stack, budget })
    }
}

struct Walk<'a, R> {
    moves: &'a Moves,
    input: R,
    stack: &'a mut Vec<Resume>,
    budget: &'a Budget,
}

impl<R: Reader> Kernel for Walk<'_, R> {
    type Output = Result<bool, Exceeded>;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Self::Output {
        let Self { moves, input, stack, budget } = self;
        let (cells, sets) = (moves.cells.packed(), moves.sets.packed());
        // Adding the class first keeps that out of the chain from one row to the next.
        let cell_at = |row: u32, class: Class| cells[class.index()..][row as usize];
        let (mut row, mut ahead) = (0, input.peek(input.start()));
        loop {
            let (class, next) = ahead;
            let mut cell = cell_at(row, class);
            if let (Move::Run { row: to, set }, Some(bytes)) = (Move::unpack(&cell), input.bytes())
            {
                // The CPU guesses a branch, so it can skip over the two commonest sets without
                // waiting for the cell. It would have to wait for an index.
                let end = match set {
                    0 => simd.skip(&sets[0], bytes, next),
                    1 => simd.skip(&sets[1], bytes, next),
                    _ => simd.skip(&sets[usize::from(set)], bytes, next),
                };
                (row, ahead) = (to, input.peek(end));
                continue;
            }
            // The next symbol is read before the other branches on this one, so it is at hand
            // when the CPU has guessed one wrongly.
            ahead = input.peek(next);
            loop {
                let takes;
                (row, takes) = match Move::unpack(&cell) {
                    // A run after a call or a return has its first symbol taken alone.
                    Move::Shift(to) | Move::Run { row: to, .. } => (to, true),
                    Move::Call { descent, takes } => {
                        let descent = moves.descents.get(descent as usize);
                        budget.hold(size_of_val(&stack[..]))?;
                        stack.push(Resume(descent.resume));
                        (descent.start, takes)
                    }
                    Move::Return { takes } => match stack.pop() {
                        Some(Resume(resume)) => (resume, takes),
                        None => return Ok(class == Class::END),
                    },
                    Move::Stop => return Ok(false),
                };
                if takes {
                    break;
                }
                cell = cell_at(row, class);
            }
        }
    }
}
