//! The operators of one rule, and the copies of that rule in which they group one way.

use crate::model::{Alternative, Expr, Grammar, Rule};
use grammar_tables::RuleId;
use grammar_tables::hash::{Interner, Map};
use std::ops::Range;

/// The most alternatives in all the copies of a rule. Past that, it is left as it is.
const MOST_ALTERNATIVES: usize = 4_000;

/// Where an operator has its rule. Its rank is its position among the operators.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

/// An alternative of the rule, or of a wrapper.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Slot {
    pub(super) holder: RuleId,
    pub(super) position: usize,
}

/// The operators that an alternative is, or leads to.
pub(super) struct Span {
    pub(super) ranks: Range<usize>,
    pub(super) wrapper: Option<RuleId>,
    /// Whether it also leads to something else.
    pub(super) has_operand: bool,
}

/// The least rank that an operator can have in a row. That for a prefix or postfix only holds at
/// one end of the row, where it could be the root.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct MinPrecedence {
    infix: usize,
    prefix: usize,
    postfix: usize,
}

pub(super) struct Operators<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) rule: RuleId,
    pub(super) by_rank: Vec<Fixity>,
    /// The alternatives that have operators.
    pub(super) slots: Map<Slot, Span>,
}

impl Operators<'_> {
    pub(super) fn are_ambiguous(&self) -> bool {
        let has = |fixity| self.by_rank.contains(&fixity);
        has(Fixity::Infix) || (has(Fixity::Prefix) && has(Fixity::Postfix))
    }

    /// The minimum precedences of the left and the right operand of the operator with `rank`, if
    /// that can stand above `min_precedence`.
    fn operands(
        &self,
        rank: usize,
        min_precedence: MinPrecedence,
    ) -> Option<[Option<MinPrecedence>; 2]> {
        let MinPrecedence { infix, prefix, postfix } = min_precedence;
        let left = MinPrecedence { infix: infix.max(rank), prefix: prefix.max(rank), postfix: 0 };
        let right =
            MinPrecedence { infix: infix.max(rank + 1), prefix: 0, postfix: postfix.max(rank) };
        let (least, operands) = match self.by_rank[rank] {
            Fixity::Infix => (min_precedence.infix, [Some(left), Some(right)]),
            Fixity::Prefix => (min_precedence.prefix, [None, Some(right)]),
            Fixity::Postfix => (min_precedence.postfix, [Some(left), None]),
        };
        (rank >= least).then(|| {
            operands.map(|min_precedence| {
                min_precedence.map(|min_precedence| self.lowest_alike(min_precedence))
            })
        })
    }

    /// The lowest minimum precedence that keeps out the same operators.
    fn lowest_alike(&self, min_precedence: MinPrecedence) -> MinPrecedence {
        let lowest = |least: usize, fixity| {
            self.by_rank[..least].iter().rposition(|&it| it == fixity).map_or(0, |last| last + 1)
        };
        MinPrecedence {
            infix: lowest(min_precedence.infix, Fixity::Infix),
            prefix: lowest(min_precedence.prefix, Fixity::Prefix),
            postfix: lowest(min_precedence.postfix, Fixity::Postfix),
        }
    }

    /// What takes the rule's place, and then the new rules, which are numbered from `first`.
    pub(super) fn copies(&self, first: usize) -> Option<Vec<Rule>> {
        // A copy is of the rule, of a wrapper, or of another name for the rule.
        let mut wanted = Interner::from_iter([(MinPrecedence::default(), self.rule)]);
        let (mut copies, mut size) = (Vec::new(), 0);
        while let Some(&(min_precedence, holder)) = wanted.values.get(copies.len()) {
            let mut name = |min_precedence, holder| match wanted.intern((min_precedence, holder)) {
                0 => Expr::Rule(self.rule),
                number => Expr::Rule(RuleId::new(first + number - 1)),
            };
            let model = self.grammar.rule(holder);
            let is_alias = holder != self.rule && unaliased(self.grammar, holder) == self.rule;
            let copy = |(position, alternative): (usize, &Alternative)| {
                let Some(span) = self.slots.get(&Slot { holder, position }) else {
                    return Some(match alias_of(model).filter(|_| is_alias) {
                        Some(inner) => alternative.with(name(min_precedence, inner)),
                        None => alternative.clone(),
                    });
                };
                let operands =
                    span.ranks.clone().find_map(|rank| self.operands(rank, min_precedence));
                match span.wrapper {
                    Some(wrapper) => (span.has_operand || operands.is_some())
                        .then(|| alternative.with(name(min_precedence, wrapper))),
                    None => Some(alternative.with(with_operands(
                        &alternative.expr,
                        operands?,
                        &mut name,
                    ))),
                }
            };
            let alternatives =
                model.alternatives.iter().enumerate().filter_map(copy).collect::<Vec<_>>();
            size += alternatives.len();
            if size > MOST_ALTERNATIVES {
                return None;
            }
            copies.push(model.with_alternatives(alternatives));
        }
        Some(copies)
    }
}

/// The rule that `rule` is only another name for.
fn alias_of(rule: &Rule) -> Option<RuleId> {
    match rule.alternatives[..] {
        [Alternative { expr: Expr::Rule(inner), .. }] if !rule.is_atomic => Some(inner),
        _ => None,
    }
}

pub(super) fn unaliased(grammar: &Grammar, id: RuleId) -> RuleId {
    const DEEPEST: usize = 4;
    (0..DEEPEST).fold(id, |id, _| alias_of(grammar.rule(id)).unwrap_or(id))
}

/// An operator, with the copies that `name` gives for the minimum precedences of its left and right
/// operand.
fn with_operands(
    expr: &Expr,
    floors: [Option<MinPrecedence>; 2],
    name: &mut dyn FnMut(MinPrecedence, RuleId) -> Expr,
) -> Expr {
    if let Expr::Choice(branches) = expr {
        return Expr::Choice(branches.iter().map(|it| with_operands(it, floors, name)).collect());
    }
    let mut items = expr.elements().to_vec();
    for (at, min_precedence) in [0, items.len() - 1].into_iter().zip(floors) {
        if let (Some(min_precedence), Expr::Rule(operand)) = (min_precedence, &items[at]) {
            items[at] = name(min_precedence, *operand);
        }
    }
    Expr::Sequence(items)
}
