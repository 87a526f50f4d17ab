//! What the program does in each state on each class, worked out the first time that the two meet.
//!
//! All the calls that begin at one symbol share one frame, and a [`State`] says which of them are
//! still open. So one move enters a whole chain of rules, such as `expr`, `term`, `atom`, and one
//! move leaves it, however long the chain is.

use super::symbols::Symbols;
use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::hash::Interner;
use grammar_tables::{Address, AltId, Class, Instruction, Program, Role};

/// The number of a [`State`], scattered so that adding a class is all the hashing that a move needs.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct StateId(u32);

impl StateId {
    /// An id that no state has.
    pub(super) const NONE: Self = Self(u32::MAX.wrapping_mul(Self::SCATTER));
    const SCATTER: u32 = 0x9e37_79b1;
    /// The inverse of `SCATTER`, modulo 2³².
    const GATHER: u32 = 0x0e8b_2f51;

    fn new(number: usize) -> Self {
        Self((number as u32).wrapping_mul(Self::SCATTER))
    }

    fn index(self) -> usize {
        self.0.wrapping_mul(Self::GATHER) as usize
    }
}

/// The open calls of one frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct State {
    /// Where the innermost one is, and the least precedence of the operators that it may take.
    pub address: Address,
    pub min_precedence: u32,
    /// At a fork: how many of its branches have been tried.
    pub tried: u32,
    /// Where its caller goes on, if that is in the same frame.
    pub caller: Option<StateId>,
}

impl State {
    fn entry(address: Address, min_precedence: u32, caller: Option<StateId>) -> Self {
        Self { address, min_precedence, tried: 0, caller }
    }

    /// Another place in the same call.
    pub(super) fn at(self, address: Address) -> Self {
        Self { address, tried: 0, ..self }
    }
}

/// The last part of a [`Move`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Action {
    /// Takes the symbol.
    Take,
    /// Takes the symbol as a node of this alternative.
    TakeLeaf(AltId),
    /// Leaves the frame, as all of its calls have ended.
    Return,
    /// Goes on with the first branch of a fork, and leaves this state, with the others, to try later.
    Choose(StateId),
    /// Only goes to the next state.
    Go,
    BeginNonEmpty,
    EndNonEmpty,
    Accept,
    Fail,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    state: StateId,
    class: Class,
}

/// In this order: some nodes end in the present frame, a new frame may begin, and the action is taken.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Move {
    key: Key,
    /// The first of the nodes, in [`Moves::ended`], and how many there are.
    first_node: u32,
    nodes: u16,
    /// Whether it pushes a frame, after which the present one goes on at `resume`.
    pub calls: bool,
    pub resume: StateId,
    pub action: Action,
    pub next: StateId,
}

const VACANT: Move = Move {
    key: Key { state: StateId(0), class: Class(u32::MAX) },
    first_node: 0,
    nodes: 0,
    calls: false,
    resume: StateId(0),
    action: Action::Fail,
    next: StateId(0),
};

impl Move {
    /// The nodes that it ends, as positions in [`Moves::ended`].
    #[inline(always)]
    pub(super) fn nodes(&self) -> Range<usize> {
        self.first_node as usize..self.first_node as usize + usize::from(self.nodes)
    }
}

pub(super) struct Moves {
    /// A hash table, whose length is a power of two.
    slots: Vec<Move>,
    count: usize,
    states: Interner<State>,
    /// The alternatives of the nodes that each move ends, from the innermost, end to end.
    pub ended: Vec<AltId>,
}

impl Default for Moves {
    fn default() -> Self {
        const FEWEST_SLOTS: usize = 64;
        Self {
            slots: vec![VACANT; FEWEST_SLOTS],
            count: 0,
            states: Interner::default(),
            ended: Vec::new(),
        }
    }
}

impl Moves {
    pub(super) fn start(&mut self, program: &Program) -> StateId {
        self.intern(State::entry(program.start, 0, None))
    }

    pub(super) fn state(&self, id: StateId) -> State {
        self.states.values[id.index()]
    }

