//! Compiles and runs a grammar in one process. The fuzz targets use this too.

#[path = "../../../tests/support/derivation.rs"]
mod derivation;
#[allow(dead_code)]
#[macro_use]
#[path = "../../../grammar-macros/src/interpreter.rs"]
mod interpreter;

use derivation::Rules;
use grammar_codegen::internals::{
    At, BuildTable, Files, Finding, Place, compile, complete, contents, read,
};
use grammar_codegen::{Compiled, Engines, Findings};
use grammar_runtime::__private::{
    Algorithm, Earley, Explainer, InOrder, LeftCorner, Lexed, Ordered, Recovery, Session, Stats,
    Text, TreeParser,
};
use grammar_runtime::{Error, Forest, Grammar, Limits, Stream, Tree};
use interpreter::Interpreter;
pub use interpreter::build_table;

use grammar_tables::left_corner::Aim;
use std::{fmt::Display, path::Path};

/// Random grammars have every kind of flaw.
pub const LENIENT: &str = "#[allow(unproductive, unreachable, duplicate, cycle, parentheses, longest, shadowed, level, case)]";

const STORED_CELLS: usize = 4_000;

/// Compiles the inside of `grammar! { }`, with the rules of a file if there is one.
pub fn try_compile(source: &str, file: Option<(&str, &[u8])>) -> (Compiled, Vec<Finding>) {
    compile_files(source, file.as_slice())
}

/// The same with `files` to be found, of which the first is read unless `source` names some.
pub fn compile_files(source: &str, files: &[(&str, impl AsRef<[u8]>)]) -> (Compiled, Vec<Finding>) {
    let (compiled, findings, _) = compile_with_texts(source, files);
    (compiled, findings)
}

pub fn compile_with_texts(
    source: &str,
    files: &[(&str, impl AsRef<[u8]>)],
) -> (Compiled, Vec<Finding>, Files) {
    compile_with(Engines::NONE.build_table, source, files)
}

/// A parser is only generated if `build_table` gives a table, which most tests can do without.
pub fn compile_with(
    build_table: BuildTable,
    source: &str,
    files: &[(&str, impl AsRef<[u8]>)],
) -> (Compiled, Vec<Finding>, Files) {
    let mut findings = Findings::default();
    let (mut document, mut frame) = read(source.parse().expect(source), &mut findings);
    let first = files.first().filter(|_| document.options.files.is_empty());
    document.options.files.extend(first.map(|it| At { value: it.0.into(), place: Place::Whole }));
    let fetch = |path: &Path| match files.iter().find(|it| Path::new(it.0) == path) {
        Some((_, bytes)) => Ok(bytes.as_ref().to_vec()),
        None => contents(path),
    };
    let texts = complete(&mut document, &mut frame, Path::new(""), &fetch, &mut findings);
    (compile(&document, build_table, &mut findings), findings.list, texts)
}

/// A grammar over text, as the generated items would run it. Each tree that it gives is first
/// checked to be a derivation.
#[derive(Clone, Copy)]
pub struct Language {
    pub compiled: &'static Compiled,
    pub earley: &'static Earley,
    pub tree_parser: &'static TreeParser<LeftCorner<true>>,
    /// Under `#[choose(ordered)]`.
    pub ordered: Option<&'static TreeParser<Ordered>>,
    pub rules: &'static [usize],
    pub as_written: &'static Rules,
}

impl Language {
    pub fn new(source: &str) -> Self {
        Self::of(try_compile(source, None), source)
    }

    /// `rules` under an ordered choice, unless they have left recursion that it cannot take.
    pub fn ordered(rules: &impl Display) -> Option<Self> {
        // The oracle would not return from a left recursion that derives nothing.
        let source = format!("{} #[choose(ordered)] {rules}", LENIENT.replace("unproductive,", ""));
        let built = try_compile(&source, None);
        let is_unfit =
            |message: &str| message.contains("left-recursive") || message.contains("unproductive");
        (!built.1.iter().any(|it| is_unfit(&it.message))).then(|| Self::of(built, &source))
    }

    pub fn of((compiled, findings): (Compiled, Vec<Finding>), source: &str) -> Self {
        assert_eq!(findings, [], "{source}");
        let Interpreter { compiled, earley } = Interpreter::new(compiled);
        let trees = &compiled.trees;
        let (outlines, grammar) = (&trees.outlines, trees.for_one());
        // Small tables take the way through their stored form, as they do in a program.
        let table = |aim| build_table(grammar, &compiled.lexicon.alphabet, aim, STORED_CELLS);
        let stored =
            [Aim::Uniqueness, Aim::Chosen].into_iter().map(table).collect::<Option<Vec<_>>>();
        let strategy = stored.map_or(LeftCorner::new(), |tables| LeftCorner::stored(tables.leak()));
        let ordered = trees.program.as_ref().map(|program| {
            leak(TreeParser {
                generated: (),
                outlines,
                grammar: trees.for_all(),
                strategy: Ordered(program),
            })
        });
        let number_of = |name: &str, position: usize| {
            let rule = compiled.grammar.rules.iter().find(|rule| rule.ident == name).unwrap();
            rule.alternatives[position].index as usize
        };
        Self {
            compiled,
            earley,
            ordered,
            as_written: leak(Rules::new(&Grammar::__new(compiled.as_written.clone()), number_of)),
            tree_parser: leak(TreeParser { generated: (), outlines, grammar, strategy }),

            rules: Vec::from_iter(0..compiled.grammar.rules.len()).leak(),
        }
    }

