//! Turns shapes back into rules.

use super::Facts;
use super::shape::{Leaf, Shape, Strings, TooLarge};
use crate::base::bitset::ClassSet;
use crate::model::{Expr, Grammar, Rule};
use grammar_tables::hash::Map;
use grammar_tables::{Role, RuleId};

/// A grammar that gets more rules after the user's own.
pub struct Writer<'a> {
    facts: Facts<'a>,
    pub grammar: Grammar,
    restrictions: Map<ClassSet, RuleId>,
    wrappers: Map<(RuleId, Vec<(usize, Expr)>), RuleId>,
    /// The copies with only some strings of a rule that can be empty.
    parts: Map<(RuleId, Strings), RuleId>,
}

/// Gives what stands for a leaf, if anything may.
pub type Leaves<'a, 'b> = dyn FnMut(&mut Writer<'b>, Leaf) -> Option<Expr> + 'a;

impl<'a> Writer<'a> {
    pub fn new(facts: Facts<'a>) -> Self {
        let (restrictions, wrappers, parts) = Default::default();
        Self { facts, grammar: facts.grammar.clone(), restrictions, wrappers, parts }
    }

    /// A new copy of `model`, without alternatives.
    pub fn copy(&mut self, model: RuleId) -> RuleId {
        self.grammar.add(self.facts.grammar.rule(model).with_alternatives(Vec::new()))
    }

    /// Gives `copy` the alternatives of `model` at some positions, written another way.
    pub fn define(&mut self, copy: RuleId, model: RuleId, exprs: Vec<(usize, Expr)>) {
        let models = &self.facts.grammar.rule(model).alternatives;
        self.grammar.rules[copy.index()].alternatives =
            exprs.into_iter().map(|(at, expr)| models[at].with(expr)).collect::<Vec<_>>();
    }

    /// `expr`, where none of `classes` comes next.
    pub fn restricted(&mut self, expr: Expr, classes: ClassSet) -> Expr {
        if classes.is_empty() {
            return expr;
        }
        let restriction = *self.restrictions.get_or_add(classes.clone(), || {
            let empty = Rule::helper("Guard", Role::Transparent, Expr::EMPTY);
            self.grammar.add(Rule { restriction: Some(classes), ..empty })
        });
        Expr::sequence([expr, Expr::Rule(restriction)])
    }

    /// What stands for some `strings` of `leaf`.
    pub fn part(&mut self, leaf: &Expr, strings: Strings) -> Expr {
        let (Some(rule), Strings::Empty | Strings::NonEmpty) = (leaf.rule(), strings) else {
            return leaf.clone();
        };
        if !self.parts.keys.contains(&(rule, strings)) {
            let copy = self.copy(rule);
            self.parts.add((rule, strings), copy);
        }
        Expr::Rule(self.parts[&(rule, strings)])
    }

    /// `shape` without the ways through leaves that may not stand in it, if any is left.
    pub fn expr(&mut self, shape: &Shape, leaves: &mut Leaves<'_, 'a>) -> Option<Expr> {
        match shape {
            Shape::Leaf(leaf) => leaves(self, *leaf),
            Shape::Sequence(items) => {
                let items = items.iter().map(|item| self.expr(item, leaves));
                items.collect::<Option<Vec<_>>>().map(Expr::sequence)
            }
            Shape::Choice(items) => {
                let kept =
                    items.iter().filter_map(|item| self.expr(item, leaves)).collect::<Vec<_>>();
                (!kept.is_empty()).then_some(Expr::Choice(kept))
            }
            Shape::Repeat(item, bounds) => match self.expr(item, leaves) {
                Some(item) => Some(Expr::Repeat(Box::new(item), *bounds)),
                None => (bounds.min == 0).then_some(Expr::EMPTY),
            },
            Shape::Wrapper(rule, shapes) => {
                let exprs =
                    shapes.iter().filter_map(|(at, it)| Some((*at, self.expr(it, leaves)?)));
                let exprs = Vec::from_iter(exprs);
                (!exprs.is_empty()).then(|| Expr::Rule(self.wrapper(*rule, exprs)))
            }
        }
    }

    /// The copy of `model` with the alternatives `exprs`, which is made only once.
    fn wrapper(&mut self, model: RuleId, exprs: Vec<(usize, Expr)>) -> RuleId {
        let written = self.facts.grammar.rule(model).alternatives.iter().map(|it| &it.expr);
        if written.eq(exprs.iter().map(|(_, expr)| expr)) {
            return model;
        }
        let key = (model, exprs);
        self.wrappers.get(&key).copied().unwrap_or_else(|| {
            let copy = self.copy(model);
            self.define(copy, model, key.1.clone());
            self.wrappers.add(key, copy);
            copy
        })
    }

    /// Defines the copies that [`Self::part`] has named, which may name more.
    pub fn finish(mut self) -> Result<Grammar, TooLarge> {
        let (facts, mut done) = (self.facts, 0);
        while let Some(&(model, strings)) = self.parts.keys.values.get(done) {
            let mut exprs = Vec::new();
            for (at, alternative) in facts.grammar.rule(model).alternatives.iter().enumerate() {
                let mut leaves = Vec::new();
                let whole = facts
                    .shape(&alternative.expr, [true; 2], &mut |it, _| facts.leaf(it, &mut leaves));
                let shape =
                    if strings == Strings::Empty { whole.empty() } else { whole.non_empty()? };
                let part = &mut |writer: &mut Self, leaf: Leaf| {
                    Some(writer.part(&leaves[leaf.id.index()], leaf.strings))
                };
                exprs.extend(shape.and_then(|shape| Some((at, self.expr(&shape, part)?))));
            }
            self.define(self.parts.values[done], model, exprs);
            done += 1;
        }
        Ok(self.grammar)
    }
}
