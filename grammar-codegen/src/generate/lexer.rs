//! A lexer as a flowgraph.

use super::dfa::Dfa;
use super::flowgraph::{Arm, Flowgraph, Instruction, KeywordsId, Label, Op, Run, Subject};
use super::keywords::{self, KeywordTable};
use super::letters::Letters;
use super::minimize::minimize;
use super::runs::with_runs;
use crate::base::{bitset::ClassSet, ranges::RangeSet};
use grammar_tables::{Alphabet, Class, Lexer, Opening, StateId};

/// A larger automaton is not even unpacked.
const MOST_STEPS: usize = 200_000;

/// A larger lexer takes too long to compile, and stays a table.
const MOST_INSTRUCTIONS: usize = 1_000;

pub struct GeneratedLexer {
    /// Passes trivia, and reads one token. It gives [`Class::OTHER`] where it would have to go back.
    pub flowgraph: Flowgraph,
    pub keywords: Vec<KeywordTable>,
    /// For each byte: the class of the token that it is, if no longer one starts with it. Otherwise 0.
    pub one_byte_tokens: [u8; 256],
    /// Whether a space is skipped, whatever comes after it.
    pub skips_space: bool,
}

impl GeneratedLexer {
    /// The lexer of `alphabet` as code, if it has no state and is not too large.
    pub fn new(alphabet: &Alphabet, letters: &Letters) -> Option<Self> {
        let lexer = alphabet
            .lexer
            .as_ref()
            .filter(|it| it.scanning.is_none() && it.steps.len() <= MOST_STEPS)?;
        let mut dfa = Dfa::new(lexer);
        let keywords = keywords::extract(&mut dfa, letters);
        let blanks =
            (0..=u8::MAX).filter(|&byte| lexer.openings[usize::from(byte)] == Opening::Blank as u8);
        let blanks = blanks.map(|byte| alphabet.class_of_byte(byte).0).collect::<RangeSet>();
        let flowgraph = with_runs(minimize(&flowgraph(&dfa, &keywords, &blanks, letters)), letters);
        (flowgraph.0.len() <= MOST_INSTRUCTIONS).then(|| Self {
            flowgraph,
            keywords,
            one_byte_tokens: one_byte_tokens(&dfa, letters),
            skips_space: blanks.contains(alphabet.class_of_byte(b' ').0),
        })
    }
}

/// `blanks` are the classes of the letters that are trivia, whatever comes after them.
fn flowgraph(
    dfa: &Dfa,
    keywords: &[KeywordTable],
    blanks: &RangeSet,
    letters: &Letters,
) -> Flowgraph {
    let label = |state: StateId| Label::new(1 + state.index());
    let mut flowgraph = Flowgraph(vec![Instruction::Do(Op::Pin, label(Dfa::START))]);
    flowgraph.0.resize(1 + dfa.0.len(), Instruction::Refuse);
    let end = RangeSet::single(Class::END.0);
    for (state, id) in dfa.0.iter().zip(dfa.ids()) {
        let (mut rest, mut arms) = (letters.classes().union(&end), Vec::new());
        let mut add = |classes: &RangeSet, to| {
            arms.push(Arm { values: classes.within(&rest), to });
            rest = rest.minus(classes);
        };
        if id == Dfa::START {
            let mut ops = vec![letters.advance(&ClassSet::from(blanks))];
            // The caller has passed a single space, so this is likely to be a line end and an indentation.
            let run = Run::of(letters.single_bytes(blanks));
            ops.extend(run.map(|run| Op::Skip(Run { is_often_short: false, ..run })));
            add(blanks, flowgraph.add_ops(&ops, Flowgraph::ENTRY));
            add(&end, flowgraph.add(Instruction::Token(Class::END, None)));
        }
        for (to, classes) in state.moves_by_target() {
            add(
                &classes,
                flowgraph.add_ops(&[letters.advance(&ClassSet::from(&classes))], label(to)),
            );
        }
        let table = keywords.iter().position(|table| table.name == id).map(KeywordsId::new);
        let to = match state.stop {
            Lexer::TRIVIA => Flowgraph::ENTRY,
            class => flowgraph.add(Instruction::Token(class, table)),
        };
        arms.push(Arm { values: rest, to });
        flowgraph.0[label(id).index()] = Instruction::switch(Subject::Symbol, arms);
    }
    flowgraph
}

fn one_byte_tokens(dfa: &Dfa, letters: &Letters) -> [u8; 256] {
    let mut tokens = [0; 256];
    for (to, classes) in dfa.state(Dfa::START).moves_by_target() {
        let state = dfa.state(to);
        if state.is_token() && state.moves.iter().all(Option::is_none) {
            for byte in letters.single_bytes(&classes).values() {
                tokens[byte as usize] = state.stop.0.try_into().unwrap_or(0);
            }
        }
    }
    tokens
}
