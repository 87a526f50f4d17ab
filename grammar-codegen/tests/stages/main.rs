//! The stages and the engines, driven without a compiler.

mod ambiguity;
mod antlr;
mod dense;
mod doubt;
mod driver;
mod engines;
mod files;
mod front_end;
mod levels;
mod lexer;
mod normal_form;
#[path = "../oracle/mod.rs"]
mod oracle;
mod ordered;
mod parameters;
mod recovery;
mod round_trip;
mod scanning;
mod streams;
mod trees;

use driver::{LENIENT, Language, try_compile};
