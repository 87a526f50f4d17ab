//! The passes from a table to the versions of one parser.

use super::automaton::{Automaton, Conflict};
use super::children::Children;
use super::effects::{Effects, Purpose, padded_rules};
use super::flowgraph::{Flowgraph, Instruction};
use super::inlining::{Sharing, called_goals};
use super::letters::Letters;
use super::lexer::GeneratedLexer;
use super::liveness::keep_live_variables;
use super::minimize::minimize;
use super::runs::with_runs;
use super::specialize::specialize;
use super::threads::Simulator;
use crate::actions::Actions;
use grammar_tables::left_corner::{GlrTables, MOST_SAVED_VARIABLES};
use grammar_tables::{Alphabet, Kind, TreeGrammar};

/// One way to trade the size of the code against its speed.
struct Attempt {
    /// What writing out one goal may add.
    spare_states: usize,
    sharing: Sharing,
    /// When to give up. It bounds the time that the macro takes.
    most_points: usize,
    /// The size of the result that is still taken. It bounds the time that rustc takes.
    most_instructions: usize,
}

/// The fastest code comes first.
const ATTEMPTS: [Attempt; 2] = [
    Attempt { spare_states: 64, sharing: Sharing::None, most_points: 300, most_instructions: 400 },
    Attempt {
        spare_states: 16,
        sharing: Sharing::BetweenGoals,
        most_points: 2_500,
        most_instructions: 2_000,
    },
];

pub struct GeneratedParser {
    /// The alphabet, if the parser or its lexer reads characters or bytes.
    pub letters: Option<Letters>,
    pub lexer: Option<GeneratedLexer>,
    /// The versions, each for some of the calls.
    pub verdict: Flowgraph,
    pub tree: Flowgraph,
    pub values: Option<Flowgraph>,
}

/// Why a table does not become code.
pub enum Obstacle {
    Conflict(Conflict),
    TooLarge,
}

impl GeneratedParser {
    /// The parser that makes the moves of `tables`, which are those of `grammar` for its chosen trees.
    pub fn new(
        tables: &GlrTables,
        grammar: &TreeGrammar,
        alphabet: &Alphabet,
        actions: Option<&Actions>,
    ) -> Result<Self, Obstacle> {
        let automaton = &Automaton::new(tables, alphabet.classes).map_err(Obstacle::Conflict)?;
        let has_lexer = alphabet.kind == Kind::Lexed;
        let letters =
            (has_lexer || alphabet.kind.is_made_of_bytes()).then(|| Letters::new(alphabet));
        let is_padded = &padded_rules(grammar);
        let version = |purpose| {
            let letters = letters.as_ref().filter(|_| !has_lexer);
            flowgraph(Effects { automaton, grammar, purpose, has_lexer, letters, is_padded })
                .ok_or(Obstacle::TooLarge)
        };
        let children = actions
            .map(|actions| Children::new(automaton, actions, !alphabet.kind.is_made_of_bytes()));
        let values = actions
            .zip(children.as_ref())
            .map(|(actions, children)| Purpose::Values(actions, children));
        Ok(Self {
            tree: version(Purpose::Tree)?,
            values: values.map(version).transpose()?,
            verdict: version(Purpose::Verdict)?,
            lexer: letters.as_ref().and_then(|letters| GeneratedLexer::new(alphabet, letters)),
            letters,
        })
    }
}

fn flowgraph(effects: Effects<'_>) -> Option<Flowgraph> {
    ATTEMPTS.iter().find_map(|attempt| {
        let is_called = &called_goals(effects.automaton, attempt.spare_states, attempt.sharing);
        let flowgraph =
            specialize(Simulator { effects, is_called }, attempt.sharing, attempt.most_points)?;
        let mut flowgraph = minimize(&keep_live_variables(minimize(&flowgraph)));
        if let Some(letters) = effects.letters {
            flowgraph = with_runs(flowgraph, letters);
        }
        let fits = flowgraph.0.len() <= attempt.most_instructions;
        (fits && !flowgraph.0.iter().any(saves_too_much)).then_some(flowgraph)
    })
}

fn saves_too_much(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::Call(call) if call.saved.len() > MOST_SAVED_VARIABLES)
}
