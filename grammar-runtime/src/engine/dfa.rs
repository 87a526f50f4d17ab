//! A minimal automaton over classes.

use super::{Recognizer, Scratch};
use crate::input::Reader;
use crate::kernel::Cpu;
use crate::kernel::runs::{ByteSet, Scan, Skipper};
use crate::limits::{Budget, Exceeded};
use crate::tables::Class;
use crate::tables::array::{Array, Record};

/// How many bytes are read, without a branch on the state, between looks for a run or a dead end.
const STRIDE: usize = 32;

/// An automaton. State 0 is dead and state 1 is the start; [`Class::END`] leads to a live state
/// from those that accept.
pub struct Dfa {
    /// By class: the next state of each state, as [`Self::PACKED_BITS`] times its number, so that
    /// a step is one shift. Empty if the states do not fit a word.
    pub packed: Array<u64>,
    /// Otherwise: a row for each state, whose cells are the offsets of rows.
    pub rows: Array<u32>,
    /// By state: the bytes on which it loops. Empty unless the input is text or bytes.
    pub runs: Array<ByteSet>,
}

impl Dfa {
    pub const PACKED_BITS: usize = 6;
}

impl Record for ByteSet {
    type Packed = [u8; 32];

    #[inline]
    fn unpack(packed: &[u8; 32]) -> Self {
        Self(*packed)
    }

    fn pack(self) -> [u8; 32] {
        self.0
    }
}

impl Recognizer for Dfa {
    #[inline]
    fn recognize(
        &self,
        input: impl Reader,
        _: &mut Scratch,
        _: &mut Budget,
    ) -> Result<bool, Exceeded> {
        let (packed, rows, runs) = (self.packed.packed(), self.rows.packed(), &self.runs);
        Ok(if packed.is_empty() {
            let step =
                |row: u64, class: Class| u32::unpack(&rows[class.index() + row as usize]).into();
            Cpu::detect().scan(Walk {
                input,
                runs,
                step,
                unit: input.alphabet().classes as u64,
                mask: !0,
            })
        } else {
            // The bits above the state are left in place: the next shift ignores them.
            let step =
                |state: u64, class: Class| u64::unpack(&packed[class.index()]) >> (state & 63);
            Cpu::detect().scan(Walk { input, runs, step, unit: Self::PACKED_BITS as u64, mask: 63 })
        })
    }
}

/// A walk in which the state numbered `n` is a value whose `mask` bits are `n * unit`.
struct Walk<'a, R, F> {
    input: R,
    runs: &'a Array<ByteSet>,
    step: F,
    unit: u64,
    mask: u64,
}

impl<R: Reader, F: Fn(u64, Class) -> u64> Scan for Walk<'_, R, F> {
    type Output = bool;

    #[inline(always)]
    fn scan(self, skipper: impl Skipper) -> bool {
        let Self { input, runs, step, unit, mask } = self;
        let (mut at, mut state) = (0, unit);
        while at < input.end() && state != 0 {
            let (before, stop) = (state, input.end().min(at + STRIDE));
            match input.single_bytes(at..stop) {
                Some(bytes) => {
                    let alphabet = input.alphabet();
                    state = bytes
                        .iter()
                        .fold(state, |state, &byte| step(state, alphabet.class_of_byte(byte)));
                    at = stop;
                }
                None => {
                    while at < stop {
                        let (class, next) = input.read(at);
                        (state, at) = (step(state, class), next);
                    }
                }
            }
            state &= mask;
            if let Some(bytes) = input.bytes().filter(|_| state == before) {
                at = skipper.skip(&runs.get((state / unit) as usize), bytes, at);
            }
        }
        step(state, Class::END) & mask != 0
    }
}
