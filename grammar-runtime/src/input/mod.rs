//! Every kind of input, read as a stream of classes.

mod buffer;
mod bytes;
mod fixed;
mod found;
mod lexed;
mod reader;
mod slices;
mod symbols;
mod text;
mod tokenizer;
mod tokens;
mod words;

pub use found::{Flaw, Found};
pub use reader::{Reader, Source};
pub use slices::{Builtin, Input, Slice, Spelt};

pub use buffer::TokenBuffer;
pub(crate) use buffer::{Refusal, Token};
pub use bytes::Bytes;
pub(crate) use fixed::fixed_text;
pub use lexed::Lexed;
pub(crate) use symbols::Symbols;
pub use text::Text;
pub use tokenizer::{DeadEnds, Tokenizer};
pub(crate) use tokenizer::{Lexeme, OpenMatch, wide_letter};
pub use tokens::{Classify, Tokens};
pub use words::Words;
