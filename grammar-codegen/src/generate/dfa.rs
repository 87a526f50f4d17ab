//! The automaton of a lexer, unpacked from its table.

use crate::base::ranges::RangeSet;
use grammar_tables::{Class, Lexer, StateId, Step};

/// State 0 is the start, and no move leads back to it.
pub struct Dfa(pub Vec<State>);

pub struct State {
    /// For each class of letters: where it leads.
    pub moves: Vec<Option<StateId>>,
    /// What the text up to here is: a token, [`Lexer::TRIVIA`], or [`Class::OTHER`] for nothing.
    pub stop: Class,
}

impl Dfa {
    pub const START: StateId = StateId(0);

    /// The automaton of a `lexer` that only takes the longest match.
    pub fn new(lexer: &Lexer) -> Self {
        let steps = lexer.steps.iter().collect::<Vec<_>>();
        let state = |row: &[Step]| State {
            moves: row
                .iter()
                .map(|step| Some(StateId::new(step.row()? as usize / lexer.width)))
                .collect(),
            stop: if let Step::Stop(class) = row[Class::END.index()] {
                class
            } else {
                Class::OTHER
            },
        };
        Self(steps.chunks(lexer.width).map(state).collect())
    }

    pub fn state(&self, state: StateId) -> &State {
        &self.0[state.index()]
    }

    pub fn ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.0.len()).map(StateId::new)
    }
}

impl State {
    pub fn is_token(&self) -> bool {
        self.stop >= Class::NAMED
    }

    /// Each state that it leads to, with the classes on which it does.
    pub fn moves_by_target(&self) -> Vec<(StateId, RangeSet)> {
        let moves = self.moves.iter().zip(0_u32..).filter_map(|(&to, class)| Some((to?, class)));
        let mut moves = moves.collect::<Vec<_>>();
        moves.sort_unstable();
        let group = |alike: &[(StateId, u32)]| {
            (alike[0].0, alike.iter().map(|&(_, class)| class).collect())
        };
        moves.chunk_by(|one, other| one.0 == other.0).map(group).collect()
    }
}
