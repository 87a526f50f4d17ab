//! Runs the parser at compile time, as far as it can go without doing anything at run time.
//!
//! A *thread* is one situation that the parser can be in at some point of the generated code: its state,
//! the frames that were opened since the innermost call, the goal of that call, and what the next symbol may be.

use super::automaton::{Automaton, Move};
use super::effects::Effects;
use super::flowgraph::{GoalId, Op};
use crate::base::bitset::ClassSet;
use grammar_tables::{Role, RuleId, StateId, TreeGrammar};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Thread {
    pub place: Place,
    /// The classes that the next symbol can have.
    pub classes: ClassSet,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub goal: GoalId,
    /// The states that wait in the frames which are written out, from the outside in.
    pub frames: Vec<StateId>,
    pub position: Position,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Position {
    /// The goal has just been called, and its frame is not open yet.
    Entry,
    In(StateId),
    /// In the state, right after a left corner that has left no child for an action.
    Afresh(StateId),
    /// The rule has been reduced. It may be a left corner.
    After(RuleId),
    /// The rule at this position in the goal of the innermost frame has been read, and ends that frame.
    Reached(usize),
}

/// The next thing that a thread does at run time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Step {
    pub ops: Vec<Op>,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The ops leave the next symbol where it is.
    Stay,
    /// The ops pass the next symbol.
    Shift,
    /// After the ops, the goal is called. The thread's innermost frame waits for it.
    Call(GoalId),
    Return(usize),
    Accept,
    Refuse,
}

#[derive(Clone, Copy)]
pub struct Simulator<'a> {
    pub effects: Effects<'a>,
    /// For each goal.
    pub is_called: &'a [bool],
}

/// The work on one thread, which splits wherever its classes do.
struct Run<'a> {
    simulator: Simulator<'a>,
    /// Threads that have taken no step yet, each with the variables that it has to set first.
    pending: Vec<(Vec<Op>, Thread)>,
    steps: Vec<(Step, Thread)>,
}

impl Simulator<'_> {
    /// Each step that `thread` can take next, with the thread after it. That has the classes on which it is taken.
    pub fn steps(self, thread: &Thread) -> Vec<(Step, Thread)> {
        let mut run =
            Run { simulator: self, pending: vec![(Vec::new(), thread.clone())], steps: Vec::new() };
        while let Some((setup, thread)) = run.pending.pop() {
            match thread.place.position {
                Position::Entry => run.open(setup, thread.place.goal, thread),
                Position::In(state) | Position::Afresh(state) => {
                    run.make_moves(&setup, state, &thread)
                }
                Position::After(rule) => run.go_to(&setup, rule, &thread),
                Position::Reached(rule) => run.resume(&setup, rule, thread),
            }
        }
        run.steps
    }
}

impl Thread {
    fn moved(&self, position: Position, classes: ClassSet) -> Self {
        Self { place: Place { position, ..self.place.clone() }, classes }
    }

    /// The number of its innermost frame.
    fn depth(&self) -> usize {
        self.place.frames.len()
    }
}

