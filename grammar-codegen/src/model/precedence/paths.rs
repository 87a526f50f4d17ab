//! Which leaves of an alternative can come first, last, and after each other.

use super::shape::{LeafId, Shape, Strings};

/// The leaves at the ends of a shape.
#[derive(Default)]
pub struct Ends {
    pub firsts: Vec<LeafId>,
    pub lasts: Vec<LeafId>,
    is_solid: bool,
}

/// Glushkov's automaton for the alternatives of a rule. It takes any count for a loop.
pub struct Paths {
    /// One for each alternative.
    pub ends: Vec<Ends>,
    /// One for each leaf.
    nexts: Vec<Vec<LeafId>>,
}

impl Paths {
    pub fn new(shapes: &[Shape], leaves: usize) -> Self {
        let mut paths = Self { ends: Vec::new(), nexts: vec![Vec::new(); leaves] };
        paths.ends = shapes.iter().map(|shape| paths.add(shape)).collect::<Vec<_>>();
        paths
    }

    pub fn after(&self, leaf: LeafId) -> &[LeafId] {
        &self.nexts[leaf.index()]
    }

    fn link(&mut self, before: &[LeafId], after: &[LeafId]) {
        for leaf in before {
            self.nexts[leaf.index()].extend(after);
        }
    }

    fn add(&mut self, shape: &Shape) -> Ends {
        match shape {
            Shape::Leaf(leaf) => Ends {
                firsts: vec![leaf.id],
                lasts: vec![leaf.id],
                is_solid: leaf.strings == Strings::Solid,
            },
            Shape::Sequence(items) => items.iter().fold(Ends::default(), |mut all, item| {
                let mut own = self.add(item);
                self.link(&all.lasts, &own.firsts);
                all.firsts.extend(own.firsts.iter().filter(|_| !all.is_solid));
                own.lasts.extend(all.lasts.iter().filter(|_| !own.is_solid));
                Ends {
                    firsts: all.firsts,
                    lasts: own.lasts,
                    is_solid: all.is_solid || own.is_solid,
                }
            }),
            Shape::Repeat(item, bounds) => {
                let own = self.add(item);
                if bounds.max != Some(1) {
                    self.link(&own.lasts, &own.firsts);
                }
                Ends { is_solid: own.is_solid && bounds.min > 0, ..own }
            }
            Shape::Choice(_) | Shape::Wrapper(..) => {
                let mut all = Ends { is_solid: true, ..Ends::default() };
                for own in shape.inner().into_iter().map(|item| self.add(item)) {
                    all.firsts.extend(own.firsts);
                    all.lasts.extend(own.lasts);
                    all.is_solid &= own.is_solid;
                }
                all
            }
        }
    }
}
