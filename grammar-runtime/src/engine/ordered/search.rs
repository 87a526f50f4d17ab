//! Backtracking that remembers what was costly.

use super::moves::{Action, Move, Moves, SpotId};
use super::trail::{EventId, Repeat, Trail, What};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Class, Program};

/// What going back costs.
const STEPS_PER_RETREAT: u64 = 16;
/// The memory is looked at once in so many events.
const REVIEW_SPACING: usize = 4096;
/// How often a first attempt may go back: for each offset that it has reached, and on top of that.
const RETREATS_PER_OFFSET: u64 = 64;
const SPARE_RETREATS: u64 = 20_000;
/// What took at most so many events is quicker to do again than to remember.
const CHEAP: u32 = 12;
/// So many ends of a call are compared one by one.
const FEW_ENDS: usize = 4;
/// What stands for the end of a rule among the spots that were visited.
const END: Option<SpotId> = None;

/// A call that is open on some way. The root's is the first.
#[derive(Clone, Copy)]
struct Frame {
    resume: SpotId,
    caller: u32,
    id: CallId,
    at: u32,
    ends: Ends,
}

/// No two calls have the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CallId {
    first: EventId,
    /// Its position among the calls of all moves.
    call: u32,
}

/// The last end of a call so far. The default is none.
#[derive(Clone, Copy, Default)]
struct Ends {
    last: EventId,
    at: u32,
    /// The number of the one before it, counted from 1.
    earlier: u32,
}

/// Where the parser is.
#[derive(Clone, Copy)]
struct Thread {
    spot: SpotId,
    at: u32,
    frame: u32,
}

/// A way that is left to try.
#[derive(Clone, Copy)]
struct Retreat {
    thread: Thread,
    last: EventId,
    /// How many frames there were.
    frames: u32,
    /// The number of what happens first, counted from 1, if it comes from another way.
    repeat: u32,
}

/// The buffers that a `Parser` keeps.
#[derive(Default)]
pub(crate) struct Scratch {
    pub trail: Trail,
    moves: Moves,
    frames: Vec<Frame>,
    retreats: Vec<Retreat>,
    earlier_ends: Vec<Ends>,
    /// By entry and offset: the calls whose ends are all known.
    exhausted: Map<(SpotId, u32), (CallId, Ends)>,
    /// The spots and offsets in each call from which all has been tried, or is being.
    visited: Interner<(CallId, Option<SpotId>, u32)>,
}

/// How a search has ended.
pub(crate) enum Outcome {
    /// With the last event of the trail.
    Found,
    Failed,
    /// It has gone back so often that the input may be no sentence, which takes it long to show.
    Doubtful,
}

pub(crate) struct Search<'a, R> {
    program: &'a Program,
    input: R,
    scratch: &'a mut Scratch,
    /// Nothing is remembered of the offsets from this one on.
    known: u32,
    furthest: u32,
    next_review: usize,
}

impl<'a, R: Reader> Search<'a, R> {
    /// With `is_patient`, the outcome is never doubtful.
    pub(crate) fn run(
        program: &'a Program,
        input: R,
        scratch: &'a mut Scratch,
        is_patient: bool,
        budget: &mut Budget,
    ) -> Result<Outcome, Exceeded> {
        if input.end() >= u32::MAX as usize {
            return Err(Exceeded::Length);
        }
        scratch.restart(budget.limits.cache);
        budget.earn(input.end(), 0);
        let mut thread =
            Thread { spot: scratch.moves.start(program), at: input.start() as u32, frame: 0 };
        let mut search =
            Self { program, input, scratch, known: 0, furthest: 0, next_review: REVIEW_SPACING };
        for retreats in 0.. {
            if search.advance(thread, budget)? {
                return Ok(Outcome::Found);
            }
            budget.spend(STEPS_PER_RETREAT)?;
            let Some(next) = search.retreat() else { break };
            if !is_patient
                && retreats > SPARE_RETREATS + RETREATS_PER_OFFSET * u64::from(search.furthest)
            {
                return Ok(Outcome::Doubtful);
            }
            thread = next;
        }
        Ok(Outcome::Failed)
    }

