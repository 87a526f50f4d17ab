//! A cache for chains of unit reductions: where reducing a rule leads, past the rules that only
//! pass its value on.
//!
//! With `E -> T; T -> F`, reducing `F` before a `)` also reduces `T` and `E`. A tree needs those
//! nodes, but to actions they are only `F` under another tag, so one look-up does for all three.

use super::table::Table;
use alloc::vec::Vec;
use grammar_tables::hash::mix;
use grammar_tables::left_corner::{Cell, Goto, Move, Row};
use grammar_tables::{AltId, Class, Ending, TreeGrammar};

const OFFSETS_PER_PLACE: usize = 16;
const MOST_PLACES: usize = 2048;
/// This shift leaves the best-mixed bits of a hash.
const HASH_SHIFT: u32 = u64::BITS - MOST_PLACES.ilog2();

#[derive(Clone, Copy)]
pub(super) struct UnitChain {
    /// The ending of the first rule, with the tag of the last.
    pub ending: Ending,
    pub row: Row,
    /// The move of that row.
    pub cell: Cell,
    pub leaves_frame: bool,
}

/// An entry of the cache, which fills one line of the CPU's.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct CacheLine {
    frame: Row,
    alt: AltId,
    class: Class,
    unit_chain: Option<UnitChain>,
}

/// A direct-mapped cache.
#[derive(Default)]
pub(super) struct UnitChains(Vec<CacheLine>);

/// The cache, borrowed as a slice while the parser runs.
#[derive(Default)]
pub(super) struct OpenUnitChains<'a>(&'a mut [CacheLine]);

impl UnitChains {
    /// Makes as much room as an input of `length` pays for.
    #[inline]
    pub(super) fn for_input(&mut self, length: usize) -> OpenUnitChains<'_> {
        let places = (length / OFFSETS_PER_PLACE).min(MOST_PLACES).next_power_of_two();
        if places > self.0.len() {
            let vacant = CacheLine {
                frame: Table::OUTSIDE,
                alt: AltId(0),
                class: Class::END,
                unit_chain: None,
            };
            self.0.resize(places, vacant);
        }
        OpenUnitChains(&mut self.0)
    }
}

impl OpenUnitChains<'_> {
    /// The chain that reducing `alt` in `frame` starts, before `class`. There is none at the root,
    /// or at a conflict.
    #[inline(always)]
    pub(super) fn get(
        &mut self,
        table: &Table,
        frame: Row,
        alt: AltId,
        class: Class,
    ) -> Option<&UnitChain> {
        let hash = mix(u64::from(frame.0), u64::from(class.0 << u16::BITS ^ alt.0)) >> HASH_SHIFT;
        let place = &mut self.0[hash as usize & self.0.len().wrapping_sub(1)];
        if (place.frame, place.alt, place.class) != (frame, alt, class) {
            table.fill(place, frame, alt, class);
        }
        place.unit_chain.as_ref()
    }
}

impl Table {
    #[inline(never)]
    fn fill(&self, place: &mut CacheLine, frame: Row, alt: AltId, class: Class) {
        *place = CacheLine { frame, alt, class, unit_chain: self.unit_chain(frame, alt, class) };
    }

    fn unit_chain(&self, frame: Row, alt: AltId, class: Class) -> Option<UnitChain> {
        let step = |ending: Ending| {
            if ending.rule == TreeGrammar::ROOT {
                return None;
            }
            let (row, leaves_frame) = match self.after_at(frame, ending.rule, class) {
                Goto::Enter(row) => (row, false),
                Goto::Resume(row) => (row, true),
                Goto::Either(_) | Goto::Stop => return None,
            };
            Some(UnitChain { ending, row, cell: self.cell(row, class), leaves_frame })
        };
        let mut unit_chain = step(self.endings[alt.index()])?;
        while let (Move::Reduce(outer), false) =
            (unit_chain.cell.as_move(), unit_chain.leaves_frame)
            && let outer = self.endings[outer.index()]
            && (outer.action, outer.role) == (None, unit_chain.ending.role)
            && let Some(next) = step(outer)
        {
            unit_chain =
                UnitChain { ending: Ending { tag: outer.tag, ..unit_chain.ending }, ..next };
        }
        Some(unit_chain)
    }
}
