//! What the walks and the search know of a grammar.

use super::{graph::Graph, letters::Letters};
use grammar_tables::{Alphabet, Network, TreeGrammar};

pub(crate) struct Sampler {
    pub(super) network: &'static Network,
    pub(super) alphabet: &'static Alphabet,
    pub(super) letters: Letters,
    pub(super) graph: Graph,
}

impl Sampler {
    pub(crate) fn new(grammar: &'static TreeGrammar, alphabet: &'static Alphabet) -> Self {
        let letters = Letters::new(alphabet);
        Self {
            network: &grammar.network,
            alphabet,
            graph: Graph::new(grammar, alphabet, &letters),
            letters,
        }
    }
}
