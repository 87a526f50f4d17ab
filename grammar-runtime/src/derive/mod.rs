//! The one derivation of an input that `parse` returns, over the rules as written.
//!
//! From the root down it takes the earliest alternative that fits, then the longest first child,
//! the longest second and so on, and never a cycle. [`corner`] finds it in one pass, and pays for
//! doubt only where the input has some. Where that would cost too much, it gives up, and the
//! derivation is read from a [`chart`].

mod builder;
pub(crate) mod chart;
mod corner;
pub(crate) mod values;

use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use crate::once::Shared;
pub(crate) use builder::{Builder, Record, Records};
use core::ops::Range;
use corner::Machine;
pub(crate) use corner::Scratch;
use grammar_tables::{Class, Ending, Outlines, Role, TreeGrammar};

/// Takes the nodes of a derivation, each after its children.
pub(crate) trait Output {
    /// Whether it needs a node that has no action and only one child.
    fn needs_every_node() -> bool
    where
        Self: Sized,
    {
        true
    }

    /// What stands for the nodes so far.
    fn mark(&self) -> u32;

    /// Notes a token, if a lexer cuts them. It comes between the nodes, in its place.
    fn token(&mut self, _class: Class, _span: Range<u32>) {}

    /// Adds a node over `span`, whose children came after `mark`. The span includes the skipped
    /// text after its last terminal.
    fn add(&mut self, ending: &Ending, span: Range<u32>, mark: u32);

    /// Whether it is within the limits, beside `other_bytes`.
    fn check(&self, other_bytes: usize, budget: &Budget) -> Result<(), Exceeded>;

    /// Whether it has no use for more nodes.
    fn has_failed(&self) -> bool {
        false
    }

    /// Prepares to get the same derivation again from its start.
    fn restart(&mut self);
}

/// Where the last terminal ends.
#[derive(Clone, Copy, Default)]
struct SolidEnd(u32);

impl SolidEnd {
    /// The `end` of a node that is not empty, without the skipped text that it may have after its
    /// last terminal. `has_gaps` tells whether a lexer skips any.
    #[inline(always)]
    fn trim(&mut self, role: Role, end: u32, has_gaps: bool) -> u32 {
        if role != Role::Spaced && !has_gaps {
            self.0 = end;
        }
        self.0
    }
}

/// How the single pass ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pass {
    /// The input has no other tree.
    Unique,
    /// The input may have other trees.
    Chosen,
    /// The input is no sentence, or the pass gave up on it.
    Failed,
}

/// The tables that one tree is found with.
pub struct Deriver {
    pub(crate) outlines: &'static Outlines,
    /// They may lack trees that are never chosen.
    pub(crate) grammar: &'static TreeGrammar,
    machine: Shared<Machine>,
}

impl Deriver {
    pub const fn new(outlines: &'static Outlines, grammar: &'static TreeGrammar) -> Self {
        Self { outlines, grammar, machine: Shared::new() }
    }

    /// One that never takes the single pass, for tests to compare that with.
    pub fn by_chart(outlines: &'static Outlines, grammar: &'static TreeGrammar) -> Self {
        let deriver = Self::new(outlines, grammar);
        deriver.machine.get(|| None);
        deriver
    }

    /// Derives `input` in one pass. What `output` has got by a failure is part of the chosen tree.
    pub(crate) fn pass(
        &self,
        input: impl Reader,
        output: &mut impl Output,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Result<Pass, Exceeded> {
        match self.machine.get(|| Machine::new(self.grammar, input.alphabet())) {
            Some(machine) => machine.run(input, output, scratch, budget),
            None => Ok(Pass::Failed),
        }
    }
}
