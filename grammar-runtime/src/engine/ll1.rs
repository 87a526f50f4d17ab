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
        let (mut row, mut ahead) = (0, input.peek(input.start()));
        loop {
            // The next symbol is read before the branches on this one, so it is at hand when the
            // CPU has guessed one wrongly.
            let (class, next) = ahead;
            ahead = input.peek(next);
            loop {
                // Adding the class first keeps that out of the chain from one row to the next.
                match Move::unpack(&cells[class.index()..][row as usize]) {
                    Move::Shift(to) => row = to,
                    Move::Run { row: to, set } => {
                        row = to;
                        // The CPU guesses a branch, so it can skip over the two commonest sets
                        // without waiting for the cell. It would have to wait for an index.
                        ahead = match (input.bytes(), set) {
                            (None, _) => ahead,
                            (Some(bytes), 0) => input.peek(simd.skip(&sets[0], bytes, next)),
                            (Some(bytes), 1) => input.peek(simd.skip(&sets[1], bytes, next)),
                            (Some(bytes), _) => {
                                input.peek(simd.skip(&sets[usize::from(set)], bytes, next))
                            }
                        };
                    }
                    Move::Call { descent, takes } => {
                        let descent = moves.descents.get(descent as usize);
                        budget.hold(size_of_val(&stack[..]))?;
                        stack.push(Resume(descent.resume));
                        row = descent.start;
                        if !takes {
                            continue;
                        }
                    }
                    Move::Return { takes } => {
                        let Some(Resume(resume)) = stack.pop() else {
                            return Ok(class == Class::END);
                        };
                        row = resume;
                        if !takes {
                            continue;
                        }
                    }
                    Move::Stop => return Ok(false),
                }
                break;
            }
        }
    }
}
