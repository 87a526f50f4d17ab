//! The search for a shortest input with two trees.
//!
//! It derives strings bottom up, in the order of the shortest sentence that each can be part of,
//! and keeps two derivations of each. So the first sentence to get two is a shortest one.

use crate::automata::States;
use crate::plain::{Plain, Symbol};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::shortest::{self, Production};
use grammar_tables::{AltId, Class, RuleId};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// The steps allowed: one to two seconds, in a macro built without optimisation.
const STEPS: usize = 1_000_000;
const SYMBOLS_PER_STEP: usize = 16;
const USES_PER_STEP: usize = 2;
/// The most symbols in an input worth showing.
const LONGEST: usize = 500;
/// The most events in a tree worth showing.
const LARGEST: usize = 20_000;

/// A tree, from left to right.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Event {
    Open(RuleId),
    Symbol(Class),
    Close(AltId),
}

pub struct Outcome {
    /// The search is complete for inputs of fewer symbols than this.
    pub uncleared_length: usize,
    pub twins: Option<[Vec<Event>; 2]>,
}

/// Looks for two derivations of one shortest input, for which `differ` holds.
pub fn search(states: &States, differ: impl Fn(&[Event], &[Event]) -> bool) -> Outcome {
    let plain = &states.plain;
    let mut search = AmbiguitySearch {
        states,
        context: contexts(plain, &shortest(plain)),
        users: vec![Vec::new(); plain.rules.len()],
        settled: vec![Vec::new(); plain.rules.len()],
        strings: Interner::default(),
        derivations: Vec::new(),
        by_string: Map::default(),
        queue: (0..=LONGEST).map(|_| VecDeque::new()).collect(),
        length: 0,
    };
    search.seed();
    let mut steps = 0;
    while steps < STEPS {
        let Some(derivation) = search.next() else {
            return Outcome { uncleared_length: LONGEST + 1, twins: None };
        };
        steps += 1
            + search.strings.values[derivation.string].len() / SYMBOLS_PER_STEP
            + search.users[derivation.rule.index()].len() / USES_PER_STEP;
        if let Some(twins) = search.settle(derivation).filter(|_| derivation.rule == plain.start)
            && let [Some(one), Some(other)] = twins.map(|twin| search.events(twin))
            && differ(&one, &other)
        {
            return Outcome { uncleared_length: search.length, twins: Some([one, other]) };
        }
    }
    Outcome { uncleared_length: search.length, twins: None }
}

/// For each rule: the length of its shortest string.
fn shortest(plain: &Plain) -> Vec<usize> {
    let productions = Vec::from_iter(plain.productions().map(|(head, symbols)| {
        let body = Vec::from_iter(symbols.iter().filter_map(|it| Some(it.rule()?.index())));
        Production {
            head: head.index(),
            cost: (symbols.len() - body.len()) as u64,
            body,
            label: (),
        }
    }));
    let found = shortest::derivations(plain.rules.len(), &productions).into_iter();
    found.map(|it| it.and_then(|it| it.cost.try_into().ok()).unwrap_or(usize::MAX)).collect()
}

fn length_of(body: &[Symbol], lengths: &[usize]) -> usize {
    body.iter()
        .map(|symbol| symbol.rule().map_or(1, |rule| lengths[rule.index()]))
        .fold(0, usize::saturating_add)
}

/// For each rule: the fewest symbols around it in a sentence.
fn contexts(plain: &Plain, lengths: &[usize]) -> Vec<usize> {
    let mut contexts = vec![usize::MAX; plain.rules.len()];
    let mut heap = BinaryHeap::from([Reverse((0, plain.start))]);
    while let Some(Reverse((context, head))) = heap.pop() {
        if context >= contexts[head.index()] {
            continue;
        }
        contexts[head.index()] = context;
        for body in &plain.rule(head).bodies {
            let whole = length_of(body, lengths).saturating_add(context);
            let rules = body.iter().filter_map(|symbol| symbol.rule()).filter(|_| whole <= LONGEST);
            heap.extend(rules.map(|rule| Reverse((whole - lengths[rule.index()], rule))));
        }
    }
    contexts
}

/// A symbol's part in a derivation.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Symbol(Class),
    Derivation(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Derivation {
    rule: RuleId,
    body: usize,
    parts: [Option<Part>; 2],
    string: usize,
}

/// A place in a body.
#[derive(Clone, Copy)]
struct Use {
    rule: RuleId,
    body: usize,
    side: usize,
}

/// A body still to be tried with `own` at `place`, and each of `others` on the other side.
struct Task {
    place: Use,
    own: Option<Part>,
    /// Classes, or positions among the other rule's settled derivations.
    others: std::ops::Range<usize>,
}

struct AmbiguitySearch<'a> {
    states: &'a States,
    context: Vec<usize>,
    users: Vec<Vec<Use>>,
    /// For each rule: its derivations, shortest first.
    settled: Vec<Vec<usize>>,
    strings: Interner<Vec<u32>>,
    derivations: Vec<Derivation>,
    by_string: Map<(RuleId, usize), Vec<usize>>,
    /// By the length of the shortest sentence that the task's next result is part of.
    queue: Vec<VecDeque<Task>>,
    /// No task is for a shorter sentence than this.
    length: usize,
}

