//! An alternative with its wrappers written out, and cut up by its first and last child.
//!
//! `E ".." E?` ends with `E` on some inputs and not on others. Cut up, it is `E ".." E | E ".."`,
//! in which each leaf is the last child always or never.

use crate::model::Expr;
use crate::syntax::Bounds;
use grammar_tables::RuleId;

grammar_tables::index! {
    /// A place where a rule or terminal is written. They are numbered from left to right.
    pub struct LeafId;
}

#[derive(Clone)]
pub enum Shape {
    Leaf(Leaf),
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    Repeat(Box<Shape>, Bounds),
    /// Another rule, with the position and shape of each alternative. It stays a node.
    Wrapper(RuleId, Vec<(usize, Shape)>),
}

#[derive(Clone, Copy)]
pub struct Leaf {
    pub id: LeafId,
    pub strings: Strings,
    /// Whether it is the first, or the last, of the children that are not empty, once the shape is
    /// split at that end.
    pub is_first: bool,
    pub is_last: bool,
}

/// Which strings of its rule or terminal a leaf stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Strings {
    /// All its strings, and it counts as a child that is not empty.
    Solid,
    /// All its strings, with the empty one.
    Any,
    NonEmpty,
    Empty,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Shape {
    const NOTHING: Self = Self::Sequence(Vec::new());

    /// The shape of `expr`, given that of each leaf and whether that can be at each side.
    pub fn new(
        expr: &Expr,
        sides: [bool; 2],
        can_be_empty: &dyn Fn(&Expr) -> bool,
        leaf: &mut dyn FnMut(&Expr, [bool; 2]) -> Self,
    ) -> Self {
        let mut inner = |expr, sides| Self::new(expr, sides, can_be_empty, leaf);
        match expr {
            Expr::Sequence(items) => {
                let is_solid = |item| !can_be_empty(item);
                let first = items.iter().position(is_solid).unwrap_or(items.len());
                let last = items.iter().rposition(is_solid).unwrap_or(0);
                let sides = |at| [sides[0] && at <= first, sides[1] && at >= last];
                Self::Sequence(items.iter().zip(0..).map(|(it, at)| inner(it, sides(at))).collect())
            }
            Expr::Choice(items) => {
                Self::Choice(items.iter().map(|it| inner(it, sides)).collect::<Vec<_>>())
            }
            Expr::Repeat(_, Bounds { max: Some(0), .. }) => Self::NOTHING,
            Expr::Repeat(item, bounds) => Self::Repeat(Box::new(inner(item, sides)), *bounds),
            _ => leaf(expr, sides),
        }
    }

    /// The shapes directly inside.
    pub fn inner(&self) -> Vec<&Self> {
        match self {
            Self::Leaf(_) => Vec::new(),
            Self::Sequence(items) | Self::Choice(items) => items.iter().collect(),
            Self::Repeat(item, _) => vec![item],
            Self::Wrapper(_, alternatives) => alternatives.iter().map(|(_, it)| it).collect(),
        }
    }

    fn size(&self) -> usize {
        1 + self.inner().into_iter().map(Self::size).sum::<usize>()
    }

    /// The same strings and trees, with the leaves at `side` marked, unless that is too large.
    pub fn cut(&self, side: Side) -> Option<Self> {
        let mut cutter = Splitter::new(side, self);
        let cut =
            any_of([cutter.solid(self), self.empty()].into_iter().flatten().collect::<Vec<_>>());
        cut.filter(|_| cutter.room > 0)
    }

    /// The strings that are not empty, if there are any and they are not too large to write.
    pub fn non_empty(&self) -> Result<Option<Self>, TooLarge> {
        let mut cutter = Splitter::new(Side::Left, self);
        Some(cutter.solid(self)).filter(|_| cutter.room > 0).ok_or(TooLarge)
    }

    /// The part of the shape that derives the empty string, if it has one.
    pub fn empty(&self) -> Option<Self> {
        match self {
            Self::Leaf(leaf) => matches!(leaf.strings, Strings::Any | Strings::Empty)
                .then_some(Self::Leaf(Leaf { strings: Strings::Empty, ..*leaf })),
            Self::Sequence(items) => {
                items.iter().map(Self::empty).collect::<Option<_>>().map(Self::Sequence)
            }
            Self::Choice(items) => any_of(items.iter().filter_map(Self::empty).collect::<Vec<_>>()),
            Self::Repeat(item, bounds) => match item.empty() {
                Some(item) => Some(Self::Repeat(Box::new(item), *bounds)),
                None => (bounds.min == 0).then_some(Self::NOTHING),
            },
            Self::Wrapper(rule, alternatives) => wrapped(*rule, alternatives, &mut Self::empty),
        }
    }
}

