//! The second half of the `ambiguous` check. The search only clears short inputs, so this tries the
//! user's examples and some longer samples for a second tree.

use crate::interpreter::{Interpreter, words};
use grammar_codegen::{Check, Example, Findings, Level, Place};
use grammar_runtime::__private::{LeftCorner, Session, Source, TreeParser, Words};
use grammar_runtime::{Builtin, Error, Limits};
use grammar_tables::Kind;

/// The length of each sample.
const LENGTHS: [usize; 12] = [10, 10, 20, 20, 40, 40, 40, 80, 80, 80, 160, 160];
/// An input that takes more work is passed over. The engines are not optimised here.
const LIMITS: Limits = Limits::new().work(2_000_000);

/// Whether the check is on, and has found nothing so far.
pub fn is_open(findings: &Findings) -> bool {
    findings.level(Check::Ambiguous, Place::Whole) != Level::Allow
        && findings.list.iter().all(|it| it.warning != Some(Check::Ambiguous))
}

pub fn check(interpreter: Interpreter, examples: &[Example], findings: &mut Findings) {
    let (compiled, trees) = (interpreter.compiled, &interpreter.compiled.trees);
    // The chart needs no table, which would be slow to build here.
    let tree_parser = TreeParser {
        outlines: &trees.outlines,
        grammar: trees.for_one(),
        generated: (),
        strategy: LeftCorner::giving_up(),
    };
    let rules = Vec::from_iter(0..compiled.grammar.variants.len()).leak();
    let forests = Forests { interpreter, tree_parser: Box::leak(Box::new(tree_parser)), rules };
    let session = &mut Session::new(LIMITS);
    for example in examples.iter().filter(|it| it.is_sentence) {
        if let Ok(Some(found)) = forests.first_ambiguity(session, &example.bytes) {
            return forests.report(findings, example.place, "this example", &found);
        }
    }
    for (length, seed) in LENGTHS.into_iter().zip(0..) {
        let Some(sample) = forests.sample(session, seed, length) else { continue };
        if let Ok(Some(found)) = forests.first_ambiguity(session, &sample) {
            let rule =
                compiled.grammar.rules.iter().find(|rule| rule.variant == Some(found.variant));
            let input = match str::from_utf8(&sample) {
                Ok(text) => format!("the input {text:?}"),
                Err(_) => format!("the input \"{}\"", sample.escape_ascii()),
            };
            return forests.report(
                findings,
                rule.map_or(Place::Whole, |rule| rule.place),
                &input,
                &found,
            );
        }
    }
}

struct Found {
    /// The position of the ambiguous rule in the `Rule` enum.
    variant: usize,
    readings: String,
}

struct Forests {
    interpreter: Interpreter,
    tree_parser: &'static TreeParser<LeftCorner<true>>,
    rules: &'static [usize],
}

impl Forests {
    fn report(&self, findings: &mut Findings, place: Place, input: &str, found: &Found) {
        let message = || {
            format!(
                "the grammar is ambiguous: in {input}, {}\nrewrite the rule so that only one fits",
                found.readings
            )
        };
        // The cause may be skipped text, which the check does not hold against a grammar.
        match self.interpreter.compiled.trees.as_written.skip {
            Some(_) => findings.at_most_warn(Check::Ambiguous, place, message),
            None => findings.report(Check::Ambiguous, place, message),
        }
    }

    /// A sentence, in the form of an example.
    fn sample(&self, session: &mut Session, seed: u64, length: usize) -> Option<Vec<u8>> {
        let compiled = self.interpreter.compiled;
        let (grammar, alphabet) = (&compiled.trees.as_written, &compiled.lexicon.alphabet);
        Some(match alphabet.kind {
            Kind::Words => {
                session.try_sample::<Vec<&str>>(grammar, alphabet, seed, length)?.join(" ").into()
            }
            _ if alphabet.is_over_text() => {
                session.try_sample::<String>(grammar, alphabet, seed, length)?.into()
            }
            _ => session.try_sample(grammar, alphabet, seed, length)?,
        })
    }

    fn first_ambiguity(&self, session: &mut Session, bytes: &[u8]) -> Result<Option<Found>, Error> {
        let (interpreter, text) = (self.interpreter, &*String::from_utf8_lossy(bytes));
        let alphabet = &interpreter.compiled.lexicon.alphabet;
        match alphabet.kind {
            Kind::Words => self.first_in(session, Words(&words(text), alphabet)),
            _ if alphabet.is_over_text() => {
                reading!(interpreter, session, Text(text), true => self.first_in(session, text))
            }
            _ => {
                reading!(interpreter, session, Bytes(bytes), true => self.first_in(session, bytes))
            }
        }
    }

    fn first_in<'i>(
        &self,
        session: &mut Session,
        input: impl Source<'i, Symbols = Builtin>,
    ) -> Result<Option<Found>, Error> {
        let (interpreter, grammar) = (self.interpreter, self.interpreter.compiled.trees.for_all());
        let forest = session.forest(
            interpreter.earley,
            interpreter.explainer(),
            self.tree_parser,
            self.rules,
            grammar,
            input,
        )?;
        Ok(forest
            .ambiguities()
            .next()
            .map(|it| Found { variant: it.rule(), readings: it.to_string() }))
    }
}
