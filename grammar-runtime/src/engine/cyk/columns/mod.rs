//! The table, filled one end at a time.
//!
//! For a rule and an end, the starts from which it derives the symbols up to there are a row of
//! bits. With `A -> B C`, each start `k` of `C` is a split, and adds to the row of `A` the row
//! that `B` has at the end `k`. Only rules with new starts are looked at, so what is empty costs
//! nothing.
//!
//! A split adds nothing if its row is within that of a split already taken. So each row notes the
//! earlier rows of its rule that it *covers*. Let `B` derive the strings with an even number of
//! `b`: its row at an end covers that of each earlier end with an even number between them. The
//! splits of a dense table mostly fall into a few such families, and then a body takes a few of
//! them where it would take hundreds. At worst it takes them all, and the time is cubic.

mod filler;
mod table;

use super::Symbols;
use crate::kernel::Cpu;
use crate::limits::{Budget, Exceeded};
use filler::Filler;
use grammar_tables::CykTables;
pub(crate) use table::Columns;
use table::width;

impl Columns {
    pub(crate) fn fill(
        cyk: &CykTables,
        symbols: &Symbols,
        cpu: Cpu,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        budget.hold(Filler::bytes(cyk, symbols.len()))?;
        u16::try_from(width(symbols.len())).map_err(|_| Exceeded::Length)?;
        cpu.run(Filler::new(cyk, symbols, budget))
    }
}
