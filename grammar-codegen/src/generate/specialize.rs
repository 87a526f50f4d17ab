//! Turns the parser's table into a flowgraph, by partial evaluation.
//!
//! Each point of the code stands for the set of [threads](super::threads) that can be there. If those all take the
//! same step, that is the code. Otherwise a switch on the next symbol tells them apart, and if that is not
//! enough, one on the goal.
//!
//! With [`Sharing::BetweenGoals`], goals that read a symbol alike go on in the same code. The operands of
//! operators on all levels are then read by one piece of code, and after each, a test of the goal says whether the next
//! operator binds tightly enough. That is precedence climbing.

use super::automaton::{Automaton, Move};
use super::flowgraph::{Arm, Call, Flowgraph, GoalId, Instruction, Label, Subject};
use super::inlining::Sharing;
use super::threads::{Kind, Place, Position, Simulator, Step, Thread};
use crate::base::{bitset::ClassSet, ranges::RangeSet};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Class, RuleId, StateId};

/// The flowgraph, unless it has more than `most_points`.
pub fn specialize(
    simulator: Simulator<'_>,
    sharing: Sharing,
    most_points: usize,
) -> Option<Flowgraph> {
    let (flowgraph, points, companions) = Default::default();
    let mut specializer = Specializer { simulator, flowgraph, points, companions };
    if sharing == Sharing::BetweenGoals {
        specializer.find_companions();
    }
    specializer.entry(Automaton::ROOT);
    let mut done = 0;
    while let Some(threads) = specializer.points.keys.values.get(done).cloned() {
        let label = specializer.points.values[done];
        specializer.flowgraph.0[label.index()] = specializer.instruction(&threads);
        done += 1;
        (specializer.points.values.len() <= most_points).then_some(())?;
    }
    Some(specializer.flowgraph)
}

struct Specializer<'a> {
    simulator: Simulator<'a>,
    flowgraph: Flowgraph,
    /// The label of each set of threads so far. The threads are in order, and have different places.
    points: Map<Vec<Thread>, Label>,
    /// For a class, and the rules that it begins: the places after it in all the called goals where it begins those.
    companions: Map<(Class, Vec<RuleId>), Vec<Place>>,
}

/// Some classes of the next symbol, on each of which every thread does the same.
struct Column {
    classes: RangeSet,
    /// The positions of those steps among all.
    steps: Vec<usize>,
    /// More places that are reached by shifting one of these classes.
    companions: Vec<Place>,
}

