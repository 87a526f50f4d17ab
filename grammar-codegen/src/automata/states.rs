//! The states of all the automata in use, numbered through, with their lookahead.

use super::{Automata, Automaton, Call, State};
use crate::base::bitset::ClassSet;
use crate::base::ranges::RangeSet;
use crate::model::SymbolId;
use crate::plain::first_follow::Lookahead;
use crate::plain::{Plain, Rule, Symbol};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{RuleId, StateId};
use std::ops::Range;

pub struct States {
    pub states: Vec<State>,
    /// For each state: the rule that it belongs to.
    pub owners: Vec<RuleId>,
    /// For each rule: its states, the start first. A rule that is not in use has none.
    pub ranges: Vec<Range<usize>>,
    /// For each rule: the states in which its callers go on.
    pub resumes: Vec<Vec<StateId>>,
    /// A rule for each state, which derives the ways from there to the end of its automaton.
    /// Its bodies are the state's ends, calls, jumps and shifts, in that order.
    pub plain: Plain,
    /// The classes of the terminals of `plain`.
    pub terminals: Vec<RangeSet>,
    /// The classes before which a state does not end its rule or, if it is a follow restriction,
    /// does not jump.
    pub forbidden_sets: Map<StateId, ClassSet>,
    lookahead: Lookahead,
}

impl States {
    pub fn new(automata: &Automata) -> Self {
        let is_used = automata.calls().reachable([0]);
        let (mut all, mut owners, mut ranges) = (Automaton::default(), Vec::new(), Vec::new());
        for (rule, automaton) in automata.0.iter().enumerate() {
            let start = if is_used[rule] { all.append(automaton).index() } else { all.0.len() };
            owners.resize(all.0.len(), RuleId::new(rule));
            ranges.push(start..all.0.len());
        }

        let mut terminals = Interner::default();
        let symbol = |state: StateId| Symbol::Rule(RuleId(state.0));
        let mut rule = |state: &State| {
            let mut bodies = vec![Vec::new(); state.accepts.len()];
            bodies.extend(state.calls.iter().map(|call| {
                vec![symbol(StateId::new(ranges[call.rule.index()].start)), symbol(call.to)]
            }));
            bodies.extend(state.jumps.iter().map(|&to| vec![symbol(to)]));
            for (to, classes) in state.shifts_by_target() {
                bodies.push(vec![
                    Symbol::Terminal(SymbolId::new(terminals.intern(classes))),
                    symbol(to),
                ]);
            }
            Rule { bodies, ..Rule::default() }
        };
        let plain =
            Plain { rules: all.0.iter().map(&mut rule).collect::<Vec<_>>(), start: RuleId(0) };
        let lookahead = Lookahead::new(
            &plain,
            &terminals.values.iter().map(ClassSet::from).collect::<Vec<_>>(),
            None,
        );
        let mut resumes = vec![Vec::new(); ranges.len()];
        for call in all.calls() {
            resumes[call.rule.index()].push(call.to);
        }
        Self {
            states: all.0,
            owners,
            ranges,
            resumes,
            plain,
            terminals: terminals.values,
            forbidden_sets: Map::default(),
            lookahead,
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    pub fn start(&self, rule: RuleId) -> StateId {
        StateId::new(self.ranges[rule.index()].start)
    }

    /// The classes that a non-empty string of `rule` can start with.
    pub fn first(&self, rule: RuleId) -> &ClassSet {
        &self.lookahead.first[self.start(rule).index()]
    }

    /// The classes that can come after the rule of `state`.
    pub fn follow(&self, state: StateId) -> &ClassSet {
        &self.lookahead.follow[self.start(self.owners[state.index()]).index()]
    }

    /// The classes that can come next in `state`, within its rule.
    pub fn next(&self, state: StateId) -> &ClassSet {
        &self.lookahead.first[state.index()]
    }

    /// The `classes` that no restriction forbids at `state`.
    pub fn unbarred(&self, state: StateId, classes: &ClassSet) -> ClassSet {
        self.forbidden_sets
            .get(&state)
            .map_or_else(|| classes.clone(), |forbidden| classes.without(forbidden))
    }

    /// The classes that can come next in `state`.
    pub fn viable(&self, state: StateId) -> ClassSet {
        let mut set = self.lookahead.first[state.index()].clone();
        if self.lookahead.is_nullable[state.index()] {
            set.add(self.follow(state));
        }
        set
    }

    /// The classes on which `call` is worth making.
    pub fn director(&self, call: &Call) -> ClassSet {
        let mut set = self.first(call.rule).clone();
        if call.can_be_empty {
            set.add(&self.viable(call.to));
        }
        set
    }

    /// The states that `state` reaches in one step without input.
    pub fn free_moves(&self, state: StateId) -> impl Iterator<Item = StateId> {
        let State { calls, jumps, .. } = &self.states[state.index()];
        calls
            .iter()
            .filter(|call| call.can_be_empty)
            .map(|call| call.to)
            .chain(jumps.iter().copied())
    }
}
