//! Derivations from a chart of the whole input: any grammar, any input, and all the trees.

mod choice;
mod constituent;
mod cyk;
mod earley;
mod full;
mod lattice;
mod tails;

use super::Output;
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
pub(crate) use choice::choose;
pub(crate) use constituent::{Constituent, Step};
pub(crate) use full::{FullChart, Offsets};
use grammar_tables::TreeGrammar;

/// Gives `output` the chosen tree of `input`, which is a sentence.
pub(crate) fn from_chart(
    grammar: &'static TreeGrammar,
    input: impl Reader,
    output: &mut dyn Output,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    if input.end() >= u32::MAX as usize {
        return Err(Exceeded::Length);
    }
    let kept = budget.kept();
    let chart = FullChart::record(grammar, input, budget)?;
    budget.afresh(|budget| choose(&chart, chart.whole(), output, budget))?;
    budget.release_to(kept);
    Ok(())
}
