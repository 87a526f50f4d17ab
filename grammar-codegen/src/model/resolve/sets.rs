//! An expression as a set of single symbols, as the operands of negations and exceptions must be.

use super::resolver::{NoSet, Resolver, bare};
use crate::base::ranges::RangeSet;
use crate::limits;
use crate::syntax::{self, Literal, Term};
use grammar_tables::RuleId;

impl Resolver<'_> {
    pub(super) fn set(&mut self, expr: &syntax::Expr, depth: usize) -> Result<RangeSet, NoSet> {
        match &expr.value {
            _ if depth > 2 * limits::NESTING => Err(NoSet::TooDeep),
            Term::Name(name) => match self.names.find(name, expr.place) {
                Some(rule) => self.rule_set(rule, depth),
                None if self.names.is_bare(name, expr.place) => self.literal_set(&bare(name)),
                None => Err(NoSet::Undefined),
            },
            Term::Literal(literal) => self.literal_set(literal),
            Term::Any => Ok(self.values.all()),
            Term::Choice(items) => self.union(items.iter(), depth),
            Term::Not(inner) => self.set(inner, depth + 1).map(|set| self.values.complement(&set)),
            Term::Except(kept, removed) => {
                let (kept, removed) = (self.set(kept, depth + 1)?, self.set(removed, depth + 1)?);
                let outside = self.values.complement(&kept).union(&removed);
                Ok(self.values.complement(&outside))
            }
            Term::Level(_, inner)
            | Term::Action(_, inner)
            | Term::Bound(_, inner)
            | Term::Named(_, inner)
            | Term::Labelled(_, inner) => self.set(inner, depth),
            Term::Argument(inner) | Term::Spanned(inner) | Term::Slice(inner) => {
                self.set(inner, depth + 1)
            }
            Term::Sequence(_)
            | Term::Trailing(_)
            | Term::Repeat(..)
            | Term::Separated(..)
            | Term::Until(_)
            | Term::Fence(_)
            | Term::Echo(_)
            | Term::NotBefore(_)
            | Term::Span => Err(NoSet::Longer),
            Term::Prose(_)
            | Term::Remark(_)
            | Term::Invalid(_)
            | Term::Apply(..)
            | Term::Fallback(_) => Err(NoSet::Undefined),
        }
    }

    fn literal_set(&mut self, literal: &Literal) -> Result<RangeSet, NoSet> {
        let symbols = self.values.of(literal).map_err(|_| NoSet::Undefined)?;
        <[RangeSet; 1]>::try_from(symbols).map(|[set]| set).map_err(|_| NoSet::Longer)
    }

    fn rule_set(&mut self, rule: RuleId, depth: usize) -> Result<RangeSet, NoSet> {
        if !self.sets.keys.contains(&rule) {
            // This is the answer if the rule turns out to need itself.
            let number = self.sets.add(rule, Err(NoSet::Longer));
            let set = self.union(self.bodies[rule.index()].iter().copied(), depth);
            self.sets.values[number] = set;
        }
        self.sets[&rule].clone()
    }

    fn union<'e>(
        &mut self,
        items: impl Iterator<Item = &'e syntax::Expr>,
        depth: usize,
    ) -> Result<RangeSet, NoSet> {
        let sets = items.map(|item| self.set(item, depth + 1)).collect::<Result<Vec<_>, _>>()?;
        Ok(sets.iter().flat_map(RangeSet::ranges).cloned().collect())
    }
}
