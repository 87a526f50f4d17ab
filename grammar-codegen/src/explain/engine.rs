//! The choice of engine, and its table.

use super::Page;
use crate::automata::{Automaton, State};
use crate::base::bitset::ClassSet;
use crate::plan::{GrammarForms, Plan, Recognizer};
use grammar_tables::StateId;

pub(super) fn choice(plan: &Plan) -> String {
    format!("`recognize` runs on `Engine::{:?}`. {}", plan.engine, plan.reasons.join(" "))
}

pub(super) fn tables(page: Page<'_>, forms: &GrammarForms<'_>, plan: &Plan) -> Vec<String> {
    match &plan.recognizer {
        Recognizer::Dfa(_, automaton) => dfa(page, automaton),
        Recognizer::Ll1(_) => [
            vec!["## LL(1) table".into()],
            textbook_table(page, forms).unwrap_or_else(|| state_table(page, forms)),
        ]
        .concat(),
        Recognizer::Earley => Vec::new(),
    }
}

fn name(state: StateId) -> String {
    format!("Q{}", state.0 + 1)
}

fn dfa(page: Page<'_>, automaton: &Automaton) -> Vec<String> {
    let states = || automaton.0.iter().zip((0..).map(StateId));
    let edges = |state: &State| -> Vec<(String, StateId)> {
        let mut edges = state.shifts_by_target();
        edges.sort_by_key(|(_, classes)| *classes.ranges()[0].start());
        let terminals = |(to, classes): (StateId, crate::base::ranges::RangeSet)| {
            let terminals = page.lexicon.alphabet.terminals(&|class| classes.contains(class.0));
            terminals.into_iter().map(move |terminal| (terminal.to_string(), to))
        };
        edges.into_iter().flat_map(terminals).collect()
    };
    let row = |(state, id): (&State, StateId)| {
        let moves = edges(state)
            .iter()
            .map(|(terminal, to)| format!("{terminal} → {}", name(*to)))
            .collect::<Vec<_>>();
        let accepts = if state.accepts.is_empty() { "no" } else { "yes" };
        vec![
            name(id),
            accepts.into(),
            if moves.is_empty() { "none".into() } else { moves.join(", ") },
        ]
    };
    let rule = |(state, id): (&State, StateId)| {
        let bodies =
            edges(state).into_iter().map(|(terminal, to)| format!("{terminal} {}", name(to)));
        format!(
            "{} -> {};",
            name(id),
            bodies.chain(state.accepts.first().map(|_| "ε".into())).collect::<Vec<_>>().join(" | ")
        )
    };
    let count = automaton.0.len();
    vec![
        "## Automaton".into(),
        format!(
            "The minimal automaton has {count} state{}, and starts in `Q1`.",
            if count == 1 { "" } else { "s" }
        ),
        page.table(&["State", "Accepts", "Moves"], states().map(row)),
        "## Right-linear grammar".into(),
        page.lines(states().map(rule)),
    ]
}

/// The table of the grammar as written, if that is LL(1).
fn textbook_table(
    page: Page<'_>,
    &GrammarForms { grammar, plain, lookahead, lexicon, .. }: &GrammarForms<'_>,
) -> Option<Vec<String>> {
    let (terminals, mut rows) = (lexicon.class_sets(), Vec::new());
    let is_used = plain.uses().reachable([plain.start.index()]);
    for rule in plain.ids().filter(|rule| is_used[rule.index()]) {
        let mut taken = ClassSet::default();
        for body in &plain.rule(rule).bodies {
            let director = lookahead.director(rule, body, &terminals);
            if grammar.skip.is_some() || director.iter().any(|class| taken.contains(class)) {
                return None;
            }
            taken.add(&director);
            rows.push((rule, director, body));
        }
    }
    let rows = rows.into_iter().map(|(rule, director, body)| {
        let name = &plain.rule(rule).name;
        vec![name.clone(), page.set(&director), format!("{name} -> {}", page.body(plain, body))]
    });
    Some(vec![page.table(&["Rule", "Lookahead", "Production"], rows)])
}

fn state_table(
    page: Page<'_>,
    &GrammarForms { states, expanded, .. }: &GrammarForms<'_>,
) -> Vec<String> {
    let rows = states.ids().zip(&states.states).flat_map(|(id, state)| {
        let shifts = state
            .shifts_by_target()
            .into_iter()
            .map(|(to, classes)| (ClassSet::from(&classes), format!("shift, go to {}", name(to))));
        let calls = state.calls.iter().map(|call| {
            (
                states.director(call),
                format!("call {}, then go to {}", name(states.start(call.rule)), name(call.to)),
            )
        });
        let end = state.accepts.first().map(|_| (states.follow(id).clone(), "return".into()));
        let rule = &expanded.rule(states.owners[id.index()]).ident;
        shifts
            .chain(calls)
            .chain(end)
            .map(move |(set, action)| vec![rule.clone(), name(id), page.set(&set), action])
    });
    vec![
        "The grammar is LL(1) once it is rewritten. Each rule that is left is an automaton, and the input starts in `Q1`.".into(),
        page.table(&["Rule", "State", "Lookahead", "Move"], rows),
    ]
}
