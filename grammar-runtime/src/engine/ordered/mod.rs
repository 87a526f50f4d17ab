//! `#[choose(ordered)]`: the first parse that backtracking would find.
//!
//! It does backtrack, but only among the branches that the next symbol leaves, and does nothing
//! twice. By the time it goes back past a call, it has seen every end of that call, in order. Those
//! are remembered, and a later call of the rule at that place only goes through them. So an input
//! whose first guesses hold is linear and remembers nothing, and none is worse than cubic.

pub(crate) mod trail;

use super::cyk::{Cyk, frontier::Frontier};
use super::{Recognizer, Stuck};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use alloc::{boxed::Box, vec::Vec};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Address, AltId, Branch, Class, ForkId, Instruction, Program, Record, SetId};
use trail::{EventId, Trail, What};

/// What going back costs, as it looks things up.
const STEPS_PER_RETREAT: u64 = 8;
/// The memory is looked at once in so many events.
const REVIEW_SPACING: usize = 4096;
/// How often a first attempt may go back: for each offset that it has reached, and on top of that.
const RETREATS_PER_OFFSET: u64 = 32;
const SPARE_RETREATS: u64 = 20_000;
/// A fork with more branches has its answers kept, in so many slots.
const WIDE: usize = 6;
const SLOTS: usize = 2048;
/// What stands for the end of a rule among the places that were visited.
const END: Address = Address(u32::MAX);

