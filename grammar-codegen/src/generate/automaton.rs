//! The table of the left-corner parser, unpacked, if it has no conflict.
//!
//! The runtime's `parse/left_corner/` explains states and frames. Here, what a state predicts is a *goal*
//! of its own: a frame's first moves, and what it does with each left corner.

use super::flowgraph::GoalId;
use crate::base::bitset::ClassSet;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::left_corner::{self as table, Cell, EmptyTreePart, GlrTables, Goto, Row};
use grammar_tables::{AltId, Class, Ending, RuleId, StateId};

pub struct Automaton {
    pub states: Vec<State>,
    pub goals: Vec<Goal>,
    /// One for each alternative.
    pub endings: Vec<Ending>,
    /// The classes that a symbol of the input can have, and that of the end.
    pub classes: ClassSet,
}

#[derive(Clone, Default)]
pub struct State {
    /// The sets are disjoint.
    pub moves: Vec<(ClassSet, Move)>,
    /// All the classes that it has a move for.
    pub viable: ClassSet,
    /// What its [`Move::Begin`] opens a frame for.
    pub goal: Option<GoalId>,
    /// For each rule of that goal: the state after it.
    pub resumes: Vec<StateId>,
    /// The rules that it is in.
    pub rules: Vec<RuleId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Move {
    Shift(StateId),
    Reduce(AltId),
    /// Takes an empty rule by the `tree` that is chosen for it, or with none, passes a follow restriction.
    Empty {
        rule: Option<RuleId>,
        tree: Vec<Part>,
        to: StateId,
    },
    /// Opens a frame, in the first state of the goal.
    Begin,
}

/// One step through an empty tree.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Open,
    Close(AltId),
}

pub struct Goal {
    pub start: StateId,
    /// The rules that are waited for.
    pub rules: Vec<RuleId>,
    /// The state after each rule that can be the first child of another.
    pub left_corners: Vec<(RuleId, StateId)>,
}

/// Two things that the parser can do at one class.
pub struct Conflict {
    pub class: Class,
    pub choices: [Choice; 2],
}

pub enum Choice {
    End(AltId),
    BeEmpty(RuleId),
    /// To go on in one of these rules.
    Continue(Vec<RuleId>),
}

impl Automaton {
    /// The goal of the frame that the whole input is in.
    pub const ROOT: GoalId = GoalId(0);

    /// The automaton of `tables`, on the first `classes`. Any others are twins, which no input has until a
    /// restriction is lifted.
    pub fn new(tables: &GlrTables, classes: usize) -> Result<Self, Conflict> {
        let classes = (0..classes).map(Class::new).filter(|&it| it != Class::OVERLAP).collect();
        let (names, goals) = (Interner::from_iter([Name::Row(Row(1))]), Interner::default());
        let mut reader = Reader { tables, classes: &classes, names, goals };
        reader.goals.intern(Prediction::default());
        let mut states = Vec::new();
        while let Some(&name) = reader.names.values.get(states.len()) {
            states.push(match name {
                Name::Row(row) => reader.state(row)?,
                Name::Start(goal) => State::new(reader.goals.values[goal.index()].moves.clone()),
            });
        }
        let goal = |(Prediction { rules, left_corners, .. }, id)| {
            let start = StateId::new(reader.names.number_of(&Name::Start(GoalId(id))).unwrap_or(0));
            Goal { start, rules, left_corners }
        };
        let goals = reader.goals.values.into_iter().zip(0..).map(goal).collect();
        Ok(Self { states, goals, endings: tables.table.endings.iter().collect(), classes })
    }

    pub fn state(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }

    pub fn goal(&self, goal: GoalId) -> &Goal {
        &self.goals[goal.index()]
    }

    pub fn goal_ids(&self) -> impl Iterator<Item = GoalId> + use<> {
        (0..self.goals.len()).map(GoalId::new)
    }

    /// Each rule with a state that comes after it, in any frame.
    pub fn gotos(&self) -> impl Iterator<Item = (RuleId, StateId)> {
        let resumes = self.states.iter().filter_map(|state| {
            Some(self.goal(state.goal?).rules.iter().copied().zip(state.resumes.iter().copied()))
        });
        self.goals
            .iter()
            .flat_map(|goal| goal.left_corners.iter().copied())
            .chain(resumes.flatten())
    }
}

impl State {
    fn new(moves: Vec<(ClassSet, Move)>) -> Self {
        let viable = moves.iter().fold(ClassSet::default(), |all, (classes, _)| all.union(classes));
        Self { moves, viable, ..Self::default() }
    }

    /// The states that follow it within its rules.
    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        let moved = self.moves.iter().filter_map(|(_, it)| match *it {
            Move::Shift(to) | Move::Empty { to, .. } => Some(to),
            Move::Reduce(_) | Move::Begin => None,
        });
        moved.chain(self.resumes.iter().copied())
    }
}

/// What a state is made from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name {
    Row(Row),
    Start(GoalId),
}

/// All that tells one goal from another.
#[derive(Default, PartialEq, Eq, Hash)]
struct Prediction {
    moves: Vec<(ClassSet, Move)>,
    rules: Vec<RuleId>,
    left_corners: Vec<(RuleId, StateId)>,
}

