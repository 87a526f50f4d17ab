//! All the trees of an input.

mod ambiguities;
mod contents;
mod count;
mod graph;
mod growth;
mod reading;
mod trees;

use crate::input::{Input, TokenBuffer};
use crate::limits::{Budget, Exceeded};
use crate::parse::{Records, chart::FullChart};
use crate::tree::Context;
pub use ambiguities::Ambiguity;
use contents::{Contents, Shared};
use core::fmt;
pub use count::Count;
pub use trees::Trees;

/// All the trees of an input, with what they have in common stored once.
///
/// ```
/// grammar::grammar! { E -> E '-' E | a; }
///
/// let forest = forest("a-a-a").unwrap();
/// assert_eq!(forest.count(), grammar::Count::Exact(2));
/// assert_eq!(forest.trees().next(), parse("a-a-a").ok());
/// ```
pub struct Forest<'i, R: 'static, I: ?Sized = str>(Contents<'i, R, I>);

impl<'i, R, I: Input + ?Sized> Forest<'i, R, I> {
    /// The forest of an input that has only one tree.
    pub(crate) fn of_one(
        context: Context<R, I>,
        input: &'i I,
        chosen: Records,
        buffer: Option<&TokenBuffer>,
    ) -> Self {
        Self(Contents {
            context,
            input,
            chosen,
            buffer: buffer.cloned(),
            count: Count::Exact(1),
            shared: None,
        })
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
        Ok(Self(Contents { count, shared: Some(shared), ..self.0 }))
    }

    /// How many trees there are, found without listing them.
    #[must_use]
    pub fn count(&self) -> Count {
        self.0.count
    }

    /// The trees, each once and each built when it is asked for. The first is the one that
    /// `parse` returns. Even among infinitely many, every tree has its turn.
    ///
    /// # Panics
    ///
    /// The iterator panics with the limit's message if one tree alone is past the memory limit.
    pub fn trees(&self) -> Trees<'_, 'i, R, I> {
        Trees::new(&self.0)
    }

    /// Each innermost place that has more than one reading, in order. There is none exactly if there is one tree.
    ///
    /// # Panics
    ///
    /// As [`Self::trees`] does.
    pub fn ambiguities(&self) -> impl Iterator<Item = Ambiguity<'i, R, I>> {
        ambiguities::of(&self.0)
    }
}

impl<R, I: ?Sized> fmt::Debug for Forest<'_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
