//! Follow restrictions, as the engines run them.
//!
//! A restriction becomes a state that only jumps on, and not before the classes that it forbids.
//! Each such class gets a *twin*, which is shifted like it and never forbidden. To lift the
//! restrictions at some place, the runtime reads the symbol there as its twin, so no engine knows
//! of lifting.

use super::{Automata, Shift};
use crate::base::bitset::ClassSet;
use crate::model::Grammar;
use grammar_tables::hash::Map;
use grammar_tables::{Class, RuleId, StateId};

#[derive(Default)]
pub struct Restrictions {
    /// The classes that each restriction forbids, by its rule and its state within that.
    pub blocked: Map<(RuleId, StateId), ClassSet>,
    /// The classes that have twins, in order. The twins come after the `classes` of the alphabet.
    pub twinned: Vec<Class>,
    classes: usize,
}

impl Restrictions {
    /// Replaces each call of a follow restriction in `automata`, which are those of `grammar` and
    /// final.
    pub fn install(automata: &mut Automata, grammar: &Grammar, classes: usize) -> Self {
        let mut all = ClassSet::default();
        for set in grammar.rules.iter().filter_map(|rule| rule.restriction.as_ref()) {
            all.add(set);
        }
        let mut restrictions =
            Self { blocked: Map::default(), twinned: all.iter().collect::<Vec<_>>(), classes };
        for (rule, automaton) in automata.0.iter_mut().enumerate().filter(|_| !all.is_empty()) {
            for from in 0..automaton.0.len() {
                let state = &mut automaton.0[from];
                let twins = restrictions.twins().filter_map(|(class, twin)| {
                    let shift =
                        state.shifts.iter().find(|it| (it.first..=it.last).contains(&class))?;
                    Some(Shift { first: twin, last: twin, ..*shift })
                });
                state.shifts.extend(Vec::from_iter(twins));
                for call in std::mem::take(&mut state.calls) {
                    let Some(blocked) = &grammar.rule(call.rule).restriction else {
                        automaton.0[from].calls.push(call);
                        continue;
                    };
                    let restriction = automaton.add_state();
                    automaton.jump(StateId::new(from), restriction);
                    automaton.jump(restriction, call.to);
                    restrictions.blocked.add((RuleId::new(rule), restriction), blocked.clone());
                }
            }
        }
        restrictions
    }

    /// Each class that has a twin, with that.
    fn twins(&self) -> impl Iterator<Item = (Class, Class)> {
        self.twinned.iter().copied().zip((self.classes..).map(Class::new))
    }

    pub fn with_twins(&self, set: &ClassSet) -> ClassSet {
        set.union(&self.twins().filter(|&(class, _)| set.contains(class)).map(|it| it.1).collect())
    }
}
