//! The states of the parser, by the subset construction.
//!
//! A state holds only rules that began at the same place, so what it predicts is kept apart, and is
//! shared by all the states that call the same rules. With `S -> a b | a C; C -> b`, the state after
//! `a` has `S -> a.b` and `S -> a.C`, and predicts `C -> .b`.

use super::Lead;
use alloc::{vec, vec::Vec};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{AltId, Child, Class, Edge, Label, RuleId, StateId, TreeGrammar};

/// The moves of a set of items. A state goes by its number.
#[derive(Default)]
pub(super) struct Edges {
    /// The first and last class of each range, with where it leads.
    pub shifts: Vec<(Class, Class, usize)>,
    /// By a rule that is not empty.
    pub calls: Vec<(RuleId, usize)>,
    /// By an empty one.
    pub empty_children: Vec<(RuleId, usize)>,
}

impl Edges {
    pub(super) fn targets(&self) -> impl Iterator<Item = usize> {
        let calls = self.calls.iter().chain(&self.empty_children).map(|&(_, to)| to);
        self.shifts.iter().map(|&(.., to)| to).chain(calls)
    }
}

pub(super) struct State {
    pub lead: Lead,
    /// In order.
    pub rules: Vec<RuleId>,
    /// The earliest alternative of each rule that can end.
    pub ends: Vec<AltId>,
    pub own: Edges,
    /// The number of what it predicts, if it makes calls.
    pub prediction: Option<usize>,
}

#[derive(Default)]
pub(super) struct Automaton {
    pub states: Vec<State>,
    /// The moves of rules that begin.
    pub predictions: Vec<Edges>,
    /// Whether a rule can end by two alternatives in one state.
    pub has_twin_ends: bool,
}

/// A rule's call, seen from its source.
#[derive(Clone, Copy)]
struct Call {
    rule: RuleId,
    can_be_empty: bool,
    to: StateId,
}

struct Subsets<'a> {
    grammar: &'a TreeGrammar,
    /// By state of the grammar.
    calls: Vec<Vec<Call>>,
    jumps: Vec<Vec<StateId>>,
    /// By rule: whether a first child can tie with a rule that has just that child.
    can_tie: Vec<bool>,
    known: Interner<(Lead, Vec<StateId>)>,
    /// By the rules that a state calls: the number of its prediction.
    called: Map<Vec<RuleId>, usize>,
    predicted: Interner<Vec<StateId>>,
    is_seen: Vec<bool>,
    work: usize,
}

impl Automaton {
    /// The automaton, unless it is too large.
    pub(super) fn new(grammar: &TreeGrammar) -> Option<Self> {
        let (mut subsets, mut automaton) = (Subsets::new(grammar), Self::default());
        subsets.state(Lead::Several, vec![grammar.rule(TreeGrammar::ROOT).start]);
        while let Some((lead, items)) = subsets.known.values.get(automaton.states.len()).cloned() {
            let own = subsets.edges(&items, Some(lead));
            let prediction = subsets.prediction(&own, &mut automaton.predictions);
            let mut rules: Vec<RuleId> =
                items.iter().map(|item| grammar.network.states.get(item.index()).rule).collect();
            rules.dedup();
            let ends = automaton.ends(grammar, &items, lead);
            automaton.states.push(State { lead, rules, ends, own, prediction });
            subsets.work += grammar.network.classes + prediction.map_or(0, |_| grammar.rules.len());
            if subsets.work > TreeGrammar::MOST_CELLS {
                return None;
            }
        }
        Some(automaton)
    }

    /// The one rule that `state` calls, if that is the end of a right recursion.
    pub(super) fn tail(&self, state: &State, grammar: &TreeGrammar) -> Option<RuleId> {
        let [(rule, to)] = state.own.calls[..] else { return None };
        let (after, prediction) = (&self.states[to], &self.predictions[state.prediction?]);
        let only_ends = after.rules == [rule] && after.own.targets().next().is_none();
        let is_first_child = prediction.calls.iter().any(|&(first, _)| first == rule);
        (only_ends && !is_first_child && !grammar.rule(rule).is_cyclic).then_some(rule)
    }

    fn ends(&mut self, grammar: &TreeGrammar, items: &[StateId], lead: Lead) -> Vec<AltId> {
        let rule = |alt: &AltId| grammar.endings.get(alt.index()).rule;
        let mut ends: Vec<AltId> =
            items.iter().flat_map(|item| grammar.accepts.get(item.index())).collect();
        ends.sort_unstable();
        ends.dedup();
        self.has_twin_ends |= ends.windows(2).any(|pair| rule(&pair[0]) == rule(&pair[1]));
        ends.dedup_by_key(|alt| rule(alt));
        match lead {
            Lead::Empty => ends.clear(),
            // A rule that is all of its own only child is a cycle.
            Lead::First(Child::Rule(child)) | Lead::Among(child) => {
                ends.retain(|alt| grammar.rule(rule(alt)).identity != grammar.rule(child).identity);
            }
            Lead::First(_) | Lead::Several => {}
        }
        ends
    }
}

