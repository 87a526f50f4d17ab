//! The notation inside `grammar! { }`. After a mistake, reading goes on, to find the others.

mod ahead;
mod expressions;
mod frame;
mod options;
mod parameters;
mod reader;
mod rules;
pub mod rust;
mod stream;
mod tails;
mod terminals;
mod typed;

use crate::finding::Findings;
use crate::syntax::Document;
pub use frame::{Frame, Header, State};
use proc_macro2::{Span, TokenStream};
use reader::Reader;
pub use stream::Passthrough;
use stream::Stream;

pub fn read(input: TokenStream, findings: &mut Findings) -> (Document, Frame) {
    let stream = &mut Stream::new(input, Span::call_site());
    let mut reader = Reader {
        templates: parameters::names(stream),
        document: Document::default(),
        frame: Frame::default(),
        findings,
        options: Vec::new(),
        parameters: Vec::new(),
        depth: 0,
    };
    reader.invocation(stream);
    (reader.document, reader.frame)
}