/// A call that is open on some way.
#[derive(Clone, Copy)]
struct Frame {
    call: Call,
    caller: u32,
    resume: Address,
    open: EventId,
    last_end: EventId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Call {
    entry: Address,
    floor: u32,
    at: u32,
}

/// Where the parser is.
#[derive(Clone, Copy)]
struct Thread {
    address: Address,
    at: u32,
    frame: u32,
    last: EventId,
}

/// A way that is left to try.
#[derive(Clone, Copy)]
struct Retreat {
    thread: Thread,
    /// How many frames there were.
    frames: u32,
    /// The branch to take, if it is at a fork.
    branch: Option<u32>,
}

/// The first two branches of a fork that a class leaves, whatever the floor.
#[derive(Clone, Copy, Default)]
struct Answer {
    question: Option<(ForkId, Class)>,
    branches: [Option<u16>; 2],
}

/// The buffers that a `Parser` keeps.
#[derive(Default)]
pub(crate) struct Scratch {
    pub trail: Trail,
    pub way: Vec<EventId>,
    frames: Vec<Frame>,
    retreats: Vec<Retreat>,
    /// The calls whose ends are all known: their first event, and their last end.
    exhausted: Map<Call, (EventId, EventId)>,
    /// By the first event of a call: the places in it from which all has been tried.
    visited: Interner<(EventId, Address, u32)>,
    answers: Vec<Answer>,
}

/// How a search has ended.
pub(crate) enum Outcome {
    /// With this last event.
    Found(EventId),
    Failed,
    /// It has gone back so often that the input may be no sentence, which takes it long to show.
    Doubtful,
}

/// The next symbol.
#[derive(Clone, Copy)]
struct Ahead {
    class: Class,
    next: u32,
}

pub(crate) struct Search<'a, R> {
    program: &'a Program,
    input: R,
    scratch: &'a mut Scratch,
    /// Nothing is remembered of the offsets from this one on.
    known: u32,
    retreats: u64,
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
        scratch.trail.clear();
        scratch.frames.clear();
        scratch.retreats.clear();
        (scratch.exhausted, scratch.visited) = Default::default();
        budget.earn(input.end(), 0);
        let mut search = Self { program, input, scratch, known: 0, retreats: 0 };
        let mut thread = Thread {
            address: program.start,
            at: input.start() as u32,
            frame: 0,
            last: EventId::default(),
        };
        loop {
            if let Some(last) = search.advance(thread, budget)? {
                return Ok(Outcome::Found(last));
            }
            budget.spend(STEPS_PER_RETREAT)?;
            search.review(budget)?;
            let Some(next) = search.retreat() else { return Ok(Outcome::Failed) };
            if !is_patient
                && search.retreats > SPARE_RETREATS + RETREATS_PER_OFFSET * u64::from(search.known)
            {
                return Ok(Outcome::Doubtful);
            }
            thread = next;
        }
    }

    fn review(&self, budget: &Budget) -> Result<(), Exceeded> {
        let Scratch { trail, frames, retreats, exhausted, visited, .. } = &*self.scratch;
        if trail.len() > u32::MAX as usize / 2 {
            return Err(Exceeded::Length);
        }
        budget.hold(
            trail.bytes()
                + size_of_val(&frames[..])
                + size_of_val(&retreats[..])
                + exhausted.bytes()
                + visited.bytes(),
        )
    }

    #[inline(always)]
    fn look(&self, at: u32) -> Ahead {
        let (class, next) = self.input.peek(at as usize);
        Ahead { class, next: next as u32 }
    }

    /// Whether the symbol at `at` is in `set`. The end of the input is a token too.
    #[inline(always)]
    fn is_in(&self, set: SetId, class: Class, at: u32) -> bool {
        let holds = |class| self.program.sets.contains(set, class);
        match class {
            Class::END => holds(class) || self.program.end_of_input.is_some_and(holds),
            Class::OVERLAP => self.input.overlap(at as usize).into_iter().any(holds),
            _ => holds(class),
        }
    }

    /// Follows one way until it fails, or gives its last event if it is a whole parse.
    fn advance(
        &mut self,
        Thread { mut address, mut at, mut frame, mut last }: Thread,
        budget: &Budget,
    ) -> Result<Option<EventId>, Exceeded> {
        let (instructions, mut ahead) = (self.program.instructions.packed(), self.look(at));
        let mut next_review = self.scratch.trail.len() + REVIEW_SPACING;
        loop {
            let instruction = Instruction::unpack(&instructions[address.index()]);
            address = match instruction {
                Instruction::Take { set, next } | Instruction::Leaf { set, next, .. } => {
                    if !self.is_in(set, ahead.class, at) {
                        return Ok(None);
                    }
                    let trail = &mut self.scratch.trail;
                    last = match instruction {
                        Instruction::Leaf { alt, .. } => trail.add(last, What::Leaf(alt), at),
                        _ if ahead.class == Class::END => trail.add(last, What::EndOfInput, at),
                        _ => last,
                    };
                    (at, ahead) = (ahead.next, self.look(ahead.next));
                    next
                }
                Instruction::Fork(fork) => {
                    let Some(to) =
                        self.choose(Thread { address, at, frame, last }, fork, ahead.class)
                    else {
                        return Ok(None);
                    };
                    if self.scratch.trail.len() + self.scratch.retreats.len() >= next_review {
                        self.review(budget)?;
                        next_review =
                            self.scratch.trail.len() + self.scratch.retreats.len() + REVIEW_SPACING;
                    }
                    to
                }
                Instruction::Call { entry, floor, next } => {
                    let call = Call { entry, floor, at };
                    if at < self.known
                        && let Some(&(open, last_end)) = self.scratch.exhausted.get(&call)
                    {
                        self.recall(open, last_end, Thread { address: next, at, frame, last });
                        return Ok(None);
                    }
                    let Scratch { trail, frames, .. } = self.scratch;
                    last = trail.add(last, What::Open, at);
                    frames.push(Frame {
                        call,
                        caller: frame,
                        resume: next,
                        open: last,
                        last_end: EventId::default(),
                    });
                    frame = frames.len() as u32 - 1;
                    entry
                }
                Instruction::TailCall { entry, alt } => {
                    last = self.scratch.trail.add(last, What::OpenLast(alt), at);
                    entry
                }
                Instruction::Wrap { alt, next } => {
                    last = self.scratch.trail.add(last, What::Wrap(alt), at);
                    next
                }
                Instruction::End(_) | Instruction::Return => {
                    let alt =
                        if let Instruction::End(alt) = instruction { Some(alt) } else { None };
                    let Some(end) = self.close(frame, alt, last, at) else { return Ok(None) };
                    let Frame { caller, resume, call, .. } = self.scratch.frames[frame as usize];
                    if call.at == at && self.needs_input(resume) {
                        return Ok(None);
                    }
                    (last, frame) = (end, caller);
                    resume
                }
                Instruction::NonEmpty { next } => next,
                Instruction::Once { next } => {
                    let open = self.scratch.frames[frame as usize].open;
                    let Some(next) =
                        self.scratch.visited.insert((open, address, at)).then_some(next)
                    else {
                        return Ok(None);
                    };
                    next
                }
                Instruction::Accept => return Ok((ahead.class == Class::END).then_some(last)),
            };
        }
    }

    /// Whether a call that goes on at `resume` must not be empty.
    fn needs_input(&self, resume: Address) -> bool {
        matches!(self.program.instructions.get(resume.index()), Instruction::NonEmpty { .. })
    }

    /// Ends the call of `frame`, unless it has ended at this offset before.
    #[inline(always)]
    fn close(&mut self, frame: u32, alt: Option<AltId>, last: EventId, at: u32) -> Option<EventId> {
        let Scratch { trail, frames, visited, .. } = self.scratch;
        let Frame { open, last_end, .. } = &mut frames[frame as usize];
        if *last_end != EventId::default() {
            let earlier = trail.get(*last_end);
            if matches!(earlier.what, What::Close { earlier, .. } if earlier == EventId::default())
            {
                (earlier.at != at).then_some(())?;
                visited.insert((*open, END, earlier.at));
            }
            visited.insert((*open, END, at)).then_some(())?;
        }
        *last_end = trail.add(last, What::Close { alt, earlier: *last_end }, at);
        Some(*last_end)
    }

    /// Leaves a way to try for each end of a call that is exhausted. `thread` is after the call.
    fn recall(&mut self, first: EventId, mut last: EventId, thread: Thread) {
        let needs_input = self.needs_input(thread.address);
        let Scratch { trail, frames, retreats, .. } = self.scratch;
        while last != EventId::default() {
            let end = trail.get(last);
            if end.at > thread.at || !needs_input {
                let again = trail.add(thread.last, What::Again { first, last }, end.at);
                let thread = Thread { at: end.at, last: again, ..thread };
                retreats.push(Retreat { thread, frames: frames.len() as u32, branch: None });
            }
            last = if let What::Close { earlier, .. } = end.what {
                earlier
            } else {
                EventId::default()
            };
        }
    }

    /// The first branch of `fork` from `first` on that `class` leaves, above this `floor`.
    #[inline(always)]
    fn viable(
        &self,
        fork: ForkId,
        first: usize,
        class: Class,
        at: u32,
        floor: u32,
    ) -> Option<usize> {
        let mut branches =
            self.program.forks.packed(fork.index())[first..].iter().map(Branch::unpack);
        Some(
            first
                + branches.position(|it| it.level >= floor && self.is_in(it.viable, class, at))?,
        )
    }

    /// Where `thread` goes from its `fork`. It leaves a way to try if there is another branch.
    #[inline(always)]
    fn choose(&mut self, thread: Thread, fork: ForkId, class: Class) -> Option<Address> {
        let (branches, at) = (self.program.forks.packed(fork.index()), thread.at);
        let Frame { call: Call { floor, .. }, open, .. } =
            self.scratch.frames[thread.frame as usize];
        let (first, second) = if (WIDE..u16::MAX.into()).contains(&branches.len())
            && floor == 0
            && class != Class::OVERLAP
        {
            let [first, second] = self.answer(fork, class, at).map(|it| it.map(usize::from));
            (first?, second)
        } else {
            let first = self.viable(fork, 0, class, at, floor)?;
            (first, self.viable(fork, first + 1, class, at, floor))
        };
        if let Some(second) = second {
            let Scratch { frames, retreats, visited, .. } = self.scratch;
            (at >= self.known || !visited.contains(&(open, thread.address, at))).then_some(())?;
            retreats.push(Retreat {
                thread,
                frames: frames.len() as u32,
                branch: Some(second as u32),
            });
        }
        Some(Branch::unpack(&branches[first]).to)
    }

    #[inline(always)]
    fn answer(&mut self, fork: ForkId, class: Class, at: u32) -> [Option<u16>; 2] {
        const SPREAD: usize = 157;
        let slot = (fork.index() * SPREAD + class.index()) % SLOTS;
        if let Some(known) =
            self.scratch.answers.get(slot).filter(|it| it.question == Some((fork, class)))
        {
            return known.branches;
        }
        let first = self.viable(fork, 0, class, at, 0);
        let second = first.and_then(|first| self.viable(fork, first + 1, class, at, 0));
        let branches = [first, second].map(|it| it.map(|branch| branch as u16));
        self.scratch.answers.resize(SLOTS, Answer::default());
        self.scratch.answers[slot] = Answer { question: Some((fork, class)), branches };
        branches
    }

    /// Goes back to the last way that is left to try.
    fn retreat(&mut self) -> Option<Thread> {
        let Scratch { frames, retreats, exhausted, visited, .. } = self.scratch;
        let retreat @ Retreat { thread, branch, .. } = retreats.pop()?;
        for Frame { call, open, last_end, .. } in frames.drain(retreat.frames as usize..) {
            exhausted.add(call, (open, last_end));
            self.known = self.known.max(call.at + 1);
        }
        self.retreats += 1;
        let (Some(branch), Instruction::Fork(fork)) =
            (branch, self.program.instructions.get(thread.address.index()))
        else {
            return Some(thread);
        };
        let Frame { call, open, .. } = frames[thread.frame as usize];
        visited.insert((open, thread.address, thread.at));
        self.known = self.known.max(thread.at + 1);
        let next = self.viable(
            fork,
            branch as usize + 1,
            self.look(thread.at).class,
            thread.at,
            call.floor,
        );
        self.scratch
            .retreats
            .extend(next.map(|next| Retreat { branch: Some(next as u32), ..retreat }));
        Some(Thread {
            address: Branch::unpack(&self.program.forks.packed(fork.index())[branch as usize]).to,
            ..thread
        })
    }
}

