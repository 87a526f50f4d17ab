//! ANTLR's files, against ANTLR's answers.

mod contract;
mod corpus;
mod random;
mod typed_nodes;

use crate::driver::{Language, compile_files};
use grammar_runtime::{Error, Limits, Node, Part};

/// The grammar of the first of `files`, if any, which may have warnings. Otherwise its first error.
fn of_files(options: &str, files: &[(&str, impl AsRef<[u8]>)]) -> Result<Language, String> {
    let (compiled, findings) = compile_files(options, files);
    match findings.into_iter().find(|it| it.warning.is_none()) {
        Some(error) => Err(error.message),
        None => Ok(Language::of((compiled, Vec::new()), options)),
    }
}

/// `(rule child child)`, with each token as `start:end`, and no `EOF`.
fn canonical(language: Language, node: Node<'_, '_, usize>) -> String {
    let rule = |node: Node<'_, '_, usize>| &language.compiled.grammar.rules[node.rule()];
    let (mut text, mut open) = (format!("({}", rule(node).name), vec![node.parts()]);
    while let Some(parts) = open.last_mut() {
        match parts.next() {
            None => {
                text.push(')');
                open.pop();
            }
            Some(Part::Node(node)) if rule(node).name == "EOF" => {}
            Some(Part::Node(node)) if rule(node).token.is_none() => {
                text += &format!(" ({}", rule(node).name);
                open.push(node.parts());
            }
            Some(token) => text += &format!(" {}:{}", token.span().start, token.span().end),
        }
    }
    text
}

/// The canonical tree of `input`, after checking that CYK and a stream give the same verdict.
fn answer(language: Language, input: &str) -> Result<String, Error> {
    let tree = language.parse(input).map(|tree| canonical(language, tree.root()));
    assert_eq!(language.accepts(input), tree.is_ok(), "{input:?}");
    let (mut stream, mut letters) =
        (language.stream(Limits::new()), input.split_inclusive(|_| true));
    let streamed = letters.try_for_each(|it| stream.feed(it)).and_then(|()| stream.finish());
    let found = |error: &Error| (error.kind(), error.offset());
    assert_eq!(streamed.as_ref().err().map(found), tree.as_ref().err().map(found), "{input:?}");
    tree
}
