//! A record of every column of an accepted input, which derivations are read from, backwards.

use crate::engine::cyk::chart::{Chart, Tails};
use crate::engine::cyk::items::{HERE, Item};
use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use crate::tables::shapes::{Edge, Label, Shapes};
use crate::tables::{AltId, Class, RuleId, SetId, StateId};
use alloc::vec::Vec;

/// A rule over the symbols `from..to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stretch {
    pub rule: RuleId,
    pub from: u32,
    pub to: u32,
}

/// What an edge took.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Child {
    Nothing,
    Symbol,
    Rule(RuleId),
}

/// One way into a state: from `state` at the position `from`, over `child`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Step {
    pub from: u32,
    pub child: Child,
    pub state: StateId,
}

/// What is known at a position, which counts symbols. Origins are positions too.
#[derive(Clone, Copy)]
struct Place {
    class: Class,
    offset: u32,
    items_end: u32,
    ended_end: u32,
    /// The last position at which an item from here made a call. It keeps the search for a
    /// child's start short, where many children end together, as in right recursion.
    last_call: u32,
}

pub(crate) struct Spans {
    pub shapes: &'static Shapes,
    places: Vec<Place>,
    /// By position, then word, then state. Items that begin where they are are left out.
    items: Vec<Item>,
    /// By position, then rule, then word.
    ended: Vec<Item<RuleId>>,
    /// In order: the positions of tokens that match several patterns, with their classes.
    overlaps: Vec<(u32, Vec<Class>)>,
}

