//! The tables that the `grammar` crate builds at compile time and reads at run time.
//!
//! This crate is part of `grammar`, and only what that re-exports is stable.

// Floors
//
// A module uses only those that are named before it. `tests/floors/` holds them to that.
//
//   base      array index hash shortest bitmap engine
//   lexers    byte_set keywords modes threads scanning lexer
//   symbols   alphabet terminal
//   grammars  dfa ll1 network cyk skip_rules tree_grammar program left_corner printed

#![no_std]
#![allow(missing_docs, clippy::len_without_is_empty)]

extern crate alloc;

mod alphabet;
mod array;
pub mod bitmap;
mod byte_set;
mod cyk;
mod dfa;
mod engine;
pub mod hash;
mod index;
mod keywords;
pub mod left_corner;
mod lexer;
mod ll1;
mod modes;
mod network;
mod printed;
mod program;
mod scanning;
pub mod shortest;
mod skip_rules;
mod terminal;
#[cfg(feature = "antlr")]
pub mod threads;
mod tree_grammar;

pub use alphabet::{Alphabet, Interval, Kind, LowClasses};
pub use array::{Array, Lists, Record, Strings, Word};
pub use bitmap::{ClassSets, ones};
pub use byte_set::{ByteSet, Members};
pub use cyk::{CykTables, Pair, Unrolled, WideLeaf};
pub use dfa::Dfa;
pub use engine::Engine;
pub use index::{ActionId, AltId, Class, OutlineId, RuleId, SetId, StateId, Tag};
pub use keywords::{CASE_BIT, Keyword, Keywords, PackedName};
pub use lexer::{Lexer, Opening, Step};
pub use ll1::{Descent, Ll1Table, Move};
pub use modes::{AtEnd, Effect, Mode, ModeChange, Modes, Node};
pub use network::{Action, Call, Network, Shift, State};
pub use printed::{ClassRange, Entry, PrintedGrammar, unit_closure};
pub use program::{Address, Branch, ForkId, Instruction, Program};
pub use scanning::{Blend, Indentation, Matcher, MatcherId, Piece, Scanning, Tail};
pub use skip_rules::{SkipRules, SkipShift, SkipState};
pub use terminal::{Braced, Terminal};
pub use tree_grammar::{
    Child, Edge, Ending, FollowRestriction, Label, Outline, Outlines, Role, TreeGrammar, TreeRule,
};
