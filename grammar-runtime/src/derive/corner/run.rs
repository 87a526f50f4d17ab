//! The parser's loop: one stack, and one move at a time.

use super::doubt::{Script, Situation};
use super::{Cell, EmptyTreePart, Frame, Machine, Move, Scratch};
use crate::derive::{Output, Pass};
use crate::input::Reader;
use crate::kernel::{Cpu, Kernel, Simd};
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::TreeGrammar;

impl Machine {
    /// Reads `input`, which is shorter than 4 GiB.
    pub(in crate::derive) fn run(
        &self,
        input: impl Reader,
        output: &mut impl Output,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Pass, Exceeded> {
        scratch.stack.clear();
        scratch.stack.push(Frame {
            row: Self::OUTSIDE,
            start: input.start() as u32,
            mark: output.mark(),
        });
        scratch.doubt.restart(self);
        Cpu::detect().run(Run { machine: self, input, output, scratch, budget })
    }

    /// Gives `output` the tree of an empty rule.
    #[inline]
    fn add_empty(
        &self,
        empty_trees: &[EmptyTreePart],
        at: u32,
        output: &mut impl Output,
        stack: &mut Vec<Frame>,
    ) {
        for &part in empty_trees {
            match part {
                EmptyTreePart::Both(ending) => output.add(ending, at..at, output.mark()),
                EmptyTreePart::Open => {
                    stack.push(Frame { row: Self::OUTSIDE, start: at, mark: output.mark() })
                }
                EmptyTreePart::Close(ending) => {
                    output.add(ending, at..at, stack.pop().map_or(0, |frame| frame.mark))
                }
            }
        }
    }
}

struct Run<'a, R, O> {
    machine: &'a Machine,
    input: R,
    output: &'a mut O,
    scratch: &'a mut Scratch,
    budget: &'a mut Budget,
}

impl<R: Reader, O: Output> Kernel for Run<'_, R, O> {
    type Output = Result<Pass, Exceeded>;

    #[inline(always)]
    fn run(self, simd: impl Simd) -> Self::Output {
        let Self { machine, input, output, scratch: Scratch { stack, doubt, leaps }, budget } =
            self;
        if !O::needs_every_node() {
            leaps.prepare(input.end());
        }
        let (mut row, mut at, mut script) = (Machine::START, input.start(), Script::default());
        let (mut class, mut solid_end, mut next) = input.peek_solid(at);
        let mut cell = machine.cell(row, class);
        loop {
            match cell.get() {
                Move::Shift(to) => {
                    if R::HAS_GAPS {
                        output.token(class, at as u32..solid_end as u32);
                        budget.hold(output.bytes())?;
                    }
                    (row, at) = (to, next);
                }
                Move::Push(to) => {
                    stack.push(Frame { row, start: at as u32, mark: output.mark() });
                    if R::HAS_GAPS {
                        output.token(class, at as u32..solid_end as u32);
                    }
                    budget.hold(size_of_val(&stack[..]) + output.bytes())?;
                    (row, at) = (to, next);
                }
                Move::Run(set) => {
                    at = input.bytes().map_or(next, |bytes| {
                        simd.skip(&machine.runs[set as usize].0, bytes, next)
                    });
                }
                Move::End(mut alt) => {
                    // Ends come in chains, which the CPU foresees best in a loop of their own.
                    loop {
                        let frame = stack[stack.len() - 1];
                        if !O::needs_every_node()
                            && let Some(leap) = leaps.get(machine, (frame.row, alt, class))
                        {
                            (row, cell) = (leap.row, leap.cell);
                            stack.truncate(stack.len() - usize::from(leap.leaves_frame));
                            output.add(leap.ending, frame.start..at as u32, frame.mark);
                            let Move::End(outer) = cell.get() else { break };
                            alt = outer;
                            continue;
                        }
                        let ending = machine.endings[alt.index()];
                        output.add(ending, frame.start..at as u32, frame.mark);
                        if ending.rule == TreeGrammar::ROOT {
                            budget.hold(output.bytes())?;
                            let is_unique = !(machine.hides_ambiguity || doubt.has_met_ambiguity);
                            return Ok(if is_unique { Pass::Unique } else { Pass::Chosen });
                        }
                        let mut sequel = machine.after_at(frame.row, ending.rule, class);
                        if let Move::Either(_) = sequel {
                            let situation = Situation::Ended(ending.rule);
                            sequel = doubt
                                .decide(machine, input, at, situation, stack, &mut script, budget)?
                                .get();
                        }
                        row = match sequel {
                            Move::Enter(to) => to,
                            Move::Resume(to) => {
                                stack.pop();
                                to
                            }
                            _ => return Ok(Pass::Failed),
                        };
                        cell = machine.cell(row, class);
                        let Move::End(outer) = cell.get() else { break };
                        alt = outer;
                    }
                    continue;
                }
                Move::Empty(number) => {
                    let empty = &machine.empty_children[number as usize];
                    if empty.pushes {
                        stack.push(Frame { row, start: at as u32, mark: output.mark() });
                    }
                    machine.add_empty(
                        &machine.empty_trees[empty.tree.clone()],
                        at as u32,
                        output,
                        stack,
                    );
                    budget.hold(size_of_val(&stack[..]) + output.bytes())?;
                    (row, cell) = (empty.to, machine.cell(empty.to, class));
                    continue;
                }
                Move::Doubt(list) => {
                    let situation = Situation::In(
                        row,
                        machine.doubts[list as usize].first().copied().unwrap_or(Cell::STOP),
                    );
                    budget.hold(size_of_val(&stack[..]) + output.bytes())?;
                    cell =
                        doubt.decide(machine, input, at, situation, stack, &mut script, budget)?;
                    continue;
                }
                _ => return Ok(Pass::Failed),
            }
            (class, solid_end, next) = input.peek_solid(at);
            cell = machine.cell(row, class);
        }
    }
}