impl Spans {
    /// Reads `input`, which is a sentence.
    pub(crate) fn record(
        shapes: &'static Shapes,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let mut spans = Self {
            shapes,
            places: Vec::new(),
            items: Vec::new(),
            ended: Vec::new(),
            overlaps: Vec::new(),
        };
        let mut chart = Chart::default();
        chart.restart(0);
        for at in input.offsets() {
            let class = input.peek(at).0;
            if class == Class::OVERLAP {
                spans.overlaps.push((spans.places.len() as u32, input.overlap(at)));
            }
            spans.step(&mut chart, class, at, budget)?;
        }
        budget.keep(spans.bytes());
        Ok(spans)
    }

    fn step(
        &mut self,
        chart: &mut Chart,
        class: Class,
        offset: usize,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let (network, position) = (&self.shapes.network, self.places.len() as u32);
        match class {
            Class::OVERLAP => chart.step(network, self.overlap(position), Tails::Keep),
            _ => chart.step(network, class, Tails::Keep),
        };
        let origin = chart.origins.seal();
        chart.place(origin);
        for waiter in chart.origins.get(origin).iter().filter(|waiter| waiter.word != HERE) {
            waiter.origins().for_each(|from| self.places[from].last_call = position);
        }

        let (items, ended) = (self.items.len(), self.ended.len());
        self.items.extend(chart.closed.items.iter().filter(|item| item.word != HERE));
        self.items[items..].sort_unstable_by_key(|item| (item.word, item.key));
        self.ended.extend(&chart.ended.items);
        self.ended[ended..].sort_unstable_by_key(|item| (item.key, item.word));
        let narrow = |value| u32::try_from(value).map_err(|_| Exceeded::Length);
        self.places.push(Place {
            class,
            offset: narrow(offset)?,
            items_end: narrow(self.items.len())?,
            ended_end: narrow(self.ended.len())?,
            last_call: position,
        });
        budget.earn(1, network.states.len());
        budget.spend(chart.take_steps())?;
        budget.hold(self.bytes() + chart.bytes())
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.places[..]) + size_of_val(&self.items[..]) + size_of_val(&self.ended[..])
    }

    /// The root, over the whole input.
    pub(crate) fn whole(&self) -> Stretch {
        Stretch { rule: Shapes::ROOT, from: 0, to: self.places.len() as u32 - 1 }
    }

    pub(crate) fn offset(&self, position: u32) -> u32 {
        self.places[position as usize].offset
    }

    fn overlap(&self, position: u32) -> &[Class] {
        &self.overlaps[self.overlaps.partition_point(|&(at, _)| at < position)].1
    }

    pub(crate) fn symbol_is_in(&self, position: u32, set: SetId) -> bool {
        let holds = |&class: &Class| self.shapes.network.sets.contains(set, class);
        match self.places[position as usize].class {
            Class::OVERLAP => self.overlap(position).iter().any(holds),
            class => holds(&class),
        }
    }

    /// `child` as a tree shows it: terminals over the same symbols look alike, whichever matched.
    pub(crate) fn look(&self, child: Child) -> Child {
        match child {
            Child::Rule(rule) if self.shapes.rule(rule).is_terminal => Child::Symbol,
            other => other,
        }
    }

    /// The items at `position`, which is not 0, from `state` with `origin`'s word on.
    fn items_from(&self, position: u32, origin: u32, state: StateId) -> &[Item] {
        let [before, place] =
            [position - 1, position].map(|at| self.places[at as usize].items_end as usize);
        let items = &self.items[before..place];
        &items[items.partition_point(|item| (item.word, item.key) < (origin / 64, state))..]
    }

    /// Whether a rule that began at `origin` can be in `state` at `position`.
    fn reaches(&self, origin: u32, state: StateId, position: u32) -> bool {
        if position == origin {
            return self.shapes.is_initial.get(state.index());
        }
        let found = self.items_from(position, origin, state).first();
        found.is_some_and(|item| item.key == state && has_origin(item, origin))
    }

    /// Replaces `ends` with the alternatives that derive `stretch` and their last states, in order.
    pub(crate) fn ends(
        &self,
        Stretch { rule, from, to }: Stretch,
        ends: &mut Vec<(AltId, StateId)>,
    ) {
        let shape = self.shapes.rule(rule);
        ends.clear();
        let mut add = |state: StateId| {
            ends.extend(self.shapes.accepts.get(state.index()).map(|alt| (alt, state)))
        };
        if from == to {
            (shape.start.0..shape.end.0)
                .map(StateId)
                .filter(|&state| self.reaches(from, state, to))
                .for_each(add);
        } else {
            let items = self.items_from(to, from, shape.start).iter();
            let ours = items.take_while(|item| item.word == from / 64 && item.key < shape.end);
            ours.filter(|item| has_origin(item, from)).for_each(|item| add(item.key));
        }
        ends.sort_unstable();
    }

    /// Adds to `steps` each way that a rule begun at `origin` has into `state` at `position`.
    /// Returns the work done.
    pub(crate) fn steps_into(
        &self,
        origin: u32,
        state: StateId,
        position: u32,
        steps: &mut Vec<Step>,
    ) -> u64 {
        let mut work = 0;
        for Edge { from: state, label } in self.shapes.incoming.get(state.index()) {
            work += 1;
            let mut try_step = |from: u32, child: Child| {
                work += 4;
                if self.reaches(origin, state, from) {
                    steps.push(Step { from, child, state });
                }
            };
            match label {
                Label::Jump => try_step(position, Child::Nothing),
                Label::Symbol(set) if position > origin && self.symbol_is_in(position - 1, set) => {
                    try_step(position - 1, Child::Symbol);
                }
                Label::Symbol(_) => {}
                Label::Rule(rule) | Label::NullableRule(rule) => {
                    if position > origin {
                        self.starts(rule, origin, state, position)
                            .for_each(|from| try_step(from, Child::Rule(rule)));
                    }
                    if label == Label::NullableRule(rule) {
                        try_step(position, Child::Rule(rule));
                    }
                }
            }
        }
        work
    }

    /// Where a non-empty `rule` that ends at `position` can start, as a call from `caller` in a
    /// parent from `origin`.
    fn starts(
        &self,
        rule: RuleId,
        origin: u32,
        caller: StateId,
        position: u32,
    ) -> impl Iterator<Item = u32> {
        let [before, place] =
            [position - 1, position].map(|at| self.places[at as usize].ended_end as usize);
        let ended = &self.ended[before..place];
        let is_first_child = self.shapes.incoming.range(caller.index()).is_empty();
        let last = if is_first_child { origin } else { self.places[origin as usize].last_call };
        ended[ended.partition_point(|item| (item.key, item.word) < (rule, origin / 64))..]
            .iter()
            .take_while(move |item| item.key == rule && item.word <= last / 64)
            .flat_map(move |&item| {
                let below = if item.word == origin / 64 { origin % 64 } else { 0 };
                let above = if item.word == last / 64 { 63 - last % 64 } else { 0 };
                Item { bits: item.bits & (!0 << below) & (!0 >> above), ..item }.origins()
            })
            .map(|from| from as u32)
    }
}

fn has_origin(item: &Item, origin: u32) -> bool {
    item.word == origin / 64 && item.bits >> (origin % 64) & 1 != 0
}
