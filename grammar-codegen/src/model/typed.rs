//! The rules that have a type, with the groups and names that their values go by.

use super::Expr;
use crate::finding::Place;
use crate::syntax::{Action, At, Binding, Bounds, FragmentId, Type};

#[derive(Clone)]
pub struct Typed {
    pub ty: Type,
    /// The body of each alternative, by its position as written.
    pub bodies: Vec<Body>,
    /// The `#[error]` alternative.
    pub fallback: Option<Body>,
}

/// An alternative.
#[derive(Clone)]
pub struct Body {
    pub parts: Vec<Part>,
    pub action: Option<Action>,
    pub place: Place,
}

#[derive(Clone)]
pub enum Part {
    /// A rule, a terminal, or nothing. A token pattern may bind names.
    Leaf(Expr, Option<FragmentId>),
    Span,
    Bound(At<Binding>, Box<Part>),
    Sequence(Vec<Part>),
    Choice(Vec<Part>),
    Repeat {
        item: Box<Part>,
        bounds: Bounds,
        separator: Option<Box<Part>>,
        /// Whether the separator may also come last.
        may_trail: bool,
    },
    /// These count as rules, whatever is in them.
    Argument(Box<Part>),
    Spanned(Box<Part>),
    Slice(Expr),
}

impl Part {
    /// Whether `test` holds for it, or for a part that its value could be made of.
    fn holds(&self, test: fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Leaf(..) | Self::Span => false,
                Self::Argument(_) | Self::Spanned(_) | Self::Slice(_) => false,
                Self::Bound(_, item) | Self::Repeat { item, .. } => item.holds(test),
                Self::Sequence(parts) | Self::Choice(parts) => {
                    parts.iter().any(|it| it.holds(test))
                }
            }
    }

    pub fn holds_binding(&self) -> bool {
        self.holds(|part| matches!(part, Self::Bound(..)))
    }

    pub fn holds_rule(&self) -> bool {
        self.holds(|part| match part {
            Self::Leaf(expr, _) => matches!(expr, Expr::Rule(_) | Expr::Undefined(_)),
            _ => matches!(part, Self::Argument(_) | Self::Spanned(_) | Self::Slice(_)),
        })
    }
}

/// `parts`, with those of each plain group in its place.
pub fn flattened(parts: &[Part]) -> Vec<&Part> {
    let mut flat = Vec::new();
    for part in parts {
        match part {
            Part::Sequence(inner) => flat.extend(flattened(inner)),
            other => flat.push(other),
        }
    }
    flat
}
