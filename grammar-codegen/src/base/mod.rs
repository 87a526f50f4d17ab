//! Data structures that know nothing of grammars.

pub mod bitset;
pub mod graph;
pub mod markdown;
pub mod partition;
pub mod ranges;
