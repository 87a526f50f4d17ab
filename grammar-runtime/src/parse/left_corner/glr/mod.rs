//! GLR, for where the next symbol leaves the left-corner parser more than one move: a *conflict*.
//!
//! Like Tomita's parser, it follows all the moves at once, on a graph-structured stack. Unlike
//! that, it builds no forest. Each *stack head* only keeps a log of its decisions, and as much of
//! its children as it takes to rank it against another. Two heads are merged as soon as they have
//! the same future, and the one that makes the chosen tree stays. Once one head is left, its log is
//! the script by which the left-corner parser itself goes over the same symbols.
//!
//! The invariant is that the head of the chosen tree is among those alive. Where that cannot be
//! kept, or the steps pass a bound that is linear in the input, it gives up, and the tree is read
//! from a chart.
//!
//! Each module uses only those above it.
//!
//! | Module | Job |
//! |---|---|
//! | [`head`] | Stack heads, and the other values that are passed around |
//! | [`graph`] | The frames, children and logs that heads share |
//! | [`scene`] | That graph, at the symbol that is being read |
//! | [`order`] | Which of two heads makes the chosen tree |
//! | [`cycles`] | Rules that derive each other alone |
//! | [`ends`] | The reductions before a symbol |
//! | [`chains`] | Reductions that force each other |
//! | [`column`] | The heads at one position |
//! | [`prune`] | Heads with different frames, but the same future |
//! | [`tails`] | Heads that differ in the depth of a right recursion |
//! | [`shift`] | The heads that take the symbol |
//! | [`collect`] | Giving back the memory of dead heads |
//! | [`checkpoint`] | Settling the past of a conflict that keeps renewing itself |
//! | [`search`] | One step of all heads, over one symbol |
//! | [`memo`] | Conflicts that have been resolved before |

mod chains;
mod checkpoint;
mod collect;
mod column;
mod cycles;
mod ends;
mod graph;
mod head;
mod memo;
mod order;
mod prune;
mod scene;
mod search;
mod shift;
mod tails;

use super::machine::Machine;
use super::run::ConflictResolver;
use super::table::Frame;
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::left_corner::ChildrenSoFar;
use grammar_tables::left_corner::{Cell, Goto, Row};
use grammar_tables::{Child, Class, RuleId};
use head::{Decision, Situation};
use memo::Memo;
use search::{Buffers, ConflictSearch, Outcome};

/// The steps that stack heads may take in all, for each symbol so far and on top of that. Past
/// them, the input is so ambiguous that a chart, which takes 64 stack heads at once, is faster.
const STEPS_PER_SYMBOL: u64 = 4096;
const SPARE_STEPS: u64 = 20_000;

/// What a `Parser` keeps for its conflicts.
#[derive(Default)]
pub(super) struct Scratch {
    decisions: Vec<Decision>,
    buffers: Buffers,
    memo: Memo,
}

impl Scratch {
    pub(super) fn bytes(&self) -> usize {
        self.buffers.bytes() + self.memo.bytes()
    }
}

/// Resolves the conflicts of one input.
pub(super) struct Glr<'a, R> {
    machine: &'a Machine,
    input: R,
    scratch: &'a mut Scratch,
    budget: &'a mut Budget,
    /// The next of the decisions, and the offset before which all is decided.
    next: usize,
    decided: usize,
    steps: u64,
    /// Whether two stack heads have met.
    pub has_met_ambiguity: bool,
}

impl<R: Reader> ConflictResolver for Glr<'_, R> {
    #[inline]
    fn choose_move(
        &mut self,
        at: usize,
        row: Row,
        list: u32,
        stack: &[Frame],
    ) -> Result<Cell, Exceeded> {
        let first = self.machine.conflicts[list as usize].first().copied();
        Ok(self.decide(at, Situation::In(row), stack)?.or(first).unwrap_or(Cell::STOP))
    }

    #[inline]
    fn choose_goto(&mut self, at: usize, rule: RuleId, stack: &[Frame]) -> Result<Goto, Exceeded> {
        Ok(self
            .decide(at, Situation::Ended(rule), stack)?
            .expect("every fork has a decision")
            .as_goto())
    }

    #[inline]
    fn budget(&self) -> &Budget {
        self.budget
    }
}

