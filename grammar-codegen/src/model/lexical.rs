//! What a rule tells the lexer beyond its alternatives.

use super::{Expr, TerminalId};
use crate::finding::Place;
use crate::syntax::{Antlr, Made};
use grammar_tables::Piece;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Lexical {
    pub is_contextual: bool,
    pub nested: Option<Place>,
    pub made: Option<Made>,
    pub antlr: Option<Rc<Antlr>>,
    /// The tails, each with the position as written of the alternative that it ends.
    pub tails: Vec<(u32, Tail)>,
}

/// What ends an alternative of a token.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Tail {
    /// The alternative's expression is what comes before it.
    NotBefore(TerminalId),
    /// The expression ends with the `~` of `closer`, after the opening.
    Nested { opener: Vec<Piece>, closer: Vec<Piece> },
    /// The expression is `segments`, and then any symbols. `written` has its elements.
    Fenced { segments: Vec<Expr>, closer: Vec<Piece>, written: Vec<Written> },
}

/// An element of a fenced alternative, for printing.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Written {
    Segment { name: Option<String>, number: usize },
    Closer(String),
}
