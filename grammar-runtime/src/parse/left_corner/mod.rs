//! The left-corner parser, which finds the chosen tree in one pass over the rules as written.
//!
//! A left-corner parser reads the first child of a rule bottom up, and the others top down. So left
//! recursion and common prefixes cost nothing. It takes linear time where one symbol of lookahead
//! leaves one move. Unlike the textbook's, it is determinised as an LR parser is, with LALR(1)
//! lookahead, and runs on automata, so that groups and repetitions need no helper rules.
//!
//! A *state* is a set of states of the grammar, and its invariant is that all their rules began at
//! the same place. The *frame* of that place, on a stack, has the state that was waiting there. A
//! symbol either moves the state on, or begins some of the rules that it predicts, in a new frame.
//! A rule that is reduced is either the first child of another that began in the same frame, or
//! what the frame waited for. With `E -> E '+' T | T; T -> x` on `x+x`:
//!
//! ```text
//! frames       state           next
//! root         T -> x.         reduce T, enter E
//! root         E -> T.         reduce E, enter E
//! root         E -> E.'+' T    shift
//! root         E -> E '+'.T    push
//! root, E+     T -> x.         reduce T, resume
//! root         E -> E '+' T.   reduce E, resume
//! ```
//!
//! [`run`] makes each move and writes each node. At a conflict, [`glr`] reads ahead on all the
//! moves until one stack is left, and tells `run` which moves that made. A table without conflicts
//! seldom gets here, as the macro turns it into a [generated](super::generated) parser.
//!
//! | Module | Job |
//! |---|---|
//! | [`table`] | Where the moves are looked up |
//! | [`run`], [`unit_chains`] | The loop |
//! | [`states`], [`flows`], [`lookahead`], [`followers`] | The states and their lookahead, from a grammar |
//! | [`machine`], [`layout`] | Those, as a table. A large one is built on first use, as the macro would be slow at it |
//! | [`glr`] | The conflicts |
//! | [`stored`] | A small table, as the macro stores it |

mod flows;
mod followers;
mod glr;
mod layout;
mod lookahead;
mod machine;
mod run;
mod states;
mod stored;
mod table;
mod unit_chains;

use crate::input::Reader;
use crate::lazy::Lazy;
use crate::limits::Budget;
use crate::once::Shared;
use crate::parse::{Aim, Output, Pass};
use glr::Glr;
use grammar_tables::left_corner::GlrTables;
use grammar_tables::{Alphabet, TreeGrammar};
use machine::Machine;
pub use stored::store;

/// The buffers that a `Parser` keeps.
#[derive(Default)]
pub struct Scratch {
    run: run::Scratch,
    conflicts: Lazy<glr::Scratch>,
}

impl Scratch {
    /// About how many bytes it holds.
    pub(crate) fn bytes(&self) -> usize {
        self.run.bytes() + self.conflicts.get().map_or(0, |it| it.bytes())
    }
}

/// The left-corner parser with GLR, for any grammar.
pub struct LeftCorner<const HAS_RESTRICTIONS: bool> {
    /// The tables for each [`Aim`].
    machines: [Shared<Machine>; 2],
    stored: &'static [GlrTables],
    /// Builds or unpacks the tables. As a pointer, it lets a program link only one of the two.
    make: fn(&Self, &'static TreeGrammar, &Alphabet, Aim) -> Option<Machine>,
}

impl<const HAS_RESTRICTIONS: bool> LeftCorner<HAS_RESTRICTIONS> {
    /// A parser that builds its table on first use.
    #[expect(clippy::new_without_default, reason = "it is for statics")]
    pub const fn new() -> Self {
        Self {
            machines: [Shared::new(), Shared::new()],
            stored: &[],
            make: |_, grammar, alphabet, aim| Machine::new(grammar, alphabet, aim),
        }
    }

    /// A parser whose tables are [`stored`].
    pub const fn stored(tables: &'static [GlrTables]) -> Self {
        Self {
            machines: [Shared::new(), Shared::new()],
            stored: tables,
            make: |it, grammar, _, aim| {
                Some(Machine::unpack(&it.stored[usize::from(aim == Aim::Chosen)], grammar))
            },
        }
    }

    /// A parser that always gives up, so that the macro and tests can get a tree from the chart.
    pub fn giving_up() -> Self {
        Self { make: |_, _, _, _| None, ..Self::new() }
    }

    /// Parses `input` into `output`. If that fails, the nodes so far are still part of the chosen
    /// tree, unless more follow restrictions have to be lifted.
    pub(crate) fn pass(
        &self,
        grammar: &'static TreeGrammar,
        input: impl Reader,
        aim: Aim,
        output: &mut impl Output,
        Scratch { run, conflicts }: &mut Scratch,
        budget: &mut Budget,
    ) -> Pass {
        let aim = if grammar.greed.is_empty() { Aim::Uniqueness } else { aim };
        let machine =
            self.machines[aim as usize].get(|| (self.make)(self, grammar, input.alphabet(), aim));
        let Some(machine) = machine else { return Pass::Failed };
        let pass = |budget: &mut Budget| {
            let mut resolver = Glr::new(machine, input, conflicts.get_or_default(), budget);
            match machine.table.run(input, output, run, &mut resolver) {
                Ok(Pass::Unique) if aim == Aim::Chosen || resolver.has_met_ambiguity => {
                    Pass::Chosen
                }
                Ok(pass) => pass,
                // A limit is not reported yet, as an input that is wrong further on has a better error.
                Err(_) => Pass::Failed,
            }
        };
        budget.afresh(|it| it.with_half(pass))
    }
}
