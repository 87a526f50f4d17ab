//! The recognizer for a regular language: a minimal DFA over classes. It takes linear time and no
//! memory.
//!
//! With few states, all the transitions on a class fit one word, and a step is a shift of that word
//! by the state. No load then waits for the step before.

use super::Stuck;
use crate::input::Reader;
use crate::kernel::Cpu;
use grammar_tables::{ByteSet, Class, Dfa, Record};

/// How many bytes are read, without a branch on the state, between looks for a run or a dead end.
const STRIDE: usize = 16;
/// With fewer bytes left than this, skipping cannot save what it costs.
const FAR: usize = 64;
const DEAD: usize = 0;
const START: usize = 1;
const STATE_MASK: u64 = (1 << Dfa::PACKED_BITS) - 1;

/// One of the two layouts of a table. Each has its own way to write a state as a word.
trait Layout: Copy {
    const START: u64;
    fn step(self, state: u64, class: Class) -> u64;
    fn number(state: u64) -> usize;
}

/// For each class: the moves of all states.
#[derive(Clone, Copy)]
struct Packed<'a>(&'a [<u64 as Record>::Packed]);

impl Layout for Packed<'_> {
    const START: u64 = (START * Dfa::PACKED_BITS) as u64;

    /// The bits above the state are left in place: the next shift ignores them.
    #[inline(always)]
    fn step(self, state: u64, class: Class) -> u64 {
        u64::unpack(&self.0[class.index()]) >> (state & STATE_MASK)
    }

    #[inline(always)]
    fn number(state: u64) -> usize {
        (state & STATE_MASK) as usize / Dfa::PACKED_BITS
    }
}

#[derive(Clone, Copy)]
struct Columns<'a> {
    /// Indexed by class, then state.
    next: &'a [<u32 as Record>::Packed],
    states: usize,
}

impl<'a> Columns<'a> {
    #[inline]
    fn of(dfa: &'a Dfa, input: impl Reader) -> Self {
        Self { next: dfa.next.packed(), states: dfa.next.len() / input.alphabet().classes }
    }
}

impl Layout for Columns<'_> {
    const START: u64 = START as u64;

    /// Finding a class's column does not wait for the state, so a step waits for one load.
    #[inline(always)]
    fn step(self, state: u64, class: Class) -> u64 {
        u32::unpack(&self.next[class.index() * self.states..][state as usize]).into()
    }

    #[inline(always)]
    fn number(state: u64) -> usize {
        state as usize
    }
}

#[inline]
pub(super) fn recognize(dfa: &Dfa, input: impl Reader) -> bool {
    match dfa.packed.packed() {
        [] => walk(dfa, Columns::of(dfa, input), input),
        packed => walk(dfa, Packed(packed), input),
    }
}

/// Reads an input that is no sentence again, a symbol at a time.
#[cold]
pub(super) fn diagnose(dfa: &Dfa, input: impl Reader) -> Stuck {
    match dfa.packed.packed() {
        [] => find_stuck(Columns::of(dfa, input), input),
        packed => find_stuck(Packed(packed), input),
    }
}

fn find_stuck<L: Layout>(layout: L, input: impl Reader) -> Stuck {
    let takes = |state, class| L::number(layout.step(state, class)) != DEAD;
    let (mut state, mut at) = (L::START, input.start());
    while let (class, _, next) = input.glance(at)
        && class != Class::END
        && takes(state, class)
    {
        (state, at) = (layout.step(state, class), next);
    }
    let classes = (0..input.alphabet().classes).map(Class::new);
    Stuck { at, expected: classes.filter(|&class| takes(state, class)).collect() }
}

#[inline(always)]
fn walk<L: Layout>(dfa: &Dfa, layout: L, input: impl Reader) -> bool {
    let mut state = L::START;
    let (alphabet, mut at) = (input.alphabet(), input.start());
    while at < input.end() && L::number(state) != DEAD {
        let before = L::number(state);
        if let Some(stride) = input.single_bytes::<STRIDE>(at) {
            state = stride
                .iter()
                .fold(state, |state, &byte| layout.step(state, alphabet.class_of_byte(byte)));
            at += STRIDE;
        } else {
            let stop = input.end().min(at + STRIDE);
            while at < stop && L::number(state) != DEAD {
                let (class, next) = input.read(at);
                (state, at) = (layout.step(state, class), next);
            }
        }
        if let Some(bytes) = input.bytes().filter(|bytes| bytes.len() - at >= FAR)
            && let run = dfa.runs.get(before)
            && run != ByteSet::default()
            && L::number(state) == before
        {
            at = Cpu::detect().skip(&run.0, bytes, at);
        }
    }
    L::number(layout.step(state, Class::END)) != DEAD
}
