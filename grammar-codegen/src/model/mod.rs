//! The grammar as plain data, with names resolved and symbols put in classes.

mod alphabet;
mod classes;
pub mod disambiguation;
pub mod elements;
pub mod expand;
mod expr;
mod grammar;
pub mod lexical;
mod lexicon;
mod made;
pub mod names;
pub mod precedence;
mod print;
pub mod resolve;
pub mod typed;
mod until;
mod values;

pub use expr::Expr;
pub use grammar::{Alternative, Grammar, PrecedenceLevel, Rule, Variant};
pub use lexicon::{Lexicon, Symbol, SymbolId, Terminal, TerminalId};
pub use print::Printer;
pub use values::Pattern;
