//! All the ways in which one alternative covers one constituent, and the best of them.
//!
//! Going back from the end finds the links that lead there. So going forwards can always take the
//! longest child, and never meets a dead end. For `S -> A A; A -> a | a a` on `aaa`:
//!
//! ```text
//! 0 --A--> 1 ---------A--> 3
//! 0 ---------A--> 2 --A--> 3    chosen, as its first child is the longer
//! ```

use super::{Constituent, FullChart};
use crate::limits::{Budget, Exceeded};
use crate::sort::sort;
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{AltId, Child, StateId};

/// Where children end without the skipped text after them. That takes their own trees, so it is
/// only found out where it can change which child is the longest.
#[derive(Default)]
pub(super) struct Trims {
    pub known: Map<Constituent, u32>,
    pub wanted: Vec<Constituent>,
}

impl Trims {
    /// The trimmed `child`. If that is not known yet, it notes that it is wanted.
    fn get(&mut self, child: Constituent) -> Option<u32> {
        let found = self.known.get(&child).copied();
        if found.is_none() {
            self.wanted.push(child);
        }
        found
    }
}

/// The steps of a [`Budget`] that it takes to store, sort and follow a link.
const STEPS_PER_LINK: u64 = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Point {
    position: u32,
    state: StateId,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    from: Point,
    child: Child,
    to: Point,
}

/// A point, and the last of the rules on the way to it, among the [`Steps`].
#[derive(Clone, Copy)]
struct Trail {
    point: Point,
    last: Option<usize>,
}

/// Where children that look the same lead. They may be different copies of their rules.
type Route = Vec<Trail>;

/// A child that could come next on the numbered route.
struct Choice {
    route: usize,
    link: Link,
    /// Where it ends, for the sake of comparing lengths.
    trimmed_end: u32,
}

/// Each rule that a trail has taken, with the one before it.
#[derive(Default)]
struct Steps(Vec<(Constituent, Option<usize>)>);

impl Steps {
    fn follow(&mut self, trail: Trail, link: Link) -> Trail {
        self.0.extend(link.constituent().map(|constituent| (constituent, trail.last)));
        let last = link.constituent().map_or(trail.last, |_| Some(self.0.len() - 1));
        Trail { point: link.to, last }
    }

    fn children(&self, trail: Trail) -> Vec<Constituent> {
        let (mut children, mut last) = (Vec::new(), trail.last);
        while let Some((child, before)) = last.map(|at| self.0[at]) {
            children.push(child);
            last = before;
        }
        children.reverse();
        children
    }
}

/// Links that all lead on to one of `ends`.
pub(super) struct Lattice {
    links: Vec<Link>,
    start: Point,
    ends: Vec<Point>,
}

