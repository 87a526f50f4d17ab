//! The engines and runtime types behind the `grammar` crate, which re-exports all of this.
//!
//! The crate is `no_std` and needs `alloc`. Its `std` feature, on by default, detects vector
//! instructions at run time; without it, only those enabled at compile time are used.

// Floors
//
// A module uses only those that are named before it. `tests/floors/` holds them to that.
//
//   base      lazy limits once sort stats
//   kernels   kernel
//   input     input scan
//   engines   engine parse
//   results   set error definitions tree forest table sample stream recover
//   calls     session
//
// Glossary
//
// rule          A nonterminal with its alternatives, which are its productions.
// symbol        One unit of input: a character, a byte, a word or a token.
// class         A number for all the symbols that a grammar does not tell apart.
// network       A grammar as one automaton for each rule, whose edges shift a class or call a rule.
// item          An Earley item: a state of the network, with the origins at which its rule began.
// origin        A place in the input, known by the items that wait there for a rule to end.
// column        An Earley set: the items that are alive between two symbols.
// constituent   A rule over some symbols.
// trivia        Skipped text, such as white space and comments.
// trimmed       Without trivia: a node's trimmed end is where its last terminal ends.
// token buffer  The tokens of an input, made before parsing where the lexer has state.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod definitions;
#[allow(missing_docs)]
mod engine;
mod error;
mod forest;
#[allow(missing_docs)]
mod input;
mod kernel;
mod lazy;
mod limits;
mod once;
#[allow(missing_docs)]
mod parse;
mod recover;
#[allow(missing_docs)]
mod sample;
#[allow(missing_docs)]
mod scan;
#[allow(missing_docs)]
mod session;
mod set;
mod sort;
#[allow(missing_docs)]
mod stats;
mod stream;
mod table;
mod tree;

pub use definitions::{Alternative, Definition, Definitions, Element, Grammar};
pub use error::{Edit, Error, ErrorKind};
pub use forest::{Ambiguity, Count, Forest, Trees};
pub use grammar_tables::{Engine, Terminal};
pub use input::{Builtin, Input};
pub use limits::Limits;
pub use set::{Member, Set, Sets, Symbol};
pub use stream::{OfTokens, OfWords, Stream};
pub use table::Table;
pub use tree::{
    Children, Derivation, Form, Leaf, Node, NodeId, OwnedTree, Part, Parts, Step, Tree, Walk,
};

/// What the macro and its output need. None of it is stable.
#[doc(hidden)]
pub mod __private {
    pub use crate::engine::cyk::{CykRecognizer, unrolled::close_column};
    pub use crate::engine::{Fallback, InOrder, earley::Earley};
    pub use crate::input::{Bytes, Classify, DeadEnds, Lexed, Reader, Source, Text, Tokens, Words};
    pub use crate::parse::generated::{
        CallStack, Driver, GeneratedFirst, GeneratedLexer, GeneratedParser, Letters, Lexemes,
        REFUSED, Stop, Symbols,
    };
    pub use crate::parse::values::{
        Build, Cursor, Divisions, ErrorAction, Failure, Pattern, Repaired, RunsActions, View,
        gather, gather_pairs, last, pop, pop_above, present, push,
    };
    pub use crate::parse::{
        Builder, LeftCorner, NoOutput, NoTables, Ordered, Shortcut, TreeParser, store,
    };
    pub use crate::scan::Buffered;
    pub use crate::session::{Explainer, Pooled, Recovers, Recovery, Session, Spare, merge};
    pub use crate::stats::{Algorithm, Stats};
    pub use crate::tree::bindings;
    pub use alloc::{borrow::Cow, string::String, vec::Vec};
    pub use grammar_tables::left_corner::{GlrTables, ParseTable};
    pub use grammar_tables::{
        ActionId, Address, Alphabet, Array, Class, ClassSets, CykTables, Dfa, Indentation, Keyword,
        Keywords, Kind, Lexer, Lists, Ll1Table, Modes, Network, Outlines, PackedName,
        PrintedGrammar, Program, RuleId, Scanning, SkipRules, Strings, TreeGrammar, Unrolled,
    };
    #[cfg(feature = "std")]
    pub use std::io;
}

/// Keeps the items that need `std`, as the macro cannot see this crate's features.
#[cfg(feature = "std")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_std {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "std"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_std {
    ($($items:tt)*) => {};
}
