//! Compiles and runs a grammar in one process. The fuzz targets use this too.

use crate::finding::{Finding, Findings};
use crate::pipeline::{Compiled, compile};
use crate::plan::{Recognizer, shapes::Trees};
use crate::read;
use grammar_runtime::__private::{Cyk, Deriver, Session, Text};
use grammar_runtime::{Error, Forest, Limits, Tree};

/// Random grammars have every kind of flaw.
pub const LENIENT: &str = "#[allow(unproductive, unreachable, duplicate, cycle, parentheses)]";

/// Compiles the inside of `grammar! { }`, with the rules of a file if there is one.
pub fn try_compile(source: &str, file: Option<(&str, &str)>) -> (Compiled, Vec<Finding>) {
    let mut findings = Findings::default();
    let (mut document, _) = read::tokens::read(source.parse().expect(source), &mut findings);
    if let Some((name, text)) = file {
        read::file::include(&mut document, text, name.as_ref(), &mut findings);
    }
    (compile(&document, &mut findings), findings.list)
}

/// A grammar over text, as the generated items would run it.
#[derive(Clone, Copy)]
pub struct Language {
    pub compiled: &'static Compiled,
    pub cyk: &'static Cyk,
    pub deriver: &'static Deriver,
    pub rules: &'static [usize],
}

impl Language {
    pub fn new(source: &str) -> Self {
        Self::of(try_compile(source, None), source)
    }

    pub fn of((compiled, findings): (Compiled, Vec<Finding>), source: &str) -> Self {
        assert_eq!(findings, [], "{source}");
        let compiled = &*Box::leak(Box::new(compiled));
        let cyk = Box::leak(Box::new(Cyk {
            network: compiled.network.clone(),
            dense: Some(&compiled.dense),
            unrolled: None,
        }));
        let Trees { outlines, as_written, for_one } = &compiled.trees;
        let deriver =
            Box::leak(Box::new(Deriver::new(outlines, for_one.as_ref().unwrap_or(as_written))));
        Self {
            compiled,
            cyk,
            deriver,
            rules: Vec::from_iter(0..compiled.grammar.rules.len()).leak(),
        }
    }

    pub fn text(self, input: &str) -> Text<'_> {
        Text(input, &self.compiled.lexicon.alphabet)
    }

    pub fn check_in(self, session: &mut Session, input: &str) -> Result<(), Error> {
        match &self.compiled.recognizer {
            Recognizer::Dfa(dfa, _) => session.check(dfa, self.cyk, self.text(input)),
            Recognizer::Ll1(moves) => session.check(moves, self.cyk, self.text(input)),
            Recognizer::Cyk => session.check(self.cyk, self.cyk, self.text(input)),
        }
    }

    pub fn accepts(self, input: &str) -> bool {
        self.check_in(&mut Session::new(Limits::new()), input).is_ok()
    }

    pub fn parse(self, input: &str) -> Result<Tree<'_, usize>, Error> {
        self.parse_in(&mut Session::new(Limits::new()), input)
    }

    pub fn parse_in<'i>(
        self,
        session: &mut Session,
        input: &'i str,
    ) -> Result<Tree<'i, usize>, Error> {
        session.parse(self.cyk, self.cyk, self.deriver, self.rules, self.text(input))
    }

    pub fn forest(self, input: &str) -> Result<Forest<'_, usize>, Error> {
        self.forest_in(&mut Session::new(Limits::new()), input)
    }

    pub fn forest_in<'i>(
        self,
        session: &mut Session,
        input: &'i str,
    ) -> Result<Forest<'i, usize>, Error> {
        let shapes = &self.compiled.trees.as_written;
        session.forest(self.cyk, self.cyk, self.deriver, self.rules, shapes, self.text(input))
    }

    /// The same grammar, with every tree read from a chart of the rules as written.
    pub fn by_chart(self) -> Self {
        let Trees { outlines, as_written, .. } = &self.compiled.trees;
        Self { deriver: Box::leak(Box::new(Deriver::by_chart(outlines, as_written))), ..self }
    }
}