impl Lattice {
    /// The paths over `constituent` into the states of `ends`, through children that `allows` lets
    /// pass, or `None` if there is none.
    pub(super) fn new(
        chart: &FullChart,
        constituent: Constituent,
        ends: &[(AltId, StateId)],
        allows: &mut dyn FnMut(Constituent) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exceeded> {
        let ends = ends
            .iter()
            .map(|&(_, state)| Point { position: constituent.to, state })
            .collect::<Vec<_>>();
        let (mut links, mut steps) = (Vec::new(), Vec::new());
        let mut seen = Interner::default();
        let mut pending = ends.clone();
        pending.retain(|&end| seen.insert(end));
        while let Some(to) = pending.pop() {
            chart.steps_into(constituent.from, to.state, to.position, &mut steps, budget)?;
            budget.spend(STEPS_PER_LINK * steps.len() as u64)?;
            budget.hold(2 * size_of_val(&links[..]))?;
            for step in steps.drain(..) {
                let link = Link {
                    from: Point { position: step.from, state: step.state },
                    child: step.child,
                    to,
                };
                if link.constituent().is_none_or(&mut *allows) {
                    links.push(link);
                    if seen.insert(link.from) {
                        pending.push(link.from);
                    }
                }
            }
        }
        let start =
            Point { position: constituent.from, state: chart.grammar.rule(constituent.rule).start };
        Ok(seen.contains(&start).then_some(Self { links, start, ends }))
    }

    /// The rules on the path with the longest first child, then the longest second, and so on. Of
    /// children equally long, `alt` mentions the chosen one first. It is `None` if some of the
    /// `trims` are wanted first, which only a rule with skipped text in its children has.
    pub(super) fn best_path(
        mut self,
        chart: &FullChart,
        alt: AltId,
        mut trims: Option<&mut Trims>,
    ) -> Option<Vec<Constituent>> {
        sort(&mut self.links);
        let (mut trails, steps) =
            (vec![Trail { point: self.start, last: None }], &mut Steps::default());
        loop {
            // Empty children lose to any other, so routes with fewer of them are tried first.
            let mut seen = Interner::default();
            let mut routes = vec![self.close(trails, &mut seen)];
            trails = loop {
                let (mut choices, mut longer) = (Vec::new(), Vec::new());
                for (route, trails) in routes.iter().enumerate() {
                    for &trail in trails {
                        if self.ends.contains(&trail.point) {
                            return Some(steps.children(trail));
                        }
                        for &link in self.links_at(trail.point).iter().filter(|it| !it.is_empty()) {
                            choices.push(Choice { route, link, trimmed_end: link.to.position });
                        }
                    }
                }
                if let Some(trims) = trims.as_deref_mut() {
                    trim(chart, &mut choices, trims)?;
                }
                let key = |&Choice { route, link, trimmed_end }: &Choice| {
                    (Reverse((trimmed_end, link.to.position)), route, link.rank(chart, alt), link)
                };
                if let Some((_, route, _, best)) = choices.iter().map(key).min() {
                    break self.targets(chart, &routes[route], best, steps);
                }
                for route in &routes {
                    self.extend(chart, alt, route, &mut seen, steps, &mut longer);
                }
                routes = longer;
            };
        }
    }

    /// Adds the routes to `longer` that have one empty child more than `route`, best first.
    fn extend(
        &self,
        chart: &FullChart,
        alt: AltId,
        route: &Route,
        seen: &mut Interner<Point>,
        steps: &mut Steps,
        longer: &mut Vec<Route>,
    ) {
        let mut links = Vec::new();
        for trail in route {
            links.extend_from_slice(self.links_at(trail.point));
        }
        links.retain(|link| link.child != Child::Nothing);
        while let Some(best) = (0..links.len()).min_by_key(|&at| links[at].rank(chart, alt)) {
            let route = self.close(self.targets(chart, route, links.remove(best), steps), seen);
            if !route.is_empty() {
                longer.push(route);
            }
        }
    }

    /// Where `route` gets over a child that shows as the same as that of `like`.
    fn targets(&self, chart: &FullChart, route: &Route, like: Link, steps: &mut Steps) -> Route {
        let shown = |link: Link| (chart.grammar.shown(link.child), link.to.position);
        let (wanted, mut targets) = (shown(like), Vec::new());
        for &trail in route {
            for &link in self.links_at(trail.point).iter().filter(|&&link| shown(link) == wanted) {
                targets.push(steps.follow(trail, link));
            }
        }
        targets
    }

    /// The points of `pending`, and those that they jump to, that are not yet `seen`.
    fn close(&self, mut pending: Route, seen: &mut Interner<Point>) -> Route {
        let mut route = Vec::new();
        while let Some(trail) = pending.pop() {
            if seen.insert(trail.point) {
                route.push(trail);
                for link in
                    self.links_at(trail.point).iter().filter(|it| it.child == Child::Nothing)
                {
                    pending.push(Trail { point: link.to, ..trail });
                }
            }
        }
        route
    }

    fn links_at(&self, point: Point) -> &[Link] {
        let later = &self.links[self.links.partition_point(|link| link.from < point)..];
        &later[..later.iter().take_while(|link| link.from == point).count()]
    }
}

/// Has the children of `choices` end without skipped text, if that can change which is the longest.
/// It is `None` if some of the `trims` are wanted first.
fn trim(chart: &FullChart, choices: &mut [Choice], trims: &mut Trims) -> Option<()> {
    let links = || choices.iter().map(|choice| choice.link);
    let is_contested = |longest: &Link| {
        let others = links().filter(|link| link.constituent() != longest.constituent());
        let end = others.map(|link| link.to.position).max();
        end.is_some_and(|end| chart.trivia_reaches_past(longest.to.position, end))
    };
    let Some(longest) = links().max_by_key(|link| link.to.position).filter(is_contested) else {
        return Some(());
    };
    // A child that ends before the last terminal of the longest has lost, however it is trimmed.
    let (least, mut is_known) = (trims.get(longest.constituent()?)?, true);
    for choice in choices.iter_mut().filter(|choice| choice.trimmed_end >= least) {
        // All children are asked for before any is missed, so that one round finds them.
        match choice.link.constituent().and_then(|child| trims.get(child)) {
            Some(end) => choice.trimmed_end = end,
            None => is_known = false,
        }
    }
    is_known.then_some(())
}

impl Link {
    fn is_empty(self) -> bool {
        self.from.position == self.to.position
    }

    fn constituent(self) -> Option<Constituent> {
        let Child::Rule(rule) = self.child else { return None };
        Some(Constituent { rule, from: self.from.position, to: self.to.position })
    }

    /// Where `alt` first mentions this child.
    fn rank(self, chart: &FullChart, alt: AltId) -> Option<usize> {
        chart.grammar.mention(alt, self.child, &|set| chart.symbol_is_in(self.from.position, set))
    }
}
