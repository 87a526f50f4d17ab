//! The states of the parser, by the subset construction.
//!
//! A state holds only rules that began at the same place, so what it predicts is kept apart, and is
//! shared by all the states that call the same rules. With `S -> a b | a C; C -> b`, the state after
//! `a` has `S -> a.b` and `S -> a.C`, and predicts `C -> .b`.

use crate::parse::Aim;
use crate::sort::{sort, sort_by_key};
use alloc::{vec, vec::Vec};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::left_corner::ChildrenSoFar;
use grammar_tables::{
    AltId, Child, Class, Edge, FollowRestriction, Label, RuleId, SetId, StateId, TreeGrammar,
};

/// The moves of a set of items. A state goes by its number.
#[derive(Default)]
pub(super) struct Edges {
    /// The first and last class of each range, with where it leads.
    pub shifts: Vec<(Class, Class, usize)>,
    /// The transitions over a rule that is not empty.
    pub calls: Vec<(RuleId, usize)>,
    /// The transitions over an empty rule.
    pub empty_children: Vec<(RuleId, usize)>,
    /// The transitions through a follow restriction, before any class but those of the set.
    pub restrictions: Vec<(SetId, usize)>,
}

impl Edges {
    pub(super) fn targets(&self) -> impl Iterator<Item = usize> {
        let calls = self.calls.iter().chain(&self.empty_children).map(|&(_, to)| to);
        let restrictions = self.restrictions.iter().map(|&(_, to)| to);
        self.shifts.iter().map(|&(.., to)| to).chain(calls).chain(restrictions)
    }
}

/// An alternative that can end, but not before the classes of its `forbidden`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reduction {
    pub alt: AltId,
    pub forbidden: Option<SetId>,
}

pub(super) struct State {
    pub lead: ChildrenSoFar,
    /// The rules that its items belong to, in order.
    pub rules: Vec<RuleId>,
    /// The earliest alternative of each rule that can end.
    pub ends: Vec<Reduction>,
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
struct CallEdge {
    rule: RuleId,
    can_be_empty: bool,
    to: StateId,
}

struct Subsets<'a> {
    grammar: &'a TreeGrammar,
    /// By state of the grammar.
    calls: Vec<Vec<CallEdge>>,
    jumps: Vec<Vec<StateId>>,
    /// For each state that is a follow restriction: what it forbids, and where it leads. That edge
    /// is not among its `jumps`.
    restrictions: Vec<Option<(SetId, StateId)>>,
    /// For each state: the alternatives that end there, or right behind it if it is a follow
    /// restriction.
    ends: Vec<Vec<Reduction>>,
    /// For each rule: whether a first child can tie with a rule that has just that child.
    can_tie: Vec<bool>,
    known: Interner<(ChildrenSoFar, Vec<StateId>)>,
    /// By the rules that a state calls: the number of its prediction.
    called: Map<Vec<RuleId>, usize>,
    predicted: Interner<Vec<StateId>>,
    is_seen: Vec<bool>,
    work: usize,
}

impl Automaton {
    /// The automaton, unless it takes more work than a table of `most_cells`.
    pub(super) fn new(grammar: &TreeGrammar, aim: Aim, most_cells: usize) -> Option<Self> {
        let (mut subsets, mut automaton) = (Subsets::new(grammar, aim), Self::default());
        subsets.state(ChildrenSoFar::Several, vec![grammar.rule(TreeGrammar::ROOT).start]);
        while let Some((lead, items)) = subsets.known.values.get(automaton.states.len()).cloned() {
            let own = subsets.edges(&items, Some(lead));
            let prediction = subsets.prediction(&own, &mut automaton.predictions);
            let mut rules = items
                .iter()
                .map(|item| grammar.network.states.get(item.index()).rule)
                .collect::<Vec<_>>();
            rules.dedup();
            let ends = items.iter().flat_map(|item| &subsets.ends[item.index()]).copied();
            let ends = automaton.earliest(grammar, ends.collect::<Vec<_>>(), lead);
            automaton.states.push(State { lead, rules, ends, own, prediction });
            subsets.work += grammar.network.classes + prediction.map_or(0, |_| grammar.rules.len());
            if subsets.work > most_cells {
                return None;
            }
        }
        Some(automaton)
    }

