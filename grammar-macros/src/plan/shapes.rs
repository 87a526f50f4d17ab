//! The tables that trees are read from.

use super::moves;
use super::network::{self, SetPool};
use crate::automata::{Automata, Ends, States};
use crate::base::bitset::ClassSet;
use crate::base::graph::Graph;
use crate::base::interner::distinct;
use crate::model::expand::{Emptiness, Purpose, expand};
use crate::model::{Alternative, Expr, Grammar, Lexicon, Rule};
use crate::plain::lower::lower;
use grammar_runtime::__private::{Edge, Label, Outline, Role, Shape, Shapes, StateId};

/// The shapes of `user`, which is pruned.
pub fn tables(user: &Grammar, lexicon: &Lexicon, emptiness: &[Emptiness]) -> Shapes {
    let grammar = &expand(user, lexicon, emptiness, Purpose::Trees);
    let plain = lower(grammar, lexicon, &[]);
    let is_nullable = plain.nullable();
    let states = States::new(&Automata::new(grammar, lexicon, &is_nullable, Ends::Distinct));
    let mut pool = SetPool::default();

    let mut is_cyclic = vec![false; plain.rules.len()];
    for cycle in plain.derives_alone(&is_nullable).cycles(0..grammar.rules.len()) {
        cycle.iter().for_each(|&rule| is_cyclic[rule] = true);
    }
    let shape = |(id, rule): (usize, &Rule)| Shape {
        role: rule.role,
        start: StateId::new(states.ranges[id].start),
        end: StateId::new(states.ranges[id].end),
        is_cyclic: is_cyclic[id],
        is_terminal: is_terminal(grammar, rule),
    };
    let alternatives =
        || grammar.rules.iter().flat_map(|rule| rule.alternatives.iter().map(move |it| (rule, it)));
    let outline = |(rule, it): (&Rule, &Alternative)| Outline {
        role: rule.role,
        variant: rule.original.unwrap_or_default().0,
        alternative: it.index,
    };
    let free_moves =
        Graph(states.ids().map(|id| states.free_moves(id).map(StateId::index).collect()).collect());
    let is_small = states.states.len() * lexicon.alphabet.classes <= network::ACTIONS;
    Shapes {
        moves: is_small.then(|| moves::tables(&states, &lexicon.alphabet)),
        rules: grammar.rules.iter().enumerate().map(shape).collect(),
        incoming: incoming(&states, &mut pool).into_iter().collect(),
        accepts: states.states.iter().map(|state| state.accepts.iter().copied()).collect(),
        is_initial: free_moves
            .reachable(states.ranges.iter().filter_map(|range| range.clone().next()))
            .into_iter()
            .collect(),
        outlines: alternatives().map(outline).collect(),
        mentions: alternatives().map(|(_, it)| mentions(&it.expr, lexicon, &mut pool)).collect(),
        names: user.rules.iter().map(|rule| &rule.name).collect(),
        has_skip: user.skip.is_some(),
        network: network::tables(&states, lexicon.alphabet.classes, pool, network::ACTIONS),
    }
}

/// Whether `rule` is a leaf, with or without skipped text after it.
fn is_terminal(grammar: &Grammar, rule: &Rule) -> bool {
    let pads_leaf = || matches!(rule.alternatives[0].expr.elements(), [Expr::NonEmpty(first), ..] if grammar.rule(*first).role == Role::Leaf);
    rule.role == Role::Leaf || (rule.role == Role::Transparent && pads_leaf())
}

/// By state: the edges into it.
fn incoming(states: &States, pool: &mut SetPool) -> Vec<Vec<Edge>> {
    let mut incoming = vec![Vec::new(); states.states.len()];
    for (from, state) in states.ids().zip(&states.states) {
        let mut add = |to: StateId, label| incoming[to.index()].push(Edge { from, label });
        state.jumps.iter().for_each(|&to| add(to, Label::Jump));
        for call in &state.calls {
            add(
                call.to,
                if call.can_be_empty {
                    Label::NullableRule(call.rule)
                } else {
                    Label::Rule(call.rule)
                },
            );
        }
        for (to, classes) in state.shifts_by_target() {
            add(to, Label::Symbol(pool.add(&ClassSet::from(&classes))));
        }
    }
    incoming
}

/// The children that `expr` names, where there can be a tie between two of them.
fn mentions(expr: &Expr, lexicon: &Lexicon, pool: &mut SetPool) -> Vec<Label> {
    let mut labels = Vec::new();
    if expr.elements().iter().any(|item| matches!(item, Expr::Choice(_) | Expr::Repeat(..))) {
        expr.leaves(&mut |leaf| match leaf {
            Expr::Rule(rule) | Expr::NonEmpty(rule) => labels.push(Label::Rule(*rule)),
            Expr::Terminal(terminal) => {
                let symbol = lexicon.terminals[terminal.index()].symbols[0];
                labels.push(Label::Symbol(
                    pool.add(&ClassSet::from(&lexicon.symbols[symbol.index()].classes)),
                ));
            }
            _ => {}
        });
    }
    distinct(labels)
}
