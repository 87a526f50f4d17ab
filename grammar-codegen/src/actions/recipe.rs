//! How to get a value from the children of a node, and how to tell which part each belongs to.

use crate::base::ranges::RangeSet;
use crate::finding::Place;
use crate::syntax::{Action, Bounds, FragmentId};
use grammar_tables::{RuleId, Tag};

/// Takes some children and has a value, which is `()` unless it says otherwise.
#[derive(Clone)]
pub enum Recipe {
    /// One child, which has one of these tags.
    Child(RangeSet, ChildValue),
    /// One child that is not looked at. Any value of it is found by its position on a stack.
    Unseen(ChildValue),
    /// The word or token that is so many symbols after the start of the node. It is not looked at as a child.
    ItemAt(usize),
    /// A `Vec` of pairs of the values of two rules, which is taken from their stacks at once.
    Pairs([RuleId; 2]),
    /// The tuple of the slots that are used, or the only one.
    Sequence(Vec<Slot>),
    /// The value of the branch.
    Choice(Vec<Branch>),
    /// An `Option`.
    Optional(Box<Branch>),
    Repeat(Box<Branch>, Bounds),
    /// The `Vec` of what the inner recipe pushes.
    Collect(Box<Recipe>),
    Push(Box<Recipe>),
    /// The text of the inner recipe's children.
    Text(Box<Recipe>),
    /// The value of the inner recipe, and its span.
    Spanned(Box<Recipe>),
    /// The value of a fragment of a token.
    Fragment(Box<AlternativeRecipe>),
    /// No children, and the span of the alternative.
    Span,
    /// All the children, and their text.
    Whole,
    /// All the children but so many.
    Rest(usize),
    /// Symbols of a token that no pattern describes.
    Opaque,
}

/// What a child gives.
#[derive(Clone, Copy, PartialEq)]
pub enum ChildValue {
    Nothing,
    /// A reference to the word or token.
    Item,
    /// The value of this rule.
    Value(RuleId),
    /// A `Vec` of values of this rule, which is taken from their stack at once.
    List(RuleId),
    /// Likewise an `Option` of one.
    Option(RuleId),
    /// Nothing: this rule has a value, but it is dropped.
    Dropped(RuleId),
    /// The child is an undefined rule, so it never comes.
    Never,
}

#[derive(Clone)]
pub struct Slot {
    pub recipe: Recipe,
    pub usage: Usage,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Usage {
    Ignored,
    /// The value is part of a tuple.
    Positional,
    /// An action sees it by this name, and the names in this token pattern.
    Named {
        name: Option<FragmentId>,
        pattern: Option<FragmentId>,
    },
}

/// A recipe that may or may not be taken.
#[derive(Clone)]
pub struct Branch {
    pub recipe: Recipe,
    /// The tags of the next child for which it is.
    pub test: RangeSet,
}

/// The recipe of a whole alternative.
#[derive(Clone)]
pub struct AlternativeRecipe {
    pub rule: RuleId,
    pub slots: Vec<Slot>,
    pub action: Option<Action>,
    pub place: Place,
}

impl Branch {
    pub fn new(recipe: Recipe) -> Self {
        Self { recipe, test: RangeSet::default() }
    }
}

impl Slot {
    /// Leaves of each part that is ignored, at any depth, only the children that it must `keep`.
    pub fn stop_looking(&mut self, keep: &dyn Fn(ChildValue) -> bool) {
        if self.usage == Usage::Ignored {
            let mut kept = Vec::new();
            self.recipe.children(true, &mut |tags, given, _| {
                if keep(given) {
                    kept.push(Recipe::Child(tags.clone(), given));
                }
            });
            self.recipe = Recipe::all(kept);
        } else if let Recipe::Sequence(slots) = &mut self.recipe {
            for slot in slots.iter_mut() {
                slot.stop_looking(keep);
            }
        }
    }
}

impl Recipe {
    pub fn used_as(self, usage: Usage) -> Slot {
        Slot { recipe: self, usage }
    }

    /// `recipes` one after another, without a value.
    pub fn all(recipes: impl IntoIterator<Item = Self>) -> Self {
        Self::Sequence(recipes.into_iter().map(|it| it.used_as(Usage::Ignored)).collect::<Vec<_>>())
    }

    pub fn repeated(self, bounds: Bounds) -> Self {
        Self::Repeat(Box::new(Branch::new(self)), bounds)
    }

