//! The stages by which the `grammar` crate turns a grammar into tables and code.
//!
//! This crate is part of `grammar`, and none of it is stable.

// Floors
//
// A grammar flows down this list, and a module uses only those that are named before it.
// `tests/floors/` holds them to that. Only `read` and `emit` know of tokens.
//
//   base      base limits finding
//   forms     syntax model plain grouped automata
//   readers   read
//   checks    check lex ambiguity
//   tables    actions nodes generate plan explain
//   stages    pipeline
//   results   emit

#![allow(missing_docs)]

extern crate proc_macro;

mod actions;
mod ambiguity;
mod automata;
mod base;
mod check;
mod emit;
mod explain;
mod finding;
mod generate;
mod grouped;
mod lex;
mod limits;
mod model;
mod nodes;
mod pipeline;
mod plain;
mod plan;
mod read;
mod syntax;

use proc_macro2::TokenStream;
use quote::quote;

pub use finding::{Check, Findings, Level, Place};
pub use pipeline::Compiled;
pub use syntax::Example;

/// What the tests and the fuzz targets drive.
pub mod internals {
    pub use crate::finding::{Check, Finding, Place};
    pub use crate::generate::{GeneratedParser, flowgraph, listing};
    pub use crate::model::Lexicon;
    pub use crate::nodes::{Cardinality, NodeType, Nodes};
    pub use crate::pipeline::compile;
    pub use crate::plain::{Plain, Symbol, cnf::convert, lower::lower};
    pub use crate::plan::{Recognizer, parser::BuildTable, tree_grammar::Trees};
    pub use crate::read::file::{Files, contents, decode::decode};
    pub use crate::read::{complete, tokens::read};
    pub use crate::syntax::{At, Notation};
}

/// The steps that only the runtime can do. The caller passes them in, so that this crate can be
/// built while the runtime is.
#[derive(Clone, Copy)]
pub struct Engines {
    pub build_table: plan::parser::BuildTable,
    /// Runs `#[accepts]` and `#[rejects]`, and looks for a second tree of those and of samples.
    pub check_examples: fn(Compiled, &[Example], &mut Findings),
}

impl Engines {
    /// Steps that do nothing.
    pub const NONE: Self = Self { build_table: |_, _, _, _| None, check_examples: |_, _, _| {} };
}

/// The items for the inside of `grammar! { }`, which find the runtime at the path `runtime`.
pub fn expand(input: TokenStream, runtime: &TokenStream, engines: Engines) -> TokenStream {
    let findings = &mut Findings::default();
    let (mut document, mut frame) = read::tokens::read(input, findings);
    frame.runtime = runtime.clone();
    let directory = std::env::var_os("CARGO_MANIFEST_DIR")
        .map_or_else(|| std::env::current_dir().unwrap_or_default(), Into::into);
    let files =
        read::complete(&mut document, &mut frame, &directory, &read::file::contents, findings);
    let compiled = pipeline::compile(&document, engines.build_table, findings);
    let further = pipeline::further_starts(&document, &compiled, engines.build_table, findings);
    let items = emit::items(&compiled, &further, &frame);
    (engines.check_examples)(compiled, &document.options.examples, findings);
    let diagnostics = emit::diagnostics(&findings.list, &files, &frame.rust);
    quote!(#diagnostics #items)
}
