//! Remembers where the end of a rule leads, past the rules that only pass its value on.
//!
//! With `E -> T; T -> F`, the end of `F` before a `)` also ends `T` and `E`. A tree needs those
//! nodes, but to actions they are only `F` under another tag, so one look-up does for all three.

use super::{Cell, Machine, Move, Row};
use alloc::vec::Vec;
use grammar_tables::hash::mix;
use grammar_tables::{AltId, Class, Ending, TreeGrammar};

#[derive(Clone, Copy)]
pub(super) struct Leap {
    /// That of the first rule, with the tag of the last.
    pub ending: Ending,
    pub row: Row,
    /// The move of that row.
    pub cell: Cell,
    pub leaves_frame: bool,
}

/// The row of the frame, the alternative that ends, and the next symbol.
type Key = (Row, AltId, Class);

/// A cache with one place for each key.
#[derive(Default)]
pub(super) struct Leaps(Vec<(Key, Option<Leap>)>);

impl Leaps {
    /// Makes as much room as an input of `length` pays for.
    pub(super) fn prepare(&mut self, length: usize) {
        const LENGTH_PER_PLACE: usize = 16;
        const MOST_PLACES: usize = 2048;
        let places = (length / LENGTH_PER_PLACE).min(MOST_PLACES).next_power_of_two();
        if places > self.0.len() {
            self.0.resize(places, ((Machine::OUTSIDE, AltId(0), Class::END), None));
        }
    }

    /// There is none at the root, or where there is doubt.
    #[inline(always)]
    pub(super) fn get(&mut self, machine: &Machine, key @ (row, alt, class): Key) -> Option<&Leap> {
        let hash = mix(0, u64::from(row.0) << 32 | u64::from(alt.0 << 12 ^ class.0)) >> 48;
        let at = hash as usize & (self.0.len() - 1);
        let place = &mut self.0[at];
        if place.0 != key {
            *place = (key, machine.leap(key));
        }
        place.1.as_ref()
    }
}

impl Machine {
    #[inline(never)]
    fn leap(&self, (frame, alt, class): Key) -> Option<Leap> {
        let step = |ending: Ending| {
            let (row, leaves_frame) = match (ending.rule != TreeGrammar::ROOT)
                .then(|| self.after_at(frame, ending.rule, class))?
            {
                Move::Enter(row) => (row, false),
                Move::Resume(row) => (row, true),
                _ => return None,
            };
            Some(Leap { ending, row, cell: self.cell(row, class), leaves_frame })
        };
        let mut leap = step(self.endings[alt.index()])?;
        while let (Move::End(outer), false) = (leap.cell.get(), leap.leaves_frame)
            && let outer = self.endings[outer.index()]
            && (outer.action, outer.role) == (None, leap.ending.role)
            && let Some(next) = step(outer)
        {
            leap = Leap { ending: Ending { tag: outer.tag, ..leap.ending }, ..next };
        }
        Some(leap)
    }
}
