//! The form that recognition runs on.

use super::{Checked, Written};
use crate::automata::simplify::{Policy, simplify};
use crate::automata::{Automata, Ends, States, greed};
use crate::model::Grammar;
use crate::model::expand::{Purpose, expand};
use crate::plain::{Plain, lower::lower};
use crate::syntax::Associativity;

/// The same language with fewer calls, and so not the same trees.
pub(super) struct Simplified {
    /// What the automata were made from: the rules with skipped text written out.
    pub expanded: Grammar,
    pub automata: Automata,
    pub states: States,
    /// What the normal form is made from.
    pub plain: Plain,
}

impl Simplified {
    pub(super) fn new(checked: &Checked, written: &Written) -> Self {
        // Levels only change the language if one of them does not group.
        let alternatives = checked.grammar.rules.iter().flat_map(|rule| &rule.alternatives);
        let has_nonassoc = alternatives
            .filter_map(|it| it.level)
            .any(|it| it.associativity == Associativity::Nonassoc);
        let (language, own) = (&checked.grouped.language, &checked.lookahead.emptiness());
        let (grammar, emptiness) = if has_nonassoc {
            (&language.grammar, &language.emptiness)
        } else {
            (&checked.grammar, own)
        };
        let lexicon = checked.lexicon(written);

        let expanded = expand(grammar, lexicon, emptiness, Purpose::Language);
        let lowered = lower(&expanded, lexicon, &[]);
        let automata = Automata::new(&expanded, lexicon, &lowered.nullable(), Ends::Merged);
        let automata = simplify(automata, Policy::Modest);
        let plain = if grammar.skip.is_some() { lowered } else { lower(grammar, lexicon, &[]) };
        let mut states = States::new(&automata);
        states.forbidden_sets = greed::for_language(&states);
        Self { states, expanded, automata, plain }
    }
}