pub struct TooLarge;

fn any_of(shapes: Vec<Shape>) -> Option<Shape> {
    match <[Shape; 1]>::try_from(shapes) {
        Ok([only]) => Some(only),
        Err(shapes) => (!shapes.is_empty()).then_some(Shape::Choice(shapes)),
    }
}

fn wrapped(
    rule: RuleId,
    alternatives: &[(usize, Shape)],
    map: &mut dyn FnMut(&Shape) -> Option<Shape>,
) -> Option<Shape> {
    let kept = alternatives.iter().filter_map(|(at, it)| Some((*at, map(it)?))).collect::<Vec<_>>();
    (!kept.is_empty()).then_some(Shape::Wrapper(rule, kept))
}

struct Splitter {
    side: Side,
    /// How many more shapes it may copy. Options in a row take quadratically many.
    room: usize,
}

impl Splitter {
    fn new(side: Side, whole: &Shape) -> Self {
        const SPARE_ROOM: usize = 2_000;
        const GROWTH: usize = 8;
        Self { side, room: SPARE_ROOM + GROWTH * whole.size() }
    }

    /// The strings of `shape` that are not empty, with the outermost child marked.
    fn solid(&mut self, shape: &Shape) -> Option<Shape> {
        match shape {
            &Shape::Leaf(mut leaf) => {
                leaf.strings = match leaf.strings {
                    Strings::Empty => return None,
                    Strings::Any => Strings::NonEmpty,
                    solid => solid,
                };
                leaf.is_first |= self.side == Side::Left;
                leaf.is_last |= self.side == Side::Right;
                Some(Shape::Leaf(leaf))
            }
            Shape::Sequence(items) if self.side == Side::Left => self.row(&Vec::from_iter(items)),
            Shape::Sequence(items) => self.row(&items.iter().rev().collect::<Vec<_>>()),
            Shape::Choice(items) => {
                any_of(items.iter().filter_map(|it| self.solid(it)).collect::<Vec<_>>())
            }
            Shape::Repeat(item, bounds) => self.rounds(item, *bounds),
            Shape::Wrapper(rule, inner) => wrapped(*rule, inner, &mut |it| self.solid(it)),
        }
    }

    /// Splits `items` in a row likewise, from the outside in.
    fn row(&mut self, items: &[&Shape]) -> Option<Shape> {
        let (mut ways, mut passed) = (Vec::new(), Vec::new());
        for (at, item) in items.iter().enumerate() {
            if let Some(solid) = self.solid(item) {
                let rest = items[at + 1..].iter().copied().cloned();
                ways.push(
                    self.way(
                        passed.iter().cloned().chain([solid]).chain(rest).collect::<Vec<_>>(),
                    )?,
                );
            }
            let Some(empty) = item.empty() else { break };
            passed.push(empty);
        }
        any_of(ways)
    }

    fn rounds(&mut self, item: &Shape, Bounds { min, max, .. }: Bounds) -> Option<Shape> {
        let (solid, empty) = (self.solid(item)?, item.empty());
        let repeated = |item: &Shape, bounds: Bounds| match bounds.max {
            Some(0) => Shape::NOTHING,
            _ => Shape::Repeat(Box::new(item.clone()), bounds),
        };
        // One way for each number of empty rounds at the outside, or where that no longer
        // matters, for so many or more.
        let most_passed = empty.as_ref().map_or(0, |_| max.map_or(min, |max| max - 1));
        let ways = (0..=most_passed).map(|passed| {
            let is_open = max.is_none() && passed == most_passed;
            let outer = Bounds { min: passed, max: (!is_open).then_some(passed), is_lazy: false };
            let outer = empty.as_ref().map_or(Shape::NOTHING, |empty| repeated(empty, outer));
            let done = passed + 1;
            let rest = Bounds {
                min: min.saturating_sub(done),
                max: max.map(|max| max - done),
                is_lazy: false,
            };
            self.way(vec![outer, solid.clone(), repeated(item, rest)])
        });
        any_of(ways.collect::<Option<_>>()?)
    }

    /// The sequence of `items`, which go from the outside in.
    fn way(&mut self, mut items: Vec<Shape>) -> Option<Shape> {
        if self.side == Side::Right {
            items.reverse();
        }
        let way = Shape::Sequence(items);
        self.room = self.room.saturating_sub(way.size());
        (self.room > 0).then_some(way)
    }
}