impl<'a> Subsets<'a> {
    fn new(grammar: &'a TreeGrammar) -> Self {
        let count = grammar.incoming.len();
        let (mut calls, mut jumps) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for to in (0..count).map(StateId::new) {
            for Edge { from, label } in grammar.incoming.get(to.index()) {
                match label {
                    Label::Jump => jumps[from.index()].push(to),
                    Label::Symbol(_) => {}
                    Label::Rule(rule) => {
                        calls[from.index()].push(Call { rule, can_be_empty: false, to })
                    }
                    Label::NullableRule(rule) => {
                        calls[from.index()].push(Call { rule, can_be_empty: true, to })
                    }
                }
            }
        }
        let mut can_tie = vec![false; grammar.rules.len()];
        for (alt, ending) in grammar.endings.iter().enumerate() {
            let mut labels = grammar.mentions.get(alt);
            can_tie[ending.rule.index()] |=
                labels.len() > 1 && labels.any(|label| !matches!(label, Label::Symbol(_)));
        }
        let (known, called, predicted) = Default::default();
        Self {
            grammar,
            calls,
            jumps,
            can_tie,
            known,
            called,
            predicted,
            is_seen: vec![false; count],
            work: 0,
        }
    }

    /// `pending` and all that it jumps to, in order. If it `predicts`, also the starts of the rules
    /// that any of those call.
    fn close(&mut self, mut pending: Vec<StateId>, predicts: bool) -> Vec<StateId> {
        let mut items = Vec::new();
        while let Some(item) = pending.pop() {
            self.work += 1;
            if !core::mem::replace(&mut self.is_seen[item.index()], true) {
                items.push(item);
                pending.extend(&self.jumps[item.index()]);
                let calls = self.calls[item.index()].iter().filter(|_| predicts);
                pending.extend(calls.map(|call| self.grammar.rule(call.rule).start));
            }
        }
        items.iter().for_each(|item| self.is_seen[item.index()] = false);
        items.sort_unstable();
        items
    }

    fn state(&mut self, lead: Lead, seeds: Vec<StateId>) -> usize {
        let items = self.close(seeds, false);
        let can_tie = |item: &StateId| {
            self.can_tie[self.grammar.network.states.get(item.index()).rule.index()]
        };
        let lead = match lead {
            Lead::First(Child::Rule(rule)) if self.grammar.rule(rule).is_cyclic => lead,
            Lead::First(_) if !items.iter().any(can_tie) => Lead::Several,
            _ => lead,
        };
        self.known.intern((lead, items))
    }

    fn prediction(&mut self, own: &Edges, predictions: &mut Vec<Edges>) -> Option<usize> {
        let rules: Vec<RuleId> = own.calls.iter().map(|&(rule, _)| rule).collect();
        if let known @ Some(_) = self.called.get(&rules) {
            return known.copied();
        }
        rules.first()?;
        let items =
            self.close(rules.iter().map(|&rule| self.grammar.rule(rule).start).collect(), true);
        let number = self.predicted.intern(items.clone());
        if number == predictions.len() {
            predictions.push(self.edges(&items, None));
        }
        self.called.add(rules, number);
        Some(number)
    }

    /// The moves of `items`, which have had the children `lead`, or begin here.
    fn edges(&mut self, items: &[StateId], lead: Option<Lead>) -> Edges {
        let grammar = self.grammar;
        let after = |child| match (lead, child) {
            (None, _) => Lead::First(child),
            (Some(Lead::Empty), Child::Rule(rule)) if grammar.rule(rule).is_cyclic => {
                Lead::Among(rule)
            }
            _ => Lead::Several,
        };
        let mut edges =
            Edges { shifts: self.shifts(items, after(Child::Symbol)), ..Edges::default() };
        let mut calls: Vec<Call> =
            items.iter().flat_map(|item| &self.calls[item.index()]).copied().collect();
        calls.sort_unstable_by_key(|call| call.rule);
        for alike in calls.chunk_by(|a, b| a.rule == b.rule) {
            let rule = alike[0].rule;
            edges.calls.push((
                rule,
                self.state(after(Child::Rule(rule)), alike.iter().map(|call| call.to).collect()),
            ));
            let seeds: Vec<StateId> =
                alike.iter().filter(|call| call.can_be_empty).map(|call| call.to).collect();
            if !seeds.is_empty() {
                edges.empty_children.push((rule, self.state(lead.unwrap_or(Lead::Empty), seeds)));
            }
        }
        edges
    }

    /// Sweeps over the classes, cutting wherever a shift of one of `items` begins or ends.
    fn shifts(&mut self, items: &[StateId], lead: Lead) -> Vec<(Class, Class, usize)> {
        let network = &self.grammar.network;
        let mut ahead: Vec<_> =
            items.iter().flat_map(|item| network.shifts.get(item.index())).collect();
        ahead.retain(|shift| shift.first != Class::END);
        ahead.sort_unstable_by_key(|shift| core::cmp::Reverse(shift.first));
        let (mut shifts, mut open, mut first) = (Vec::new(), Vec::new(), Class::END);
        while let Some(next) = open.first().map(|_| first).or(ahead.last().map(|shift| shift.first))
        {
            first = next;
            open.extend(core::iter::from_fn(|| ahead.pop_if(|shift| shift.first == first)));
            let before_next = ahead.last().map(|shift| Class(shift.first.0 - 1));
            let last =
                open.iter().map(|shift| shift.last).chain(before_next).min().unwrap_or(first);
            shifts.push((
                first,
                last,
                self.state(lead, open.iter().map(|shift| shift.to).collect()),
            ));
            open.retain(|shift| shift.last > last);
            first = Class(last.0 + 1);
        }
        shifts
    }
}