    pub fn text(self, input: &str) -> Text<'_> {
        Text(input, &self.compiled.lexicon.alphabet)
    }

    fn interpreter(self) -> Interpreter {
        Interpreter { compiled: self.compiled, earley: self.earley }
    }

    pub fn explainer(self) -> Explainer {
        self.interpreter().explainer()
    }

    pub fn check_in(self, session: &mut Session, input: &str) -> Result<(), Error> {
        self.interpreter().check_in(session, input)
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
        let (explainer, rules) = (self.explainer(), self.rules);
        let parsed = match self.ordered {
            Some(ordered) => {
                let engine = &InOrder(self.earley, ordered.strategy.0);
                reading!(self, session, Text(input), false => session.parse(engine, explainer, ordered, rules, input))
            }
            None => {
                reading!(self, session, Text(input), true => session.parse(self.earley, explainer, self.tree_parser, rules, input))
            }
        };
        parsed.map(|tree| self.checked(tree))
    }

    /// Parses `input` as the macro would, and adds to `stats` how that went. Panics unless the
    /// result is that of the chart.
    pub fn parse_both_ways<'i>(
        self,
        input: &'i str,
        stats: &mut Stats,
    ) -> Result<Tree<'i, usize>, Error> {
        let session = &mut Session::new(Limits::new());
        let parsed = self.parse_in(session, input);
        *stats = *stats + session.stats();
        assert_eq!(parsed, self.parse_by_chart(input), "{} on {input:?}", self.printed());
        parsed
    }

    /// The tree that is read from a chart of the rules as written.
    pub fn parse_by_chart(self, input: &str) -> Result<Tree<'_, usize>, Error> {
        let trees = &self.compiled.trees;
        let has_casts = trees.for_one().restrictions.len() != trees.for_all().restrictions.len();
        let grammar = if has_casts { trees.for_one() } else { trees.for_all() };
        let tree_parser = leak(TreeParser {
            generated: (),
            outlines: &trees.outlines,
            grammar,
            strategy: LeftCorner::giving_up(),
        });
        let session = &mut Session::new(Limits::new());
        let tree = Self { tree_parser, ..self }.parse_in(session, input)?;
        assert_eq!(session.stats().answers(Algorithm::Chart), 1);
        Ok(tree)
    }

    /// Panics unless `tree` is a derivation.
    fn checked(self, tree: Tree<'_, usize>) -> Tree<'_, usize> {
        self.as_written.check(&tree, |rule| self.compiled.grammar.variants[rule].ident.clone());
        tree
    }

    fn printed(self) -> Grammar {
        Grammar::__new(self.compiled.as_written.clone())
    }

    /// `recover::parse`
    pub fn recover_in<'i>(
        self,
        session: &mut Session,
        input: &'i str,
    ) -> (Option<Tree<'i, usize>>, Vec<Error>) {
        let explainer = self.explainer();
        let first = match self.parse_in(session, input) {
            Ok(tree) => return (Some(tree), Vec::new()),
            Err(first) => first,
        };
        let (alphabet, dead_ends) = (&self.compiled.lexicon.alphabet, &Default::default());
        macro_rules! recover {
            ($source:expr) => {
                match self.ordered {
                    Some(ordered) => {
                        let recovery = Recovery {
                            engine: &InOrder(self.earley, ordered.strategy.0),
                            explainer,
                            source: $source,
                            needs_ends: false,
                        };
                        session.recover_parse(&recovery, ordered, self.rules, first)
                    }
                    None => {
                        let recovery = Recovery {
                            engine: self.earley,
                            explainer,
                            source: $source,
                            needs_ends: true,
                        };
                        session.recover_parse(&recovery, self.tree_parser, self.rules, first)
                    }
                }
            };
        }
        let (tree, errors) = if alphabet.lexer.is_some() {
            recover!(Lexed::new(input, alphabet, dead_ends))
        } else {
            recover!(self.text(input))
        };
        (tree.map(|tree| self.checked(tree)), errors)
    }

    /// The trees of `forest`, which is this grammar's.
    pub fn trees<'f, 'i>(
        self,
        forest: &'f Forest<'i, usize>,
    ) -> impl Iterator<Item = Tree<'i, usize>> + use<'f, 'i> {
        forest.trees().map(move |tree| self.checked(tree))
    }

    pub fn forest(self, input: &str) -> Result<Forest<'_, usize>, Error> {
        self.forest_in(&mut Session::new(Limits::new()), input)
    }

    pub fn forest_in<'i>(
        self,
        session: &mut Session,
        input: &'i str,
    ) -> Result<Forest<'i, usize>, Error> {
        let (grammar, explainer) = (self.compiled.trees.for_all(), self.explainer());
        reading!(self, session, Text(input), true => session.forest(self.earley, explainer, self.tree_parser, self.rules, grammar, input))
    }

    pub fn stream(self, limits: Limits) -> Stream {
        Session::new(limits).stream(self.earley, &self.compiled.lexicon.alphabet)
    }

    pub fn sample(self, session: &mut Session, seed: u64, length: usize) -> String {
        session.sample(
            &self.compiled.trees.as_written,
            &self.compiled.lexicon.alphabet,
            seed,
            length,
        )
    }
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
