//! The cheapest way to find the children that a binding names in one alternative.

use super::production::Production;
use crate::base::ranges::RangeSet;
use crate::model::elements::{Child, Element, Multiplicity};
use crate::model::{Expr, Grammar};
use crate::syntax::Bounds;
use grammar_tables::hash::{Interner, Map};

/// As the runtime's type of this name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Selection {
    Variant(usize),
    Position(usize),
    /// The number of the alternative's pattern, and the binding's tag in it.
    Divided {
        pattern: usize,
        tag: u32,
    },
}

/// As the runtime's type of this name. The tags of a child are its rule or terminal, and its bindings.
#[derive(Clone)]
pub enum Pattern {
    One(RangeSet),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat(Box<Pattern>, Bounds),
}

/// The patterns of the alternatives whose children have to be divided.
#[derive(Default)]
pub struct Patterns {
    pub by_production: Map<Production, Pattern>,
    /// The terminals in them, and the tag of the first. It comes after those of the rules.
    pub first_terminal: u32,
    pub terminals: Interner<Expr>,
    bindings: Interner<String>,
}

/// The tags of bindings start here, above those of any rule or terminal.
const FIRST_BINDING: u32 = 1 << 30;

impl Patterns {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self { first_terminal: grammar.rules.len() as u32, ..Self::default() }
    }

    /// How to find the binding `name` in the alternative of `production`, which has it.
    pub(super) fn select(
        &mut self,
        grammar: &Grammar,
        production: Production,
        name: &str,
    ) -> Selection {
        let (element, is_bound) =
            (production.element(grammar), |child: &Child| child.is_bound_to(name));
        if let Some(position) = fixed_position(element, &is_bound) {
            return Selection::Position(position);
        }
        let (children, variant) =
            (element.children(), |child: &Child| grammar.rule(child.expr.rule()?).variant);
        if let Some(own) = children.iter().find(|it| is_bound(it)).and_then(|it| variant(it))
            && children.iter().all(|it| is_bound(it) == (variant(it) == Some(own)))
        {
            return Selection::Variant(own);
        }
        let pattern = self.by_production.keys.number_of(&production).unwrap_or_else(|| {
            let pattern = self.pattern(element);
            self.by_production.add(production, pattern)
        });
        Selection::Divided { pattern, tag: self.binding_tag(name) }
    }

    fn binding_tag(&mut self, name: &str) -> u32 {
        FIRST_BINDING + self.bindings.intern(name.into()) as u32
    }

    fn pattern(&mut self, element: &Element) -> Pattern {
        let mut all = |items: &[Element]| Vec::from_iter(items.iter().map(|it| self.pattern(it)));
        match element {
            Element::Child(Child { expr, bindings }) => {
                let own = expr.rule().map_or_else(
                    || self.first_terminal + self.terminals.intern(expr.clone()) as u32,
                    |rule| rule.0,
                );
                let tags = bindings.iter().map(|it| self.binding_tag(&it.name)).chain([own]);
                Pattern::One(tags.map(|tag| tag..=tag).collect())
            }
            Element::Sequence(items) => Pattern::Sequence(all(items)),
            Element::Choice(items) => any_of(all(items)),
            &Element::Repeat { ref item, bounds, ref separator, may_trail } => {
                let item = self.pattern(item);
                match separator.as_ref().filter(|_| bounds.max != Some(0)) {
                    Some(separator) => list(item, bounds, self.pattern(separator), may_trail),
                    None => Pattern::Repeat(Box::new(item), bounds),
                }
            }
        }
    }
}

/// The position of the one child that `is_bound`, if that is always the same.
fn fixed_position(element: &Element, is_bound: &dyn Fn(&Child) -> bool) -> Option<usize> {
    let items =
        if let Element::Sequence(items) = element { items } else { std::slice::from_ref(element) };
    let mut singles = items.iter().take_while(|it| it.multiplicity(&|_| true) == Multiplicity::ONE);
    let position = singles.position(|it| it.multiplicity(is_bound) == Multiplicity::ONE)?;
    (element.multiplicity(is_bound) == Multiplicity::ONE).then_some(position)
}

/// A choice. Among single children with the same bindings, it needs no decision.
fn any_of(branches: Vec<Pattern>) -> Pattern {
    let singles =
        branches.iter().map(|it| if let Pattern::One(tags) = it { Some(tags) } else { None });
    let bindings = |tags: &RangeSet| tags.minus(&RangeSet::range(0..=FIRST_BINDING - 1));
    match singles.collect::<Option<Vec<_>>>() {
        Some(all) if all.windows(2).all(|pair| bindings(pair[0]) == bindings(pair[1])) => {
            Pattern::One(all.into_iter().flat_map(RangeSet::ranges).cloned().collect())
        }
        _ => Pattern::Choice(branches),
    }
}

/// `x+ % s` is `x (s x)*`, as it is for values.
fn list(item: Pattern, bounds: Bounds, separator: Pattern, may_trail: bool) -> Pattern {
    let optional = |pattern| Pattern::Repeat(Box::new(pattern), Bounds::OPTIONAL);
    let last = may_trail.then(|| optional(separator.clone()));
    let rest = Pattern::Repeat(
        Box::new(Pattern::Sequence(vec![separator, item.clone()])),
        bounds.after_first(),
    );
    let some = Pattern::Sequence([item, rest].into_iter().chain(last).collect());
    if bounds.min == 0 { optional(some) } else { some }
}
