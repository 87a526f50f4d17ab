//! Derivations from a chart of the whole input: any grammar, any input, and all the trees.

mod choice;
mod dense;
mod full;
mod lattice;
mod sparse;
mod tails;

pub(crate) use choice::choose;
pub(crate) use full::{FullChart, Offsets, Step, Stretch};
