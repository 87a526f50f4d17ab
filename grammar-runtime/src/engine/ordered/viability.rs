//! A memoised recognizer, which tells the backtracker whether a branch gets as far as some position.
//!
//! It searches [`Configuration`]s depth first, and visits none twice. A call is made in one of two ways:
//!
//! - *Inline*, on the caller's stack. Calls with equal [`stacks`](super::stacks) then share their
//!   work, even if they begin at different positions. That suits a rule that can end in many places.
//! - By its *summary*, as in packrat and GLL parsers: all the ends of the rule from that position are
//!   found once, and each caller goes on from each end. That suits a rule with many callers.
//!
//! Both give the same answer, and [`Viability::goes_inline`] only picks for speed. It lets each rule
//! make a bounded number of new stacks at each position. So there are O(n) stacks and O(n²)
//! configurations, each with O(n) successors, and the time is at worst cubic.

use super::moves::{Action, Move, Moves, StateId};
use super::stacks::{CallId, Stack, StackId, Stacks};
use super::symbols::Symbols;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Address, Program};

/// What it costs to look a configuration up, which mostly misses the CPU's cache.
const STEPS_PER_VISIT: u64 = 16;
/// The memory is looked at once in so many new configurations.
const VISITS_PER_REVIEW: usize = 64;
/// A run of symbols without a call or a choice is looked up once in so many positions.
const VISIT_SPACING: u32 = 16;
/// A call in the program is *wide* once it has had more ends than this from one position.
const FEW_ENDS: usize = 4;
/// How often a rule is called inline at one position before it is summarised, and if it is wide.
const INLINE_CALLS: u32 = 1;
const WIDE_INLINE_CALLS: u32 = 64;
/// Wide calls make no new stacks past this many for each [`Callee`]. In dense ambiguity few of their
/// stacks are equal, and each costs as much as a summary.
const STACKS_PER_CALLEE: usize = 2;

/// All that decides what the rest of a parse can do.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Configuration {
    pub state: StateId,
    pub stack: StackId,
    /// No further than the end of the input, however often `EOF` was taken.
    pub position: u32,
    /// Whether it is in a part that has to take a symbol, and has taken none yet.
    pub owes_symbol: bool,
}

/// A rule at one position, known by how its frame begins.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Callee {
    action: Action,
    next: StateId,
    position: u32,
}

/// What is known of the calls of one [`Callee`].
#[derive(Clone)]
struct CallMemo {
    /// Its summary, as positions in [`Viability::ends`].
    ends: Option<Range<u32>>,
    /// How often it was made inline, and the least depth of stack that it had.
    inline_calls: u32,
    least_depth: u32,
}

/// What the search has left to do.
enum Task {
    Follow(Configuration),
    /// Nothing: the numbered configuration is on the path to the tasks above this one.
    Leave(usize),
    /// The tasks above this one find the ends of the innermost open summary.
    FinishSummary,
    /// Goes on from a caller's place after its call, at each of these [`Viability::ends`].
    Resume(Configuration, Range<u32>),
}

/// A summary that is being made.
struct OpenSummary {
    call: CallId,
    /// The configuration that makes the call, and the one after that, still at the same position.
    before: Configuration,
    after: Configuration,
    /// How many tasks and how many [`Viability::found`] ends there were before it.
    tasks: usize,
    found: usize,
}

/// One question: whether a configuration leads to the position `horizon`, or to a whole parse.
pub(super) struct Question<'a> {
    pub program: &'a Program,
    pub symbols: &'a Symbols,
    pub moves: &'a mut Moves,
    pub horizon: u32,
}

#[derive(Default)]
pub(super) struct Viability {
    pub stacks: Stacks,
    /// For each configuration: the horizon that it is known to reach, or `None` if it fails or is
    /// being tried.
    visited: Map<Configuration, Option<u32>>,
    calls: Map<Callee, CallMemo>,
    /// The places in the program that the wide calls return to.
    wide: Interner<Address>,
    /// The finished summaries, end to end, and the ends that the open ones have so far.
    ends: Vec<u32>,
    found: Vec<u32>,
    open: Vec<OpenSummary>,
    tasks: Vec<Task>,
    /// No configuration past this position has been visited.
    pub furthest: u32,
}