impl AmbiguitySearch<'_> {
    fn seed(&mut self) {
        let plain = &self.states.plain;
        for rule in plain.ids() {
            for (body, symbols) in plain.rule(rule).bodies.iter().enumerate() {
                for (side, used) in symbols
                    .iter()
                    .enumerate()
                    .filter_map(|(side, symbol)| Some((side, symbol.rule()?)))
                {
                    self.users[used.index()].push(Use { rule, body, side });
                }
                if symbols.is_empty() {
                    self.push(Task { place: Use { rule, body, side: 0 }, own: None, others: 0..1 });
                }
            }
        }
    }

    fn other_symbol(&self, place: Use) -> Option<Symbol> {
        self.states.plain.rule(place.rule).bodies[place.body].get(1 - place.side).copied()
    }

    /// The parts of the next result of `task`.
    fn parts(&self, task: &Task) -> [Option<Part>; 2] {
        let other = self.other_symbol(task.place).map(|symbol| match symbol {
            Symbol::Rule(rule) => Part::Derivation(self.settled[rule.index()][task.others.start]),
            Symbol::Terminal(_) => Part::Symbol(Class::new(task.others.start)),
        });
        if task.place.side == 0 { [task.own, other] } else { [other, task.own] }
    }

    fn string<'s>(&'s self, part: &'s Option<Part>) -> &'s [u32] {
        match part {
            Some(Part::Symbol(class)) => std::slice::from_ref(&class.0),
            Some(Part::Derivation(id)) => &self.strings.values[self.derivations[*id].string],
            None => &[],
        }
    }

    fn push(&mut self, task: Task) {
        if task.others.is_empty() {
            return;
        }
        let [left, right] = self.parts(&task);
        let length = self.context[task.place.rule.index()]
            .saturating_add(self.string(&left).len() + self.string(&right).len());
        if let Some(tasks) = self.queue.get_mut(length) {
            tasks.push_back(task);
            self.length = self.length.min(length);
        }
    }

    fn next(&mut self) -> Option<Derivation> {
        self.length += self.queue[self.length..].iter().position(|tasks| !tasks.is_empty())?;
        let mut task = self.queue[self.length].pop_front()?;
        let (parts, Use { rule, body, .. }) = (self.parts(&task), task.place);
        let string = self.strings.intern([self.string(&parts[0]), self.string(&parts[1])].concat());
        task.others.start += 1;
        self.push(task);
        Some(Derivation { rule, body, parts, string })
    }

    /// Keeps `derivation` if it is among the first two of its string, and returns both if it is
    /// the second.
    fn settle(&mut self, derivation: Derivation) -> Option<[usize; 2]> {
        let (id, rule) = (self.derivations.len(), derivation.rule.index());
        let known =
            self.by_string.get_or_add((derivation.rule, derivation.string), Default::default);
        if known.len() == 2 || known.iter().any(|&earlier| self.derivations[earlier] == derivation)
        {
            return None;
        }
        known.push(id);
        let twins = known[..].try_into().ok();
        self.derivations.push(derivation);
        self.settled[rule].push(id);
        for index in 0..self.users[rule].len() {
            let (place, own) = (self.users[rule][index], Some(Part::Derivation(id)));
            match self.other_symbol(place) {
                None => self.push(Task { place, own, others: 0..1 }),
                Some(Symbol::Rule(other)) => {
                    self.push(Task { place, own, others: 0..self.settled[other.index()].len() })
                }
                Some(Symbol::Terminal(terminal)) => {
                    for classes in self.states.terminals[terminal.index()].ranges() {
                        self.push(Task {
                            place,
                            own,
                            others: *classes.start() as usize..*classes.end() as usize + 1,
                        });
                    }
                }
            }
        }
        twins
    }

    /// The tree of a derivation of the root, unless it is too large.
    fn events(&self, root: usize) -> Option<Vec<Event>> {
        let (mut events, mut pending) = (vec![Event::Open(RuleId(0))], vec![root]);
        while let Some(id) = pending.pop().filter(|_| events.len() < LARGEST) {
            let Derivation { rule, body, parts, .. } = self.derivations[id];
            let state = &self.states.states[rule.index()];
            events.extend(match (body.checked_sub(state.accepts.len()), parts[0]) {
                (None, _) => Some(Event::Close(state.accepts[body])),
                (_, Some(Part::Symbol(class))) => Some(Event::Symbol(class)),
                (Some(edge), _) => state.calls.get(edge).map(|call| Event::Open(call.rule)),
            });
            pending.extend(parts.iter().rev().filter_map(|part| match part {
                Some(Part::Derivation(id)) => Some(*id),
                _ => None,
            }));
        }
        (events.len() < LARGEST).then_some(events)
    }
}
