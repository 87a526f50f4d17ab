//! `#[nodes]` on the grammars of ANTLR's public collection, through the compiler.

use super::of_files;
use crate::scratch::Scratch;
use grammar_codegen::internals::{Cardinality, NodeType};
use serde_json::Value;
use std::{path::PathBuf, process::Command};

/// A statement that calls every method of a type, if `node` is one.
fn visit(NodeType { name, accessors, kinds, .. }: &NodeType) -> String {
    let calls = accessors.iter().map(|it| match it.cardinality {
        Cardinality::One | Cardinality::Optional => format!("it.r#{}();", it.name),
        Cardinality::Many => format!("it.r#{}().count();", it.name),
    });
    let (calls, kind) = (String::from_iter(calls), if kinds.is_some() { "it.kind();" } else { "" });
    format!(
        "if let Some(it) = language::nodes::r#{name}::cast(node) {{ casts += 1; {calls} {kind} }}\n"
    )
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA, and takes minutes to compile"]
fn all_compile_and_no_accessor_panics() {
    let folder = PathBuf::from(std::env::var_os("GRAMMAR_CORPORA").unwrap()).join("antlr");
    let path = |it: &Value| folder.join(it.as_str().unwrap());
    let labels: Vec<Value> =
        serde_json::from_slice(&std::fs::read(folder.join("labels.json")).unwrap()).unwrap();
    let scratch = Scratch::with_dependencies(
        "typed_nodes",
        "2024",
        "grammar = { path = 'CHECKOUT', features = ['antlr'] }",
    );
    for (number, grammar) in labels.iter().enumerate() {
        let (file, start) = (path(&grammar["files"][0]), &grammar["start"]);
        let options = format!("#[nodes] #[file({file:?})] #[start({start})]");
        let language = of_files(&options, &[("", ""); 0]).unwrap();
        let visits =
            String::from_iter(language.compiled.nodes.as_ref().unwrap().types.iter().map(visit));
        let accepted = grammar["examples"].as_array().unwrap().iter().filter(|it| it["ok"] == true);
        let examples = Vec::from_iter(accepted.map(|it| path(&it["path"])));
        let main = format!(
            "#![allow(unused, deprecated)]
            grammar::grammar! {{ {options} mod language; }}
            fn main() {{
                for path in &{examples:?} as &[&str] {{
                    let text = std::fs::read_to_string(path).unwrap();
                    let tree = language::parse(&text).unwrap();
                    assert_eq!(String::from_iter(tree.leaves().map(|it| it.text())), text);
                    assert!(tree.skipped().all(|it| it.rule().is_some()), \"{{path}}\");
                    for node in tree.nodes() {{
                        let mut casts = 0;
                        {visits}
                        assert!(casts > 0);
                    }}
                }}
            }}"
        );
        scratch.write(&format!("src/bin/language_{number}.rs"), main);
    }
    scratch.cargo("build");
    for (number, grammar) in labels.iter().enumerate() {
        let program = scratch.binary("debug").with_file_name(format!("language_{number}"));
        assert!(Command::new(program).status().unwrap().success(), "{}", grammar["dir"]);
    }
}
