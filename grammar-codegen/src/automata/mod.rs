//! Each rule as an automaton whose edges shift a class or call a rule.

mod automaton;
mod build;
mod determinize;
pub mod greed;
mod loops;
mod minimize;
mod peel;
pub mod restrictions;
pub mod simplify;
mod states;

use crate::base::graph::Graph;
use crate::model::{Grammar, Lexicon};
pub use automaton::{Automaton, Call, Ends, Shift, State};
use grammar_tables::{AltId, RuleId};
pub use states::States;

/// One for each rule. Rule 0 is the root, which no rule calls.
#[derive(Clone)]
pub struct Automata(pub Vec<Automaton>);

/// For each alternative: its rule, and its position among that rule's.
pub fn alternatives(grammar: &Grammar) -> Vec<(RuleId, usize)> {
    let of_rule = |(id, rule): (usize, &crate::model::Rule)| {
        (0..rule.alternatives.len()).map(move |at| (RuleId::new(id), at))
    };
    grammar.rules.iter().enumerate().flat_map(of_rule).collect()
}

impl Automata {
    /// The automata of an expanded `grammar`, as written.
    pub fn new(grammar: &Grammar, lexicon: &Lexicon, is_nullable: &[bool], ends: Ends) -> Self {
        let mut first_alt = 0;
        let automaton = |rule: &crate::model::Rule| {
            let built = build::build(rule, AltId::new(first_alt), lexicon, is_nullable);
            first_alt += rule.alternatives.len();
            built.tidied(ends)
        };
        Self(grammar.rules.iter().map(automaton).collect::<Vec<_>>())
    }

    /// The graph with an edge for each call.
    pub fn calls(&self) -> Graph {
        Graph(
            self.0
                .iter()
                .map(|automaton| {
                    automaton.calls().map(|call| call.rule.index()).collect::<Vec<_>>()
                })
                .collect(),
        )
    }

    /// The root, if it is the whole grammar and deterministic.
    pub fn as_dfa(&self) -> Option<&Automaton> {
        Some(&self.0[0]).filter(|root| {
            root.0.iter().all(|state| state.calls.is_empty() && state.jumps.is_empty())
        })
    }
}
