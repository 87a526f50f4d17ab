//! The grammar as plain data, with names resolved and symbols put in classes.

mod alphabet;
mod classes;
pub mod expand;
mod expr;
mod grammar;
pub mod levels;
pub mod lexical;
mod lexicon;
pub mod losers;
mod made;
pub mod names;
mod print;
pub mod resolve;
pub mod typed;
mod until;
mod values;

pub use expr::Expr;
pub use grammar::{Alternative, Grammar, Level, Rule, Variant};
pub use lexicon::{Lexicon, Symbol, SymbolId, Terminal, TerminalId};
pub use print::Printer;
pub use values::Pattern;