    /// The one rule that `state` calls, if that is the end of a right recursion: all that follows
    /// is the end of the state's own rule, which is the same or all that there is to it.
    pub(super) fn tail(&self, state: &State, grammar: &TreeGrammar) -> Option<RuleId> {
        const MOST_RULES: usize = 4;
        let [(called, mut to)] = state.own.calls[..] else { return None };
        let firsts = &self.predictions[state.prediction?].calls;
        for _ in 0..MOST_RULES {
            let State { rules, ends, own, .. } = &self.states[to];
            let (&[ended], [Reduction { forbidden: None, .. }]) = (&rules[..], &ends[..]) else {
                return None;
            };
            if own.targets().next().is_some() || grammar.rule(ended).is_cyclic {
                return None;
            }
            match firsts.iter().find(|&&(first, _)| first == ended) {
                Some(&(_, parent)) if ended != called => to = parent,
                parent => return (parent.is_none() && ended == called).then_some(called),
            }
        }
        None
    }

    /// The reductions of `ends` that no earlier one of their rule makes needless.
    fn earliest(
        &mut self,
        grammar: &TreeGrammar,
        mut ends: Vec<Reduction>,
        lead: ChildrenSoFar,
    ) -> Vec<Reduction> {
        let rule = |end: &Reduction| grammar.endings.get(end.alt.index()).rule;
        sort(&mut ends);
        ends.dedup();
        self.has_twin_ends |= ends.windows(2).any(|pair| rule(&pair[0]) == rule(&pair[1]));
        ends.dedup_by(|late, early| {
            rule(late) == rule(early)
                && (early.forbidden.is_none() || early.forbidden == late.forbidden)
        });
        match lead {
            ChildrenSoFar::Empty => ends.clear(),
            // A rule that is all of its own only child is a cycle.
            ChildrenSoFar::First(Child::Rule(child)) | ChildrenSoFar::Among(child) => {
                ends.retain(|end| grammar.rule(rule(end)).identity != grammar.rule(child).identity);
            }
            ChildrenSoFar::First(_) | ChildrenSoFar::Several => {}
        }
        ends
    }
}

