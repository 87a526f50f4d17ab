//! Lays the states out as a table of moves.
//!
//! A cell gets every move that [`Lookahead`] allows at its class. One is stored in the cell, and
//! several make it a conflict. An empty rule is never parsed: its tree is chosen here, once.

use super::followers::Followers;
use super::lookahead::Lookahead;
use super::machine::{Machine, alternatives_by_rule};
use super::states::{Automaton, Edges, Reduction, State};
use super::table::Table;
use crate::limits::{Budget, Exceeded, Limits};
use crate::parse::chart::{Constituent, FullChart, choose};
use crate::parse::{Aim, Output};
use alloc::{vec, vec::Vec};
use core::ops::Range;
use grammar_tables::hash::{Interner, Map};
use grammar_tables::left_corner::{Cell, Goto, Move, Row};
use grammar_tables::left_corner::{EmptyChild, EmptyTreePart, Fork, RuleInfo, StateInfo};
use grammar_tables::{Alphabet, AltId, Class, Ending, Label, Role, RuleId, TreeGrammar, TreeRule};

/// The limits on finding the trees of all empty rules.
const EMPTY_TREES: Limits = Limits::new().memory(1 << 20).work(10_000_000);
/// A run is only skipped if so few of its bytes pay for that.
const MOST_LEAD_IN: usize = 2;

impl Machine {
    /// The table, unless it is too large or the grammar is beyond this parser.
    pub(super) fn new(
        grammar: &'static TreeGrammar,
        alphabet: &Alphabet,
        aim: Aim,
    ) -> Option<Self> {
        Self::within(grammar, alphabet, aim, TreeGrammar::MOST_CELLS)
    }

    /// Like [`Self::new`], where about `most_cells` are too many.
    #[inline(never)]
    pub(super) fn within(
        grammar: &'static TreeGrammar,
        alphabet: &Alphabet,
        aim: Aim,
        most_cells: usize,
    ) -> Option<Self> {
        // A cycle through an atomic rule has skipped text within it, which hides that it is one.
        if grammar
            .rules
            .iter()
            .any(|tree_rule| tree_rule.is_cyclic && tree_rule.role == Role::Transparent)
        {
            return None;
        }
        let automaton = Automaton::new(grammar, aim, most_cells)?;
        let lookahead = Lookahead::new(&automaton, grammar)?;
        let mut layout = Layout::new(grammar, &automaton);
        for (number, state) in automaton.states.iter().enumerate() {
            layout.add_moves(number, state, &lookahead)?;
            layout.add_gotos(number, state);
            if alphabet.kind.is_made_of_bytes() {
                layout.add_run(number, alphabet);
            }
        }
        Some(layout.machine)
    }
}

struct Layout<'a> {
    machine: Machine,
    automaton: &'a Automaton,
    /// For each state: its row.
    rows: Vec<Row>,
    /// For each rule: its empty tree, among the machine's.
    trees: Map<RuleId, Range<usize>>,
    budget: Budget,
    /// For each class: the moves of the open row.
    moves: Vec<Vec<Cell>>,
}

impl<'a> Layout<'a> {
    fn new(grammar: &'static TreeGrammar, automaton: &'a Automaton) -> Self {
        let (classes, mut cells, mut rows) = (grammar.network.classes, Vec::new(), Vec::new());
        for (number, state) in automaton.states.iter().enumerate() {
            cells.push(Cell(number as u32));
            rows.push(Row::new(cells.len()));
            cells.resize(
                cells.len() + classes + state.prediction.map_or(0, |_| grammar.rules.len()),
                Cell::STOP,
            );
        }
        let endings = grammar.endings.iter().collect::<Vec<_>>();
        let info = |state: &State| StateInfo {
            lead: state.lead,

            is_trivia: state.rules.iter().all(|&rule| grammar.rule(rule).role == Role::Skipped),
            tail: automaton.tail(state, grammar),
            can_shift: !state.own.shifts.is_empty(),
        };
        let on_cycles = grammar.rules.iter().filter(|tree_rule| tree_rule.is_on_long_cycle);
        let seats: Interner<RuleId> = on_cycles.map(|tree_rule| tree_rule.identity).collect();
        let seat = |rule| seats.number_of(&rule).and_then(|seat| seat.try_into().ok());
        let rule_info = |(tree_rule, rule): (TreeRule, u32)| RuleInfo {
            urgency: !tree_rule.rank,
            may_end_again: tree_rule.is_on_long_cycle || tree_rule.role == Role::Skipped,
            seat: seat(tree_rule.identity).unwrap_or(u32::MAX),
            is_trivia: grammar.skip == Some(RuleId(rule)),
        };
        let is_cyclic = grammar.rules.iter().any(|tree_rule| tree_rule.is_cyclic);
        let alts = alternatives_by_rule(&endings, grammar);
        let table = Table {
            classes,
            cells,
            endings,
            forks: Vec::new(),
            empty_children: Vec::new(),
            empty_trees: Vec::new(),
            runs: Vec::new(),
            hides_ambiguity: is_cyclic || automaton.has_twin_ends || has_two_empty_trees(grammar),
        };
        let machine = Machine {
            table,
            grammar,
            states: automaton.states.iter().map(info).collect(),
            rules: automaton.states.iter().map(|state| state.rules.clone()).collect(),
            alts,
            rule_infos: grammar.rules.iter().zip(0..).map(rule_info).collect(),
            conflicts: vec![Vec::new()],
            followers: Followers::new(grammar),
        };
        let (trees, budget) = (Map::default(), Budget::new(EMPTY_TREES));
        Self { machine, automaton, rows, trees, budget, moves: vec![Vec::new(); classes] }
    }

