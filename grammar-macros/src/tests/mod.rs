//! The stages and the engines, driven without a compiler.

mod ambiguity;
mod engines;
mod files;
mod front_end;
mod normal_form;
#[path = "../../tests/oracle/mod.rs"]
mod oracle;
mod trees;

use crate::finding::{Finding, Findings};
use crate::pipeline::{Compiled, compile};
use crate::plan::Recognizer;
use crate::read;
use grammar_runtime::__private::{Cyk, Session, Text};
use grammar_runtime::{Error, Forest, Limits, Tree};

/// Random grammars have every kind of flaw.
const LENIENT: &str = "#[allow(unproductive, unreachable, duplicate, cycle, parentheses)]";

/// Compiles the inside of `grammar! { }`, with the rules of a file if there is one.
fn try_compile(source: &str, file: Option<(&str, &str)>) -> (Compiled, Vec<Finding>) {
    let mut findings = Findings::default();
    let (mut document, _) = read::tokens::read(source.parse().expect(source), &mut findings);
    if let Some((name, text)) = file {
        read::file::include(&mut document, text, name.as_ref(), &mut findings);
    }
    (compile(&document, &mut findings), findings.list)
}

/// A grammar over text, as the generated items would run it.
#[derive(Clone, Copy)]
struct Language {
    compiled: &'static Compiled,
    cyk: &'static Cyk,
    rules: &'static [usize],
}

impl Language {
    fn new(source: &str) -> Self {
        Self::of(try_compile(source, None), source)
    }

    fn of((compiled, findings): (Compiled, Vec<Finding>), source: &str) -> Self {
        assert_eq!(findings, [], "{source}");
        let compiled = &*Box::leak(Box::new(compiled));
        let cyk = Box::leak(Box::new(Cyk { network: compiled.network.clone(), dense: None }));
        Self { compiled, cyk, rules: Vec::from_iter(0..compiled.grammar.rules.len()).leak() }
    }

    fn text(self, input: &str) -> Text<'_> {
        Text(input, &self.compiled.lexicon.alphabet)
    }

    fn check_in(self, session: &mut Session, input: &str) -> Result<(), Error> {
        match &self.compiled.recognizer {
            Recognizer::Dfa(dfa, _) => session.check(dfa, self.cyk, self.text(input)),
            Recognizer::Ll1(moves) => session.check(moves, self.cyk, self.text(input)),
            Recognizer::Cyk => session.check(self.cyk, self.cyk, self.text(input)),
        }
    }

    fn accepts(self, input: &str) -> bool {
        self.check_in(&mut Session::new(Limits::new()), input).is_ok()
    }

    fn parse(self, input: &str) -> Result<Tree<'_, usize>, Error> {
        Session::new(Limits::new()).parse(
            self.cyk,
            self.cyk,
            &self.compiled.shapes,
            self.rules,
            self.text(input),
        )
    }

    fn forest(self, input: &str) -> Result<Forest<'_, usize>, Error> {
        Session::new(Limits::new()).forest(
            self.cyk,
            self.cyk,
            &self.compiled.shapes,
            self.rules,
            self.text(input),
        )
    }
}
