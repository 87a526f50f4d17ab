//! The ordered automaton as a deterministic one, as far as that is worth a table.

use crate::automata::{Automaton, Shift, State};
use crate::limits;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::threads::{Stepper, Thread, Threads};
use grammar_tables::{AltId, AtEnd, Class, Modes, Node, SetId, StateId};

/// A token with more recursive calls open is left to the runtime.
const MOST_DEPTH: u32 = 2;
/// All that has no state after so many steps, which take a few seconds, is left to the simulation
/// too.
const MOST_WORK: u64 = 5_000_000;

pub(super) struct Rows {
    /// The first states are the starts of the modes. None of those has a match.
    pub automaton: Automaton,
    /// One for each state.
    pub stops: Vec<Class>,
    pub threads: Vec<Threads>,
    /// For each mode: what matches the empty string.
    pub empties: Vec<Option<Class>>,
    pub at_end: Vec<AtEnd>,
    pub has_deep: bool,
}

/// The rows for letters of so many `classes`. There are none if even the starts are too much work.
pub(super) fn tabulate(modes: &Modes, classes: usize) -> Option<Rows> {
    let (mut stepper, mut work) = (Stepper::default(), MOST_WORK);
    let starts = modes.modes.iter().map(|mode| stepper.start(modes, mode.node, &mut work));
    let starts: Vec<Threads> = starts.collect::<Option<_>>()?;
    let (states, members) = Default::default();
    let mut table = Table { modes, classes, stepper, work, states, members, starts: starts.len() };
    let (mut automaton, mut stops) = (Automaton::default(), vec![Class::OTHER; starts.len()]);
    automaton.0.extend(starts.iter().map(|start| table.state(&start.waiting)));
    while let Some(threads) = table.states.values.get(automaton.0.len() - starts.len()).cloned() {
        stops.push(threads.matched.unwrap_or(Class::OTHER));
        automaton.0.push(table.state(&threads.waiting));
    }
    let at_end =
        starts.iter().chain(&table.states.values).enumerate().filter_map(|(at, threads)| {
            let last = table.stepper.step(modes, &threads.waiting, Class::END, &mut table.work);
            let class = last.map_or(Some(Modes::DEEP), |it| it.matched)?;
            Some(AtEnd { row: (at * classes) as u32, class })
        });
    let (at_end, empties) =
        (Vec::from_iter(at_end), starts.iter().map(|it| it.matched).collect::<Vec<_>>());
    let has_deep = stops.contains(&Modes::DEEP) || at_end.iter().any(|it| it.class == Modes::DEEP);
    let threads = [starts, table.states.values].concat();
    Some(Rows { automaton, stops, threads, empties, at_end, has_deep })
}

struct Table<'a> {
    modes: &'a Modes,
    classes: usize,
    stepper: Stepper,
    work: u64,
    /// The states after the `starts`.
    states: Interner<Threads>,
    starts: usize,
    members: Map<SetId, Vec<Class>>,
}

impl Table<'_> {
    fn number(&mut self, threads: Threads) -> StateId {
        StateId::new(self.starts + self.states.intern(threads))
    }

    /// Where a letter of `class` leads, which all of `takers` take.
    fn target(&mut self, takers: &[Thread], class: Class) -> StateId {
        let next = self.stepper.step(self.modes, takers, class, &mut self.work).filter(|next| {
            let has_room = self.states.len() * self.classes < limits::CELLS;
            (has_room || self.states.contains(next))
                && next.waiting.iter().all(|&thread| self.stepper.depth(thread) <= MOST_DEPTH)
        });
        self.number(next.unwrap_or(Threads { matched: Some(Modes::DEEP), ..Threads::default() }))
    }

    fn state(&mut self, waiting: &[Thread]) -> State {
        let (modes, mut takers) = (self.modes, vec![Vec::new(); self.classes]);
        for &thread in waiting {
            if let Node::Letter { set, .. } = modes.nodes.get(thread.node as usize) {
                let all = (0..self.classes).map(Class::new);
                let members =
                    || all.filter(|&class| modes.sets.contains(set, class)).collect::<Vec<_>>();
                for class in self.members.get_or_add(set, members) {
                    takers[class.index()].push(thread);
                }
            }
        }
        let (mut shifts, mut known) = (Vec::<Shift>::new(), Vec::<(&[Thread], StateId)>::new());
        for (takers, class) in takers.iter().zip((0..).map(Class)).filter(|it| !it.0.is_empty()) {
            let to = known.iter().find(|(others, _)| others == takers).map(|&(_, to)| to);
            let to = to.unwrap_or_else(|| {
                known.push((takers, self.target(takers, class)));
                known[known.len() - 1].1
            });
            match shifts.last_mut() {
                Some(last) if last.to == to && last.last.0 + 1 == class.0 => last.last = class,
                _ => shifts.push(Shift { first: class, last: class, to, alt: AltId(0) }),
            }
        }
        // A match that waits for `EOF` is not over. A transition that leads nowhere tells a stream
        // so.
        if shifts.is_empty() && !waiting.is_empty() {
            let to = self.number(Threads::default());
            shifts.push(Shift { first: Class::OTHER, last: Class::OTHER, to, alt: AltId(0) });
        }
        State { shifts, ..State::default() }
    }
}