    fn add_moves(&mut self, number: usize, state: &State, lookahead: &Lookahead<'_>) -> Option<()> {
        let predicted =
            state.prediction.map(|prediction| (&self.automaton.predictions[prediction], true));
        let edges = [(&state.own, false)].into_iter().chain(predicted).collect::<Vec<_>>();
        for &(Edges { shifts, .. }, pushes) in &edges {
            for &(first, last, to) in shifts {
                let cell = Cell::of_move(if pushes {
                    Move::Push(self.rows[to])
                } else {
                    Move::Shift(self.rows[to])
                });
                for moves in &mut self.moves[first.index()..=last.index()] {
                    moves.push(cell);
                }
            }
        }
        for &(Edges { empty_children, .. }, pushes) in &edges {
            for &(rule, to) in empty_children {
                let (cell, tree) = (
                    Cell::of_move(Move::Empty(self.machine.table.empty_children.len() as u32)),
                    self.empty_tree(rule)?,
                );
                self.machine.table.empty_children.push(EmptyChild {
                    rule: Some(rule),
                    to: self.rows[to],
                    pushes,
                    tree_start: tree.start as u32,
                    tree_end: tree.end as u32,
                });
                for class in lookahead.viable(to) {
                    self.moves[class.index()].push(cell);
                }
            }
        }
        let sets = &self.machine.grammar.network.sets;
        for &(forbidden, to) in &state.own.restrictions {
            let cell = Cell::of_move(Move::Empty(self.machine.table.empty_children.len() as u32));
            let restriction = EmptyChild {
                rule: None,
                to: self.rows[to],
                pushes: false,
                tree_start: 0,
                tree_end: 0,
            };
            self.machine.table.empty_children.push(restriction);
            let passing = lookahead.viable(to).filter(|&class| !sets.contains(forbidden, class));
            for class in passing {
                self.moves[class.index()].push(cell);
            }
        }
        for &Reduction { alt, forbidden } in &state.ends {
            let ending = lookahead.ending(number, self.machine.table.endings[alt.index()].rule);
            let ending = ending.filter(|&class| {
                forbidden.is_none_or(|forbidden| !sets.contains(forbidden, class))
            });
            for class in ending {
                self.moves[class.index()].push(Cell::of_move(Move::Reduce(alt)));
            }
        }

        let Machine { grammar, conflicts, table: Table { cells, endings, .. }, .. } =
            &mut self.machine;
        // Only GLR can tell whether a reduction closes a cycle, so even a lone one that may is a
        // conflict.
        let may_cycle = |cell: Cell| matches!(cell.as_move(), Move::Reduce(alt) if grammar.rule(endings[alt.index()].rule).is_on_long_cycle);
        let row = &mut cells[self.rows[number].index()..];
        for (cell, moves) in row.iter_mut().zip(&mut self.moves) {
            *cell = match moves[..] {
                [] => Cell::STOP,
                [only] if !may_cycle(only) => only,
                _ => {
                    if conflicts.last() != Some(moves) {
                        conflicts.push(moves.clone());
                    }
                    Cell::of_move(Move::Conflict(conflicts.len() as u32 - 1))
                }
            };
            moves.clear();
        }
        row[Class::OVERLAP.index()] = Cell::of_move(Move::Conflict(Move::OVERLAP_CONFLICT));
        Some(())
    }

