//! A minimal automaton over classes, for a regular language. It takes linear time and no memory.
//!
//! With few states, all the moves on a class fit one word, and a step is a shift of that by the
//! state. No load then waits for the step before.

use super::Stuck;
use crate::input::Reader;
use crate::kernel::Cpu;
use grammar_tables::{ByteSet, Class, CollectVec, Dfa, Record};

/// How many bytes are read, without a branch on the state, between looks for a run or a dead end.
const STRIDE: usize = 16;
/// With fewer bytes left than this, skipping cannot save what it costs.
const FAR: usize = 64;
const DEAD: usize = 0;
const START: usize = 1;
const STATE_MASK: u64 = (1 << Dfa::PACKED_BITS) - 1;

#[inline]
pub(super) fn recognize(dfa: &Dfa, input: impl Reader) -> bool {
    let (packed, next) = (dfa.packed.packed(), dfa.next.packed());
    if packed.is_empty() {
        // Finding a class's column does not wait for the state, so a step waits for one load.
        let states = next.len() / input.alphabet().classes;
        let step = |state: u64, class: Class| {
            u32::unpack(&next[class.index() * states..][state as usize]).into()
        };
        walk(dfa, input, START as u64, step, |state| state as usize)
    } else {
        // The bits above the state are left in place: the next shift ignores them.
        let step =
            |state: u64, class: Class| u64::unpack(&packed[class.index()]) >> (state & STATE_MASK);
        walk(dfa, input, (START * Dfa::PACKED_BITS) as u64, step, |state| {
            (state & STATE_MASK) as usize / Dfa::PACKED_BITS
        })
    }
}

/// Reads an input that is no sentence again, a symbol at a time.
#[cold]
pub(super) fn diagnose(dfa: &Dfa, input: impl Reader) -> Stuck {
    let classes = input.alphabet().classes;
    let states = dfa.next.len() / classes;
    let step = |state: usize, class: Class| match dfa.packed.is_empty() {
        true => dfa.next.get(class.index() * states + state) as usize,
        false => {
            (dfa.packed.get(class.index()) >> (state * Dfa::PACKED_BITS) & STATE_MASK) as usize
                / Dfa::PACKED_BITS
        }
    };
    let (mut state, mut at) = (START, input.start());
    while let (class, next) = input.peek(at)
        && class != Class::END
        && step(state, class) != DEAD
    {
        (state, at) = (step(state, class), next);
    }
    let expected = (0..classes).map(Class::new).filter(|&class| step(state, class) != DEAD);
    Stuck { at, expected: expected.collect_vec() }
}

#[inline(always)]
fn walk(
    dfa: &Dfa,
    input: impl Reader,
    mut state: u64,
    step: impl Fn(u64, Class) -> u64,
    number: impl Fn(u64) -> usize,
) -> bool {
    let (alphabet, mut at) = (input.alphabet(), input.start());
    while at < input.end() && number(state) != DEAD {
        let before = number(state);
        if let Some(stride) = input.single_bytes::<STRIDE>(at) {
            state =
                stride.iter().fold(state, |state, &byte| step(state, alphabet.class_of_byte(byte)));
            at += STRIDE;
        } else {
            let stop = input.end().min(at + STRIDE);
            while at < stop && number(state) != DEAD {
                let (class, next) = input.read(at);
                (state, at) = (step(state, class), next);
            }
        }
        if let Some(bytes) = input.bytes().filter(|bytes| bytes.len() - at >= FAR)
            && let run = dfa.runs.get(before)
            && run != ByteSet::default()
            && number(state) == before
        {
            at = Cpu::detect().skip(&run.0, bytes, at);
        }
    }
    number(step(state, Class::END)) != DEAD
}
