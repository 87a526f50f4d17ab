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

use super::expand::Emptiness;
use super::{Alternative, Expr, Grammar, Level, Rule};
use crate::finding::Findings;
use crate::syntax::Grouping;
use grammar_tables::RuleId;
use grammar_tables::hash::Interner;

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
struct Operator {
    fixity: Fixity,
    /// The position of the rule's alternative that it is, or is one of.
    owner: usize,
    alternative: Alternative,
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

/// `grammar` without groupings that `parse` never chooses, if it has any.
pub fn without_losers(grammar: &Grammar, emptiness: &[Emptiness]) -> Option<Rewritten> {
    let mut result = None;
    for rule in (0..grammar.rules.len()).map(RuleId::new) {
        let operators = Operators::of(grammar, emptiness, rule);
        if operators.are_ambiguous()
            && grammar.rule(rule).alternatives.iter().all(|it| it.level.is_none())
        {
            operators.rewrite(&mut result, emptiness, MOST_WITHOUT_LEVELS);
        }
    }
    result
}

struct Operators<'a> {
    grammar: &'a Grammar,
    rule: RuleId,
    by_rank: Vec<Operator>,
}

impl<'a> Operators<'a> {
    fn of(grammar: &'a Grammar, emptiness: &[Emptiness], rule: RuleId) -> Self {
        let is_nullable = |rule: RuleId| emptiness[rule.index()] != Emptiness::Never;
        let is_solid = |items: &[Expr]| !items.iter().all(|item| item.can_be_empty(&is_nullable));
        let own = Expr::Rule(rule);
        // `E E` in a rule of its own could be that rule over the same symbols as an `E` below it.
        let fixity = |alternative: &Alternative, is_wrapped: bool| match alternative.expr.elements()
        {
            [left, middle @ .., right] if *left == own && *right == own => {
                let is_bare = middle.is_empty() && !(is_wrapped && is_nullable(rule));
                (is_bare || is_solid(middle)).then_some(Fixity::Infix)
            }
            [left, rest @ ..] if *left == own => is_solid(rest).then_some(Fixity::Postfix),
            [rest @ .., right] if *right == own => is_solid(rest).then_some(Fixity::Prefix),
            _ => None,
        };
        let mut by_rank = Vec::new();
        for (owner, alternative) in grammar.rule(rule).alternatives.iter().enumerate() {
            let wrapped =
                wrapper(grammar, rule, alternative).map(|wrapper| &wrapper.alternatives[..]);
            let operator = |alternative: &Alternative| {
                Some(Operator {
                    fixity: fixity(alternative, wrapped.is_some())?,
                    owner,
                    alternative: alternative.clone(),
                })
            };
            let all: Option<Vec<Operator>> =
                wrapped.unwrap_or(std::slice::from_ref(alternative)).iter().map(operator).collect();
            by_rank.extend(all.into_iter().flatten());
        }
        Self { grammar, rule, by_rank }
    }

    fn with_levels(grammar: &'a Grammar, rule: RuleId) -> Self {
        let operator = |(owner, alternative): (usize, &Alternative)| {
            let [first, .., last] = alternative.expr.elements() else { return None };
            let fixity = match [first, last].map(|end| *end == Expr::Rule(rule)) {
                [true, true] => Fixity::Infix,
                [true, false] => Fixity::Postfix,
                [false, true] => Fixity::Prefix,
                [false, false] => return None,
            };
            Some(Operator { fixity, owner, alternative: alternative.clone() })
        };
        let by_rank =
            grammar.rule(rule).alternatives.iter().enumerate().filter_map(operator).collect();
        Self { grammar, rule, by_rank }
    }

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
        let rule = self.grammar.rule(self.rule);
        // A copy is of the rule, or of the wrapper that is one of its alternatives.
        let mut wanted: Interner<(Floor, Option<usize>)> = Interner::default();
        wanted.intern((Floor::default(), None));
        let (mut copies, mut size) = (Vec::new(), 0);
        while let Some(&(floor, wrapped)) = wanted.values.get(copies.len()) {
            let mut name = |key| match wanted.intern(key) {
                0 => Expr::Rule(self.rule),
                number => Expr::Rule(RuleId::new(first + number - 1)),
            };
            let mut alternatives = Vec::new();
            for (owner, alternative) in rule
                .alternatives
                .iter()
                .enumerate()
                .filter(|(at, _)| wrapped.is_none_or(|it| it == *at))
            {
                let ranks = self.by_rank.partition_point(|it| it.owner < owner)
                    ..self.by_rank.partition_point(|it| it.owner <= owner);
                let mut allowed = ranks
                    .clone()
                    .filter_map(|rank| Some((&self.by_rank[rank], self.operands(rank, floor)?)));
                if ranks.is_empty() {
                    alternatives.push(alternative.clone());
                } else if wrapped.is_none()
                    && wrapper(self.grammar, self.rule, alternative).is_some()
                {
                    alternatives.extend(
                        allowed.next().map(|_| alternative.with(name((floor, Some(owner))))),
                    );
                } else {
                    for (operator, operands) in allowed {
                        let [left, right] =
                            operands.map(|floor| floor.map(|floor| name((floor, None))));
                        alternatives.push(with_operands(&operator.alternative, left, right));
                    }
                }
            }
            size += alternatives.len();
            if size > most {
                return None;
            }
            let model = wrapped
                .and_then(|owner| wrapper(self.grammar, self.rule, &rule.alternatives[owner]));
            copies.push(model.unwrap_or(rule).with_alternatives(alternatives));
        }
        Some(copies)
    }
}

/// The rule that `alternative` of `rule` consists of, as in `E -> Sum; Sum -> E '+' E`.
fn wrapper<'a>(grammar: &'a Grammar, rule: RuleId, alternative: &Alternative) -> Option<&'a Rule> {
    let Expr::Rule(other) = alternative.expr else { return None };
    Some(grammar.rule(other)).filter(|wrapper| other != rule && !wrapper.is_atomic)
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
