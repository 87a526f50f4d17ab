//! From the parts of an alternative to recipes: the manual's table of values, as code.

use super::Tags;
use super::recipe::{AlternativeRecipe, Branch, ChildValue, Recipe, Slot, Usage};
use crate::base::ranges::RangeSet;
use crate::model::typed::{Body, Part, flattened};
use crate::model::{Expr, Grammar, Lexicon};
use crate::syntax::Bounds;
use grammar_tables::{Kind, RuleId};

/// How deep, and how often, fragments are written out in one token.
const DEEPEST_FRAGMENT: usize = 8;
const MOST_FRAGMENTS: usize = 500;

/// How a list that may end with its separator is read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lists {
    Exact,
    /// A list is read as `(x s?)*`, which needs no lookahead. That divides the children alike if
    /// there is only one way to.
    Loose,
}

pub(super) struct Writer<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    tags: &'a Tags<'a>,
    /// In a token, the children are symbols, and the rules that it uses are written out.
    is_in_token: bool,
    lists: Lists,
    depth: usize,
    fragments: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn alternative(
        grammar: &'a Grammar,
        lexicon: &'a Lexicon,
        tags: &'a Tags,
        rule: RuleId,
        body: &Body,
        lists: Lists,
    ) -> AlternativeRecipe {
        let is_in_token = grammar.rule(rule).token.is_some();
        Self { grammar, lexicon, tags, is_in_token, lists, depth: 0, fragments: 0 }.body(rule, body)
    }

    fn body(&mut self, rule: RuleId, body: &Body) -> AlternativeRecipe {
        let slots = match body.action {
            Some(_) => flattened(&body.parts).into_iter().map(|part| self.named(part)).collect(),
            None => {
                let (slots, whole) = (self.group(&body.parts), Part::Sequence(body.parts.clone()));
                // A token is one leaf, whatever untyped fragments it is made of.
                let has_value = |slot: &Slot| {
                    slot.recipe.any(&|it| matches!(it, Recipe::Fragment(_) | Recipe::Spanned(_)))
                };
                match self.is_in_token && !whole.holds_binding() && !slots.iter().any(has_value) {
                    true => vec![self.text(&whole).used_as(Usage::Positional)],
                    false => slots,
                }
            }
        };
        AlternativeRecipe { rule, slots, action: body.action, place: body.place }
    }

    /// A part before an action.
    fn named(&mut self, part: &Part) -> Slot {
        let (name, inner) = match part {
            Part::Bound(binding, inner) => (Some(binding.value.code), &**inner),
            _ => (None, part),
        };
        let pattern = if let Part::Leaf(_, pattern) = inner { *pattern } else { None };
        match name.or(pattern) {
            Some(_) => self.value(inner).used_as(Usage::Named { name, pattern }),
            None => self.ignored(inner).used_as(Usage::Ignored),
        }
    }

    /// The slots of a group: its bound parts if it has any, else those that hold a rule, else its
    /// text.
    fn group(&mut self, parts: &[Part]) -> Vec<Slot> {
        let tests: [fn(&Part) -> bool; 2] = [Part::holds_binding, Part::holds_rule];
        let Some(is_used) = tests.into_iter().find(|&test| parts.iter().any(test)) else {
            return vec![self.text(&Part::Sequence(parts.to_vec())).used_as(Usage::Positional)];
        };
        let slot = |part| match is_used(part) {
            true => self.value(part).used_as(Usage::Positional),
            false => self.ignored(part).used_as(Usage::Ignored),
        };
        parts.iter().map(slot).collect()
    }

    fn text(&mut self, part: &Part) -> Recipe {
        Recipe::Text(Box::new(self.ignored(part)))
    }

    fn value(&mut self, part: &Part) -> Recipe {
        let is_plain = !part.holds_binding() && !part.holds_rule();
        match part {
            Part::Span => Recipe::Span,
            Part::Bound(_, inner) | Part::Argument(inner) => self.value(inner),
            Part::Spanned(inner) => Recipe::Spanned(Box::new(self.value(inner))),
            Part::Slice(_) => self.text(part),
            Part::Leaf(Expr::Undefined(_), _) => {
                Recipe::Child(RangeSet::default(), ChildValue::Never)
            }
            &Part::Leaf(Expr::Rule(rule), _) if self.grammar.rule(rule).typed.is_some() => {
                self.typed(rule, ChildValue::Value)
            }
            Part::Leaf(terminal @ Expr::Terminal(_), _)
                if !self.lexicon.alphabet.kind.is_made_of_bytes() =>
            {
                Recipe::Child(self.tags.of_terminal(terminal), ChildValue::Item)
            }
            Part::Leaf(..) => self.text(part),
            Part::Repeat { item, bounds: Bounds::OPTIONAL, .. } => {
                Recipe::Optional(Box::new(Branch::new(self.value(item))))
            }
            _ if is_plain => self.text(part),
            Part::Sequence(parts) => Recipe::Sequence(self.group(parts)),
            // Whichever it is, the value is its text.
            Part::Choice(branches) if branches.iter().all(|it| self.is_untyped_leaf(it)) => {
                self.text(part)
            }
            Part::Choice(branches) => {
                let branch = |part: &Part| match part {
                    Part::Sequence(parts) => Recipe::Sequence(self.group(parts)),
                    _ => Recipe::Sequence(self.group(std::slice::from_ref(part))),
                };
                Recipe::Choice(branches.iter().map(branch).map(Branch::new).collect::<Vec<_>>())
            }
            Part::Repeat { item, .. } => {
                let item = Recipe::Push(Box::new(self.value(item)));
                Recipe::Collect(Box::new(self.list(item, part)))
            }
        }
    }

    fn is_untyped_leaf(&self, part: &Part) -> bool {
        match part {
            Part::Leaf(Expr::Rule(rule), _) => self.grammar.rule(*rule).typed.is_none(),
            _ => matches!(part, Part::Leaf(Expr::Terminal(_), _)),
        }
    }

    fn ignored(&mut self, part: &Part) -> Recipe {
        match part {
            Part::Span => Recipe::all([]),
            Part::Bound(_, inner) | Part::Argument(inner) | Part::Spanned(inner) => {
                self.ignored(inner)
            }
            &Part::Leaf(Expr::Rule(rule), _) if self.grammar.rule(rule).typed.is_some() => {
                Recipe::all([self.typed(rule, ChildValue::Dropped)])
            }
            Part::Leaf(expr, _) | Part::Slice(expr) => self.untyped(expr),
            Part::Sequence(parts) => Recipe::all(parts.iter().map(|part| self.ignored(part))),
            Part::Choice(parts) => {
                any_of(parts.iter().map(|part| self.ignored(part)).collect::<Vec<_>>())
            }
            Part::Repeat { item, .. } => {
                let item = self.ignored(item);
                self.list(item, part)
            }
        }
    }

    /// `repetition` with this recipe for its `item`. `x+ % s` is `x (s x)*`.
    fn list(&mut self, item: Recipe, repetition: &Part) -> Recipe {
        let &Part::Repeat { bounds, ref separator, may_trail, .. } = repetition else {
            return item;
        };
        let Some(separator) = separator.as_deref().filter(|_| bounds.max != Some(0)) else {
            return item.repeated(bounds);
        };
        let last = may_trail.then(|| self.ignored(separator).repeated(Bounds::OPTIONAL));
        // A token of the user's could match both an item and what else may come.
        let can_overlap = self.lexicon.alphabet.kind == Kind::Tokens
            && item
                .any(&|it| matches!(it, Recipe::Child(_, ChildValue::Item | ChildValue::Nothing)));
        if may_trail && self.lists == Lists::Loose && !can_overlap {
            return Recipe::all([item].into_iter().chain(last)).repeated(bounds);
        }
        let rest =
            Recipe::all([self.ignored(separator), item.clone()]).repeated(bounds.after_first());
        let some = Recipe::all([item, rest].into_iter().chain(last));
        if bounds.min == 0 { some.repeated(Bounds::OPTIONAL) } else { some }
    }

    fn typed(&mut self, rule: RuleId, given: fn(RuleId) -> ChildValue) -> Recipe {
        if !self.is_in_token {
            return Recipe::Child(self.tags.of_rule(rule), given(rule));
        }
        let bodies = self.grammar.rule(rule).typed.iter().flat_map(|typed| &typed.bodies);
        self.fragment(|writer| {
            let branch = |body| Branch::new(Recipe::Fragment(Box::new(writer.body(rule, body))));
            Recipe::Choice(bodies.map(branch).collect::<Vec<_>>())
        })
    }

    /// Passes the children of `expr`, in which no rule has a value.
    fn untyped(&mut self, expr: &Expr) -> Recipe {
        let child = |tags| Recipe::Child(tags, ChildValue::Nothing);
        match expr {
            &(Expr::Rule(rule) | Expr::NonEmpty(rule)) if self.is_in_token => {
                let alternatives = &self.grammar.rule(rule).alternatives;
                self.fragment(|writer| {
                    any_of(
                        alternatives.iter().map(|it| writer.untyped(&it.expr)).collect::<Vec<_>>(),
                    )
                })
            }
            Expr::Terminal(terminal) if self.is_in_token => {
                let symbols = self.lexicon.terminals[terminal.index()].symbols.iter();
                Recipe::all(
                    symbols
                        .map(|symbol| child(self.lexicon.symbols[symbol.index()].classes.clone())),
                )
            }
            Expr::Until(_) if self.is_in_token => Recipe::Opaque,
            &(Expr::Rule(rule) | Expr::NonEmpty(rule)) => child(self.tags.of_rule(rule)),
            Expr::Terminal(_) | Expr::Until(_) => child(self.tags.of_terminal(expr)),
            Expr::Sequence(items) => Recipe::all(items.iter().map(|item| self.untyped(item))),
            Expr::Choice(items) => {
                any_of(items.iter().map(|item| self.untyped(item)).collect::<Vec<_>>())
            }
            Expr::Repeat(inner, bounds) => self.untyped(inner).repeated(*bounds),
            Expr::Undefined(_) => child(RangeSet::default()),
        }
    }

    fn fragment(&mut self, write: impl FnOnce(&mut Self) -> Recipe) -> Recipe {
        if self.depth >= DEEPEST_FRAGMENT || self.fragments >= MOST_FRAGMENTS {
            return Recipe::Opaque;
        }
        (self.depth, self.fragments) = (self.depth + 1, self.fragments + 1);
        let recipe = write(self);
        self.depth -= 1;
        recipe
    }
}

/// A choice without a value. Among single children, it needs no decision.
fn any_of(recipes: Vec<Recipe>) -> Recipe {
    fn single(recipe: &Recipe) -> Option<&RangeSet> {
        match recipe {
            Recipe::Child(tags, ChildValue::Nothing) => Some(tags),
            Recipe::Sequence(slots) if slots.len() == 1 => single(&slots[0].recipe),
            _ => None,
        }
    }
    match recipes.iter().map(single).collect::<Option<Vec<_>>>() {
        Some(all) => Recipe::Child(
            all.into_iter().flat_map(RangeSet::ranges).cloned().collect(),
            ChildValue::Nothing,
        ),
        None => Recipe::Choice(recipes.into_iter().map(Branch::new).collect::<Vec<_>>()),
    }
}