    pub(super) fn intern(&mut self, state: State) -> StateId {
        StateId::new(self.states.intern(state))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.slots[..]) + size_of_val(&self.ended[..]) + self.states.bytes()
    }

    /// The move of `state` on `class`, if it has been learnt.
    #[inline(always)]
    pub(super) fn get(&self, state: StateId, class: Class) -> Option<&Move> {
        let key = Key { state, class };
        Some(&self.slots[self.slot(key)]).filter(|found| found.key == key)
    }

    /// Where `key` is, or would go.
    #[inline(always)]
    fn slot(&self, key: Key) -> usize {
        // The neighbouring slots are likely to be taken by the same state.
        const STRIDE: usize = 61;
        let mask = self.slots.len() - 1;
        let mut at = key.state.0.wrapping_add(key.class.0) as usize & mask;
        while self.slots[at].key != key && self.slots[at].key != VACANT.key {
            at = (at + STRIDE) & mask;
        }
        at
    }

    #[cold]
    pub(super) fn learn(
        &mut self,
        program: &Program,
        symbols: &Symbols,
        state: StateId,
        class: Class,
    ) -> Move {
        const SLOTS_PER_MOVE: usize = 4;
        self.count += 1;
        if self.count * SLOTS_PER_MOVE > self.slots.len() {
            let slots = vec![VACANT; 2 * self.slots.len()];
            for known in core::mem::replace(&mut self.slots, slots) {
                if known.key != VACANT.key {
                    self.insert(known);
                }
            }
        }
        let new = self.work_out(program, symbols, Key { state, class });
        self.insert(new);
        new
    }

    fn insert(&mut self, new: Move) {
        let slot = self.slot(new.key);
        self.slots[slot] = new;
    }

    /// Runs the program for as long as that needs nothing but the state and the class.
    fn work_out(&mut self, program: &Program, symbols: &Symbols, key: Key) -> Move {
        let mut new = Move { key, first_node: self.ended.len() as u32, ..VACANT };
        let mut state = self.state(key.state);
        let shows = |alt: &AltId| {
            !matches!(program.endings.get(alt.index()).role, Role::Transparent | Role::Skipped)
        };
        loop {
            let (action, next) = match program.instructions.get(state.address.index()) {
                Instruction::Take { set, .. } | Instruction::Leaf { set, .. }
                    if !symbols.is_in(program, set, key.class) =>
                {
                    (Some(Action::Fail), state)
                }
                Instruction::Take { next, .. } => (Some(Action::Take), state.at(next)),
                Instruction::Leaf { alt, next, .. } => (
                    Some(if shows(&alt) { Action::TakeLeaf(alt) } else { Action::Take }),
                    state.at(next),
                ),
                Instruction::Fork { fork, .. } => {
                    let untried =
                        (0..).zip(program.forks.get(fork.index())).skip(state.tried as usize);
                    let mut open = untried.filter(|(_, branch)| {
                        branch.precedence >= state.min_precedence
                            && symbols.is_in(program, branch.viable, key.class)
                    });
                    match (open.next(), open.next()) {
                        (None, _) => (Some(Action::Fail), state),
                        (Some((_, only)), None) => (None, state.at(only.to)),
                        (Some((_, first)), Some((tried, _))) => (
                            Some(Action::Choose(self.intern(State { tried, ..state }))),
                            state.at(first.to),
                        ),
                    }
                }
                Instruction::Call { entry, min_precedence, next } => {
                    let resume = self.intern(state.at(next));
                    let caller = new.calls.then_some(resume);
                    if !new.calls {
                        (new.calls, new.resume) = (true, resume);
                    }
                    (None, State::entry(entry, min_precedence, caller))
                }
                // A move ends its nodes before it pushes its frame, so these are left to the next one.
                Instruction::Wrap { .. } | Instruction::End(_) | Instruction::Return
                    if new.calls || new.nodes == u16::MAX =>
                {
                    (Some(Action::Go), state)
                }
                Instruction::Wrap { alt, next } => {
                    self.ended.extend(Some(alt).filter(shows));
                    (None, state.at(next))
                }
                Instruction::End(alt) => {
                    self.ended.extend(Some(alt).filter(shows));
                    self.leave(state)
                }
                Instruction::Return => self.leave(state),
                Instruction::BeginNonEmpty { next } => {
                    (Some(Action::BeginNonEmpty), state.at(next))
                }
                Instruction::EndNonEmpty { next } => (Some(Action::EndNonEmpty), state.at(next)),
                Instruction::Accept if key.class == Class::END => (Some(Action::Accept), state),
                Instruction::Accept => (Some(Action::Fail), state),
            };
            new.nodes = (self.ended.len() - new.first_node as usize) as u16;
            match action {
                Some(Action::Fail) => return Move { key, ..VACANT },
                Some(action) => return Move { action, next: self.intern(next), ..new },
                None => state = next,
            }
        }
    }

    /// What comes after the innermost call of `state` has ended.
    fn leave(&self, state: State) -> (Option<Action>, State) {
        match state.caller {
            Some(caller) => (None, self.state(caller)),
            None => (Some(Action::Return), state),
        }
    }
}
