//! The state of an ANTLR grammar's lexer.

use super::stacks::Stack;
use crate::input::Flaw;
use alloc::vec::Vec;
use grammar_tables::threads::{Stepper, Threads};

/// What the commands so far have left behind.
#[derive(Clone, Copy, Default)]
pub(super) struct Modal {
    pub mode: u32,
    pub outer: Stack,
    /// How many bytes `more` has taken for the next token, and whether that is on another channel.
    pub begun: usize,
    pub is_hidden: bool,
    pub has_matched: bool,
    pub idle: u32,
    /// What is wrong with the last token, if that is more than its text.
    pub flaw: Option<Flaw>,
}

#[derive(Clone, Default)]
pub(super) struct Simulation {
    pub stepper: Stepper,
    /// For each mode: the threads at its start, once they were needed.
    pub starts: Vec<Option<Threads>>,
}
