//! Finds the operators of a rule, in the order in which they are chosen.
//!
//! They may stand in *wrappers*, the rules that are all of an alternative, as in
//! `E -> Binary | a; Binary -> Sum | Product; Sum -> E '+' E`.

use super::operators::{Fixity, Operators, Slot, Span, unaliased};
use crate::model::expand::Emptiness;
use crate::model::{Expr, Grammar};
use grammar_tables::RuleId;
use grammar_tables::hash::{Interner, distinct};

/// How many wrappers down operators are looked for.
const DEEPEST: usize = 8;
/// The most alternatives of wrappers that are looked at in one grammar.
const MOST_WORK: usize = 100_000;

impl<'a> Operators<'a> {
    fn none(grammar: &'a Grammar, rule: RuleId) -> Self {
        Self { grammar, rule, by_rank: Vec::new(), slots: Default::default() }
    }

    fn add(&mut self, slot: Slot, fixity: Fixity) {
        let ranks = self.by_rank.len()..self.by_rank.len() + 1;
        self.slots.add(slot, Span { ranks, wrapper: None, has_operand: false });
        self.by_rank.push(fixity);
    }
}

pub(super) struct OperatorFinder<'a> {
    grammar: &'a Grammar,
    emptiness: &'a [Emptiness],
    /// The user's rules that derive themselves alone.
    cyclic: &'a Interner<RuleId>,
    work: usize,
}

impl<'a> OperatorFinder<'a> {
    pub(super) fn new(
        grammar: &'a Grammar,
        emptiness: &'a [Emptiness],
        cyclic: &'a Interner<RuleId>,
    ) -> Self {
        Self { grammar, emptiness, cyclic, work: 0 }
    }

    /// The rules that both begin and end some longer alternative.
    pub(super) fn operands(&self) -> Vec<RuleId> {
        let (mut firsts, mut lasts) = (Vec::new(), Vec::new());
        for alternative in self.grammar.rules.iter().flat_map(|rule| &rule.alternatives) {
            for branch in branches(&alternative.expr) {
                let [first, .., last] = branch.elements() else { continue };
                firsts.extend(self.named(first));
                lasts.extend(self.named(last));
            }
        }
        let lasts = Interner::from_iter(lasts);
        distinct(firsts.into_iter().filter(|rule| lasts.contains(rule)))
    }

    /// The rule that `expr` is, by whatever name.
    fn named(&self, expr: &Expr) -> Option<RuleId> {
        if let Expr::Rule(rule) = *expr { Some(unaliased(self.grammar, rule)) } else { None }
    }

    pub(super) fn operators(&mut self, rule: RuleId) -> Operators<'a> {
        let mut operators = Operators::none(self.grammar, rule);
        self.gather(&mut operators, rule, DEEPEST, &mut Interner::from_iter([rule]));
        operators
    }

    /// Adds the operators in `holder`. Returns whether it has anything else.
    fn gather(
        &mut self,
        operators: &mut Operators<'a>,
        holder: RuleId,
        depth: usize,
        seen: &mut Interner<RuleId>,
    ) -> bool {
        let mut has_any_operand = false;
        for (position, alternative) in self.grammar.rule(holder).alternatives.iter().enumerate() {
            let (slot, first) = (Slot { holder, position }, operators.by_rank.len());
            if let Expr::Rule(wrapper) = alternative.expr
                && depth > 0
                && self.can_wrap(wrapper)
                && seen.insert(wrapper)
            {
                let has_operand = self.gather(operators, wrapper, depth - 1, seen);
                has_any_operand |= has_operand;
                let ranks = first..operators.by_rank.len();
                if !ranks.is_empty() {
                    operators.slots.add(slot, Span { ranks, wrapper: Some(wrapper), has_operand });
                }
            } else if let Some(fixity) = self.common_fixity(&alternative.expr, operators.rule) {
                operators.add(slot, fixity);
            } else {
                has_any_operand = true;
            }
        }
        has_any_operand
    }

    /// On a cycle, the better grouping could be ruled out by what stands above it.
    fn can_wrap(&mut self, id: RuleId) -> bool {
        let rule = self.grammar.rule(id);
        self.work += rule.alternatives.len();
        self.work <= MOST_WORK
            && !rule.is_atomic
            && !rule.has_levels()
            && !self.cyclic.contains(&rule.original.unwrap_or(id))
    }

    /// The branches of a group have one rank, so they have to group alike.
    fn common_fixity(&self, expr: &Expr, rule: RuleId) -> Option<Fixity> {
        let mut all = branches(expr).iter().map(|branch| self.fixity(branch.elements(), rule));
        all.next()?.filter(|&first| all.all(|other| other == Some(first)))
    }

    fn fixity(&self, elements: &[Expr], rule: RuleId) -> Option<Fixity> {
        let is_nullable = |rule: RuleId| self.emptiness[rule.index()] != Emptiness::Never;
        let is_solid = |items: &[Expr]| !items.iter().all(|item| item.can_be_empty(&is_nullable));
        let is_own = |item: &Expr| self.named(item) == Some(rule);
        match elements {
            [left, middle @ .., right] if is_own(left) && is_own(right) => {
                (middle.is_empty() || is_solid(middle) || !is_nullable(rule))
                    .then_some(Fixity::Infix)
            }
            [left, rest @ ..] if is_own(left) => is_solid(rest).then_some(Fixity::Postfix),
            [rest @ .., right] if is_own(right) => is_solid(rest).then_some(Fixity::Prefix),
            _ => None,
        }
    }
}

fn branches(expr: &Expr) -> &[Expr] {
    if let Expr::Choice(branches) = expr { branches } else { std::slice::from_ref(expr) }
}
