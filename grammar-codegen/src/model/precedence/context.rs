//! What the operators around an operand allow in it.

use super::conflicts::Form;
use crate::base::bitset::ClassSet;
use crate::model::PrecedenceLevel;
use crate::syntax::Associativity;

/// The limits on one operand. Levels go by their numbers.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Context {
    /// The least level that may take the operand after the operator to the left.
    pub after: usize,
    /// The least level that may take the operand before the operator to the right.
    pub before: usize,
    /// Like `after`, for a middle operand with which its operator could also end: a lower level
    /// only stands in it if there is no tree otherwise.
    pub rather_after: usize,
    /// The level of a `#[nonassoc]` operator to the left, and of one to the right.
    pub forbidden_after: Option<usize>,
    pub forbidden_before: Option<usize>,
    /// The terminals that end a middle operand around it.
    pub closers: ClassSet,
}

impl PrecedenceLevel {
    /// In yacc, an operator gets the operand between it and this one if it binds tighter.
    fn least_at(self, side: Associativity) -> usize {
        self.number + usize::from(self.associativity != side)
    }

    fn excluded(self) -> Option<usize> {
        (self.associativity == Associativity::Nonassoc).then_some(self.number)
    }
}

impl Context {
    /// The context of the left operand of an operator at `level`, if such an operator may stand
    /// here.
    pub fn left_of(&self, level: PrecedenceLevel) -> Option<Self> {
        let (before, forbidden_before) = (level.least_at(Associativity::Left), level.excluded());
        (level.number >= self.after).then(|| Self { before, forbidden_before, ..self.clone() })
    }

    /// The context of its right operand, which `closers` end.
    pub fn right_of(&self, level: PrecedenceLevel, closers: &ClassSet) -> Option<Self> {
        (level.number >= self.before).then(|| Self {
            after: level.least_at(Associativity::Right),
            rather_after: 0,
            forbidden_after: level.excluded(),
            closers: self.closers.union(closers),
            ..*self
        })
    }

    /// The context of a middle operand, with which an operator at the level `ending` could end.
    pub fn middle(&self, ending: Option<PrecedenceLevel>, closers: &ClassSet) -> Self {
        let Some(level) = ending else {
            return Self { closers: closers.clone(), ..Self::default() };
        };
        Self {
            rather_after: level.least_at(Associativity::Right),
            forbidden_after: level.excluded(),
            closers: self.closers.union(closers),
            ..Self::default()
        }
    }

    /// A key that is equal for contexts that allow the same of `forms`, so that they share a copy
    /// of the rule. Each copy more is a conflict for the parser, until it knows which one it is in.
    pub fn key(&self, forms: &[Form]) -> Key {
        let mut key = Key { closers: self.closers.clone(), ..Key::default() };
        for form in forms.iter().filter(|form| form.is_operator) {
            let (Some(PrecedenceLevel { number, .. }), Form { left, right, .. }) =
                (form.level, form)
            else {
                continue;
            };
            let [fits_after, fits_before] = [self.after, self.before].map(|least| number >= least);
            let raise = |min_precedence: &mut usize, holds: bool| {
                *min_precedence = (*min_precedence).max(if holds { number + 1 } else { 0 });
            };
            raise(&mut key.infix, left.operand && right.operand && !(fits_after && fits_before));
            raise(&mut key.prefix, left.other && right.operand && !fits_before);
            raise(&mut key.postfix, left.operand && right.other && !fits_after);
            let takes_left = left.operand && fits_after && (right.other || fits_before);
            raise(&mut key.rather_after, takes_left && number < self.rather_after);
            if takes_left || (left.operand && left.other) {
                key.forbidden_after =
                    key.forbidden_after.or(self.forbidden_after.filter(|&it| it == number));
            }
            if right.operand && right.other {
                let own = self.forbidden_before.filter(|&it| it == number);
                key.forbidden_before = key.forbidden_before.or(own);
            }
        }
        key
    }
}

/// What a [`Context`] comes to. A minimum precedence is the level above the highest one that it
/// keeps out.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Key {
    infix: usize,
    prefix: usize,
    postfix: usize,
    rather_after: usize,
    forbidden_after: Option<usize>,
    forbidden_before: Option<usize>,
    closers: ClassSet,
}
