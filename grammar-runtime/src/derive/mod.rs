//! The one derivation of an input that `parse` returns, over the rules as written.
//!
//! From the root down it takes the earliest alternative that fits, then the longest first child,
//! the longest second and so on, and never a cycle. [`corner`] finds it in one pass, and pays for
//! doubt only where the input has some. Where that would cost too much, it gives up, and the
//! derivation is read from a [`chart`]. An ordered choice has a parser of its own, to [`replay()`].

mod builder;
pub(crate) mod chart;
mod corner;
mod replay;
mod shortcut;
pub(crate) mod values;
mod waivers;

use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use crate::once::Shared;
pub(crate) use builder::{Builder, Record, Records};
use core::ops::Range;
use corner::Machine;
pub(crate) use corner::Scratch;
use grammar_tables::{Class, Ending, Outlines, Program, Role, TreeGrammar};
pub(crate) use replay::replay;
pub use shortcut::Shortcut;
pub(crate) use waivers::Waivers;

/// Takes the nodes of a derivation, each after its children.
pub(crate) trait Output {
    /// Whether it needs a node that has no action and only one child.
    fn needs_every_node() -> bool
    where
        Self: Sized,
    {
        true
    }

    /// Whether a restart can bring another derivation.
    fn can_forget() -> bool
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

/// For a pass that only has to get through.
pub(crate) struct NoOutput;

impl Output for NoOutput {
    fn needs_every_node() -> bool {
        false
    }

    #[inline(always)]
    fn mark(&self) -> u32 {
        0
    }

    #[inline(always)]
    fn add(&mut self, _: &Ending, _: Range<u32>, _: u32) {}

    #[inline]
    fn check(&self, other_bytes: usize, budget: &Budget) -> Result<(), Exceeded> {
        budget.hold(other_bytes)
    }

    fn restart(&mut self) {}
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

/// What the single pass is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Aim {
    /// The chosen tree. The pass leaves out readings that cannot win.
    Chosen,
    /// That, and whether it is the only one.
    Uniqueness,
}

/// The tables that one tree is found with. The parameters keep a program from linking the ways
/// that its grammar never takes.
pub struct Deriver<const HAS_GUARDS: bool, const IS_ORDERED: bool = false> {
    pub(crate) outlines: &'static Outlines,
    /// They may lack trees that are never chosen.
    pub(crate) grammar: &'static TreeGrammar,
    pub(crate) program: Option<&'static Program>,
    /// By aim.
    machines: [Shared<Machine>; 2],
}

impl Deriver<false, true> {
    pub const fn in_order(
        outlines: &'static Outlines,
        grammar: &'static TreeGrammar,
        program: &'static Program,
    ) -> Self {
        Self { outlines, grammar, program: Some(program), machines: [Shared::new(), Shared::new()] }
    }
}

impl<const HAS_GUARDS: bool, const IS_ORDERED: bool> Deriver<HAS_GUARDS, IS_ORDERED> {
    pub const fn new(outlines: &'static Outlines, grammar: &'static TreeGrammar) -> Self {
        Self { outlines, grammar, program: None, machines: [Shared::new(), Shared::new()] }
    }

    /// One that never takes the single pass, for tests to compare that with.
    pub fn by_chart(outlines: &'static Outlines, grammar: &'static TreeGrammar) -> Self {
        let deriver = Self::new(outlines, grammar);
        deriver.machines.iter().for_each(|machine| _ = machine.get(|| None));
        deriver
    }

    /// Derives `input` in one pass. What `output` has got by a failure is part of the chosen tree,
    /// if no more guards have to be waived.
    pub(crate) fn pass(
        &self,
        input: impl Reader,
        aim: Aim,
        output: &mut impl Output,
        scratch: &mut Scratch,
        budget: &mut Budget,
    ) -> Pass {
        let aim = if self.grammar.greed.is_empty() { Aim::Uniqueness } else { aim };
        let make = || Machine::new(self.grammar, input.alphabet(), aim);
        let machine =
            self.machines[aim as usize].get(make).filter(|_| input.end() < u32::MAX as usize);
        let pass = machine.map(|machine| {
            budget.afresh(|it| it.with_half(|budget| machine.run(input, output, scratch, budget)))
        });
        match pass {
            Some(Ok(Pass::Unique)) if aim == Aim::Chosen => Pass::Chosen,
            Some(Ok(pass)) => pass,
            // A limit is not reported yet, as an input that is wrong further on has a better error.
            Some(Err(_)) | None => Pass::Failed,
        }
    }
}