struct Reader<'a> {
    tables: &'a GlrTables,
    classes: &'a ClassSet,
    /// For each state so far.
    names: Interner<Name>,
    goals: Interner<Prediction>,
}

impl Reader<'_> {
    fn id(&mut self, row: Row) -> StateId {
        StateId::new(self.names.intern(Name::Row(row)))
    }

    fn cell(&self, row: Row, column: usize) -> Cell {
        self.tables.table.cells.get(row.index() + column)
    }

    fn rules(&self, row: Row) -> Vec<RuleId> {
        self.tables.rules.get(self.tables.table.cells.get(row.index() - 1).0 as usize).collect()
    }

    fn state(&mut self, row: Row) -> Result<State, Conflict> {
        let mut by_cell = Map::<u32, ClassSet>::default();
        for class in self.classes.iter() {
            by_cell.get_or_add(self.cell(row, class.index()).0, Default::default).insert(class);
        }
        let (mut own, mut predicted) = (Vec::new(), Vec::new());
        for (cell, classes) in by_cell.keys.values.into_iter().zip(by_cell.values) {
            match Cell(cell).as_move() {
                table::Move::Shift(to) => own.push((classes, Move::Shift(self.id(to)))),
                table::Move::Run(_) => own.push((classes, Move::Shift(self.id(row)))),
                table::Move::Push(to) => predicted.push((classes, Move::Shift(self.id(to)))),
                table::Move::Reduce(alt) => own.push((classes, Move::Reduce(alt))),
                table::Move::Empty(number) => {
                    let child = self.tables.table.empty_children.get(number as usize);
                    let moves = if child.pushes { &mut predicted } else { &mut own };
                    moves.push((classes, self.empty(child)));
                }
                table::Move::Conflict(list) => return Err(self.conflict(row, list, &classes)),
                table::Move::Stop => {}
            }
        }
        let (mut goal, mut resumes) = (None, Vec::new());
        if !predicted.is_empty() {
            own.push((State::new(predicted.clone()).viable, Move::Begin));
            let mut prediction = Prediction { moves: predicted, ..Prediction::default() };
            resumes = self.gotos(row, &mut prediction)?;
            let id = GoalId::new(self.goals.intern(prediction));
            self.names.intern(Name::Start(id));
            goal = Some(id);
        }
        Ok(State { goal, resumes, rules: self.rules(row), ..State::new(own) })
    }

    fn empty(&mut self, child: table::EmptyChild) -> Move {
        let parts = (child.tree_start..child.tree_end).flat_map(|at| {
            let EmptyTreePart { opens, closes } = self.tables.table.empty_trees.get(at as usize);
            opens.then_some(Part::Open).into_iter().chain(closes.map(Part::Close))
        });
        Move::Empty { rule: child.rule, tree: parts.collect(), to: self.id(child.to) }
    }

    /// Adds the rules and the left corners of `row` to its `prediction`, and gives the states that it resumes in.
    fn gotos(&mut self, row: Row, prediction: &mut Prediction) -> Result<Vec<StateId>, Conflict> {
        let (table, mut resumes) = (&self.tables.table, Vec::new());
        for rule in (0..self.tables.rule_infos.len()).map(RuleId::new) {
            let (enter, resume) = match self.cell(row, table.classes + rule.index()).as_goto() {
                Goto::Enter(to) => (Some(to), None),
                Goto::Resume(to) => (None, Some(to)),
                Goto::Either(number) => {
                    let table::Fork { enter, resume } = table.forks.get(number as usize);
                    let is_open = |class: Class, row| self.cell(row, class.index()) != Cell::STOP;
                    if let Some(class) =
                        self.classes.iter().find(|&it| is_open(it, enter) && is_open(it, resume))
                    {
                        return Err(Conflict {
                            class,
                            choices: [enter, resume].map(|it| Choice::Continue(self.rules(it))),
                        });
                    }
                    (Some(enter), Some(resume))
                }
                Goto::Stop => continue,
            };
            prediction.left_corners.extend(enter.map(|to| (rule, self.id(to))));
            prediction.rules.extend(resume.map(|_| rule));
            resumes.extend(resume.map(|to| self.id(to)));
        }
        Ok(resumes)
    }

    fn conflict(&self, row: Row, list: u32, classes: &ClassSet) -> Conflict {
        let choice = |cell: Cell| match cell.as_move() {
            table::Move::Reduce(alt) => Choice::End(alt),
            table::Move::Shift(to) | table::Move::Push(to) => Choice::Continue(self.rules(to)),
            table::Move::Empty(number) => {
                let child = self.tables.table.empty_children.get(number as usize);
                child.rule.map_or_else(|| Choice::Continue(self.rules(child.to)), Choice::BeEmpty)
            }
            _ => Choice::Continue(self.rules(row)),
        };
        // A reduction that may close a cycle is a conflict by itself.
        let mut cells = self.tables.conflicts.get(list as usize);
        let choices = [cells.next(), cells.next()].map(|cell| choice(cell.unwrap_or(Cell::STOP)));
        Conflict { class: classes.iter().next().unwrap_or_default(), choices }
    }
}
