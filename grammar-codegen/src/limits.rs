//! How large a grammar may be. Each limit is checked before the work that it bounds.

/// How deep groups, repetitions and negations may nest.
pub const NESTING: usize = 100;
/// The largest count in a repetition.
pub const REPEAT: u32 = 10_000;
/// The most alternatives in all.
pub const ALTERNATIVES: usize = 100_000;
/// The most symbols in all, with counted repetitions written out.
pub const SYMBOLS: usize = 1_000_000;
/// The largest product of the number of rules and of distinct terminals.
pub const TABLE: usize = 1_000_000_000;
/// The most cells in the table of an automaton or of LL(1).
pub const CELLS: usize = 2_000_000;
/// The largest grammar file, in bytes.
pub const FILE: u64 = 16 << 20;

pub fn nesting_message() -> String {
    format!(
        "this is nested past the limit of {NESTING} levels; move the inner part to a rule of its own"
    )
}
