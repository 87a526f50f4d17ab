//! Every kind of input, read as a stream of classes.

mod bytes;
mod cutter;
mod fixed;
mod found;
mod lexed;
mod reader;
mod slices;
mod symbols;
mod tape;
mod text;
mod tokens;
mod words;

pub use found::{Flaw, Found};
pub use reader::{Reader, Source};
pub use slices::{Builtin, Input, Slice, Spelt};

pub use bytes::Bytes;
pub use cutter::DeadEnds;
pub(crate) use cutter::{Cut, Cutter, OpenMatch};
pub(crate) use fixed::fixed_text;
pub use lexed::Lexed;
pub(crate) use symbols::Symbols;
pub use tape::Tape;
pub(crate) use tape::{Refusal, Token};
pub use text::Text;
pub use tokens::{Classify, Tokens};
pub use words::Words;
