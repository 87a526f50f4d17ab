//! Operators that group in one way: as their levels say, or as `parse` would choose.
//!
//! With `E -> E '+' E | E '*' E | a`, a text is a flat row of operands and operators, and any of
//! those could be at the root. If `*` binds tighter and both group to the left, then below a `*`
//! there is no `+`, and to the right of a `+` there is no other. Each operand becomes a copy of the
//! rule with only what can stand there:
//!
//! ```text
//! E -> E '+' E1 | E1 '*' E2 | a;    E1 -> E1 '*' E2 | a;    E2 -> a;
//! ```
//!
//! The copies show as `E` in a tree. Without levels, the same is done for `parse` alone: it takes
//! the earliest alternative and then the longest first child, so it never chooses the others.

mod search;

use super::expand::Emptiness;
use super::{Alternative, Expr, Grammar, Level, Rule};
use crate::finding::Findings;
use crate::syntax::Grouping;
use grammar_tables::RuleId;
use grammar_tables::hash::{Interner, Map};
use search::Search;
use std::ops::Range;

/// The most alternatives in all the copies of a rule. Without levels, it is then left as it is.
const MOST_WITH_LEVELS: usize = 20_000;
const MOST_WITHOUT_LEVELS: usize = 4_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

/// An alternative that begins or ends with its rule. Its rank is its position among those.
struct Operator<'a> {
    fixity: Fixity,
    alternative: &'a Alternative,
}

/// An alternative of the rule, or of a wrapper.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slot {
    holder: RuleId,
    position: usize,
}

/// The operators that an alternative is, or leads to.
struct Span {
    ranks: Range<usize>,
    wrapper: Option<RuleId>,
    /// Whether it also leads to something else.
    has_operand: bool,
}

/// The least rank that an operator can have in a row. That for a prefix or postfix only holds at
/// one end of the row: under levels where it meets an operator outside, and else where it could be
/// the root.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Floor {
    infix: usize,
    prefix: usize,
    postfix: usize,
}

/// A grammar with copies after its own rules, and the emptiness of all.
pub type Rewritten = (Grammar, Vec<Emptiness>);

/// `grammar` with only the groupings that its levels allow, if it has any.
pub fn with_levels(
    grammar: &Grammar,
    emptiness: &[Emptiness],
    findings: &mut Findings,
) -> Option<Rewritten> {
    let mut result = None;
    for id in (0..grammar.rules.len()).map(RuleId::new) {
        let rule = grammar.rule(id);
        let Some(first) = rule.alternatives.iter().find_map(|it| it.level) else { continue };
        let (operators, name) = (Operators::with_levels(grammar, id), &rule.name);
        if operators.by_rank.is_empty() {
            findings.error(first.place, format!(
                "`{name}` has levels but no operator: they apply to the alternatives that begin or end with `{name}` itself, as in `{name} '+' {name}`; write those, or remove the levels"
            ));
        } else if let Some(early) =
            operators.by_rank.iter().find(|it| it.alternative.level.is_none())
        {
            findings.error(early.alternative.place, format!(
                "this operator comes before the first level of `{name}`, so it has none; put `#[left]`, `#[right]` or `#[nonassoc]` before it"
            ));
        } else if operators.rewrite(&mut result, emptiness, MOST_WITH_LEVELS).is_none() {
            findings.error(first.place, format!(
                "with its levels written out, `{name}` is past the limit of {MOST_WITH_LEVELS} alternatives; put the operators of a level in one group, and the operands in a rule of their own"
            ));
        }
    }
    result
}

/// `grammar` without groupings that `parse` never chooses, if it has any. `cyclic` has the user's
/// rules that derive themselves alone.
pub fn without_losers(
    grammar: &Grammar,
    emptiness: &[Emptiness],
    cyclic: &Interner<RuleId>,
) -> Option<Rewritten> {
    let (mut search, mut result) = (Search::new(grammar, emptiness, cyclic), None);
    for rule in search.operands() {
        let operators = search.operators(rule);
        if operators.are_ambiguous() && !grammar.rule(rule).has_levels() {
            operators.rewrite(&mut result, emptiness, MOST_WITHOUT_LEVELS);
        }
    }
    result
}

struct Operators<'a> {
    grammar: &'a Grammar,
    rule: RuleId,
    by_rank: Vec<Operator<'a>>,
    /// The alternatives that have any.
    slots: Map<Slot, Span>,
}

