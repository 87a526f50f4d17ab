//! Runs a compiled grammar on its tables, with no code generated for it.
//!
//! The macro checks `#[accepts]` and `#[rejects]` with this. The tests of the stages include this
//! file, and add the calls that give trees.

use grammar_codegen::Compiled;
use grammar_codegen::internals::Recognizer;
use grammar_runtime::__private::{Earley, Explainer, Session, Source, Words, store};
use grammar_runtime::{Builtin, Error};
use grammar_tables::left_corner::{Aim, GlrTables};
use grammar_tables::{Alphabet, Kind, TreeGrammar};

/// Evaluates `$call` with `$input` turned into the reader that the grammar needs. `$plain` is
/// the reader without a lexer, `Text` or `Bytes`.
macro_rules! reading {
    ($interpreter:expr, $session:ident, $plain:ident($input:ident), $needs_ends:literal => $call:expr) => {{
        use grammar_runtime::__private::{Buffered, Lexed, $plain};
        let (alphabet, dead_ends) = (&$interpreter.compiled.lexicon.alphabet, &Default::default());
        match &alphabet.lexer {
            Some(lexer) if lexer.scanning.is_some() => {
                let lexed = Lexed::new($input, alphabet, dead_ends);
                let buffer = $session.scan($interpreter.earley, lexed, $needs_ends)?;
                let $input = Buffered::new(lexed, &buffer);
                $call
            }
            Some(_) => {
                let $input = Lexed::new($input, alphabet, dead_ends);
                $call
            }
            None => {
                let $input = $plain($input, alphabet);
                $call
            }
        }
    }};
}

/// Has the runtime build the left-corner parser's table. It leaks the grammar, as an [`Interpreter`] does.
pub fn build_table(
    grammar: &TreeGrammar,
    alphabet: &Alphabet,
    aim: Aim,
    most_cells: usize,
) -> Option<GlrTables> {
    store(Box::leak(Box::new(grammar.clone())), alphabet, aim, most_cells)
}

/// The words of an example, which has them between spaces.
pub fn words(text: &str) -> Vec<&str> {
    text.split(' ').filter(|word| !word.is_empty()).collect()
}

#[derive(Clone, Copy)]
pub struct Interpreter {
    pub compiled: &'static Compiled,
    pub earley: &'static Earley,
}

impl Interpreter {
    /// It leaks the grammar, as the engines take tables that last for ever.
    pub fn new(compiled: Compiled) -> Self {
        let compiled = &*Box::leak(Box::new(compiled));
        let network = compiled.network.clone();
        let earley = Earley { network, cyk: Some(&compiled.cyk), unrolled: None };
        Self { compiled, earley: Box::leak(Box::new(earley)) }
    }

    pub fn explainer(self) -> Explainer {
        let grammar = &self.compiled.trees.as_written;
        Explainer {
            earley: self.earley,
            as_written: grammar.names_more_than_terminals().then_some(grammar),
        }
    }

    /// `check`, for a grammar over text, or over words, which `text` has between spaces.
    pub fn check_in(self, session: &mut Session, text: &str) -> Result<(), Error> {
        let alphabet = &self.compiled.lexicon.alphabet;
        if alphabet.kind == Kind::Words {
            return self.check(session, Words(&words(text), alphabet));
        }
        reading!(self, session, Text(text), true => self.check(session, text))
    }

    /// `check`, for a grammar over bytes.
    pub fn check_bytes_in(self, session: &mut Session, bytes: &[u8]) -> Result<(), Error> {
        reading!(self, session, Bytes(bytes), true => self.check(session, bytes))
    }

    fn check<'i>(
        self,
        session: &mut Session,
        input: impl Source<'i, Symbols = Builtin>,
    ) -> Result<(), Error> {
        match &self.compiled.recognizer {
            Recognizer::Dfa(dfa, _) => session.check(dfa, self.explainer(), input),
            Recognizer::Ll1(moves) => session.check(moves, self.explainer(), input),
            Recognizer::Earley => session.check(self.earley, self.explainer(), input),
        }
    }
}
