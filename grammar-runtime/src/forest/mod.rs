//! All the trees of an input.

mod count;
mod graph;
mod growth;
mod trees;

use crate::derive::{
    Records,
    chart::{FullChart, Offsets},
};
use crate::input::{Input, Tape};
use crate::limits::{Budget, Exceeded, Limits};
use crate::tree::Context;
use core::fmt;
pub use count::Count;
use grammar_tables::TreeGrammar;
use graph::Graph;
pub use trees::Trees;

/// All the trees of an input, with what they have in common stored once.
pub struct Forest<'i, R: 'static, I: ?Sized = str> {
    context: Context<'i, R, I>,
    chosen: Records,
    tape: Option<Tape>,
    count: Count,
    /// Missing if the chosen tree is known to be the only one.
    shared: Option<Shared>,
}

/// All the trees, as a graph.
struct Shared {
    grammar: &'static TreeGrammar,
    graph: Graph,
    offsets: Offsets,
    limits: Limits,
}

impl<'i, R, I: Input + ?Sized> Forest<'i, R, I> {
    /// The forest of an input that has only one tree.
    pub(crate) fn of_one(context: Context<'i, R, I>, chosen: Records, tape: Option<&Tape>) -> Self {
        Self { context, chosen, tape: tape.cloned(), count: Count::Exact(1), shared: None }
    }

    pub(crate) fn with_others(
        self,
        chart: FullChart,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let mut graph = growth::grow(&chart, budget)?;
        let count = graph.settle(budget)?;
        let shared =
            Shared { grammar: chart.grammar, graph, offsets: chart.offsets, limits: budget.limits };
        Ok(Self { count, shared: Some(shared), ..self })
    }

    /// How many trees there are, found without listing them.
    #[must_use]
    pub fn count(&self) -> Count {
        self.count
    }

    /// The trees, each once and each built when it is asked for. The first is the one that
    /// `parse` returns. Even among infinitely many, every tree has its turn.
    ///
    /// # Panics
    ///
    /// The iterator panics with the limit's message if one tree alone is past the memory limit.
    pub fn trees(&self) -> Trees<'_, 'i, R, I> {
        Trees::new(self)
    }
}

impl<R, I: ?Sized> fmt::Debug for Forest<'_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("count", &self.count).finish_non_exhaustive()
    }
}
