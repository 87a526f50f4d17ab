//! The grammars of ANTLR's public collection, with their labelled examples.

use super::{answer, of_files};
use grammar_runtime::{__private::Session, Limits};
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::path::PathBuf;

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn every_label_holds() {
    let corpus = PathBuf::from(std::env::var_os("GRAMMAR_CORPORA").unwrap()).join("antlr");
    let read = |path: &Value| std::fs::read_to_string(corpus.join(path.as_str().unwrap())).unwrap();
    let labels: Vec<Value> = serde_json::from_str(&read(&"labels.json".into())).unwrap();
    let (mut wrong, mut count, mut refused, mut single) = (Vec::new(), 0, 0, 0);
    for grammar in &labels {
        let file = corpus.join(grammar["files"][0].as_str().unwrap());
        let language = match of_files(
            &format!("#[file({file:?})] #[start({})]", grammar["start"]),
            &[("", ""); 0],
        ) {
            Ok(language) => language,
            Err(message) => {
                wrong.push(format!("{file:?}: {message}"));
                continue;
            }
        };
        for label in ["examples", "damaged"].iter().flat_map(|it| grammar[it].as_array().unwrap()) {
            let mut input = read(&label["path"]);
            if let (Some(start), Some(end)) = (label["start"].as_u64(), label["end"].as_u64()) {
                input.replace_range(start as usize..end as usize, " ");
            }
            let hash = answer(language, &input).map(|tree| format!("{:x}", Sha256::digest(tree)));
            let holds = match (&hash, label["tree"].as_str()) {
                (Ok(hash), Some(expected)) => hash.starts_with(expected),
                _ => label["ok"] == hash.is_ok(),
            };
            wrong.extend((!holds).then(|| format!("{label}: {hash:?}")));
            count += 1;
            if label["start"].is_u64() && hash.is_err() {
                let (tree, errors) = language.recover_in(&mut Session::new(Limits::new()), &input);
                wrong.extend(tree.is_none().then(|| format!("{label} gets no tree: {errors:?}")));
                (refused, single) = (refused + 1, single + usize::from(errors.len() == 1));
            }
        }
    }
    assert!(wrong.is_empty(), "{} of {count}:\n{}", wrong.len(), wrong.join("\n"));
    println!("{single} of {refused} refused copies get exactly one error");
    assert!(count > 1_000 && single * 100 >= refused * 95);
}

#[test]
#[ignore = "needs GRAMMAR_CORPORA"]
fn html_with_unclosed_elements_is_within_the_default_limits() {
    let corpus = PathBuf::from(std::env::var_os("GRAMMAR_CORPORA").unwrap()).join("antlr");
    let labels: Vec<Value> =
        serde_json::from_slice(&std::fs::read(corpus.join("labels.json")).unwrap()).unwrap();
    let mut files = labels.iter().map(|grammar| grammar["files"][0].as_str().unwrap());
    let file = corpus.join(files.find(|file| file.contains("HTML")).unwrap());
    let html = of_files(&format!("#[file({file:?})]"), &[("", ""); 0]).unwrap();
    let input = "<p>x</p><br>".repeat(1_000);
    assert_eq!(html.parse(&input).unwrap().root().text(), input);
}
