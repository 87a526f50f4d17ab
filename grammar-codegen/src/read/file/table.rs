//! What the notations differ in, as far as a table can say it.

use crate::syntax::Notation;

pub struct Syntax {
    pub notation: Notation,
    /// The signs between a rule's name and its body, each before any that it starts with.
    pub defines: Signs,
    /// What starts a comment to the end of the line.
    pub line_comments: Signs,
    pub block_comments: &'static [Block],
    /// Whether `""` in a string could stand for a quote.
    pub doubles_quotes: bool,
    /// Whether an empty alternative could be a slip of layout, or a comment in place of a rule.
    pub doubts_emptiness: bool,
}

/// Signs that are always read, and those that are if a file has no reading without.
pub struct Signs {
    pub usual: &'static [&'static str],
    pub rare: &'static [&'static str],
}

pub struct Block {
    pub open: &'static str,
    pub close: &'static str,
    pub nests: bool,
}

const fn usual(usual: &'static [&'static str]) -> Signs {
    Signs { usual, rare: &[] }
}

const SLASHED: Block = Block { open: "/*", close: "*/", nests: false };

pub const ABNF: Syntax = Syntax {
    notation: Notation::Abnf,
    defines: usual(&["=/", "="]),
    line_comments: usual(&[";"]),
    block_comments: &[],
    doubles_quotes: false,
    doubts_emptiness: false,
};

pub const BNF: Syntax = Syntax {
    notation: Notation::Bnf,
    defines: usual(&["::=", "→", "->"]),
    line_comments: usual(&["#", ";", "//"]),
    block_comments: &[SLASHED, Block { open: "(*", close: "*)", nests: false }],
    doubles_quotes: true,
    doubts_emptiness: true,
};

pub const EBNF: Syntax = Syntax {
    notation: Notation::Ebnf,
    defines: Signs { usual: &["::=", ":=", "="], rare: &["→", "⟶", "->", ":"] },
    line_comments: Signs { usual: &["//", "#"], rare: &["--"] },
    block_comments: &[SLASHED, Block { open: "(*", close: "*)", nests: true }],
    ..BNF
};

pub const W3C: Syntax = Syntax {
    notation: Notation::W3c,
    defines: usual(&["::="]),
    block_comments: &[SLASHED],
    ..EBNF
};

pub const NLTK: Syntax = Syntax {
    notation: Notation::Nltk,
    defines: usual(&["->", "→"]),
    line_comments: usual(&["#"]),
    ..ABNF
};

pub const GBNF: Syntax = Syntax { notation: Notation::Gbnf, defines: usual(&["::="]), ..NLTK };
