//! What the parsers that the macro generates are written against.
//!
//! Where the table of the left-corner parser has no conflict, the macro turns it into Rust; the
//! `generate` module of `grammar-codegen` says how. That code only has the control flow. It reads its input
//! through one of [`Letters`], [`Lexemes`] and [`Symbols`], and a [`Driver`] keeps its stack and takes its
//! nodes. It tracks nothing for errors: if it refuses an input, a recognizer finds out why.
//!
//! The small methods here are always inlined in a release build, where most of their arguments are
//! constants. In a debug build that would only cost time and stack.

mod driver;
mod letters;
mod lexemes;
mod parser;
mod stack;
mod stop;
mod symbols;
mod verdict;

pub use driver::Driver;
pub(crate) use driver::drive;
pub use letters::Letters;
pub use lexemes::{GeneratedLexer, Lexemes};
pub use parser::GeneratedParser;
pub use stack::CallStack;
pub use stop::{REFUSED, Stop};
pub use symbols::Symbols;
pub use verdict::GeneratedFirst;
