//! `#[accepts]` and `#[rejects]`, run on the tables that the program gets.

use crate::{ambiguity, interpreter::Interpreter};
use grammar_codegen::{Compiled, Example, Findings};
use grammar_runtime::__private::Session;
use grammar_runtime::{ErrorKind, Limits};
use grammar_tables::Kind;

/// The engines are not optimised here, so this is a few seconds.
const LIMITS: Limits = Limits::new().work(20_000_000);

pub fn check(compiled: Compiled, examples: &[Example], findings: &mut Findings) {
    let wants_trees = ambiguity::is_open(findings);
    if findings.has_errors() || (examples.is_empty() && !wants_trees) {
        return;
    } else if compiled.lexicon.alphabet.kind == Kind::Tokens {
        if let Some(first) = examples.first() {
            findings.error(first.place, "an example is text, but the input is your own tokens, which a macro cannot make; check it in a test");
        }
        return;
    }
    let interpreter = Interpreter::new(compiled);
    check_verdicts(interpreter, examples, findings);
    if wants_trees && !findings.has_errors() {
        ambiguity::check(interpreter, examples, findings);
    }
}

fn check_verdicts(interpreter: Interpreter, examples: &[Example], findings: &mut Findings) {
    let alphabet = &interpreter.compiled.lexicon.alphabet;
    let is_over_bytes = alphabet.kind != Kind::Words && !alphabet.is_over_text();
    for Example { bytes, is_sentence, place } in examples {
        let session = &mut Session::new(LIMITS);
        let verdict = match is_over_bytes {
            true => Some(interpreter.check_bytes_in(session, bytes)),
            false => str::from_utf8(bytes).ok().map(|text| interpreter.check_in(session, text)),
        };
        let message = match (verdict, is_sentence) {
            (None, _) => {
                "this example is not UTF-8, and the input is not bytes; write it as a string".into()
            }
            (Some(Err(error)), _) if error.kind() == ErrorKind::Limit => {
                "this example takes too long to check in a macro; shorten it, or check it in a test"
                    .into()
            }
            (Some(Err(error)), true) => {
                format!("the grammar does not accept this example: {error:#}")
            }
            (Some(Ok(())), false) => {
                "the grammar accepts this example, which it should reject".into()
            }
            (Some(Ok(())), true) | (Some(Err(_)), false) => continue,
        };
        findings.error(*place, message);
    }
}
