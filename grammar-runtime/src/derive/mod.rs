//! Derivations over the rules as written, for inputs that one symbol of lookahead does not decide.

mod builder;
mod choice;
mod lattice;
mod spans;

pub(crate) use builder::{Builder, Record};
pub(crate) use choice::choose;
pub(crate) use spans::{Child, Spans, Step, Stretch};