    /// Adds what the state does, as a frame, when a rule ends.
    fn add_gotos(&mut self, number: usize, state: &State) {
        let Some(prediction) = state.prediction else { return };
        let Table { cells, forks, classes, .. } = &mut self.machine.table;
        let gotos = &mut cells[self.rows[number].index() + *classes..];
        for &(rule, to) in &self.automaton.predictions[prediction].calls {
            gotos[rule.index()] = Cell::of_goto(Goto::Enter(self.rows[to]));
        }
        for &(rule, to) in &state.own.calls {
            let resume = self.rows[to];
            gotos[rule.index()] = Cell::of_goto(match gotos[rule.index()].as_goto() {
                Goto::Enter(enter) => {
                    forks.push(Fork { enter, resume });
                    Goto::Either(forks.len() as u32 - 1)
                }
                _ => Goto::Resume(resume),
            });
        }
    }

    /// Has the symbols that lead from the state to itself skip a run of them, if that pays.
    fn add_run(&mut self, number: usize, alphabet: &Alphabet) {
        let (Table { cells, runs, classes, .. }, row) =
            (&mut self.machine.table, self.rows[number]);
        let (cells, stay) =
            (&mut cells[row.index()..][..*classes], Cell::of_move(Move::Shift(row)));
        if cells.contains(&stay)
            && let bytes = alphabet.bytes_of(|class| cells[class.index()] == stay)
            && bytes.lead_in().is_some_and(|lead_in| lead_in <= MOST_LEAD_IN)
        {
            let run = Cell::of_move(Move::Run(runs.len() as u32));
            for cell in cells.iter_mut().filter(|cell| **cell == stay) {
                *cell = run;
            }
            runs.push(bytes);
        }
    }

    fn empty_tree(&mut self, rule: RuleId) -> Option<Range<usize>> {
        if let Some(tree) = self.trees.get(&rule) {
            return Some(tree.clone());
        }
        let (mut sketch, chart) = (Sketch::default(), FullChart::empty(self.machine.grammar));
        let whole = Constituent { rule, from: 0, to: 0 };
        // Only a chart can tell whether an input needs a tree with a cycle.
        choose(&chart, whole, &mut sketch, &mut self.budget).ok()?.then_some(())?;
        self.budget.keep(size_of_val(&sketch.0[..]));
        let Table { empty_trees, endings, .. } = &mut self.machine.table;
        let start = empty_trees.len();
        for (ending, opens) in sketch.0 {
            let open = EmptyTreePart { opens: true, closes: None };
            empty_trees.extend(core::iter::repeat_n(open, opens.unwrap_or(0)));
            let mut alternatives = self.machine.alts[ending.rule.index()].clone().map(AltId);
            let closes = alternatives.find(|alt| endings[alt.index()] == ending);
            empty_trees.push(EmptyTreePart { opens: opens.is_some(), closes });
        }
        self.trees.add(rule, start..empty_trees.len());
        Some(start..empty_trees.len())
    }
}

/// The nodes of a tree. For each without children: how many others it is the first node of.
#[derive(Default)]
struct Sketch(Vec<(Ending, Option<usize>)>);

impl Output for Sketch {
    fn mark(&self) -> u32 {
        self.0.len() as u32
    }

    fn add(&mut self, &ending: &Ending, _: Range<u32>, mark: u32) {
        let first = self.0.get_mut(mark as usize).and_then(|(_, opens)| opens.as_mut());
        let opens = first.map(|opens| *opens += 1).is_none().then_some(0);
        self.0.push((ending, opens));
    }

    fn check(&self, other_bytes: usize, budget: &Budget) -> Result<(), Exceeded> {
        budget.hold(size_of_val(&self.0[..]) + other_bytes)
    }

    fn restart(&mut self) {
        self.0.clear();
    }
}

/// Whether some rule may have two ways to be empty.
fn has_two_empty_trees(grammar: &TreeGrammar) -> bool {
    let is_initial = |state: usize| grammar.is_initial.get(state);
    let ways_into = |state: usize| {
        let edges = grammar.incoming.get(state);
        edges
            .filter(|edge| {
                matches!(edge.label, Label::Jump | Label::NullableRule(_))
                    && is_initial(edge.from.index())
            })
            .count()
    };
    grammar.rules.iter().filter(|tree_rule| !tree_rule.role.is_opaque()).any(|tree_rule| {
        let initial =
            || tree_rule.states().map(|state| state.index()).filter(|&state| is_initial(state));
        let ends: usize = initial().map(|state| grammar.accepts.range(state).len()).sum();
        let has_join = initial()
            .any(|state| ways_into(state) + usize::from(state == tree_rule.start.index()) > 1);
        ends > 1 || (ends == 1 && has_join)
    })
}
