//! What stands where an input is refused.

use core::ops::Range;
use grammar_tables::Class;

/// The place where an input is refused.
#[derive(Clone)]
pub struct Found {
    pub span: Range<usize>,
    pub flaw: Flaw,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flaw {
    /// A symbol that cannot come there.
    Misplaced,
    End,
    /// A token that `#[indent]` makes at the end of the input.
    MadeAtEnd(Class),
    /// Text that starts no token.
    Stray,
    /// A token that the input ends in.
    CutShort,
    /// A line whose indentation is that of no open level.
    Margin,
    Indent,
    Dedent,
    /// A token that leaves a mode, where none was entered.
    NoMode,
}