impl<'a> Specializer<'a> {
    fn automaton(&self) -> &'a Automaton {
        self.simulator.effects.automaton
    }

    /// The rules that `state` is in, with all the copies of one rule as one.
    fn identities(&self, state: StateId) -> Vec<RuleId> {
        let (grammar, rules) =
            (self.simulator.effects.grammar, &self.automaton().state(state).rules);
        let mut identities =
            rules.iter().map(|&rule| grammar.rule(rule).identity).collect::<Vec<_>>();
        identities.sort_unstable();
        identities.dedup();
        identities
    }

    fn find_companions(&mut self) {
        let automaton = self.automaton();
        for goal in automaton.goal_ids().filter(|goal| self.simulator.is_called[goal.index()]) {
            for (classes, step) in &automaton.state(automaton.goal(goal).start).moves {
                let Move::Shift(to) = *step else { continue };
                let rules = self.identities(to);
                for class in classes.iter() {
                    let place = Place { goal, frames: Vec::new(), position: Position::In(to) };
                    self.companions.get_or_add((class, rules.clone()), Vec::new).push(place);
                }
            }
        }
    }

    /// The label of the point that has `threads`.
    fn point(&mut self, mut threads: Vec<Thread>) -> Label {
        threads.sort_by(|one, other| one.place.cmp(&other.place));
        threads.dedup_by(|next, kept| {
            let is_same = next.place == kept.place;
            if is_same {
                kept.classes.add(&next.classes);
            }
            is_same
        });
        *self.points.get_or_add(threads, || self.flowgraph.reserve())
    }

    /// The label of the point where the parser is at one of `places`, and nothing is known of the next symbol.
    fn fresh_point(&mut self, places: impl Iterator<Item = Place>) -> Label {
        let classes = &self.automaton().classes;
        self.point(places.map(|place| Thread { place, classes: classes.clone() }).collect())
    }

    fn entry(&mut self, goal: GoalId) -> Label {
        self.fresh_point(
            [Place { goal, frames: Vec::new(), position: Position::Entry }].into_iter(),
        )
    }

    fn instruction(&mut self, threads: &[Thread]) -> Instruction {
        let steps = threads.iter().flat_map(|it| self.simulator.steps(it)).collect::<Vec<_>>();
        let is_entry = threads[0].place.position == Position::Entry
            && threads[0].place.goal != Automaton::ROOT;
        // A step that leaves the next symbol is written once, whatever class that has.
        let mut written = Map::default();
        let mut arms = Vec::new();
        for column in self.columns(&steps, is_entry) {
            let mut by_step = Map::<&Step, Vec<&Thread>>::default();
            for (step, thread) in column.steps.iter().map(|&at| &steps[at]) {
                by_step.get_or_add(step, Vec::new).push(thread);
            }
            let mut by_goal = Vec::new();
            for (&step, alike) in by_step.keys.values.iter().zip(&by_step.values) {
                let to = match step.kind {
                    Kind::Shift | Kind::Call(_) => self.write(step, alike, &column.companions),
                    _ => *written.get_or_add(step, || {
                        let all = steps
                            .iter()
                            .filter(|(other, _)| other == step)
                            .map(|(_, thread)| thread);
                        self.write(step, &all.collect::<Vec<_>>(), &[])
                    }),
                };
                by_goal.push(Arm { values: alike.iter().map(|it| it.place.goal.0).collect(), to });
            }
            let to = self.flowgraph.add(Instruction::switch(Subject::Goal, by_goal));
            arms.push(Arm { values: column.classes, to });
        }
        Instruction::switch(Subject::Symbol, arms)
    }

    /// Divides the classes by which of `steps` are taken on them.
    fn columns(&self, steps: &[(Step, Thread)], is_entry: bool) -> Vec<Column> {
        let all: &ClassSet = &self.automaton().classes;
        let mut by_class = vec![Vec::new(); all.iter().last().map_or(0, |last| last.index() + 1)];
        for (at, (_, thread)) in steps.iter().enumerate() {
            thread.classes.iter().for_each(|class| by_class[class.index()].push(at));
        }
        let (mut keys, mut classes) = (Interner::default(), Vec::<Vec<u32>>::new());
        for (taken, class) in by_class.into_iter().zip(0..).filter(|(taken, _)| !taken.is_empty()) {
            let companions =
                is_entry.then(|| self.companions(&steps[taken[0]], Class(class))).flatten();
            let number = keys.intern((taken, companions));
            classes.resize_with(keys.len(), Vec::new);
            classes[number].push(class);
        }
        let column =
            |((steps, companions), classes): ((_, Option<&Vec<Place>>), Vec<u32>)| Column {
                classes: classes.into_iter().collect(),
                steps,
                companions: companions.cloned().unwrap_or_default(),
            };
        keys.values.into_iter().zip(classes).map(column).collect()
    }

    /// The places that share the code after the first step of a goal, if that is a shift of `class`.
    fn companions(&self, (step, thread): &(Step, Thread), class: Class) -> Option<&Vec<Place>> {
        match (step.kind, thread.place.position) {
            (Kind::Shift, Position::In(to)) if thread.place.frames.is_empty() => {
                self.companions.get(&(class, self.identities(to)))
            }
            _ => None,
        }
    }

    /// Writes the code of `step`, after which the parser is in one of `threads`, and gives its label.
    fn write(&mut self, step: &Step, threads: &[&Thread], companions: &[Place]) -> Label {
        let places = || threads.iter().map(|thread| thread.place.clone());
        let next = match step.kind {
            Kind::Stay => self.point(threads.iter().copied().cloned().collect()),
            Kind::Shift => self.fresh_point(places().chain(companions.iter().cloned())),
            Kind::Call(goal) => {
                let rules = self.automaton().goal(goal).rules.len();
                let after = |rule| {
                    self.fresh_point(
                        places().map(|it| Place { position: Position::Reached(rule), ..it }),
                    )
                };
                let returns = (0..rules).map(after).collect();
                let call = Call { goal, entry: self.entry(goal), returns, saved: Vec::new() };
                self.flowgraph.add(Instruction::Call(call))
            }
            Kind::Return(rule) => self.flowgraph.add(Instruction::Return(rule)),
            Kind::Accept => self.flowgraph.add(Instruction::Accept),
            Kind::Refuse => self.flowgraph.add(Instruction::Refuse),
        };
        self.flowgraph.add_ops(&step.ops, next)
    }
}
