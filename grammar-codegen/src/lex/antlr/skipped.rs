//! The part of an ANTLR lexer's automaton that tells its skipped tokens apart.

use super::rows::Rows;
use crate::automata::{Shift, State};
use crate::lex::skip_rules::of_states;
use crate::model::Grammar;
use crate::syntax::Command;
use grammar_tables::hash::Interner;
use grammar_tables::{Modes, Node, RuleId, SkipRules, SkipState, StateId};

/// `modes` still has its nodes.
pub(super) fn tables(grammar: &Grammar, modes: &Modes, rows: &Rows) -> SkipRules {
    let skipped_variant = |node: u32| {
        let Node::Rule { first, .. } = modes.nodes.get(node as usize) else { return None };
        // A rule starts at the node with its number.
        let rule = grammar.rules.get(first as usize)?;
        let mut commands =
            rule.lexical.antlr.iter().flat_map(|it| &it.alternatives).flat_map(|it| &it.commands);
        let skips =
            commands.any(|it| matches!(it, Command::Skip | Command::Channel { is_hidden: true }));
        rule.variant.filter(|_| skips || grammar.skip == Some(RuleId(first))).map(|it| it as u32)
    };
    let outcomes = Vec::from_iter(rows.threads.iter().map(|threads| SkipState {
        rule: threads.winner.and_then(skipped_variant),
        open_rule: threads.waiting.iter().find_map(|thread| skipped_variant(thread.rule)),
    }));
    let (mut kept, mut states) = (Interner::from_iter(0..modes.modes.len()), Vec::new());
    while let Some(&row) = kept.values.get(states.len()) {
        let renumbered = |shift: &Shift| {
            let SkipState { rule, open_rule } = outcomes[shift.to.index()];
            rule.or(open_rule)
                .map(|_| Shift { to: StateId::new(kept.intern(shift.to.index())), ..*shift })
        };
        let shifts = rows.automaton.0[row].shifts.iter().filter_map(renumbered).collect();
        states.push(State { shifts, ..State::default() });
    }
    of_states(kept.values.iter().map(|&row| outcomes[row]).zip(&states), None)
}
