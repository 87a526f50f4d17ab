//! Which children `build` has to keep, state by state.
//!
//! The tables keep every child that any action looks at. Here a child is only kept if an alternative that can
//! still end the present phrase does. So a chain of unit rules mostly leaves no trace in the code.

use super::automaton::{Automaton, Move, Part};
use crate::actions::Actions;
use crate::base::{bitset::ClassSet, graph::Graph};
use crate::plain::first_follow::gather;
use grammar_tables::hash::{Map, distinct};
use grammar_tables::{ActionId, Class, Ending, Role, RuleId, StateId, Tag};

pub struct Children {
    /// The actions that report the heights of the stacks from which lists and options are taken.
    pub measures: Vec<ActionId>,
    /// For each state: the tags that are looked at among the children up to there.
    wanted: Vec<ClassSet>,
    /// For each alternative: the tags that its action looks at.
    looked_at: Vec<ClassSet>,
    /// For each state: whether any of those children may have been kept.
    may_hold: Vec<bool>,
    /// For each rule that any action looks at.
    tags: Map<RuleId, Tag>,
}

impl Children {
    pub fn new(automaton: &Automaton, actions: &Actions, keeps_tokens: bool) -> Self {
        let mut after_rule = Map::<RuleId, Vec<usize>>::default();
        for (rule, to) in automaton.gotos() {
            after_rule.get_or_add(rule, Vec::new).push(to.index());
        }
        let looked_at = |ending: &Ending| {
            let plan = ending.action.map(|action| actions.list[action.index()].when_generated());
            plan.map(|plan| ClassSet::from(&plan.children)).unwrap_or_default()
        };
        let looked_at = automaton.endings.iter().map(looked_at).collect::<Vec<_>>();
        // An edge leads to each state that has the children of this one among its own.
        let (mut wanted, mut graph) = (Vec::new(), Graph::new(0));
        for state in &automaton.states {
            let mut tags = ClassSet::default();
            let mut successors = state.successors().map(StateId::index).collect::<Vec<_>>();
            for (_, step) in &state.moves {
                let Move::Reduce(alt) = step else { continue };
                let ending = automaton.endings[alt.index()];
                tags.add(&looked_at[alt.index()]);
                if ending.role == Role::Transparent {
                    successors.extend(after_rule.get(&ending.rule).into_iter().flatten());
                }
            }
            wanted.push(tags);
            graph.0.push(successors);
        }
        gather(&mut wanted, &graph);
        let mut tags = Map::default();
        for (rule, tag) in automaton.endings.iter().filter_map(|it| Some((it.rule, it.tag?))) {
            tags.get_or_add(rule, || tag);
        }
        let measured = actions.list.iter().filter_map(|plan| plan.when_generated().measured_stack);
        let measures = distinct(measured.map(|stack| actions.measure(stack)));
        let mut children = Self { measures, looked_at, wanted, may_hold: Vec::new(), tags };
        children.may_hold =
            graph.reachable(children.keepers(automaton, keeps_tokens).map(StateId::index));
        children
    }

    /// The states whose last child may have been kept.
    fn keepers(&self, automaton: &Automaton, keeps_tokens: bool) -> impl Iterator<Item = StateId> {
        let has_tag = |part: &Part| matches!(part, Part::Close(alt) if automaton.endings[alt.index()].tag.is_some());
        let moves = automaton.states.iter().flat_map(|state| &state.moves);
        let after_moves = moves.filter_map(move |(classes, step)| match step {
            Move::Shift(to) if keeps_tokens && classes.meets(self.tokens(*to)) => Some(*to),
            Move::Empty { tree, to, .. } if tree.iter().any(has_tag) => Some(*to),
            _ => None,
        });
        let gotos = automaton.gotos().filter(|&(rule, to)| self.tag(rule, to).is_some());
        after_moves.chain(gotos.map(|(_, to)| to))
    }

    /// A set with the classes of the tokens that are kept on the way to the state `to`.
    pub fn tokens(&self, to: StateId) -> &ClassSet {
        &self.wanted[to.index()]
    }

    /// The tag of `rule`, if it is kept on the way to the state `to`.
    pub fn tag(&self, rule: RuleId, to: StateId) -> Option<Tag> {
        self.tags.get(&rule).copied().filter(|tag| self.wanted[to.index()].contains(Class(tag.0)))
    }

    /// The classes at which `state` ends an alternative that does not look at `tag`.
    pub fn ends_without(&self, automaton: &Automaton, state: StateId, tag: Tag) -> ClassSet {
        let is_blind = |step: &Move| {
            let Move::Reduce(alt) = step else { return false };
            automaton.endings[alt.index()].role != Role::Transparent
                && !self.looked_at[alt.index()].contains(Class(tag.0))
        };
        let moves = automaton.state(state).moves.iter().filter(|(_, step)| is_blind(step));
        moves.fold(ClassSet::default(), |all, (classes, _)| all.union(classes))
    }

    pub fn may_hold(&self, state: StateId) -> bool {
        self.may_hold[state.index()]
    }
}
