//! All the ways in which one alternative covers one stretch, and the best of them.

use super::{Child, Spans, Stretch};
use crate::hash::Numbers;
use crate::limits::{Budget, Exceeded};
use crate::tables::shapes::Label;
use crate::tables::{AltId, StateId};
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Point {
    position: u32,
    state: StateId,
}

impl From<Point> for u64 {
    fn from(point: Point) -> Self {
        Self::from(point.position) << 32 | Self::from(point.state.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    from: Point,
    child: Child,
    to: Point,
}

/// The points that the same children lead to, and the empty ones that those children end with.
struct Route {
    points: Vec<Point>,
    empty: Vec<Stretch>,
}

/// Links, in order, that all lead on to one of `ends`.
pub(super) struct Lattice {
    links: Vec<Link>,
    start: Point,
    ends: Vec<Point>,
}

impl Lattice {
    /// The paths over `stretch` into the states of `ends`, through children that `allows` lets
    /// pass, or `None` if there is none.
    pub(super) fn new(
        spans: &Spans,
        stretch: Stretch,
        ends: &[(AltId, StateId)],
        mut allows: impl FnMut(Stretch) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exceeded> {
        let ends: Vec<Point> =
            ends.iter().map(|&(_, state)| Point { position: stretch.to, state }).collect();
        let (mut links, mut steps) = (Vec::new(), Vec::new());
        let mut seen = Numbers::default();
        let mut pending: Vec<Point> =
            ends.iter().copied().filter(|&end| seen.insert(end)).collect();
        while let Some(to) = pending.pop() {
            let work = spans.steps_into(stretch.from, to.state, to.position, &mut steps);
            budget.spend(work + 16 * steps.len() as u64)?;
            budget.hold(2 * size_of_val(&links[..]))?;
            for step in steps.drain(..) {
                let link = Link {
                    from: Point { position: step.from, state: step.state },
                    child: step.child,
                    to,
                };
                if link.stretch().is_none_or(&mut allows) {
                    links.push(link);
                    pending.extend(seen.insert(link.from).then_some(link.from));
                }
            }
        }
        links.sort_unstable();
        let start = Point { position: stretch.from, state: spans.shapes.rule(stretch.rule).start };
        Ok(seen.contains(start).then_some(Self { links, start, ends }))
    }

    /// Adds to `children` the rules on the path with the longest first child, then the longest
    /// second, and so on. Of children equally long, `alt` mentions the chosen one first.
    pub(super) fn best_path(&self, spans: &Spans, alt: AltId, children: &mut Vec<Stretch>) {
        let mut points = vec![self.start];
        loop {
            // Empty children lose to any other, so routes with fewer of them are tried first.
            let mut seen = Numbers::default();
            let mut routes =
                vec![Route { points: self.close(points, &mut seen), empty: Vec::new() }];
            points = loop {
                if let Some(done) =
                    routes.iter().find(|route| route.points.iter().any(|at| self.ends.contains(at)))
                {
                    return children.extend(&done.empty);
                }
                let choices = routes
                    .iter()
                    .flat_map(|route| self.links_from(route).map(move |link| (route, link)));
                let longest =
                    choices.filter(|(_, link)| !link.is_empty()).min_by_key(|&(route, link)| {
                        (
                            Reverse(link.to.position),
                            core::ptr::from_ref(route),
                            link.rank(spans, alt),
                        )
                    });
                if let Some((route, best)) = longest {
                    children.extend(route.empty.iter().copied().chain(best.stretch()));
                    break self.targets(spans, route, best);
                }
                routes = routes
                    .iter()
                    .flat_map(|route| self.extend(spans, alt, route, &mut seen))
                    .collect();
            };
        }
    }

    /// The routes that add one empty child to `route`, best first.
    fn extend(&self, spans: &Spans, alt: AltId, route: &Route, seen: &mut Numbers) -> Vec<Route> {
        let (mut links, mut longer): (Vec<Link>, _) = (
            self.links_from(route).filter(|link| link.child != Child::Nothing).collect(),
            Vec::new(),
        );
        while let Some(best) = (0..links.len()).min_by_key(|&at| links[at].rank(spans, alt)) {
            let link = links.remove(best);
            let points = self.close(self.targets(spans, route, link), seen);
            if !points.is_empty() {
                longer.push(Route {
                    points,
                    empty: route.empty.iter().copied().chain(link.stretch()).collect(),
                });
            }
        }
        longer
    }

    /// Where `route` gets over the same child as `like`.
    fn targets(&self, spans: &Spans, route: &Route, like: Link) -> Vec<Point> {
        let same = |link: &Link| {
            spans.look(link.child) == spans.look(like.child) && link.to.position == like.to.position
        };
        self.links_from(route).filter(same).map(|link| link.to).collect()
    }

    /// Those of `pending`, and of the points they jump to, that are not yet `seen`.
    fn close(&self, mut pending: Vec<Point>, seen: &mut Numbers) -> Vec<Point> {
        let mut points = Vec::new();
        while let Some(point) = pending.pop() {
            if seen.insert(point) {
                points.push(point);
                pending.extend(
                    self.links_at(point)
                        .filter(|link| link.child == Child::Nothing)
                        .map(|link| link.to),
                );
            }
        }
        points
    }

    fn links_from(&self, route: &Route) -> impl Iterator<Item = Link> {
        route.points.iter().flat_map(|&point| self.links_at(point))
    }

    fn links_at(&self, point: Point) -> impl Iterator<Item = Link> {
        let first = self.links.partition_point(|link| link.from < point);
        self.links[first..].iter().copied().take_while(move |link| link.from == point)
    }
}

impl Link {
    fn is_empty(self) -> bool {
        self.from.position == self.to.position
    }

    fn stretch(self) -> Option<Stretch> {
        let Child::Rule(rule) = self.child else { return None };
        Some(Stretch { rule, from: self.from.position, to: self.to.position })
    }

    /// Where `alt` first mentions this child.
    fn rank(self, spans: &Spans, alt: AltId) -> Option<usize> {
        spans.shapes.mentions.get(alt.index()).position(|label| match label {
            Label::Symbol(set) => {
                self.child == Child::Symbol && spans.symbol_is_in(self.from.position, set)
            }
            Label::Rule(rule) | Label::NullableRule(rule) => self.child == Child::Rule(rule),
            Label::Jump => false,
        })
    }
}
