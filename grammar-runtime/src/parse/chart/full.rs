//! What the rules derive in an accepted input. Derivations are read from it backwards.

use super::constituent::{Constituent, Progress, Step};
use super::cyk::CykCells;
use super::earley::EarleyCells;
use crate::input::{Reader, Symbols};
use crate::limits::{Budget, Exceeded};
use crate::parse::Output;
use crate::sort::sort;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{AltId, Child, Class, Edge, Label, SetId, StateId, TreeGrammar};

#[expect(clippy::large_enum_variant, reason = "a call has only one")]
enum Cells {
    Earley(EarleyCells),
    CykTables(CykCells),
}

/// From positions to offsets.
pub(crate) struct Offsets {
    /// One for each position.
    starts: Vec<u32>,
    /// By position, if a lexer makes the tokens: the token's class, and its end.
    tokens: Vec<(Class, u32)>,
}

impl Offsets {
    fn of<R: Reader>(input: R) -> Self {
        let (mut starts, mut tokens) = (Vec::new(), Vec::new());
        for (class, span) in input.glances() {
            starts.push(span.start as u32);
            if R::HAS_TRIVIA {
                tokens.push((input.plain(class), span.end as u32));
            }
        }
        Self { starts, tokens }
    }

    pub(crate) fn has_trivia(&self) -> bool {
        !self.tokens.is_empty()
    }

    pub(crate) fn end(&self) -> u32 {
        self.starts[self.starts.len() - 1]
    }

    pub(crate) fn span(&self, positions: Range<u32>) -> Range<u32> {
        self.starts[positions.start as usize]..self.starts[positions.end as usize]
    }

    /// Gives `output` the tokens from the position `done` up to `end`, and moves that on.
    pub(crate) fn catch_up(&self, done: &mut u32, end: u32, output: &mut dyn Output) {
        let positions = core::mem::replace(done, end) as usize..end as usize;
        for (&start, &(class, end)) in self.starts[positions.clone()]
            .iter()
            .zip(self.tokens.get(positions).unwrap_or_default())
        {
            output.token(class, start..end);
        }
    }
}

/// A chart of a whole input. Its positions count symbols.
pub(crate) struct FullChart {
    pub grammar: &'static TreeGrammar,
    symbols: Symbols,
    pub offsets: Offsets,
    cells: Cells,
}

impl FullChart {
    /// Reads `input`, which is a sentence of less than 4 GiB.
    pub(crate) fn record(
        grammar: &'static TreeGrammar,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        Self::new(grammar, Symbols::of(input), Offsets::of(input), budget)
    }

    /// What the rules derive of the empty string.
    pub(crate) fn empty(grammar: &'static TreeGrammar) -> Self {
        let cells = Cells::Earley(EarleyCells::default());
        Self {
            grammar,
            symbols: Symbols::default(),
            offsets: Offsets { starts: Vec::from([0]), tokens: Vec::new() },
            cells,
        }
    }

    fn new(
        grammar: &'static TreeGrammar,
        symbols: Symbols,
        offsets: Offsets,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        budget.keep(2 * size_of_val(&offsets.starts[..]) + size_of_val(&offsets.tokens[..]));
        let mut cyk = None;
        let try_cyk = &mut |budget: &mut Budget| {
            let fill = |budget: &mut Budget| CykCells::fill(grammar, &symbols, budget);
            cyk = budget.afresh(|budget| budget.with_half(fill)).ok();
            cyk.is_some()
        };
        let earley = EarleyCells::record(grammar, &symbols, try_cyk, budget)?;
        let cells = cyk.map_or(Cells::Earley(earley), Cells::CykTables);
        budget.keep(match &cells {
            Cells::Earley(cells) => cells.bytes(),
            Cells::CykTables(cells) => cells.bytes(),
        });
        Ok(Self { grammar, symbols, offsets, cells })
    }

    /// The root, over the whole input.
    pub(crate) fn whole(&self) -> Constituent {
        Constituent { rule: TreeGrammar::ROOT, from: 0, to: self.symbols.len() as u32 }
    }

    pub(crate) fn symbol_is_in(&self, position: u32, set: SetId) -> bool {
        let classes = self.symbols.at(position as usize);
        classes.iter().any(|&class| self.grammar.network.sets.contains(set, class))
    }

    fn holds(&self, progress: Progress) -> bool {
        match &self.cells {
            _ if progress.position == progress.origin => {
                self.grammar.is_initial.get(progress.state.index())
            }
            Cells::Earley(cells) => cells.holds(progress),
            Cells::CykTables(cells) => cells.holds(progress),
        }
    }

    /// Replaces `ends` with the alternatives that derive `constituent` and their last states, in order.
    pub(crate) fn ends(&self, constituent: Constituent, ends: &mut Vec<(AltId, StateId)>) {
        let tree_rule = self.grammar.rule(constituent.rule);
        ends.clear();
        let add: &mut dyn FnMut(StateId) = &mut |state| {
            for alt in self.grammar.accepts.get(state.index()) {
                ends.push((alt, state));
            }
        };
        match &self.cells {
            Cells::Earley(cells) if constituent.from < constituent.to => {
                cells.states(tree_rule, constituent, add)
            }
            _ => {
                let holds = |&state: &StateId| {
                    self.holds(Progress {
                        origin: constituent.from,
                        state,
                        position: constituent.to,
                    })
                };
                tree_rule.states().filter(holds).for_each(add);
            }
        }
        sort(ends);
        ends.dedup();
    }

    /// Adds to `steps` each way that a rule begun at `origin` has into `state` at `position`.
    pub(crate) fn steps_into(
        &self,
        origin: u32,
        state: StateId,
        position: u32,
        steps: &mut Vec<Step>,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        const STEPS_PER_LOOKUP: u64 = 4;
        let (goal, mut work) = (Progress { origin, state, position }, 0);
        for Edge { from: state, label } in self.grammar.incoming.get(state.index()) {
            work += 1;
            let mut try_step = |from: u32, child: Child| {
                work += STEPS_PER_LOOKUP;
                if self.holds(Progress { origin, state, position: from }) {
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
                        let is_first = self.grammar.incoming.range(state.index()).is_empty();
                        let visit = &mut |from| try_step(from, Child::Rule(rule));
                        match &self.cells {
                            Cells::Earley(cells) => {
                                cells.retrace(self.grammar, goal, budget)?;
                                cells.starts(rule, goal, is_first, visit);
                            }
                            Cells::CykTables(cells) => {
                                budget.spend(cells.starts(rule, goal, is_first, visit))?;
                            }
                        }
                    }
                    if label == Label::NullableRule(rule) {
                        try_step(position, Child::Rule(rule));
                    }
                }
            }
        }
        budget.spend(work)
    }

    /// Whether some skipped text that ends at `end` can start before `position`.
    pub(crate) fn trivia_reaches_past(&self, end: u32, position: u32) -> bool {
        self.grammar.skip.is_some_and(|skip| match &self.cells {
            Cells::Earley(cells) => {
                cells.first_start(skip, end).is_some_and(|start| start < position)
            }
            Cells::CykTables(cells) => (0..position).any(|start| cells.derives(skip, start..end)),
        })
    }
}