    /// The recipes directly inside.
    pub fn inner(&self) -> Vec<&Self> {
        match self {
            Self::Sequence(slots) => slots.iter().map(|slot| &slot.recipe).collect(),
            Self::Fragment(alternative) => {
                alternative.slots.iter().map(|slot| &slot.recipe).collect()
            }
            Self::Choice(branches) => branches.iter().map(|branch| &branch.recipe).collect(),
            Self::Optional(branch) | Self::Repeat(branch, _) => vec![&branch.recipe],
            Self::Collect(inner) | Self::Push(inner) | Self::Text(inner) | Self::Spanned(inner) => {
                vec![inner]
            }
            Self::Child(..)
            | Self::Unseen(_)
            | Self::ItemAt(_)
            | Self::Pairs(_)
            | Self::Span
            | Self::Whole
            | Self::Rest(_)
            | Self::Opaque => Vec::new(),
        }
    }

    /// Whether its inner recipes may run any other number of times than once.
    pub fn decides(&self) -> bool {
        matches!(self, Self::Choice(_) | Self::Optional(_) | Self::Repeat(..))
    }

    pub fn any(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.inner().into_iter().any(|inner| inner.any(test))
    }

    /// Calls `visit` on each child, and tells it whether that comes exactly once.
    pub fn children(&self, is_certain: bool, visit: &mut dyn FnMut(&RangeSet, ChildValue, bool)) {
        match self {
            Self::Child(tags, given) => visit(tags, *given, is_certain),
            Self::Unseen(given) => visit(&RangeSet::default(), *given, is_certain),
            _ => {}
        }
        for inner in self.inner() {
            inner.children(is_certain && !self.decides(), visit);
        }
    }

    pub fn can_have_no_children(&self) -> bool {
        self.first(&RangeSet::single(Tag::END.0)).contains(Tag::END.0)
    }

    /// The tags that it can start with, if those of `follow` can come after it.
    fn first(&self, follow: &RangeSet) -> RangeSet {
        let any = || {
            self.inner()
                .into_iter()
                .fold(RangeSet::default(), |all, it| all.union(&it.first(follow)))
        };
        match self {
            Self::Child(tags, _) => tags.clone(),
            Self::Optional(_) | Self::Repeat(_, Bounds { min: 0, .. }) => any().union(follow),
            Self::Choice(_) | Self::Repeat(..) => any(),
            _ => self.inner().into_iter().rfold(follow.clone(), |follow, it| it.first(&follow)),
        }
    }

    /// Gives each branch its test, and returns whether the tests are enough, as in LL(1).
    fn set_tests(&mut self, follow: &RangeSet) -> bool {
        let are_apart = |one: &RangeSet, other: &RangeSet| !one.meets(other);
        match self {
            Self::Sequence(slots) => set_tests(slots, follow),
            Self::Fragment(alternative) => set_tests(&mut alternative.slots, follow),
            Self::Collect(inner) | Self::Push(inner) | Self::Text(inner) | Self::Spanned(inner) => {
                inner.set_tests(follow)
            }
            Self::Choice(branches) => {
                let (mut taken, mut is_enough) = (RangeSet::default(), true);
                for Branch { recipe, test } in branches {
                    *test = recipe.first(follow);
                    is_enough &= recipe.set_tests(follow) & are_apart(test, &taken);
                    taken = taken.union(test);
                }
                is_enough
            }
            Self::Optional(branch) | Self::Repeat(branch, Bounds { max: Some(1), .. }) => {
                branch.test = branch.recipe.first(follow);
                branch.recipe.set_tests(follow) & are_apart(&branch.test, follow)
            }
            Self::Repeat(branch, Bounds { min, max, .. }) => {
                branch.test = branch.recipe.first(follow);
                let is_clear = *max == Some(*min) || are_apart(&branch.test, follow);
                branch.recipe.set_tests(&branch.test.union(follow)) & is_clear
            }
            Self::Child(..)
            | Self::Unseen(_)
            | Self::ItemAt(_)
            | Self::Pairs(_)
            | Self::Span
            | Self::Whole
            | Self::Rest(_)
            | Self::Opaque => true,
        }
    }
}

/// [`Recipe::set_tests`] for a sequence.
pub fn set_tests(slots: &mut [Slot], follow: &RangeSet) -> bool {
    let (mut follow, mut is_enough) = (follow.clone(), true);
    for Slot { recipe, .. } in slots.iter_mut().rev() {
        is_enough &= recipe.set_tests(&follow);
        follow = recipe.first(&follow);
    }
    is_enough
}
