//! Operators without levels, written so that they group only as `parse` would choose.
//!
//! With `E -> E '+' E | E '*' E | a`, a text is a flat row of operands and operators, and any of
//! those could be at the root. `parse` takes the earliest alternative and then the longest first
//! child, so below a `*` there is no `+`, and to the right of a `+` there is no other. As for
//! [levels](super::levels), each operand becomes a copy of the rule with only what can stand there.

mod search;

use super::expand::{Emptiness, Variant};
use super::{Alternative, Expr, Grammar, Rule};
use grammar_tables::RuleId;
use grammar_tables::hash::{Interner, Map};
use search::Search;
use std::ops::Range;

/// The most alternatives in all the copies of a rule. Past that, it is left as it is.
const MOST_ALTERNATIVES: usize = 4_000;

/// Where an operator has its rule. Its rank is its position among the operators.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixity {
    Infix,
    Prefix,
    Postfix,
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
/// one end of the row, where it could be the root.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Floor {
    infix: usize,
    prefix: usize,
    postfix: usize,
}

/// `grammar` without groupings that `parse` never chooses, if it has any. `cyclic` has the user's
/// rules that derive themselves alone.
pub fn without_losers(variant: &Variant, cyclic: &Interner<RuleId>) -> Option<Variant> {
    let Variant { grammar, emptiness } = variant;
    let (mut search, mut result) = (Search::new(grammar, emptiness, cyclic), None);
    for rule in search.operands() {
        let operators = search.operators(rule);
        if operators.are_ambiguous() && !grammar.rule(rule).has_levels() {
            operators.rewrite(&mut result, emptiness);
        }
    }
    result
}

struct Operators<'a> {
    grammar: &'a Grammar,
    rule: RuleId,
    by_rank: Vec<Fixity>,
    /// The alternatives that have any.
    slots: Map<Slot, Span>,
}

impl Operators<'_> {
    /// Puts the copies in `result`, unless they are too many.
    fn rewrite(&self, result: &mut Option<Variant>, emptiness: &[Emptiness]) -> Option<()> {
        let first = result.as_ref().map_or(self.grammar, |it| &it.grammar).rules.len();
        let mut copies = self.copies(first)?;
        let Variant { grammar, emptiness } = result.get_or_insert_with(|| Variant {
            grammar: self.grammar.clone(),
            emptiness: emptiness.to_vec(),
        });
        grammar.rules[self.rule.index()] = copies.remove(0);
        for copy in copies {
            emptiness.push(emptiness[copy.original.unwrap_or(self.rule).index()]);
            grammar.rules.push(copy);
        }
        Some(())
    }

    fn are_ambiguous(&self) -> bool {
        let has = |fixity| self.by_rank.contains(&fixity);
        has(Fixity::Infix) || (has(Fixity::Prefix) && has(Fixity::Postfix))
    }

    /// The floors of the left and the right operand of the operator with `rank`, if that can stand
    /// above `floor`.
    fn operands(&self, rank: usize, floor: Floor) -> Option<[Option<Floor>; 2]> {
        let Floor { infix, prefix, postfix } = floor;
        let left = Floor { infix: infix.max(rank), prefix: prefix.max(rank), postfix: 0 };
        let right = Floor { infix: infix.max(rank + 1), prefix: 0, postfix: postfix.max(rank) };
        let (least, operands) = match self.by_rank[rank] {
            Fixity::Infix => (floor.infix, [Some(left), Some(right)]),
            Fixity::Prefix => (floor.prefix, [None, Some(right)]),
            Fixity::Postfix => (floor.postfix, [Some(left), None]),
        };
        (rank >= least).then(|| operands.map(|floor| floor.map(|floor| self.lowest_alike(floor))))
    }

    /// The lowest floor that keeps out the same operators.
    fn lowest_alike(&self, floor: Floor) -> Floor {
        let lowest = |least: usize, fixity| {
            self.by_rank[..least].iter().rposition(|&it| it == fixity).map_or(0, |last| last + 1)
        };
        Floor {
            infix: lowest(floor.infix, Fixity::Infix),
            prefix: lowest(floor.prefix, Fixity::Prefix),
            postfix: lowest(floor.postfix, Fixity::Postfix),
        }
    }

    /// What takes the rule's place, and then the new rules, which are numbered from `first`.
    fn copies(&self, first: usize) -> Option<Vec<Rule>> {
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
            if size > MOST_ALTERNATIVES {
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