impl Viability {
    pub(super) fn is_viable(
        &mut self,
        question: &mut Question<'_>,
        from: Configuration,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        self.tasks.push(Task::Follow(from));
        while let Some(task) = self.tasks.pop() {
            let has_arrived = match task {
                Task::Follow(from) => self.follow(question, from, false, budget)?,
                Task::Leave(_) => false,
                Task::FinishSummary => {
                    self.finish_summary();
                    false
                }
                Task::Resume(after, mut ends) => {
                    let Some(position) = ends.next().map(|end| self.ends[end as usize]) else {
                        continue;
                    };
                    self.tasks.push(Task::Resume(after, ends));
                    let owes_symbol = after.owes_symbol && position == after.position;
                    self.follow(
                        question,
                        Configuration { position, owes_symbol, ..after },
                        true,
                        budget,
                    )?
                }
            };
            if has_arrived {
                debug_assert!(self.open.is_empty(), "a summary has no way to the horizon");
                for task in self.tasks.drain(..) {
                    if let Task::Leave(number) = task {
                        self.visited.values[number] = Some(question.horizon);
                    }
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Runs the program from `here` for as long as it has one way on, and tells whether that gets
    /// to the horizon. Paths can meet at calls, returns and choices, so it looks those up, and
    /// `here` if it `is_join`.
    fn follow(
        &mut self,
        question: &mut Question<'_>,
        mut here: Configuration,
        mut is_join: bool,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        let Question { program, symbols, horizon, .. } = *question;
        loop {
            budget.spend(1)?;
            if here.position >= horizon && self.open.is_empty() {
                return Ok(true);
            }
            let class = symbols.class(here.position);
            let known = question.moves.get(here.state, class).copied();
            let step =
                known.unwrap_or_else(|| question.moves.learn(program, symbols, here.state, class));
            if step.action == Action::Fail {
                return Ok(false);
            }
            is_join |= step.calls || matches!(step.action, Action::Choose(_));
            if core::mem::take(&mut is_join)
                && let Some(answer) = self.visit(here, horizon, budget)?
            {
                return Ok(answer);
            }
            if step.calls {
                let Some(inside) = self.call(question, here, step) else { return Ok(false) };
                here = inside;
            }
            here.state = step.next;
            match step.action {
                // Only by way of `EOF` can a path come back to where it was.
                Action::Take | Action::TakeLeaf(_) if here.position == symbols.len() => {
                    is_join = true
                }
                Action::Take | Action::TakeLeaf(_) => {
                    (here.position, here.owes_symbol) = (here.position + 1, false);
                    is_join = here.position.is_multiple_of(VISIT_SPACING);
                }
                Action::Return => match self.stacks.get(here.stack) {
                    Stack::Return { resume, below, .. } => {
                        (here.state, here.stack, is_join) = (resume, below, true)
                    }
                    Stack::Summary { .. } => {
                        return self.add_end(question, here, budget).map(|()| false);
                    }
                    Stack::Empty => unreachable!("the root ends with `Accept`"),
                },
                Action::Choose(state) => {
                    self.tasks.push(Task::Follow(Configuration { state, ..here }))
                }
                Action::Go => {}
                Action::BeginNonEmpty => here.owes_symbol = true,
                Action::EndNonEmpty if !here.owes_symbol => {}
                Action::EndNonEmpty | Action::Fail => return Ok(false),
                Action::Accept => return Ok(true),
            }
        }
    }

    /// Whether `here` reaches the `horizon`, if that is known. Otherwise it is now being tried.
    fn visit(
        &mut self,
        here: Configuration,
        horizon: u32,
        budget: &mut Budget,
    ) -> Result<Option<bool>, Exceeded> {
        budget.spend(STEPS_PER_VISIT)?;
        let count = self.visited.values.len();
        if count.is_multiple_of(VISITS_PER_REVIEW) {
            budget.hold(self.bytes())?;
        }
        let number = self.visited.add(here, None);
        // To have reached a nearer horizon says nothing of this one.
        let reached = self.visited.values[number];
        if number < count && reached.is_none_or(|reached| reached >= horizon) {
            return Ok(Some(reached.is_some()));
        }
        self.visited.values[number] = None;
        self.tasks.push(Task::Leave(number));
        self.furthest = self.furthest.max(here.position);
        Ok(None)
    }

    /// Gives `before` the stack on which its move, `step`, goes on, unless the callee's summary is known.
    fn call(
        &mut self,
        question: &mut Question<'_>,
        before: Configuration,
        step: Move,
    ) -> Option<Configuration> {
        let callee = Callee { action: step.action, next: step.next, position: before.position };
        let unknown = CallMemo { ends: None, inline_calls: 0, least_depth: u32::MAX };
        let call = CallId::new(self.calls.add(callee, unknown));
        let stack = self.stacks.pushed(question.program, question.moves, step.resume, before.stack);
        let is_wide = self.wide.contains(&question.moves.state(step.resume).address);
        if self.goes_inline(call, is_wide, stack) {
            return Some(Configuration { stack: self.stacks.intern(stack), ..before });
        }
        let after = Configuration { state: step.resume, ..before };
        let summary = &mut self.calls.values[call.index()].ends;
        if let Some(ends) = summary {
            self.tasks.push(Task::Resume(after, ends.clone()));
            return None;
        }
        // Only by way of `EOF` can a rule call itself at the same position, and that adds no end.
        *summary = Some(0..0);
        self.open.push(OpenSummary {
            call,
            before,
            after,
            tasks: self.tasks.len(),
            found: self.found.len(),
        });
        self.tasks.push(Task::FinishSummary);
        let stack = self.stacks.intern(Stack::Summary { call, attempt: self.wide.len() as u32 });
        Some(Configuration { stack, owes_symbol: false, ..before })
    }

    /// Whether to make `call` on `stack`, rather than by its summary.
    fn goes_inline(&mut self, call: CallId, is_wide: bool, stack: Stack) -> bool {
        let may_add_stack = self.stacks.len() < STACKS_PER_CALLEE * self.calls.values.len();
        let call = &mut self.calls.values[call.index()];
        if call.ends.as_ref().is_some_and(|ends| ends.len() <= FEW_ENDS) {
            return false;
        }
        // Where closers are optional, as in HTML, an element is tried at each depth, from the deepest
        // up. Those stacks are there already, and the summaries of all the elements would be cubic.
        let is_shallowest = stack.depth() < call.least_depth;
        call.least_depth = call.least_depth.min(stack.depth());
        let is_known = is_wide && self.stacks.contains(stack);
        if is_known && is_shallowest {
            return true;
        }
        call.inline_calls = call.inline_calls.saturating_add(1);
        call.inline_calls
            <= if is_known || (is_wide && may_add_stack) { WIDE_INLINE_CALLS } else { INLINE_CALLS }
    }

    /// Adds the position of `here` to the innermost open summary.
    ///
    /// If that shows its call to be wide, it was a mistake to summarise it. All open summaries are then
    /// dropped, and the call of the outermost is made again.
    fn add_end(
        &mut self,
        question: &Question<'_>,
        here: Configuration,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let end = Configuration { state: StateId::NONE, owes_symbol: false, ..here };
        if self.visit(end, u32::MAX, budget)?.is_some() {
            return Ok(());
        }
        self.found.push(here.position);
        let innermost = &self.open[self.open.len() - 1];
        debug_assert!(
            matches!(self.stacks.get(here.stack), Stack::Summary { call, .. } if call == innermost.call)
        );
        let site = question.moves.state(innermost.after.state).address;
        if self.found.len() - innermost.found <= FEW_ENDS || !self.wide.insert(site) {
            return Ok(());
        }
        let OpenSummary { before, tasks, .. } = self.open[0];
        for summary in self.open.drain(..) {
            self.calls.values[summary.call.index()].ends = None;
        }
        self.tasks.truncate(tasks);
        self.found.clear();
        *self.visited.get_or_add(before, || None) = Some(0);
        self.tasks.push(Task::Follow(before));
        Ok(())
    }

    fn finish_summary(&mut self) {
        let OpenSummary { call, after, found, .. } =
            self.open.pop().expect("each open summary has one such task");
        let first = self.ends.len() as u32;
        self.ends.extend(self.found.drain(found..));
        let ends = first..self.ends.len() as u32;
        self.calls.values[call.index()].ends = Some(ends.clone());
        self.tasks.push(Task::Resume(after, ends));
    }

    /// How many configurations it remembers.
    pub(super) fn len(&self) -> usize {
        self.visited.values.len()
    }

    /// Forgets all that it knows, and every stack.
    pub(super) fn clear(&mut self) {
        self.stacks.clear();
        self.visited.clear();
        self.calls.clear();
        self.wide.clear();
        self.ends.clear();
        self.found.clear();
        self.open.clear();
        self.tasks.clear();
        self.furthest = 0;
    }

    pub(super) fn bytes(&self) -> usize {
        let lists = size_of_val(&self.ends[..])
            + size_of_val(&self.found[..])
            + size_of_val(&self.open[..])
            + size_of_val(&self.tasks[..]);
        lists + self.stacks.bytes() + self.visited.bytes() + self.calls.bytes()
    }
}