    #[cold]
    fn review(&mut self, budget: &mut Budget) -> Result<(), Exceeded> {
        let Scratch { trail, frames, .. } = &*self.scratch;
        if frames.len().max(trail.events.len()) > u32::MAX as usize / 2 {
            return Err(Exceeded::Length);
        }
        self.next_review = trail.events.len() + REVIEW_SPACING;
        budget.spend(REVIEW_SPACING as u64)?;
        budget.hold(self.scratch.bytes_of_input())
    }

    /// The class at `at`, and the offset after it.
    #[inline(always)]
    fn look(&mut self, at: u32) -> (Class, u32) {
        match self.input.peek(at as usize) {
            (Class::OVERLAP, next) => {
                (self.scratch.moves.blend(self.input.overlap(at as usize)), next as u32)
            }
            (class, next) => (class, next as u32),
        }
    }

    /// Follows one way until it fails, and tells whether it is a whole parse instead.
    #[inline(always)]
    fn advance(
        &mut self,
        Thread { mut spot, mut at, mut frame }: Thread,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        let (mut class, mut after) = self.look(at);
        loop {
            if self.scratch.trail.events.len() >= self.next_review {
                self.review(budget)?;
            }
            let step = *self.scratch.moves.get(self.program, spot, class);
            if step.depth > 0 {
                let Some(inner) = self.enter(step, at, frame) else { break };
                frame = inner;
            }
            let Scratch { trail, frames, retreats, visited, .. } = self.scratch;
            spot = step.next;
            match step.action {
                Action::Take(leaf) => {
                    trail.add(step.depth, leaf.map_or(What::Take, What::Leaf));
                    (at, (class, after)) = (after, self.look(after));
                }
                Action::Close(alt) => {
                    trail.add(step.depth, alt.map_or(What::Return, What::Close));
                    let Some(resumed) = self.close(frame, at) else { break };
                    (spot, frame) = resumed;
                }
                Action::Choose(rest) => {
                    if at < self.known
                        && visited.contains(&(frames[frame as usize].id, Some(rest), at))
                    {
                        break;
                    } else if step.depth > 0 {
                        trail.add(step.depth, What::Nothing);
                    }
                    let (thread, frames) = (Thread { spot: rest, at, frame }, frames.len() as u32);
                    retreats.push(Retreat { thread, last: trail.last(), frames, repeat: 0 });
                }
                Action::TailCall(alt) => trail.add(step.depth, What::TailCall(alt)),
                Action::Wrap(alt) => trail.add(step.depth, What::Wrap(alt)),
                Action::Once => {
                    trail.add(step.depth, What::Nothing);
                    if !visited.insert((frames[frame as usize].id, Some(spot), at)) {
                        break;
                    }
                }
                Action::Accept => return Ok(true),
                Action::Fail => break,
            }
        }
        self.furthest = self.furthest.max(at);
        Ok(false)
    }

    /// Makes the calls of `step`, and gives the frame of the last. If one is exhausted, it leaves a
    /// way to try for each end of that.
    #[inline(always)]
    fn enter(&mut self, step: Move, at: u32, mut caller: u32) -> Option<u32> {
        let first = self.scratch.trail.last().next();
        for call in step.calls() {
            let Scratch { moves, frames, exhausted, .. } = self.scratch;
            let own = moves.calls[call as usize];
            if at < self.known
                && let Some(&(id, ends)) = exhausted.get(&(own.entry, at))
            {
                self.scratch.trail.add(call - step.calls().start, What::Nothing);
                self.recall(
                    id,
                    ends,
                    own.needs_input,
                    Thread { spot: own.resume, at, frame: caller },
                );
                return None;
            }
            let id = CallId { first, call };
            frames.push(Frame { resume: own.resume, caller, id, at, ends: Ends::default() });
            caller = frames.len() as u32 - 1;
        }
        Some(caller)
    }

