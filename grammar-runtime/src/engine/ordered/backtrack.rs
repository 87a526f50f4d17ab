//! The backtracking loop, which makes the nodes of a tree as it goes.

use super::allowance::Allowance;
use super::moves::{Action, Moves, StateId};
use super::stacks::{Stack, StackId};
use super::symbols::{MOST_POSITIONS, Symbols};
use super::viability::{Configuration, Question, Viability};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::{AltId, Program};

/// The least distance from a failure to the horizon that the next attempt has to reach.
const LEAST_LOOKAHEAD: u32 = 2;
/// The limits are looked at once in so many moves.
const MOVES_PER_REVIEW: u64 = 256;

/// What a run is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Tree,
    Verdict,
}

/// A node of the tree, between two positions.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub alt: AltId,
    pub start: u32,
    pub end: u32,
    /// The number of its first descendant, or its own if it has none.
    pub first: u32,
}

/// The calls that began at one position. A choice may still return to it, so it outlives them.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// The frame before it, and the state in which that goes on.
    caller: u32,
    resume: StateId,
    /// The position and the number of nodes when it began.
    start: u32,
    first: u32,
    /// The position at which it has last returned, on a path that has since failed.
    last_end: Option<u32>,
}

/// Where the parser is.
#[derive(Clone, Copy)]
struct Cursor {
    state: StateId,
    frame: u32,
    position: u32,
    /// The position that the parts which must not be empty have to reach.
    due: u32,
}

/// A choice point: branches that are left to try, and the sizes to cut the stacks back to.
#[derive(Clone, Copy)]
struct Choice {
    cursor: Cursor,
    frames: u32,
    nodes: u32,
}

/// Why [`Backtracker::advance`] has stopped.
enum Stop {
    Accepted,
    /// The cursor has failed, and may not guess again.
    Failed,
    /// The cursor has a move that is not in the table yet.
    UnknownMove,
    /// The cursor has taken the first branch of a choice before the horizon.
    Chose,
    /// It has made as many moves as it was allowed.
    Paused,
}

/// The parser, with the buffers that it keeps between calls.
#[derive(Default)]
pub(crate) struct Backtracker {
    pub symbols: Symbols,
    /// After a tree is found: its nodes, in postorder.
    pub nodes: Vec<Node>,
    /// Whether the last run asked the memoised recognizer.
    pub has_memoised: bool,
    moves: Moves,
    frames: Vec<Frame>,
    choices: Vec<Choice>,
    viability: Viability,
    /// By frame, as far as `viability` was told: the stack that it returns to.
    stacks: Vec<Option<StackId>>,
    /// Before this position, only viable branches are taken.
    horizon: u32,
    /// The greatest position at which an attempt has failed.
    furthest: u32,
}

impl Backtracker {
    /// Whether `input` has a parse.
    pub(crate) fn run(
        &mut self,
        program: &Program,
        input: impl Reader,
        goal: Goal,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        self.restart(budget.limits.cache);
        self.symbols.read(input, goal == Goal::Tree, budget)?;
        budget.earn(self.symbols.len() as usize, program.instructions.len());
        self.search(program, goal, budget)
    }

    /// The table of moves stays, unless it takes more than `cache` bytes.
    fn restart(&mut self, cache: usize) {
        if self.moves.bytes() > cache {
            self.moves = Moves::default();
        }
        if core::mem::take(&mut self.has_memoised) {
            self.forget();
        }
        self.nodes.clear();
        self.choices.clear();
        self.frames.clear();
        self.frames.push(Frame::default());
        (self.horizon, self.furthest) = (0, 0);
    }

    fn forget(&mut self) {
        self.viability.clear();
        self.stacks.clear();
    }

