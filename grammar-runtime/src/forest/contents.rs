//! What a forest holds.

use super::{count::Count, graph::Graph};
use crate::input::TokenBuffer;
use crate::limits::Limits;
use crate::parse::{Records, chart::Offsets};
use crate::tree::Context;
use core::fmt;
use grammar_tables::TreeGrammar;

pub(super) struct Contents<'i, R: 'static, I: ?Sized> {
    pub context: Context<R, I>,
    pub input: &'i I,
    pub chosen: Records,
    pub buffer: Option<TokenBuffer>,
    pub count: Count,
    /// Missing if the chosen tree is known to be the only one.
    pub shared: Option<Shared>,
}

/// All the trees, as a graph.
pub(super) struct Shared {
    pub grammar: &'static TreeGrammar,
    pub graph: Graph,
    pub offsets: Offsets,
    pub limits: Limits,
}

impl<R, I: ?Sized> fmt::Debug for Contents<'_, R, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("count", &self.count).finish_non_exhaustive()
    }
}
