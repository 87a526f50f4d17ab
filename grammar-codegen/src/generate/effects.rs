//! What each move of the parser has to do, beside changing its state.

use super::automaton::{Automaton, Part};
use super::children::Children;
use super::flowgraph::{Op, Span, Variable, View};
use super::letters::Letters;
use crate::actions::{Actions, ChildAccess};
use crate::base::bitset::ClassSet;
use grammar_tables::{AltId, Ending, Label, Role, RuleId, StateId, TreeGrammar};

/// What one version of a parser is for.
#[derive(Clone, Copy)]
pub enum Purpose<'a> {
    Verdict,
    Tree,
    Values(&'a Actions, &'a Children),
}

#[derive(Clone, Copy)]
pub struct Effects<'a> {
    pub automaton: &'a Automaton,
    pub grammar: &'a TreeGrammar,
    pub purpose: Purpose<'a>,
    pub has_lexer: bool,
    /// The alphabet, if a symbol is a character or a byte.
    pub letters: Option<&'a Letters>,
    /// For each rule: whether it is a terminal, or counts as one, with trivia after it.
    pub is_padded: &'a [bool],
}

/// See [`Effects::is_padded`].
pub fn padded_rules(grammar: &TreeGrammar) -> Vec<bool> {
    let mut is_padded = vec![false; grammar.rules.len()];
    let edges = (0..grammar.incoming.len()).flat_map(|state| grammar.incoming.get(state));
    for edge in edges.filter(|_| grammar.skip.is_some()) {
        if let Label::Rule(rule) | Label::NullableRule(rule) = edge.label {
            let caller = grammar.rule(grammar.network.states.get(edge.from.index()).rule);
            is_padded[rule.index()] |= caller.role == Role::Transparent
                && matches!(grammar.rule(rule).role, Role::Leaf | Role::Node);
        }
    }
    is_padded
}

impl Effects<'_> {
    /// For opening the frame at `depth`. What is never read is taken out later.
    pub fn open(self, depth: usize) -> Vec<Op> {
        let mut variables = vec![Variable::Start(depth), Variable::Mark(depth)];
        match self.purpose {
            Purpose::Verdict => variables.clear(),
            Purpose::Tree => {}
            Purpose::Values(_, children) => {
                variables.extend(children.measures.iter().map(|&it| Variable::Height(depth, it)))
            }
        }
        variables.into_iter().map(Op::Set).collect()
    }

    /// For a shift of one of `classes` to the state `to`. It splits those where they differ in that.
    pub fn shift(self, classes: ClassSet, to: StateId) -> Vec<(ClassSet, Vec<Op>)> {
        let advance = self.letters.map_or(Op::Advance, |letters| letters.advance(&classes));
        let Purpose::Values(_, children) = self.purpose else {
            return vec![(classes, vec![advance])];
        };
        let kept = if self.letters.is_none() {
            classes.within(children.tokens(to))
        } else {
            ClassSet::default()
        };
        let mut parts = vec![
            (classes.without(&kept), vec![advance.clone()]),
            (kept, vec![Op::KeepToken, advance]),
        ];
        parts.retain(|(classes, _)| !classes.is_empty());
        parts
    }

    /// For the reduction by `alt` in `state`, of the frame at `depth`. That may be known to have kept no child.
    pub fn reduce(
        self,
        alt: AltId,
        state: StateId,
        depth: usize,
        has_kept_nothing: bool,
    ) -> Vec<Op> {
        let ending = self.automaton.endings[alt.index()];
        let mut ops = Vec::new();
        if self.is_padded[ending.rule.index()] && !matches!(self.purpose, Purpose::Verdict) {
            ops.push(Op::Pin);
        }
        let may_hold = !has_kept_nothing
            && matches!(self.purpose, Purpose::Values(_, children) if children.may_hold(state));
        ops.extend(self.finish(ending, self.span(ending.rule, depth), depth, may_hold));
        ops
    }

    /// For going to the state `to` after `rule`, which began in the frame at `depth`. It splits the `classes` of the
    /// next symbol where they differ in that.
    pub fn goto(
        self,
        rule: RuleId,
        to: StateId,
        depth: usize,
        classes: ClassSet,
    ) -> Vec<(ClassSet, Vec<Op>)> {
        let Purpose::Values(_, children) = self.purpose else { return vec![(classes, Vec::new())] };
        let Some(tag) = children.tag(rule, to) else { return vec![(classes, Vec::new())] };
        let needless = children.ends_without(self.automaton, to, tag);
        let keep = Op::KeepNode(tag, self.span(rule, depth));
        vec![(classes.within(&needless), Vec::new()), (classes.without(&needless), vec![keep])]
    }

    /// For an empty `tree` in the frame at `depth`, on the way to the state `to`.
    pub fn empty(self, tree: &[Part], to: StateId, depth: usize) -> Vec<Op> {
        let (mut ops, mut inner) = (Vec::new(), depth);
        for &part in tree.iter().filter(|_| !matches!(self.purpose, Purpose::Verdict)) {
            let Part::Close(alt) = part else {
                inner += 1;
                ops.extend(self.open(inner));
                continue;
            };
            let ending = self.automaton.endings[alt.index()];
            let may_hold = tree.len() > 2;
            ops.extend(self.finish(ending, Span::Empty, inner, may_hold));
            inner -= 1;
            if let Purpose::Values(_, children) = self.purpose {
                let tag = if inner == depth { children.tag(ending.rule, to) } else { ending.tag };
                ops.extend(tag.map(|tag| Op::KeepNode(tag, Span::Empty)));
            }
        }
        // Variables alone would keep the move from being passed over.
        if ops.iter().all(|op| matches!(op, Op::Set(_))) { Vec::new() } else { ops }
    }

    fn span(self, rule: RuleId, depth: usize) -> Span {
        let is_trimmed = self.has_lexer || self.grammar.rule(rule).role == Role::Spaced;
        Span::Behind { start: Some(Variable::Start(depth)), is_trimmed }
    }

    /// For the end of a node, which `may_hold` children that have been kept for an action.
    fn finish(self, ending: Ending, span: Span, depth: usize, may_hold: bool) -> Vec<Op> {
        let mark = Variable::Mark(depth);
        match self.purpose {
            _ if matches!(ending.role, Role::Transparent | Role::Skipped) => Vec::new(),
            Purpose::Verdict => Vec::new(),
            Purpose::Tree => vec![Op::Node { outline: ending.outline, span, mark }],
            Purpose::Values(actions, _) => {
                let mark = may_hold.then_some(mark);
                let act = ending.action.map(|action| {
                    let plan = actions.list[action.index()].when_generated();
                    let span = match span {
                        Span::Behind { is_trimmed, .. } if !plan.needs_start() => {
                            Span::Behind { start: None, is_trimmed }
                        }
                        span => span,
                    };
                    let view = match plan.child_access {
                        ChildAccess::Selectively => View::Selective(
                            plan.measured_stack
                                .map(|it| Variable::Height(depth, actions.measure(it))),
                        ),
                        _ if ending.role == Role::Node && !self.has_lexer => View::WithBareSymbols,
                        _ => View::Kept,
                    };
                    Op::Act { action, span, mark: mark.filter(|_| !plan.children.is_empty()), view }
                });
                act.into_iter().chain(mark.map(Op::Forget)).collect()
            }
        }
    }
}