    /// Ends the call of `frame` with the last event, and gives where its caller goes on, unless it
    /// has ended at this offset before.
    #[inline(always)]
    fn close(&mut self, frame: u32, at: u32) -> Option<(SpotId, u32)> {
        let Frame { resume, caller, id, at: start, ends } = self.scratch.frames[frame as usize];
        let earlier =
            if ends.last == EventId::default() { 0 } else { self.scratch.add_end(id, ends, at)? };
        self.scratch.frames[frame as usize].ends =
            Ends { last: self.scratch.trail.last(), at, earlier };
        (start < at || !self.scratch.moves.calls[id.call as usize].needs_input)
            .then_some((resume, caller))
    }

    /// Leaves a way to try for each of the `ends` of an exhausted call. `thread` is after the call.
    #[cold]
    fn recall(&mut self, id: CallId, ends: Ends, needs_input: bool, thread: Thread) {
        let Scratch { trail, frames, retreats, earlier_ends, moves, .. } = self.scratch;
        for end in all(ends, earlier_ends).filter(|end| end.at > thread.at || !needs_input) {
            let opens = moves.calls[id.call as usize].depth;
            trail.repeats.push(Repeat { first: id.first, opens, last: end.last });
            retreats.push(Retreat {
                thread: Thread { at: end.at, ..thread },
                last: trail.last(),
                frames: frames.len() as u32,
                repeat: trail.repeats.len() as u32,
            });
        }
    }

    /// Goes back to the last way that is left to try.
    #[inline(always)]
    fn retreat(&mut self) -> Option<Thread> {
        let Scratch { trail, frames, retreats, exhausted, visited, moves, .. } = self.scratch;
        let Retreat { thread, last, frames: kept, repeat } = retreats.pop()?;
        if trail.since(last) > CHEAP {
            let left = frames[kept as usize..].iter();
            for frame in left
                .take_while(|it| it.id.first <= trail.last() && trail.since(it.id.first) > CHEAP)
            {
                let entry = moves.calls[frame.id.call as usize].entry;
                exhausted.add((entry, frame.at), (frame.id, frame.ends));
                self.known = self.known.max(frame.at + 1);
            }
            if repeat == 0 {
                visited.insert((frames[thread.frame as usize].id, Some(thread.spot), thread.at));
                self.known = self.known.max(thread.at + 1);
            }
        }
        frames.truncate(kept as usize);
        trail.go_back(last);
        if let Some(number) = repeat.checked_sub(1) {
            trail.add(0, What::Again(number));
        }
        Some(thread)
    }
}

/// From the last to the first.
fn all(ends: Ends, earlier: &[Ends]) -> impl Iterator<Item = Ends> {
    let before = |ends: &Ends| Some(earlier[ends.earlier.checked_sub(1)? as usize]);
    core::iter::successors(Some(ends).filter(|it| it.last != EventId::default()), before)
}

impl Scratch {
    pub(crate) fn bytes(&self) -> usize {
        self.bytes_of_input() + self.moves.bytes()
    }

    fn bytes_of_input(&self) -> usize {
        let Self { trail, frames, retreats, exhausted, visited, earlier_ends, .. } = self;
        let stacks =
            size_of_val(&frames[..]) + size_of_val(&retreats[..]) + size_of_val(&earlier_ends[..]);
        trail.bytes() + stacks + exhausted.bytes() + visited.bytes()
    }

    /// The moves stay, unless they take more than so many bytes.
    fn restart(&mut self, cache: usize) {
        if self.moves.bytes() > cache {
            self.moves = Moves::default();
        }
        self.trail.clear();
        self.frames.clear();
        self.retreats.clear();
        self.earlier_ends.clear();
        self.exhausted.clear();
        self.visited.clear();
    }

    /// Puts the `ends` of a call aside for one more at `at`, if that is new, and gives their number.
    #[inline(never)]
    fn add_end(&mut self, id: CallId, ends: Ends, at: u32) -> Option<u32> {
        let Self { earlier_ends, visited, .. } = self;
        let count = all(ends, earlier_ends)
            .take(FEW_ENDS + 1)
            .try_fold(0, |count, end| (end.at != at).then_some(count + 1))?;
        if count == FEW_ENDS {
            for end in all(ends, earlier_ends) {
                visited.insert((id, END, end.at));
            }
        }
        (count < FEW_ENDS || visited.insert((id, END, at))).then_some(())?;
        earlier_ends.push(ends);
        Some(earlier_ends.len() as u32)
    }
}
