//! Alternatives as typed nodes see them: the children that a node can have, with their bindings.

use super::Expr;
use crate::syntax::{Bounds, Label};

#[derive(Clone)]
pub enum Element {
    Child(Child),
    Sequence(Vec<Element>),
    Choice(Vec<Element>),
    Repeat {
        item: Box<Element>,
        bounds: Bounds,
        separator: Option<Box<Element>>,
        /// Whether the separator may also come last.
        may_trail: bool,
    },
}

#[derive(Clone)]
pub struct Child {
    /// A rule or a terminal.
    pub expr: Expr,
    pub bindings: Vec<Label>,
}

/// How many children of some kind there can be. Two stands for any more than one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Multiplicity {
    pub least: u32,
    pub most: u32,
}

impl Multiplicity {
    const MANY: u32 = 2;
    pub const NONE: Self = Self { least: 0, most: 0 };
    pub const ONE: Self = Self { least: 1, most: 1 };
    pub const OPTIONAL: Self = Self { least: 0, most: 1 };

    /// That of a choice.
    pub fn of_any(all: impl Iterator<Item = Self>) -> Self {
        let either =
            |a: Self, b: Self| Self { least: a.least.min(b.least), most: a.most.max(b.most) };
        all.reduce(either).unwrap_or(Self::NONE)
    }

    fn plus(self, other: Self) -> Self {
        Self {
            least: (self.least + other.least).min(Self::MANY),
            most: (self.most + other.most).min(Self::MANY),
        }
    }

    fn times(self, least: u32, most: Option<u32>) -> Self {
        let product = |a: u32, b: u32| a.saturating_mul(b).min(Self::MANY);
        Self {
            least: product(self.least, least),
            most: product(self.most, most.unwrap_or(Self::MANY)),
        }
    }
}

impl Child {
    pub fn is_bound_to(&self, name: &str) -> bool {
        self.bindings.iter().any(|binding| binding.name == name)
    }
}

impl Element {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    /// Each child, from left to right.
    pub fn children(&self) -> Vec<&Child> {
        match self {
            Self::Child(child) => vec![child],
            Self::Sequence(items) | Self::Choice(items) => {
                items.iter().flat_map(Self::children).collect()
            }
            Self::Repeat { item, separator, .. } => {
                [item].into_iter().chain(separator).flat_map(|it| it.children()).collect()
            }
        }
    }

    /// How many of a node's children pass `test`.
    pub fn multiplicity(&self, test: &dyn Fn(&Child) -> bool) -> Multiplicity {
        match self {
            Self::Child(child) if test(child) => Multiplicity::ONE,
            Self::Child(_) => Multiplicity::NONE,
            Self::Sequence(items) => {
                items.iter().fold(Multiplicity::NONE, |sum, it| sum.plus(it.multiplicity(test)))
            }
            Self::Choice(items) => {
                Multiplicity::of_any(items.iter().map(|it| it.multiplicity(test)))
            }
            Self::Repeat { item, bounds: Bounds { min, max, .. }, separator, may_trail } => {
                let most_gaps = max.map(|max| if *may_trail { max } else { max.saturating_sub(1) });
                let each =
                    separator.as_ref().map_or(Multiplicity::NONE, |it| it.multiplicity(test));
                item.multiplicity(test)
                    .times(*min, *max)
                    .plus(each.times(min.saturating_sub(1), most_gaps))
            }
        }
    }

    /// Gives `binding` to the one rule of each branch, or else to its one terminal. It fails if a branch has several.
    pub fn bind(&mut self, binding: &Label) -> Option<()> {
        match self {
            Self::Child(child) => child.bindings.push(binding.clone()),
            Self::Repeat { item, .. } => item.bind(binding)?,
            Self::Choice(branches) => branches.iter_mut().try_for_each(|it| it.bind(binding))?,
            Self::Sequence(items) => {
                let has_rule =
                    |item: &Self| item.children().iter().any(|it| it.expr.rule().is_some());
                let wants_rule = items.iter().any(has_rule);
                let is_candidate = |item: &&mut Self| {
                    if wants_rule { has_rule(item) } else { !item.children().is_empty() }
                };
                match &mut Vec::from_iter(items.iter_mut().filter(is_candidate))[..] {
                    [] => {}
                    [only] => only.bind(binding)?,
                    _ => return None,
                }
            }
        }
        Some(())
    }
}
