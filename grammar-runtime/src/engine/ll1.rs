//! The LL(1) recognizer: one symbol of lookahead picks each move through a network of automata.
//!
//! It takes linear time, and a word of stack for each open call. Unlike the textbook's, it runs on
//! automata and not on productions. The macro has made loops of `E -> E '+' T | T` and inlined the
//! small rules, so on arithmetic only a parenthesis is a call.

use super::Stuck;
use crate::input::Reader;
use crate::kernel::{Cpu, Kernel, Simd};
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::{Class, Ll1Table, Move, Record};

/// The row at which a caller goes on.
#[derive(Clone, Copy)]
pub(super) struct Resume(u32);

#[inline]
pub(super) fn recognize(
    moves: &Ll1Table,
    input: impl Reader,
    stack: &mut Vec<Resume>,
    budget: &Budget,
) -> Result<bool, Exceeded> {
    stack.clear();
    Cpu::detect().run(Walk { moves, input, stack, budget })
}

/// Reads an input that is no sentence again, and tries each symbol before it takes it.
#[cold]
pub(super) fn diagnose(moves: &Ll1Table, input: impl Reader, stack: &mut Vec<Resume>) -> Stuck {
    stack.clear();
    let (mut row, mut at, mut calls) = (0, input.start(), Vec::new());
    while let (class, _, next) = input.glance(at)
        && class != Class::END
        && let Some(Landing { row: to, depth }) = try_symbol(moves, row, stack, class, &mut calls)
    {
        stack.truncate(depth);
        stack.extend_from_slice(&calls);
        (row, at) = (to, next);
    }
    let classes = (0..input.alphabet().classes).map(Class::new);
    let expected =
        classes.filter(|&class| try_symbol(moves, row, stack, class, &mut calls).is_some());
    Stuck { at, expected: expected.collect() }
}

/// Where a symbol leads, and how many of the calls before it are still open.
struct Landing {
    row: u32,
    depth: usize,
}

/// Makes the moves for `class`, and leaves `stack` as it is. `calls` gets what they would add to it.
// Compiled here, its `Vec` would make a program that only recognizes link this crate's unwinding tables.
#[inline]
fn try_symbol(
    moves: &Ll1Table,
    mut row: u32,
    stack: &[Resume],
    class: Class,
    calls: &mut Vec<Resume>,
) -> Option<Landing> {
    let mut depth = stack.len();
    calls.clear();
    loop {
        let takes;
        (row, takes) = match moves.cells.get(row as usize + class.index()) {
            Move::Shift(to) | Move::Run { row: to, .. } => (to, true),
            Move::Call { descent, takes } => {
                let descent = moves.descents.get(descent as usize);
                calls.push(Resume(descent.resume));
                (descent.start, takes)
            }
            Move::Return { takes } => match calls.pop() {
                Some(Resume(resume)) => (resume, takes),
                None if depth == 0 => {
                    return (class == Class::END).then_some(Landing { row, depth });
                }
                None => {
                    depth -= 1;
                    (stack[depth].0, takes)
                }
            },
            Move::Stop => return None,
        };
        if takes {
            return Some(Landing { row, depth });
        }
    }
}

struct Walk<'a, R> {
    moves: &'a Ll1Table,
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
