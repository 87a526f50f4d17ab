//! What a lexer needs beyond the longest match.

use crate::array::{Array, Lists, Word, record};
use crate::index::Class;
use crate::modes::Modes;

crate::index! {
    /// A position in [`Scanning::matchers`].
    pub struct MatcherId;
}

/// What ends a lexeme once its automaton has matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tail {
    Nothing,
    /// The automaton that starts at this row must not match there.
    NotBefore(u32),
    /// Its closer. Each further opener on the way needs one more closer first.
    Nested,
    /// The first place where its closer is.
    Fenced,
}

impl Word for Tail {
    #[inline]
    fn from_word(word: u32) -> Self {
        match word {
            0 => Self::Nothing,
            1 => Self::Nested,
            2 => Self::Fenced,
            _ => Self::NotBefore(word - 3),
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::Nothing => 0,
            Self::Nested => 1,
            Self::Fenced => 2,
            Self::NotBefore(row) => row + 3,
        }
    }
}

/// Part of an opener or a closer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Byte(u8),
    /// An ASCII letter in either case.
    Letter(u8),
    /// The text of the numbered segment.
    Echo(u16),
}

impl Word for Piece {
    #[inline]
    fn from_word(word: u32) -> Self {
        match word >> u16::BITS {
            0 => Self::Byte(word as u8),
            1 => Self::Letter(word as u8),
            _ => Self::Echo(word as u16),
        }
    }

    fn to_word(self) -> u32 {
        match self {
            Self::Byte(byte) => byte.into(),
            Self::Letter(letter) => 1 << u16::BITS | u32::from(letter),
            Self::Echo(segment) => 2 << u16::BITS | u32::from(segment),
        }
    }
}

record! {
    /// A lexeme with an automaton of its own, among the lexer's rows.
    pub struct Matcher {
        pub start: u32,
        pub class: Class,
        /// Of two matches of equal length, the one with the lower rank wins.
        pub rank: u32,
        pub is_contextual: bool,
        pub tail: Tail,
    }
}

record! {
    /// The class of text that is a contextual token and also a terminal.
    pub struct Blend {
        pub contextual: Class,
        pub terminal: Class,
        pub both: Class,
    }
}

/// The tokens of `#[indent]`.
#[derive(Clone, Copy)]
pub struct Indentation {
    pub newline: Class,
    pub indent: Class,
    pub dedent: Class,
}

pub struct Scanning {
    pub matchers: Array<Matcher>,
    /// For each class of characters or bytes: the matchers that can start with it, in order of
    /// rank.
    pub by_letter: Lists<MatcherId>,
    /// The classes of the contextual ones that can start with a blank, and the same lists without them.
    pub eager: Array<Class>,
    pub by_letter_otherwise: Lists<MatcherId>,
    /// By matcher, if it is nested.
    pub openers: Lists<Piece>,
    /// By matcher, if it is nested or fenced.
    pub closers: Lists<Piece>,
    /// By matcher, if it is fenced: the first row of each part of its opening.
    pub segments: Lists<u32>,
    /// For each class: its rank where the lexer's main automaton matches it.
    pub ranks: Array<u32>,
    pub blends: Array<Blend>,
    pub end_of_input: Option<Class>,
    pub indentation: Option<Indentation>,
    /// The modes, if this is an ANTLR lexer that needs more than its first row.
    pub modes: Option<Modes>,
}

impl Scanning {
    pub fn has_contextual_tokens(&self) -> bool {
        self.matchers.iter().any(|matcher| matcher.is_contextual)
    }

    /// Whether each token is simply the longest match, so that all this adds is `EOF`.
    pub fn is_longest_match(&self) -> bool {
        self.matchers.is_empty() && self.indentation.is_none() && self.modes.is_none()
    }
}