/// Verdicts for a grammar with an ordered choice. One parse is enough to accept, and CYK's
/// remembered columns refuse. Its input needs no `EOF`.
pub struct InOrder<'a>(pub &'static Cyk, pub &'a Program);

impl Recognizer for InOrder<'_> {
    fn recognize(
        &self,
        input: impl Reader,
        scratch: &mut super::Scratch,
        budget: &mut Budget,
    ) -> Result<bool, Exceeded> {
        Ok(self.check(self.0, input, scratch, budget)?.is_none())
    }

    fn check(
        &self,
        _: &Cyk,
        input: impl Reader,
        scratch: &mut super::Scratch,
        budget: &mut Budget,
    ) -> Result<Option<Stuck>, Exceeded> {
        let Self(cyk, program) = *self;
        let trial = budget.afresh(|it| {
            it.with_half(|budget| Search::run(program, input, scratch.ordered(), false, budget))
        });
        match (trial, program.end_of_input) {
            (Ok(Outcome::Found(_)), _) => Ok(None),
            (_, None) => cyk.diagnose(input, scratch, budget),
            (_, end_of_input) => {
                let frontier =
                    scratch.frontier.get_or_insert_with(|| Box::new(Frontier::new(&cyk.network)));
                let (row, at) = frontier.read(Frontier::START, input, budget)?;
                let can_end = frontier.ends_after(row, end_of_input, budget).is_some();
                let expected = || {
                    frontier
                        .expected(row)
                        .into_iter()
                        .chain(can_end.then_some(Class::END))
                        .collect()
                };
                Ok((at < input.end() || !can_end)
                    .then(expected)
                    .map(|expected| Stuck { at, expected }))
            }
        }
    }
}