impl Operators<'_> {
    /// Puts the copies in `result`, unless they have more than `most` alternatives.
    fn rewrite(
        &self,
        result: &mut Option<Rewritten>,
        emptiness: &[Emptiness],
        most: usize,
    ) -> Option<()> {
        let first = result.as_ref().map_or(self.grammar, |(grammar, _)| grammar).rules.len();
        let mut copies = self.copies(first, most)?;
        let (grammar, emptiness) =
            result.get_or_insert_with(|| (self.grammar.clone(), emptiness.to_vec()));
        grammar.rules[self.rule.index()] = copies.remove(0);
        for copy in copies {
            emptiness.push(emptiness[copy.original.unwrap_or(self.rule).index()]);
            grammar.rules.push(copy);
        }
        Some(())
    }

    fn are_ambiguous(&self) -> bool {
        let has = |fixity| self.by_rank.iter().any(|operator| operator.fixity == fixity);
        has(Fixity::Infix) || (has(Fixity::Prefix) && has(Fixity::Postfix))
    }

    /// The floors of the left and the right operand of the operator with `rank`, if that can stand
    /// above `floor`.
    fn operands(&self, rank: usize, floor: Floor) -> Option<[Option<Floor>; 2]> {
        let [left, right] = match self.by_rank[rank].alternative.level {
            // In yacc, an operator gets the operand between it and another if it binds tighter.
            Some(Level { number, grouping, .. }) => {
                let first_of = |number| {
                    self.by_rank.partition_point(|it| {
                        it.alternative.level.is_some_and(|it| it.number < number)
                    })
                };
                let least = |side| first_of(number + usize::from(grouping != side));
                let (left, right) = (least(Grouping::Left), least(Grouping::Right));
                [
                    Floor { infix: left, prefix: left, ..floor },
                    Floor { infix: right, postfix: right, ..floor },
                ]
            }
            None => [
                Floor { infix: floor.infix.max(rank), prefix: floor.prefix.max(rank), postfix: 0 },
                Floor {
                    infix: floor.infix.max(rank + 1),
                    prefix: 0,
                    postfix: floor.postfix.max(rank),
                },
            ],
        };
        let (least, operands) = match self.by_rank[rank].fixity {
            Fixity::Infix => (floor.infix, [Some(left), Some(right)]),
            Fixity::Prefix => (floor.prefix, [None, Some(right)]),
            Fixity::Postfix => (floor.postfix, [Some(left), None]),
        };
        (rank >= least).then(|| operands.map(|floor| floor.map(|floor| self.lowest_alike(floor))))
    }

    /// The lowest floor that keeps out the same operators.
    fn lowest_alike(&self, floor: Floor) -> Floor {
        let lowest = |least: usize, fixity| {
            self.by_rank[..least]
                .iter()
                .rposition(|it| it.fixity == fixity)
                .map_or(0, |last| last + 1)
        };
        Floor {
            infix: lowest(floor.infix, Fixity::Infix),
            prefix: lowest(floor.prefix, Fixity::Prefix),
            postfix: lowest(floor.postfix, Fixity::Postfix),
        }
    }

    /// What takes the rule's place, and then the new rules, which are numbered from `first`.
    fn copies(&self, first: usize, most: usize) -> Option<Vec<Rule>> {
        // A copy is of the rule, or of a wrapper.
        let mut wanted = Interner::from_iter([(Floor::default(), self.rule)]);
        let (mut copies, mut size) = (Vec::new(), 0);
        while let Some(&(floor, holder)) = wanted.values.get(copies.len()) {
            let mut name = |floor, holder| match wanted.intern((floor, holder)) {
                0 => Expr::Rule(self.rule),
                number => Expr::Rule(RuleId::new(first + number - 1)),
            };
            let model = self.grammar.rule(holder);
            let copy = |(position, alternative): (usize, &Alternative)| {
                let Some(span) = self.slots.get(&Slot { holder, position }) else {
                    return Some(alternative.clone());
                };
                let operands = span.ranks.clone().find_map(|rank| self.operands(rank, floor));
                match span.wrapper {
                    Some(wrapper) => (span.has_operand || operands.is_some())
                        .then(|| alternative.with(name(floor, wrapper))),
                    None => {
                        let [left, right] = operands?.map(|floor| Some(name(floor?, self.rule)));
                        Some(with_operands(alternative, left, right))
                    }
                }
            };
            let alternatives =
                Vec::from_iter(model.alternatives.iter().enumerate().filter_map(copy));
            size += alternatives.len();
            if size > most {
                return None;
            }
            copies.push(model.with_alternatives(alternatives));
        }
        Some(copies)
    }
}

/// `alternative` with its first element replaced by `left`, and its last by `right`.
fn with_operands(
    alternative: &Alternative,
    left: Option<Expr>,
    right: Option<Expr>,
) -> Alternative {
    let mut items = alternative.expr.elements().to_vec();
    let last = items.len() - 1;
    for (at, operand) in [(0, left), (last, right)] {
        operand.into_iter().for_each(|operand| items[at] = operand);
    }
    alternative.with(Expr::Sequence(items))
}
