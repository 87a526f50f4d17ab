//! The classes at which a state can go on, and at which each of its rules can end, as in LALR(1).
//!
//! A rule can end at the classes at which its end can go on, in any frame that the state is
//! reached from. All the sets are nodes of one graph, along whose edges classes flow.

use super::flows::{Flow, Flows};
use super::states::{Automaton, Edges, Reduction};
use alloc::{vec, vec::Vec};
use grammar_tables::{Class, RuleId, SetId, TreeGrammar};

/// The most words in all the sets, and the most that flow along all the edges once.
const MOST_WORDS: usize = 4_000_000;

pub(super) struct Lookahead<'a> {
    automaton: &'a Automaton,
    /// One for each node. The first are the states', for where they can go on.
    sets: Vec<u64>,
    words: usize,
    /// For each state: the node of its first rule.
    ends: Vec<usize>,
}

impl<'a> Lookahead<'a> {
    /// The sets, unless they are too many.
    pub(super) fn new(automaton: &'a Automaton, grammar: &TreeGrammar) -> Option<Self> {
        let (states, words) = (&automaton.states, grammar.network.classes.div_ceil(64));
        let mut nodes = states.len();
        let mut claim = |count: usize| {
            nodes += count;
            nodes - count
        };
        let ends = states.iter().map(|state| claim(state.rules.len())).collect::<Vec<_>>();
        // By prediction and rule: where the end of that rule can go on.
        let follows = claim(automaton.predictions.len() * grammar.rules.len());
        let follow = |prediction: usize, rule: RuleId| {
            follows + prediction * grammar.rules.len() + rule.index()
        };
        let sets = vec![0; nodes.checked_mul(words).filter(|&all| all <= MOST_WORDS)?];
        let mut lookahead = Self { automaton, sets, words, ends };

        // A flow past a follow restriction goes through a node of its own.
        let (mut flows, mut forbidden_sets) = (Vec::new(), Vec::new());
        let mut past = |forbidden: Option<SetId>, Flow { from, to }, flows: &mut Vec<Flow>| {
            let Some(forbidden) = forbidden else { return flows.push(Flow { from, to }) };
            flows.extend([
                Flow { from, to: nodes + forbidden_sets.len() },
                Flow { from: nodes + forbidden_sets.len(), to },
            ]);
            forbidden_sets.push(forbidden);
        };
        for (number, prediction) in automaton.predictions.iter().enumerate() {
            for &(rule, next) in &prediction.calls {
                flows.push(Flow { from: next, to: follow(number, rule) });
            }
            for next in prediction.targets() {
                for &rule in &states[next].rules {
                    flows.push(Flow { from: follow(number, rule), to: lookahead.end(next, rule) });
                }
            }
        }
        for (number, state) in states.iter().enumerate() {
            for next in state.own.targets() {
                for &rule in &states[next].rules {
                    let [from, to] = [number, next].map(|state| lookahead.end(state, rule));
                    flows.push(Flow { from, to });
                }
            }
            for &Reduction { alt, forbidden } in &state.ends {
                let rule = grammar.endings.get(alt.index()).rule;
                past(forbidden, Flow { from: lookahead.end(number, rule), to: number }, &mut flows);
            }
            for &(forbidden, from) in &state.own.restrictions {
                past(Some(forbidden), Flow { from, to: number }, &mut flows);
            }
            if let Some(prediction) = state.prediction {
                for &(rule, next) in &state.own.calls {
                    flows.push(Flow { from: next, to: follow(prediction, rule) });
                }
            }
            let predicted = state.prediction.map(|prediction| &automaton.predictions[prediction]);
            for Edges { shifts, empty_children, .. } in predicted.into_iter().chain([&state.own]) {
                flows.extend(empty_children.iter().map(|&(_, from)| Flow { from, to: number }));
                for &(first, last, _) in shifts {
                    for class in first.0..=last.0 {
                        lookahead.insert(number, Class(class));
                    }
                }
            }
            if flows.len() * words > MOST_WORDS {
                return None;
            }
        }
        lookahead.insert(lookahead.end(0, TreeGrammar::ROOT), Class::END);
        let mut excluded = vec![0; forbidden_sets.len() * words];
        for (set, &forbidden) in excluded.chunks_mut(words).zip(&forbidden_sets) {
            let holds =
                |class: &usize| grammar.network.sets.contains(forbidden, Class::new(*class));
            for class in (0..grammar.network.classes).filter(holds) {
                set[class / 64] |= 1 << (class % 64);
            }
        }
        lookahead.sets.resize(lookahead.sets.len() + excluded.len(), 0);
        Flows::new(nodes + forbidden_sets.len(), flows).spread(&mut lookahead.sets, &excluded);
        Some(lookahead)
    }

    /// The node for where `rule` can end in `state`.
    fn end(&self, state: usize, rule: RuleId) -> usize {
        self.ends[state] + self.automaton.states[state].rules.partition_point(|&other| other < rule)
    }

    fn insert(&mut self, node: usize, class: Class) {
        self.sets[node * self.words + class.index() / 64] |= 1 << (class.0 % 64);
    }

    fn classes(&self, node: usize) -> impl Iterator<Item = Class> {
        let words = self.sets[node * self.words..][..self.words].iter().enumerate();
        words.flat_map(|(word, &bits)| {
            grammar_tables::ones(bits).map(move |bit| Class::new(word * 64 + bit))
        })
    }

    /// The classes at which `state` can go on.
    pub(super) fn viable(&self, state: usize) -> impl Iterator<Item = Class> {
        self.classes(state)
    }

    /// The classes at which `rule` can end in `state`.
    pub(super) fn ending(&self, state: usize, rule: RuleId) -> impl Iterator<Item = Class> {
        self.classes(self.end(state, rule))
    }
}