    fn search(
        &mut self,
        program: &Program,
        goal: Goal,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        let mut cursor = Cursor { state: self.moves.start(program), frame: 0, position: 0, due: 0 };
        let mut allowance = Allowance::default();
        loop {
            let mut fuel = MOVES_PER_REVIEW;
            let stop = match goal {
                Goal::Tree => self.advance::<true>(&mut cursor, &mut fuel, allowance.may_guess()),
                Goal::Verdict => {
                    self.advance::<false>(&mut cursor, &mut fuel, allowance.may_guess())
                }
            };
            let (moves, position) = (MOVES_PER_REVIEW - fuel, self.clamp(cursor.position));
            allowance.count(moves, position, self.furthest.max(position));
            budget.spend(moves)?;
            self.review(cursor, budget)?;
            match stop {
                Stop::Accepted => return Ok(true),
                Stop::Paused => {}
                Stop::UnknownMove => {
                    let class = self.symbols.class(cursor.position);
                    self.moves.learn(program, &self.symbols, cursor.state, class);
                }
                Stop::Chose if self.is_viable(program, cursor, budget)? => {}
                Stop::Chose => cursor = self.retreat(),
                Stop::Failed => match self.retreat_to_viable(program, budget)? {
                    Some(next) => cursor = next,
                    None => return Ok(false),
                },
            }
        }
    }

    /// Makes moves from `cursor`, each for one unit of `fuel`. If it `may_guess`, it retreats by itself
    /// to the choices from the horizon on.
    #[inline(never)]
    fn advance<const MAKES_NODES: bool>(
        &mut self,
        cursor: &mut Cursor,
        fuel: &mut u64,
        may_guess: bool,
    ) -> Stop {
        let (mut here, mut left) = (*cursor, *fuel);
        let mut class = self.symbols.class(here.position);
        let stop = loop {
            if left == 0 {
                break Stop::Paused;
            }
            left -= 1;
            let Some(step) = self.moves.get(here.state, class) else { break Stop::UnknownMove };
            if MAKES_NODES && !step.nodes().is_empty() {
                let Frame { start, first, .. } = self.frames[here.frame as usize];
                let node = |&alt| Node { alt, start, end: here.position, first };
                self.nodes.extend(self.moves.ended[step.nodes()].iter().map(node));
            }
            if step.calls {
                let (start, first) = (here.position, self.nodes.len() as u32);
                self.frames.push(Frame {
                    caller: here.frame,
                    resume: step.resume,
                    start,
                    first,
                    last_end: None,
                });
                here.frame = self.frames.len() as u32 - 1;
            }
            here.state = step.next;
            match step.action {
                Action::Take | Action::TakeLeaf(_) => {
                    if MAKES_NODES && let Action::TakeLeaf(alt) = step.action {
                        let (start, first) = (here.position, self.nodes.len() as u32);
                        self.nodes.push(Node { alt, start, end: start + 1, first });
                    }
                    here.position += 1;
                    class = self.symbols.class(here.position);
                }
                // A second parse of the same symbols would fail as the first did.
                Action::Return
                    if self.frames[here.frame as usize].last_end != Some(here.position) =>
                {
                    let frame = &mut self.frames[here.frame as usize];
                    frame.last_end = Some(here.position);
                    (here.frame, here.state) = (frame.caller, frame.resume);
                }
                Action::Choose(others) => {
                    let (frames, nodes) = (self.frames.len() as u32, self.nodes.len() as u32);
                    self.choices.push(Choice {
                        cursor: Cursor { state: others, ..here },
                        frames,
                        nodes,
                    });
                    if self.clamp(here.position) < self.horizon {
                        break Stop::Chose;
                    }
                }
                Action::Go => {}
                Action::BeginNonEmpty => here.due = self.clamp(here.position) + 1,
                Action::EndNonEmpty if self.clamp(here.position) >= here.due => {}
                Action::Return | Action::EndNonEmpty | Action::Fail => {
                    debug_assert!(
                        self.horizon <= self.symbols.len(),
                        "a branch with a parse has failed"
                    );
                    // A failure before the horizon means that the recognizer has since seen every way
                    // from here fail beyond it. To count it as one there keeps the horizon moving.
                    self.furthest = self.furthest.max(self.clamp(here.position.max(self.horizon)));
                    match self.choices.last() {
                        Some(last)
                            if may_guess && self.clamp(last.cursor.position) >= self.horizon =>
                        {
                            here = self.retreat()
                        }
                        _ => break Stop::Failed,
                    }
                    class = self.symbols.class(here.position);
                }
                Action::Accept => break Stop::Accepted,
            }
        };
        (*cursor, *fuel) = (here, left);
        stop
    }

