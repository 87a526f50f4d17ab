//! The one derivation of an input that `parse` returns, over the rules as written.
//!
//! From the root down it takes the earliest alternative that fits, then the longest first child,
//! the longest second and so on, and never a cycle. [`corner`] finds it in one pass, and pays for
//! doubt only where the input has some. Where that would cost too much, it gives up, and the
//! derivation is read from a [`chart`]. An ordered choice has a parser of its own, to [`replay()`].

mod builder;
pub(crate) mod chart;
mod corner;
mod deriver;
mod output;
mod replay;
mod shortcut;
pub(crate) mod values;
mod waivers;

pub(crate) use builder::{Builder, Record, Records};
pub(crate) use corner::Scratch;
pub use corner::{General, Settled, store};
pub use deriver::{Deriver, Ordered};
pub(crate) use output::{Aim, NoOutput, Output, Pass};
use output::{SolidEnd, WholeNode};
pub(crate) use replay::replay;
pub use shortcut::Shortcut;
pub(crate) use waivers::Waivers;