impl<'a, R: Reader> Glr<'a, R> {
    pub(super) fn new(
        machine: &'a Machine,
        input: R,
        scratch: &'a mut Scratch,
        budget: &'a mut Budget,
    ) -> Self {
        scratch.buffers.restart();
        Self {
            machine,
            input,
            scratch,
            budget,
            next: 0,
            decided: 0,
            steps: 0,
            has_met_ambiguity: false,
        }
    }

    /// The move to make, unless it goes without saying. It is to stop if the input is no sentence
    /// or GLR gives up.
    #[inline]
    fn decide(
        &mut self,
        at: usize,
        situation: Situation,
        stack: &[Frame],
    ) -> Result<Option<Cell>, Exceeded> {
        if at >= self.decided {
            let Some(end) = self.resolve(at, situation, stack)? else {
                return Ok(Some(Cell::STOP));
            };
            (self.next, self.decided) = (0, end);
        }
        let decision = self.scratch.decisions.get(self.next).filter(|it| it.at as usize == at);
        self.next += usize::from(decision.is_some());
        Ok(decision.map(|it| it.cell))
    }

    /// Fills `decisions`, and gives the offset up to which they go.
    #[inline(never)]
    fn resolve(
        &mut self,
        start: usize,
        situation: Situation,
        stack: &[Frame],
    ) -> Result<Option<usize>, Exceeded> {
        let (machine, input, budget) = (self.machine, self.input, &mut *self.budget);
        let Scratch { decisions, buffers, memo } = self.scratch;
        // The symbol before the conflict can take part in a tie.
        let before = match situation {
            Situation::In(row) if machine.info(row).lead == ChildrenSoFar::First(Child::Symbol) => {
                input.read(stack[stack.len() - 1].start as usize).0
            }
            _ => Class::END,
        };
        if let Some((known, end)) = memo.recall(input, start, situation, before, stack, decisions) {
            self.has_met_ambiguity |= known.is_ambiguous;
            return Ok(Some(end));
        }

        memo.begin(situation, before);
        let mut search =
            ConflictSearch::new(machine, stack, buffers, situation, start as u32, before);
        let (mut at, mut ahead) = (start, input.peek(start));
        memo.note(ahead.0, start as u32, &[]);
        let (end, head) = loop {
            let (class, next) = ahead;
            ahead = input.peek(next);
            budget.earn(1, machine.states.len());
            let allowance = SPARE_STEPS + STEPS_PER_SYMBOL * next as u64;
            let most_steps = allowance.saturating_sub(self.steps).min(budget.steps_left());
            search.scene.followed = machine.followers.of(class, ahead.0);
            // The end counts as a symbol, so that it is decided too.
            let offsets = at as u32..next.max(at + 1) as u32;
            let outcome = match class {
                Class::OVERLAP => {
                    search.step(class, &input.overlap(at), offsets.clone(), most_steps)
                }
                _ => search.step(class, &[class], offsets.clone(), most_steps),
            };
            memo.note(ahead.0, offsets.end, &stack[search.deepest_frame()..]);
            at = next;

            let steps = core::mem::take(&mut search.scene.steps);
            self.steps += steps;
            budget.spend(steps)?;
            budget.hold(search.bytes())?;
            match outcome {
                Outcome::Open => {}
                Outcome::Failed => return Ok(None),
                Outcome::Deterministic(end, head) => break (end as usize, head),
            }
        };
        let is_ambiguous = search.finish(head, decisions);
        self.has_met_ambiguity |= is_ambiguous;
        // A checkpoint depends on how large the graph was, which is no answer.
        if end >= at {
            memo.remember(decisions, is_ambiguous, budget.limits.cache);
        }
        Ok(Some(end))
    }
}