    /// `position` as the recognizer counts, to which `EOF` takes no room.
    fn clamp(&self, position: u32) -> u32 {
        position.min(self.symbols.len())
    }

    fn review(&self, cursor: Cursor, budget: &Budget) -> Result<(), Exceeded> {
        if self.frames.len().max(self.nodes.len()).max(cursor.position as usize) > MOST_POSITIONS {
            return Err(Exceeded::Length);
        }
        budget.hold(self.bytes_of_input())
    }

    /// Goes back to the last choice.
    #[inline]
    fn retreat(&mut self) -> Cursor {
        let Choice { cursor, frames, nodes } = self.choices.pop().expect("there is a choice");
        self.frames.truncate(frames as usize);
        self.stacks.truncate(frames as usize);
        self.nodes.truncate(nodes as usize);
        cursor
    }

    /// Goes back to the last choice that gets as far past the furthest failure as it lies before it.
    ///
    /// What is read again is then paid for by as much progress, so the moves stay linear in the input.
    fn retreat_to_viable(
        &mut self,
        program: &Program,
        budget: &mut Budget,
    ) -> Result<Option<Cursor>, Exceeded> {
        while !self.choices.is_empty() {
            let cursor = self.retreat();
            let position = self.clamp(cursor.position);
            // What is remembered lies behind, and has cost more than telling it the stack again will.
            if position > self.viability.furthest && self.viability.len() > self.frames.len() {
                self.forget();
            }
            let distance = LEAST_LOOKAHEAD.max(self.furthest - position);
            self.horizon = self.horizon.max(self.furthest + distance);
            if self.is_viable(program, cursor, budget)? {
                return Ok(Some(cursor));
            }
        }
        Ok(None)
    }

    /// Whether there is a way from `cursor` to the horizon.
    fn is_viable(
        &mut self,
        program: &Program,
        cursor: Cursor,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        self.has_memoised = true;
        let (stack, position) = (self.stack_of(program, cursor.frame), self.clamp(cursor.position));
        let from = Configuration {
            state: cursor.state,
            stack,
            position,
            owes_symbol: position < cursor.due,
        };
        let question = &mut Question {
            program,
            symbols: &self.symbols,
            moves: &mut self.moves,
            horizon: self.horizon,
        };
        self.viability.is_viable(question, from, budget)
    }

    /// The stack that `frame` returns to.
    fn stack_of(&mut self, program: &Program, mut frame: u32) -> StackId {
        self.stacks.resize(self.frames.len(), None);
        self.stacks[0].get_or_insert_with(|| self.viability.stacks.intern(Stack::Empty));
        let mut unknown = Vec::new();
        let mut stack = loop {
            match self.stacks[frame as usize] {
                Some(stack) => break stack,
                None => unknown.push(frame as usize),
            }
            frame = self.frames[frame as usize].caller;
        };
        for frame in unknown.into_iter().rev() {
            let stacks = &mut self.viability.stacks;
            let pushed = stacks.pushed(program, &mut self.moves, self.frames[frame].resume, stack);
            stack = stacks.intern(pushed);
            self.stacks[frame] = Some(stack);
        }
        stack
    }

    pub(crate) fn bytes(&self) -> usize {
        self.bytes_of_input() + self.moves.bytes()
    }

    /// What it holds for the present input.
    pub(crate) fn bytes_of_input(&self) -> usize {
        let stacks = size_of_val(&self.frames[..])
            + size_of_val(&self.choices[..])
            + size_of_val(&self.stacks[..]);
        stacks + size_of_val(&self.nodes[..]) + self.symbols.bytes() + self.viability.bytes()
    }
}