impl<'a> Subsets<'a> {
    fn new(grammar: &'a TreeGrammar, aim: Aim) -> Self {
        let count = grammar.incoming.len();
        let (mut calls, mut jumps) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for to in (0..count).map(StateId::new) {
            for Edge { from, label } in grammar.incoming.get(to.index()) {
                match label {
                    Label::Jump => jumps[from.index()].push(to),
                    Label::Symbol(_) => {}
                    Label::Rule(rule) => {
                        calls[from.index()].push(CallEdge { rule, can_be_empty: false, to })
                    }
                    Label::NullableRule(rule) => {
                        calls[from.index()].push(CallEdge { rule, can_be_empty: true, to })
                    }
                }
            }
        }
        let accepts = |state: StateId, forbidden| {
            grammar.accepts.get(state.index()).map(|alt| Reduction { alt, forbidden }).collect()
        };
        let mut ends =
            (0..count).map(|state| accepts(StateId::new(state), None)).collect::<Vec<_>>();
        for FollowRestriction { state, classes } in
            grammar.greed.iter().filter(|_| aim == Aim::Chosen)
        {
            ends[state.index()] = accepts(state, Some(classes));
        }
        let mut restrictions = vec![None; count];
        for FollowRestriction { state, classes } in grammar.restrictions.iter() {
            for to in core::mem::take(&mut jumps[state.index()]) {
                match grammar.network.only_ends(to) {
                    Some(_) => ends[state.index()] = accepts(to, Some(classes)),
                    None => restrictions[state.index()] = Some((classes, to)),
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
            restrictions,
            ends,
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
        for item in &items {
            self.is_seen[item.index()] = false;
        }
        sort(&mut items);
        items
    }

    fn state(&mut self, lead: ChildrenSoFar, seeds: Vec<StateId>) -> usize {
        let items = self.close(seeds, false);
        let can_tie = |item: &StateId| {
            self.can_tie[self.grammar.network.states.get(item.index()).rule.index()]
        };
        let lead = match lead {
            ChildrenSoFar::First(Child::Rule(rule)) if self.grammar.rule(rule).is_cyclic => lead,
            ChildrenSoFar::First(_) if !items.iter().any(can_tie) => ChildrenSoFar::Several,
            _ => lead,
        };
        self.known.intern((lead, items))
    }

    fn prediction(&mut self, own: &Edges, predictions: &mut Vec<Edges>) -> Option<usize> {
        let rules = own.calls.iter().map(|&(rule, _)| rule).collect::<Vec<_>>();
        if let known @ Some(_) = self.called.get(&rules) {
            return known.copied();
        }
        rules.first()?;
        let items = self.close(
            rules.iter().map(|&rule| self.grammar.rule(rule).start).collect::<Vec<_>>(),
            true,
        );
        let number = self.predicted.intern(items.clone());
        if number == predictions.len() {
            predictions.push(self.edges(&items, None));
        }
        self.called.add(rules, number);
        Some(number)
    }

    /// The moves of `items`, which have had the children `lead`, or begin here.
    fn edges(&mut self, items: &[StateId], lead: Option<ChildrenSoFar>) -> Edges {
        let grammar = self.grammar;
        let after = |child| match (lead, child) {
            (None, _) => ChildrenSoFar::First(child),
            (Some(ChildrenSoFar::Empty), Child::Rule(rule)) if grammar.rule(rule).is_cyclic => {
                ChildrenSoFar::Among(rule)
            }
            _ => ChildrenSoFar::Several,
        };
        let mut edges =
            Edges { shifts: self.shifts(items, after(Child::Symbol)), ..Edges::default() };
        let mut calls =
            items.iter().flat_map(|item| &self.calls[item.index()]).copied().collect::<Vec<_>>();
        sort_by_key(&mut calls, |call| call.rule);
        for alike in calls.chunk_by(|a, b| a.rule == b.rule) {
            let rule = alike[0].rule;
            edges.calls.push((
                rule,
                self.state(after(Child::Rule(rule)), alike.iter().map(|call| call.to).collect()),
            ));
            let seeds = alike
                .iter()
                .filter(|call| call.can_be_empty)
                .map(|call| call.to)
                .collect::<Vec<_>>();
            if !seeds.is_empty() {
                edges
                    .empty_children
                    .push((rule, self.state(lead.unwrap_or(ChildrenSoFar::Empty), seeds)));
            }
        }
        let mut restrictions =
            items.iter().filter_map(|item| self.restrictions[item.index()]).collect::<Vec<_>>();
        sort(&mut restrictions);
        for alike in restrictions.chunk_by(|a, b| a.0 == b.0) {
            let seeds = alike.iter().map(|&(_, to)| to).collect::<Vec<_>>();
            edges
                .restrictions
                .push((alike[0].0, self.state(lead.unwrap_or(ChildrenSoFar::Empty), seeds)));
        }
        edges
    }

    /// Sweeps over the classes, cutting wherever a shift of one of `items` begins or ends.
    fn shifts(&mut self, items: &[StateId], lead: ChildrenSoFar) -> Vec<(Class, Class, usize)> {
        let network = &self.grammar.network;
        let mut ahead =
            items.iter().flat_map(|item| network.shifts.get(item.index())).collect::<Vec<_>>();
        ahead.retain(|shift| shift.first != Class::END);
        sort_by_key(&mut ahead, |shift| core::cmp::Reverse(shift.first));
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
                self.state(lead, open.iter().map(|shift| shift.to).collect::<Vec<_>>()),
            ));
            open.retain(|shift| shift.last > last);
            first = Class(last.0 + 1);
        }
        shifts
    }
}
