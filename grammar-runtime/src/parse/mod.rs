//! The parsers, which find the one derivation that `parse` returns, over the rules as written.
//!
//! From the root down, that has the earliest alternative that fits, then the longest first child,
//! the longest second and so on, and never a cycle. The [`left_corner`] parser finds it in one
//! pass, and pays for conflicts only where the input has some. Where that would cost too much, it
//! gives up, and the derivation is read from a [`chart`]. If its table has no conflicts, the macro
//! writes it out as a [`generated`] parser. An ordered choice has a parser of its own, whose nodes
//! [`replay()`] hands on.

mod builder;
pub(crate) mod chart;
pub(crate) mod generated;
mod left_corner;
mod lifted;
mod output;
mod replay;
mod shortcut;
mod tree_parser;
pub(crate) mod values;

pub use builder::Builder;
pub(crate) use builder::{Record, Records};
pub(crate) use grammar_tables::left_corner::Aim;
pub(crate) use left_corner::Scratch;
pub use left_corner::{LeftCorner, store};
pub(crate) use lifted::LiftedRestrictions;
pub use output::NoOutput;
pub(crate) use output::{Output, Pass};
use output::{TrimmedEnd, WholeNode};
pub(crate) use replay::replay;
pub use shortcut::Shortcut;
pub use tree_parser::{NoTables, Ordered, TreeParser};
