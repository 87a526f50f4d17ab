//! `#[accepts]` and `#[rejects]`, run on the tables that the program gets.

use grammar_codegen::{Compiled, Example, Findings};
use grammar_runtime::__private::{
    Bytes, Cyk, DeadEnds, Explainer, Lexed, Session, Spelt, Taped, Text, Words,
};
use grammar_runtime::{Error, ErrorKind, Limits};
use grammar_tables::Kind;

/// The engines are not optimised here, so this is a few seconds.
const LIMITS: Limits = Limits::new().work(20_000_000);

pub fn check(compiled: Compiled, examples: &[Example], findings: &mut Findings) {
    let Some(first) = examples.first().filter(|_| !findings.has_errors()) else { return };
    if compiled.lexicon.alphabet.kind == Kind::Tokens {
        return findings.error(first.place, "an example is text, but the input is your own tokens, which a macro cannot make; check it in a test");
    }
    // The engines take tables that last for ever, as they do in a program.
    let compiled = &*Box::leak(Box::new(compiled));
    let cyk = &*Box::leak(Box::new(Cyk {
        network: compiled.network.clone(),
        dense: Some(&compiled.dense),
        unrolled: None,
    }));
    for Example { bytes, is_sentence, place } in examples {
        let message = match (verdict(compiled, cyk, bytes), is_sentence) {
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

fn verdict(
    compiled: &'static Compiled,
    cyk: &'static Cyk,
    bytes: &[u8],
) -> Option<Result<(), Error>> {
    let (alphabet, grammar) = (&compiled.lexicon.alphabet, &compiled.trees.as_written);
    let explainer =
        Explainer { cyk, as_written: grammar.names_more_than_terminals().then_some(grammar) };
    let (mut session, dead_ends, text) =
        (Session::new(LIMITS), &DeadEnds::default(), str::from_utf8(bytes).ok());
    Some(match alphabet.kind {
        Kind::Lexed if alphabet.is_over_text() => {
            lexed(session, explainer, Lexed::new(text?, alphabet, dead_ends))
        }
        Kind::Lexed => lexed(session, explainer, Lexed::new(bytes, alphabet, dead_ends)),
        Kind::Text => session.check(cyk, explainer, Text(text?, alphabet)),
        Kind::Bytes => session.check(cyk, explainer, Bytes(bytes, alphabet)),
        Kind::Words | Kind::Tokens => {
            let words = Vec::from_iter(text?.split(' ').filter(|word| !word.is_empty()));
            session.check(cyk, explainer, Words(&words, alphabet))
        }
    })
}

fn lexed<I: Spelt + ?Sized>(
    mut session: Session,
    explainer: Explainer,
    input: Lexed<'_, '_, I>,
) -> Result<(), Error> {
    let tape = session.scan(explainer.cyk, input, true)?;
    session.check(explainer.cyk, explainer, Taped::new(input, &tape))
}
