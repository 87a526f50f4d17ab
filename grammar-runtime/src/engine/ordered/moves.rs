//! What a program does on each class, worked out the first time that it comes.
//!
//! A move is all the calls that the next symbol leaves no choice about, and then one action. So the
//! search takes one step for a symbol, however many rules begin with it.

use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::hash::Interner;
use grammar_tables::{Address, AltId, Class, Instruction, Program, SetId};

/// The number of a [`Spot`], scattered so that adding a class is all the hashing that a move needs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SpotId(u32);

impl SpotId {
    const SCATTER: u32 = 0x9e37_79b1;
    /// The inverse of that.
    const GATHER: u32 = 0x0e8b_2f51;

    fn new(number: usize) -> Self {
        Self((number as u32).wrapping_mul(Self::SCATTER))
    }

    fn index(self) -> usize {
        self.0.wrapping_mul(Self::GATHER) as usize
    }
}

/// A place in the program, with all that decides what happens there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Spot {
    address: Address,
    floor: u32,
    /// At a fork: how many of its branches are ruled out.
    tried: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub entry: SpotId,
    pub resume: SpotId,
    pub needs_input: bool,
    /// How many calls its move has from this one on.
    pub depth: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Takes the symbol, as a node if that has an alternative.
    Take(Option<AltId>),
    /// Leaves another spot to try.
    Choose(SpotId),
    /// Goes on in a rule that ends this alternative.
    TailCall(AltId),
    Wrap(AltId),
    /// Ends the rule, with a node or after its loop.
    Close(Option<AltId>),
    /// Fails the second time at one place.
    Once,
    Accept,
    Fail,
}

type Key = (SpotId, Class);

#[derive(Clone, Copy)]
pub(super) struct Move {
    key: Key,
    first_call: u32,
    pub depth: u32,
    pub action: Action,
    pub next: SpotId,
}

const VACANT: Move = Move {
    key: (SpotId(0), Class(u32::MAX)),
    first_call: 0,
    depth: 0,
    action: Action::Fail,
    next: SpotId(0),
};

pub(super) struct Moves {
    /// A hash table, whose length is a power of two.
    slots: Vec<Move>,
    count: usize,
    spots: Interner<Spot>,
    pub calls: Vec<Call>,
    /// Symbols with several classes get one more, counted down from the last there can be.
    overlaps: Interner<Vec<Class>>,
}

impl Default for Moves {
    fn default() -> Self {
        const FEWEST_SLOTS: usize = 64;
        let (spots, calls, overlaps) = Default::default();
        Self { slots: vec![VACANT; FEWEST_SLOTS], count: 0, spots, calls, overlaps }
    }
}

impl Move {
    /// Its calls, from the outermost.
    #[inline(always)]
    pub(super) fn calls(&self) -> Range<u32> {
        self.first_call..self.first_call + self.depth
    }
}

