//! A chart that CYK fills, for an input so ambiguous that Earley's sets are full.
//!
//! A tree grammar is in normal form already: a state is a rule that derives the paths to it, and an
//! edge is one of its bodies.

use super::constituent::Progress;
use crate::engine::cyk::{Cells, Columns};
use crate::input::Symbols;
use crate::kernel::Cpu;
use crate::limits::{Budget, Exceeded};
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{
    Array, Class, CykTables, Edge, Label, Lists, Pair, RuleId, TreeGrammar, ones,
};

/// What a start costs beyond its look-up in an Earley chart, as its row is far from the last.
const STEPS_PER_START: u64 = 4;

pub(super) struct CykCells {
    /// The CYK table. Its rules are the states, then the rules of the grammar, then a leaf for each
    /// symbol's edge.
    columns: Columns,
    states: usize,
}

impl CykCells {
    /// About how many steps [`Self::fill`] takes.
    pub(super) fn steps(grammar: &TreeGrammar, symbols: usize) -> u64 {
        Columns::steps(2 * grammar.incoming.len() + grammar.incoming.items.len(), symbols)
    }

    pub(super) fn fill(
        grammar: &TreeGrammar,
        symbols: &Symbols,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let (states, classes) = (grammar.incoming.len(), grammar.network.classes);
        budget.spend(grammar.incoming.items.len() as u64 * classes as u64)?;
        let mut count = states + grammar.rules.len();
        let (mut pairs, mut units, mut leaves) = (Vec::new(), Vec::new(), Vec::new());
        for state in 0..states {
            for Edge { from, label } in grammar.incoming.get(state) {
                let child = match label {
                    Label::Jump => None,
                    Label::Rule(rule) | Label::NullableRule(rule) => {
                        Some(RuleId::new(states + rule.index()))
                    }
                    Label::Symbol(set) => {
                        let holds =
                            |&class: &usize| grammar.network.sets.contains(set, Class::new(class));
                        for class in (0..classes).filter(holds) {
                            leaves.push((class, RuleId::new(count)));
                        }
                        count += 1;
                        Some(RuleId::new(count - 1))
                    }
                };
                let (left, is_start) =
                    (RuleId(from.0), grammar.incoming.range(from.index()).is_empty());
                if let Some(right) = child.filter(|_| !is_start) {
                    pairs.push((state, Pair { left, right }));
                }
                if let Some(child) = child.filter(|_| grammar.is_initial.get(from.index())) {
                    units.push((state, child));
                }
                if matches!(label, Label::Jump | Label::NullableRule(_)) {
                    units.push((state, left));
                }
            }
            if !grammar.accepts.range(state).is_empty() {
                let rule = grammar.network.states.get(state).rule;
                units.push((states + rule.index(), RuleId::new(state)));
            }
        }
        let cyk = CykTables {
            start: RuleId::new(states),
            accepts_empty: false,
            pairs: Lists::grouped(count, &pairs),
            units: Lists::grouped(count, &units),
            leaves: Lists::grouped(classes, &leaves),
            wide_leaves: Array::new(&[]),
            numbers: Array::new(&[]),
        };
        // Columns, unlike diagonals, take unit productions in any order.
        Ok(Self { columns: Columns::fill(&cyk, symbols, Cpu::detect(), budget)?, states })
    }

    pub(super) fn bytes(&self) -> usize {
        self.columns.bytes()
    }

    pub(super) fn holds(&self, Progress { origin, state, position }: Progress) -> bool {
        self.columns.contains(RuleId(state.0), origin as usize..position as usize)
    }

    pub(super) fn derives(&self, rule: RuleId, span: Range<u32>) -> bool {
        self.columns.contains(
            RuleId::new(self.states + rule.index()),
            span.start as usize..span.end as usize,
        )
    }

    /// Calls `visit` with each position from which a non-empty `rule` may lead to `goal`.
    /// Returns the steps that it took.
    pub(super) fn starts(
        &self,
        rule: RuleId,
        goal: Progress,
        is_first_child: bool,
        visit: &mut dyn FnMut(u32),
    ) -> u64 {
        let end = if is_first_child { goal.origin + 1 } else { goal.position };
        let (wanted, mut steps) = (goal.origin..end, 0);
        let rule = RuleId::new(self.states + rule.index());
        let starts = self.columns.starts(rule, goal.position as usize);
        for word in wanted.start as usize / 64..(wanted.end as usize).div_ceil(64) {
            let own = ones(starts(word)).map(|bit| (word * 64 + bit) as u32);
            for from in own.filter(|from| wanted.contains(from)) {
                visit(from);
                steps += STEPS_PER_START;
            }
            steps += 1;
        }
        steps
    }
}
