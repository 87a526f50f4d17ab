//! The lexer of an ANTLR grammar: its modes, its commands, and its rules as an ordered automaton.

use crate::array::{Array, Lists, Record, Word, record};
use crate::bitmap::ClassSets;
use crate::index::{Class, SetId};

/// What a command does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ModeChange {
    Set(u32),
    Push(u32),
    Pop,
}

impl Word for ModeChange {
    #[inline]
    fn from_word(word: u32) -> Self {
        match word & 3 {
            0 => Self::Set(word >> 2),
            1 => Self::Push(word >> 2),
            _ => Self::Pop,
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::Set(mode) => mode << 2,
            Self::Push(mode) => mode << 2 | 1,
            Self::Pop => 2,
        }
    }
}

record! {
    /// What a match does, unless that is only to be a token or skipped text.
    pub struct Effect {
        /// The class of the token. If there is none, the text is the start of the next match, as
        /// with `more`.
        pub class: Option<Class>,
        pub is_hidden: Option<bool>,
    }
}

record! {
    pub struct Mode {
        /// The mode's first row among the lexer's steps, and its first node.
        pub row: u32,
        pub node: u32,
        /// What the empty string matches in this mode, if anything.
        pub empty: Option<Class>,
    }
}

record! {
    /// What the text that leads to a row is if the input ends there, by way of an `EOF` in a token.
    pub struct AtEnd {
        pub row: u32,
        pub class: Class,
    }
}

/// A state of the automaton. Others go by their number.
#[derive(Clone, Copy, Debug)]
pub enum Node {
    Letter {
        set: SetId,
        next: u32,
    },
    EndOfInput {
        next: u32,
    },
    /// The first way is preferred. A lazy one gives way once its token has matched.
    Fork {
        first: u32,
        second: u32,
        is_lazy: bool,
    },
    /// A token rule starts at `first`, and the rest of its mode at `others`.
    Rule {
        first: u32,
        others: u32,
    },
    Call {
        entry: u32,
        next: u32,
        is_recursive: bool,
    },
    /// The end of an alternative, which is this match unless the rule was called.
    End(Class),
    Fail,
}

impl Record for Node {
    type Packed = [u8; 12];

    #[inline]
    fn unpack(packed: &[u8; 12]) -> Self {
        let [kind, first, next] =
            core::array::from_fn(|at| u32::from_le_bytes(packed.as_chunks().0[at]));
        match kind {
            0 => Self::Letter { set: SetId(first), next },
            1 => Self::EndOfInput { next },
            2 | 3 => Self::Fork { first, second: next, is_lazy: kind == 3 },
            4 => Self::Rule { first, others: next },
            5 | 6 => Self::Call { entry: first, next, is_recursive: kind == 6 },
            7 => Self::End(Class(first)),
            _ => Self::Fail,
        }
    }

    fn pack(self) -> [u8; 12] {
        let words = match self {
            Self::Letter { set, next } => [0, set.0, next],
            Self::EndOfInput { next } => [1, 0, next],
            Self::Fork { first, second, is_lazy } => [2 + u32::from(is_lazy), first, second],
            Self::Rule { first, others } => [4, first, others],
            Self::Call { entry, next, is_recursive } => [5 + u32::from(is_recursive), entry, next],
            Self::End(class) => [7, class.0, 0],
            Self::Fail => [8, 0, 0],
        };
        core::array::from_fn(|byte| words[byte / 4].to_le_bytes()[byte % 4])
    }
}

/// A match is a class. Those past the alphabet's stand for the effects, in order.
pub struct Modes {
    pub modes: Array<Mode>,
    pub effects: Array<Effect>,
    /// One for each effect.
    pub changes: Lists<ModeChange>,
    /// Empty unless the lexer's steps leave something to it.
    pub nodes: Array<Node>,
    pub sets: ClassSets,
    /// In order of their rows.
    pub at_end: Array<AtEnd>,
}

impl Modes {
    /// The class at which the lexer's table stops where only a simulation of the nodes can go on.
    pub const DEEP: Class = Class::OVERLAP;

    pub fn at_end(&self, row: u32) -> Option<Class> {
        let at = self.at_end.packed().binary_search_by_key(&row, |it| AtEnd::unpack(it).row);
        Some(self.at_end.get(at.ok()?).class)
    }
}