impl Moves {
    pub(super) fn start(&mut self, program: &Program) -> SpotId {
        self.spot(program.start, 0)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.slots[..]) + size_of_val(&self.calls[..]) + self.spots.bytes()
    }

    /// A class for a symbol that has all of `classes`.
    pub(super) fn blend(&mut self, classes: Vec<Class>) -> Class {
        Class(u32::MAX - 1 - self.overlaps.intern(classes) as u32)
    }

    #[inline(always)]
    pub(super) fn get(&mut self, program: &Program, spot: SpotId, class: Class) -> &Move {
        let mut slot = self.home((spot, class));
        if self.slots[slot].key != (spot, class) {
            slot = self.find(program, (spot, class));
        }
        &self.slots[slot]
    }

    #[inline(always)]
    fn home(&self, (spot, class): Key) -> usize {
        spot.0.wrapping_add(class.0) as usize & (self.slots.len() - 1)
    }

    /// Where `key` is, or would go.
    #[inline]
    fn slot(&self, key: Key) -> usize {
        // The neighbours are likely to be taken by the same spot.
        const STRIDE: usize = 61;
        let mut at = self.home(key);
        while self.slots[at].key != key && self.slots[at].key != VACANT.key {
            at = (at + STRIDE) & (self.slots.len() - 1);
        }
        at
    }

    #[inline(never)]
    fn find(&mut self, program: &Program, key: Key) -> usize {
        let slot = self.slot(key);
        if self.slots[slot].key == key { slot } else { self.learn(program, key) }
    }

    #[cold]
    fn learn(&mut self, program: &Program, key @ (spot, class): Key) -> usize {
        const SLOTS_PER_MOVE: usize = 4;
        let first_call = self.calls.len() as u32;
        let (action, next) = self.work_out(program, self.spots.values[spot.index()], class);
        let new =
            Move { key, first_call, depth: self.calls.len() as u32 - first_call, action, next };
        let calls = self.calls[first_call as usize..].iter_mut().rev();
        for (call, depth) in calls.zip(1..) {
            call.depth = depth;
        }
        self.count += 1;
        let mut moved = Vec::new();
        if self.count * SLOTS_PER_MOVE > self.slots.len() {
            let slots = vec![VACANT; 2 * self.slots.len()];
            moved = core::mem::replace(&mut self.slots, slots);
        }
        for known in moved.into_iter().chain([new]).filter(|it| it.key != VACANT.key) {
            let slot = self.slot(known.key);
            self.slots[slot] = known;
        }
        self.slot(key)
    }

    fn spot(&mut self, address: Address, floor: u32) -> SpotId {
        SpotId::new(self.spots.intern(Spot { address, floor, tried: 0 }))
    }

    /// The end of the input is a token too.
    fn is_in(&self, program: &Program, set: SetId, class: Class) -> bool {
        let holds = |class: Class| program.sets.contains(set, class);
        match self.overlaps.values.get((u32::MAX - 1 - class.0) as usize) {
            Some(classes) => classes.iter().copied().any(holds),
            None => {
                holds(class) || (class == Class::END && program.end_of_input.is_some_and(holds))
            }
        }
    }

    /// The branches that `class` leaves at a fork, each with its position.
    fn branches(
        &self,
        program: &Program,
        spot: Spot,
        class: Class,
    ) -> [Option<(usize, Address)>; 2] {
        let Instruction::Fork(fork) = program.instructions.get(spot.address.index()) else {
            return [None; 2];
        };
        let all = program.forks.get(fork.index()).enumerate().skip(spot.tried);
        let open =
            all.filter(|(_, it)| it.level >= spot.floor && self.is_in(program, it.viable, class));
        let mut open = open.map(|(at, it)| (at, it.to));
        [open.next(), open.next()]
    }

    /// Adds the calls from `spot` on, and gives what comes after them.
    fn work_out(&mut self, program: &Program, mut spot: Spot, class: Class) -> (Action, SpotId) {
        let instruction = |address: Address| program.instructions.get(address.index());
        let (action, next) = loop {
            let address = match instruction(spot.address) {
                Instruction::Take { set, .. } | Instruction::Leaf { set, .. }
                    if !self.is_in(program, set, class) =>
                {
                    break (Action::Fail, spot.address);
                }
                Instruction::Take { next, .. } => break (Action::Take(None), next),
                Instruction::Leaf { alt, next, .. } => break (Action::Take(Some(alt)), next),
                Instruction::Fork(_) => match self.branches(program, spot, class) {
                    [None, _] => break (Action::Fail, spot.address),
                    [Some((_, only)), None] => only,
                    [Some((_, first)), Some((tried, _))] => {
                        let rest = SpotId::new(self.spots.intern(Spot { tried, ..spot }));
                        break (Action::Choose(rest), first);
                    }
                },
                Instruction::Call { entry, floor, next } => {
                    let needs_input = matches!(instruction(next), Instruction::NonEmpty { .. });
                    let resume = self.spot(next, core::mem::replace(&mut spot.floor, floor));
                    let call =
                        Call { entry: self.spot(entry, floor), resume, needs_input, depth: 0 };
                    self.calls.push(call);
                    entry
                }
                Instruction::TailCall { entry, alt } => break (Action::TailCall(alt), entry),
                Instruction::Wrap { alt, next } => {
                    let round = Spot { address: next, floor: spot.floor, tried: 0 };
                    break match self.branches(program, round, class) {
                        [Some((_, only)), None]
                            if matches!(instruction(only), Instruction::Return) =>
                        {
                            (Action::Close(Some(alt)), next)
                        }
                        _ => (Action::Wrap(alt), next),
                    };
                }
                Instruction::End(alt) => break (Action::Close(Some(alt)), spot.address),
                Instruction::Return => break (Action::Close(None), spot.address),
                Instruction::NonEmpty { next } => next,
                Instruction::Once { next } => break (Action::Once, next),
                Instruction::Accept if class == Class::END => break (Action::Accept, spot.address),
                Instruction::Accept => break (Action::Fail, spot.address),
            };
            spot = Spot { address, floor: spot.floor, tried: 0 };
        };
        (action, self.spot(next, spot.floor))
    }
}
