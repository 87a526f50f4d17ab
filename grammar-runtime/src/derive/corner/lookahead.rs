//! The classes at which a state can go on, and at which each of its rules can end, as in LALR(1).
//!
//! A rule can end at the classes at which its end can go on, in any frame that the state is
//! reached from. All the sets are nodes of one graph, along whose edges classes flow.

use super::states::{Automaton, Edges};
use alloc::{vec, vec::Vec};
use grammar_tables::{Class, RuleId, TreeGrammar};

/// The most words in all the sets, and the most that flow along all the edges once.
const MOST_WORDS: usize = 4_000_000;

pub(super) struct Lookahead<'a> {
    automaton: &'a Automaton,
    /// By node. The first are the states', for where they can go on.
    sets: Vec<u64>,
    words: usize,
    /// By state: the node of its first rule.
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
        let ends = states.iter().map(|state| claim(state.rules.len())).collect();
        // By prediction and rule: where the end of that rule can go on.
        let follows = claim(automaton.predictions.len() * grammar.rules.len());
        let follow = |prediction: usize, rule: RuleId| {
            follows + prediction * grammar.rules.len() + rule.index()
        };
        let sets = vec![0; nodes.checked_mul(words).filter(|&all| all <= MOST_WORDS)?];
        let mut lookahead = Self { automaton, sets, words, ends };

        let mut flows = Vec::new();
        for (number, prediction) in automaton.predictions.iter().enumerate() {
            flows.extend(prediction.calls.iter().map(|&(rule, to)| (to, follow(number, rule))));
            for to in prediction.targets() {
                flows.extend(
                    states[to]
                        .rules
                        .iter()
                        .map(|&rule| (follow(number, rule), lookahead.end(to, rule))),
                );
            }
        }
        for (number, state) in states.iter().enumerate() {
            for to in state.own.targets() {
                flows.extend(
                    states[to]
                        .rules
                        .iter()
                        .map(|&rule| (lookahead.end(number, rule), lookahead.end(to, rule))),
                );
            }
            let ending = state.ends.iter().map(|alt| grammar.endings.get(alt.index()).rule);
            flows.extend(ending.map(|rule| (lookahead.end(number, rule), number)));
            if let Some(prediction) = state.prediction {
                flows.extend(
                    state.own.calls.iter().map(|&(rule, to)| (to, follow(prediction, rule))),
                );
            }
            let predicted = state.prediction.map(|prediction| &automaton.predictions[prediction]);
            for Edges { shifts, empty_children, .. } in predicted.into_iter().chain([&state.own]) {
                flows.extend(empty_children.iter().map(|&(_, to)| (to, number)));
                for &(first, last, _) in shifts {
                    (first.0..=last.0).for_each(|class| lookahead.insert(number, Class(class)));
                }
            }
            if flows.len() * words > MOST_WORDS {
                return None;
            }
        }
        lookahead.insert(lookahead.end(0, TreeGrammar::ROOT), Class::END);
        lookahead.spread(nodes, &flows);
        Some(lookahead)
    }

    /// The node for where `rule` can end in `state`.
    fn end(&self, state: usize, rule: RuleId) -> usize {
        self.ends[state] + self.automaton.states[state].rules.partition_point(|&other| other < rule)
    }

    fn insert(&mut self, node: usize, class: Class) {
        self.sets[node * self.words + class.index() / 64] |= 1 << (class.0 % 64);
    }

    fn spread(&mut self, nodes: usize, flows: &[(usize, usize)]) {
        // The flows from each node, as a linked list.
        let (mut firsts, mut nexts) = (vec![None; nodes], Vec::with_capacity(flows.len()));
        for (number, &(from, _)) in flows.iter().enumerate() {
            nexts.push(firsts[from].replace(number as u32));
        }
        let mut is_pending: Vec<bool> = firsts.iter().map(Option::is_some).collect();
        let mut pending: alloc::collections::VecDeque<usize> =
            (0..nodes).filter(|&node| is_pending[node]).collect();
        while let Some(from) = pending.pop_front() {
            is_pending[from] = false;
            for flow in core::iter::successors(firsts[from], |&flow| nexts[flow as usize]) {
                let (to, mut gained) = (flows[flow as usize].1, 0);
                for word in 0..self.words {
                    let classes = self.sets[from * self.words + word];
                    gained |= classes & !self.sets[to * self.words + word];
                    self.sets[to * self.words + word] |= classes;
                }
                if gained != 0 && !core::mem::replace(&mut is_pending[to], true) {
                    pending.push_back(to);
                }
            }
        }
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