impl<'a> Run<'a> {
    fn automaton(&self) -> &'a Automaton {
        self.simulator.effects.automaton
    }

    fn take(&mut self, kind: Kind, ops: Vec<Op>, thread: Thread) {
        if !thread.classes.is_empty() {
            self.steps.push((Step { ops, kind }, thread));
        }
    }

    /// Goes on with `thread`. That is a step if it has any `ops` to do first.
    fn go_on(&mut self, setup: &[Op], ops: Vec<Op>, thread: Thread) {
        if !ops.is_empty() {
            self.take(Kind::Stay, [setup, &ops].concat(), thread);
        } else if !thread.classes.is_empty() {
            self.pending.push((setup.to_vec(), thread));
        }
    }

    fn open(&mut self, mut setup: Vec<Op>, goal: GoalId, mut thread: Thread) {
        setup.extend(self.simulator.effects.open(thread.depth()));
        thread.place.position = Position::In(self.automaton().goal(goal).start);
        self.pending.push((setup, thread));
    }

    fn make_moves(&mut self, setup: &[Op], id: StateId, thread: &Thread) {
        let (effects, state) = (self.simulator.effects, self.automaton().state(id));
        let mut refused = thread.classes.without(&state.viable);
        for (classes, step) in
            state.moves.iter().filter(|(classes, _)| classes.meets(&thread.classes))
        {
            let classes = classes.within(&thread.classes);
            match *step {
                Move::Shift(to) => {
                    for (classes, ops) in effects.shift(classes, to) {
                        self.take(
                            Kind::Shift,
                            [setup, &ops].concat(),
                            thread.moved(Position::In(to), classes),
                        );
                    }
                }
                Move::Reduce(alt) => match self.automaton().endings[alt.index()].rule {
                    TreeGrammar::ROOT => {
                        self.take(Kind::Accept, Vec::new(), thread.moved(Position::In(id), classes))
                    }
                    rule => {
                        let ops = effects.reduce(
                            alt,
                            id,
                            thread.depth(),
                            thread.place.position == Position::Afresh(id),
                        );
                        self.go_on(setup, ops, thread.moved(Position::After(rule), classes));
                    }
                },
                Move::Empty { ref tree, to, .. } => {
                    let ops = effects.empty(tree, to, thread.depth());
                    self.go_on(setup, ops, thread.moved(Position::In(to), classes));
                }
                Move::Begin => {
                    let goal = state.goal.expect("a state that begins a frame has a goal");
                    let mut inner = thread.moved(Position::Entry, classes);
                    inner.place.frames.push(id);
                    if self.simulator.is_called[goal.index()] {
                        // The goal refuses those too, which can spare a test here.
                        inner.classes.add(&std::mem::take(&mut refused));
                        self.take(
                            Kind::Call(goal),
                            [setup, &effects.open(inner.depth())].concat(),
                            inner,
                        );
                    } else {
                        self.open(setup.to_vec(), goal, inner);
                    }
                }
            }
        }
        self.take(Kind::Refuse, Vec::new(), thread.moved(Position::In(id), refused));
    }

    fn go_to(&mut self, setup: &[Op], rule: RuleId, thread: &Thread) {
        let (automaton, Place { goal, frames, .. }) = (self.automaton(), &thread.place);
        let goal =
            automaton.goal(frames.last().and_then(|&it| automaton.state(it).goal).unwrap_or(*goal));
        let mut rest = thread.classes.clone();
        if let Some(&(_, to)) = goal.left_corners.iter().find(|(corner, _)| *corner == rule) {
            let viable = &automaton.state(to).viable;
            let effects = self.simulator.effects;
            for (classes, ops) in effects.goto(rule, to, thread.depth(), rest.within(viable)) {
                let is_afresh =
                    ops.is_empty() && effects.grammar.rule(rule).role != Role::Transparent;
                let position = if is_afresh { Position::Afresh(to) } else { Position::In(to) };
                self.go_on(setup, ops, thread.moved(position, classes));
            }
            rest = rest.without(viable);
        }
        match goal.rules.iter().position(|&it| it == rule) {
            Some(position) => {
                self.go_on(setup, Vec::new(), thread.moved(Position::Reached(position), rest))
            }
            None => self.take(Kind::Refuse, Vec::new(), thread.moved(thread.place.position, rest)),
        }
    }

    fn resume(&mut self, setup: &[Op], position: usize, mut thread: Thread) {
        let (automaton, depth) = (self.automaton(), thread.depth());
        let Some(waiting) = thread.place.frames.pop().map(|it| automaton.state(it)) else {
            return self.take(Kind::Return(position), Vec::new(), thread);
        };
        let goal = automaton.goal(waiting.goal.expect("a state that waits has a goal"));
        let to = waiting.resumes[position];
        let parts =
            self.simulator.effects.goto(goal.rules[position], to, depth, thread.classes.clone());
        for (classes, ops) in parts {
            self.go_on(setup, ops, thread.moved(Position::In(to), classes));
        }
    }
}
