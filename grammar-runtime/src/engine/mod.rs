//! The recognizers: [`dfa`], [`ll1`], [`earley`] and [`cyk`], and the [`ordered`] parser, which
//! gives verdicts too.
//!
//! [`recognizer`] has the trait that a call uses any of them by.

pub(crate) mod cyk;
mod dfa;
pub(crate) mod earley;
pub(crate) mod guided;
pub(crate) mod hints;
mod ll1;
pub(crate) mod ordered;
mod recognizer;

use alloc::vec::Vec;
use grammar_tables::Class;
pub use recognizer::{Fallback, InOrder, Recognizer, Scratch};

/// Where an input leaves the language.
pub struct Stuck {
    pub at: usize,
    pub expected: Vec<Class>,
}
