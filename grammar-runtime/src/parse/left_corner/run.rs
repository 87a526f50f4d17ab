//! The parser's loop: one stack, and one move at a time.

use super::table::{Frame, Table};
use super::unit_chains::{OpenUnitChains, UnitChains};
use crate::input::Reader;
use crate::kernel::Cpu;
use crate::limits::{Budget, Exceeded};
use crate::parse::{Output, Pass};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::left_corner::EmptyTreePart;
use grammar_tables::left_corner::{Cell, Goto, Move, Row};
use grammar_tables::{Ending, RuleId, TreeGrammar};

/// The memory and the output are looked at once in so many offsets.
const REVIEW_SPACING: usize = 256;

/// What the loop asks where the next symbol, which is `at` an offset, leaves it several moves.
pub(super) trait ConflictResolver {
    /// One of the numbered `list` of moves of `row`.
    fn choose_move(
        &mut self,
        at: usize,
        row: Row,
        list: u32,
        stack: &[Frame],
    ) -> Result<Cell, Exceeded>;

    /// Which of the two gotos to take after `rule` is reduced.
    fn choose_goto(&mut self, at: usize, rule: RuleId, stack: &[Frame]) -> Result<Goto, Exceeded>;

    fn budget(&self) -> &Budget;
}

#[derive(Default)]
pub(super) struct Scratch {
    stack: Vec<Frame>,
    unit_chains: UnitChains,
}

impl Scratch {
    pub(super) fn bytes(&self) -> usize {
        self.stack.capacity() * size_of::<Frame>()
    }
}

impl Table {
    /// The tree is only unique if the `resolver` has met no other either.
    pub(super) fn run<R: Reader, O: Output>(
        &self,
        input: R,
        output: &mut O,
        Scratch { stack, unit_chains }: &mut Scratch,
        resolver: &mut impl ConflictResolver,
    ) -> Result<Pass, Exceeded> {
        if input.end() >= u32::MAX as usize {
            return Err(Exceeded::Length);
        }
        let (mut row, mut at, cpu) = (Self::START, input.start(), Cpu::detect());
        stack.clear();
        stack.push(Frame { row: Self::OUTSIDE, start: at as u32, mark: output.mark() });
        let mut unit_chains = if O::needs_every_node() {
            OpenUnitChains::default()
        } else {
            unit_chains.for_input(input.end())
        };
        let (mut ahead, mut next_review) = (input.peek_trimmed(at), 0);
        loop {
            if at >= next_review {
                output.check(size_of_val(&stack[..]), resolver.budget())?;
                if output.has_failed() {
                    return Ok(Pass::Failed);
                }
                next_review = at.saturating_add(REVIEW_SPACING);
            }
            // The next symbol is read before the branches on this one, so it is at hand when the
            // CPU has guessed one wrongly.
            let (class, trimmed_end, mut next) = ahead;
            ahead = input.peek_trimmed(next);
            let mut cell = self.cell(row, class);
            loop {
                match cell.as_move() {
                    Move::Shift(to) => {
                        row = to;
                        break;
                    }
                    Move::Push(to) => {
                        stack.push(Frame { row, start: at as u32, mark: output.mark() });
                        row = to;
                        break;
                    }
                    Move::Run(set) => {
                        if let Some(bytes) = input.bytes() {
                            next = cpu.skip(&self.runs[set as usize].0, bytes, next);
                            ahead = input.peek_trimmed(next);
                        }
                        break;
                    }
                    Move::Reduce(alt) => {
                        let frame = stack[stack.len() - 1];
                        if !O::needs_every_node()
                            && let Some(unit_chain) = unit_chains.get(self, frame.row, alt, class)
                        {
                            (row, cell) = (unit_chain.row, unit_chain.cell);
                            stack.truncate(stack.len() - usize::from(unit_chain.leaves_frame));
                            output.add(&unit_chain.ending, frame.start..at as u32, frame.mark);
                            continue;
                        }
                        let ending = &self.endings[alt.index()];
                        add(output, ending, frame.start..at as u32, frame.mark);
                        if ending.rule == TreeGrammar::ROOT {
                            debug_assert_eq!(
                                (stack.len(), at),
                                (1, input.end()),
                                "the root covers the input"
                            );
                            output.check(0, resolver.budget())?;
                            return Ok(if self.hides_ambiguity {
                                Pass::Chosen
                            } else {
                                Pass::Unique
                            });
                        }
                        let mut goto = self.after_at(frame.row, ending.rule, class);
                        if let Goto::Either(_) = goto {
                            goto = resolver.choose_goto(at, ending.rule, stack)?;
                        }
                        row = match goto {
                            Goto::Enter(to) => to,
                            Goto::Resume(to) => {
                                stack.pop();
                                to
                            }
                            Goto::Either(_) | Goto::Stop => return Ok(Pass::Failed),
                        };
                        cell = self.cell(row, class);
                    }
                    Move::Empty(number) => {
                        let child = &self.empty_children[number as usize];
                        if child.pushes {
                            stack.push(Frame { row, start: at as u32, mark: output.mark() });
                        }
                        match self.empty_trees[child.tree_start as usize..child.tree_end as usize] {
                            [] => {}
                            [EmptyTreePart { closes: Some(alt), .. }] => add(
                                output,
                                &self.endings[alt.index()],
                                at as u32..at as u32,
                                output.mark(),
                            ),
                            ref tree => add_empty(
                                tree,
                                &self.endings,
                                at as u32,
                                output,
                                stack,
                                resolver.budget(),
                            )?,
                        }
                        (row, cell) = (child.to, self.cell(child.to, class));
                    }
                    Move::Conflict(list) => cell = resolver.choose_move(at, row, list, stack)?,
                    Move::Stop => return Ok(Pass::Failed),
                }
            }
            if R::HAS_TRIVIA {
                output.token(input.plain(class), at as u32..trimmed_end as u32);
            }
            at = next;
        }
    }
}

/// Adds a node outside a chain of unit reductions. Only the chains get an inlined copy of the
/// actions, which can be large.
#[inline(always)]
fn add<O: Output>(output: &mut O, ending: &Ending, span: Range<u32>, mark: u32) {
    #[inline(never)]
    fn out_of_line(output: &mut impl Output, ending: &Ending, span: Range<u32>, mark: u32) {
        output.add(ending, span, mark);
    }

    if O::needs_every_node() {
        output.add(ending, span, mark)
    } else {
        out_of_line(output, ending, span, mark)
    }
}

/// Gives `output` the `tree` of an empty rule.
#[inline(never)]
fn add_empty(
    tree: &[EmptyTreePart],
    endings: &[Ending],
    at: u32,
    output: &mut impl Output,
    stack: &mut Vec<Frame>,
    budget: &Budget,
) -> Result<(), Exceeded> {
    for &EmptyTreePart { opens, closes } in tree {
        if opens {
            stack.push(Frame { row: Table::OUTSIDE, start: at, mark: output.mark() });
        }
        if let Some(alt) = closes
            && let Some(frame) = stack.pop()
        {
            add(output, &endings[alt.index()], at..at, frame.mark);
        }
    }
    output.check(size_of_val(&stack[..]), budget)
}
