//! A predictive recognizer: one symbol of lookahead picks each move through a network.

use super::{Recognizer, Scratch};
use crate::input::Reader;
use crate::kernel::Cpu;
use crate::kernel::runs::{ByteSet, Scan, Skipper};
use crate::limits::{Budget, Exceeded};
use crate::tables::array::{Array, Record, Word, record};
use crate::tables::{AltId, Class, RuleId};
use alloc::vec::Vec;

/// What a state does on a class. A state goes by the offset of its row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Take the symbol and go to a row.
    Shift(u32),
    /// Take the symbol and the numbered [`Run`] after it.
    Run(u32),
    /// Make the numbered [`Descent`].
    Call(u32),
    /// End the rule.
    Return(AltId),
    /// There is no move, or more than one.
    Stop,
}

impl Move {
    const TAG: u32 = 29;
}

impl Word for Move {
    #[inline(always)]
    fn from_word(word: u32) -> Self {
        let value = word & ((1 << Self::TAG) - 1);
        match word >> Self::TAG {
            0 => Self::Shift(word),
            1 => Self::Run(value),
            2 => Self::Call(value),
            3 => Self::Return(AltId(value)),
            _ => Self::Stop,
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::Shift(row) => row,
            Self::Run(run) => 1 << Self::TAG | run,
            Self::Call(descent) => 2 << Self::TAG | descent,
            Self::Return(alt) => 3 << Self::TAG | alt.0,
            Self::Stop => 4 << Self::TAG,
        }
    }
}

record! {
    /// A call: the rows at which the rule starts and its caller resumes.
    pub struct Descent {
        pub rule: RuleId,
        pub start: u32,
        pub resume: u32,
    }
}

record! {
    /// A state that loops, and the number of the set of bytes on which it does.
    pub struct Run {
        pub row: u32,
        pub set: u32,
    }
}

/// The table of a predictive recognizer. Row 0 starts the root.
pub struct Moves {
    pub cells: Array<Move>,
    pub descents: Array<Descent>,
    pub runs: Array<Run>,
    pub sets: Array<ByteSet>,
}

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
        Cpu::detect().scan(Walk { moves: self, input, stack, listener, budget })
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

impl<R: Reader, L: Listener> Scan for Walk<'_, R, L> {
    type Output = Result<bool, Exceeded>;

    #[inline(always)]
    fn scan(self, skipper: impl Skipper) -> Self::Output {
        let Self { moves, input, stack, listener, budget } = self;
        let cells = moves.cells.packed();
        let (mut at, mut row) = (0, 0);
        loop {
            let (class, next) = input.peek(at);
            let cell = &cells[row as usize + class.index()];
            // Shifts are tested apart, or they would share a jump table with the rest.
            if u32::unpack(cell) >> Move::TAG == 0 {
                (row, at) = (u32::unpack(cell), next);
                continue;
            }
            match Move::unpack(cell) {
                Move::Run(run) => {
                    let run = moves.runs.get(run as usize);
                    let skip = |bytes| skipper.skip(&moves.sets.get(run.set as usize), bytes, next);
                    (row, at) = (run.row, input.bytes().map_or(next, skip));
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
                Move::Shift(_) | Move::Stop => return Ok(false),
            }
        }
    }
}
