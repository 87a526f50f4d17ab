//! Remembers where the end of a rule leads, past the rules that only pass its value on.
//!
//! With `E -> T; T -> F`, the end of `F` before a `)` also ends `T` and `E`. A tree needs those
//! nodes, but to actions they are only `F` under another tag, so one look-up does for all three.

use super::table::Table;
use alloc::vec::Vec;
use grammar_tables::hash::mix;
use grammar_tables::left_corner::{Cell, Move, Row, Sequel};
use grammar_tables::{AltId, Class, Ending, TreeGrammar};

const OFFSETS_PER_PLACE: usize = 16;
const MOST_PLACES: usize = 2048;
/// It leaves the best bits of a hash.
const HASH_SHIFT: u32 = u64::BITS - MOST_PLACES.ilog2();

#[derive(Clone, Copy)]
pub(super) struct Leap {
    /// That of the first rule, with the tag of the last.
    pub ending: Ending,
    pub row: Row,
    /// The move of that row.
    pub cell: Cell,
    pub leaves_frame: bool,
}

/// One line of the CPU's cache.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Place {
    frame: Row,
    alt: AltId,
    class: Class,
    leap: Option<Leap>,
}

/// A cache with one place for each key.
#[derive(Default)]
pub(super) struct Leaps(Vec<Place>);

/// The same, while the parser runs.
#[derive(Default)]
pub(super) struct OpenLeaps<'a>(&'a mut [Place]);

impl Leaps {
    /// Makes as much room as an input of `length` pays for.
    #[inline]
    pub(super) fn for_input(&mut self, length: usize) -> OpenLeaps<'_> {
        let places = (length / OFFSETS_PER_PLACE).min(MOST_PLACES).next_power_of_two();
        if places > self.0.len() {
            let vacant =
                Place { frame: Table::OUTSIDE, alt: AltId(0), class: Class::END, leap: None };
            self.0.resize(places, vacant);
        }
        OpenLeaps(&mut self.0)
    }
}

impl OpenLeaps<'_> {
    /// What follows from the end of `alt` in `frame`, before `class`. There is none at the root,
    /// or where there is doubt.
    #[inline(always)]
    pub(super) fn get(
        &mut self,
        table: &Table,
        frame: Row,
        alt: AltId,
        class: Class,
    ) -> Option<&Leap> {
        let hash = mix(u64::from(frame.0), u64::from(class.0 << u16::BITS ^ alt.0)) >> HASH_SHIFT;
        let place = &mut self.0[hash as usize & self.0.len().wrapping_sub(1)];
        if (place.frame, place.alt, place.class) != (frame, alt, class) {
            table.fill(place, frame, alt, class);
        }
        place.leap.as_ref()
    }
}

impl Table {
    #[inline(never)]
    fn fill(&self, place: &mut Place, frame: Row, alt: AltId, class: Class) {
        *place = Place { frame, alt, class, leap: self.leap(frame, alt, class) };
    }

    fn leap(&self, frame: Row, alt: AltId, class: Class) -> Option<Leap> {
        let step = |ending: Ending| {
            if ending.rule == TreeGrammar::ROOT {
                return None;
            }
            let (row, leaves_frame) = match self.after_at(frame, ending.rule, class) {
                Sequel::Enter(row) => (row, false),
                Sequel::Resume(row) => (row, true),
                Sequel::Either(_) | Sequel::Stop => return None,
            };
            Some(Leap { ending, row, cell: self.cell(row, class), leaves_frame })
        };
        let mut leap = step(self.endings[alt.index()])?;
        while let (Move::End(outer), false) = (leap.cell.as_move(), leap.leaves_frame)
            && let outer = self.endings[outer.index()]
            && (outer.action, outer.role) == (None, leap.ending.role)
            && let Some(next) = step(outer)
        {
            leap = Leap { ending: Ending { tag: outer.tag, ..leap.ending }, ..next };
        }
        Some(leap)
    }
}
