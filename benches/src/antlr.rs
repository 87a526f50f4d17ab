//! The grammars of the ANTLR corpus.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::{env, fs};

pub struct Grammar {
    pub name: String,
    pub files: Vec<PathBuf>,
    pub start: String,
    /// The accepted ones, from the shortest.
    pub examples: Vec<PathBuf>,
}

impl Grammar {
    /// The invocation that makes it the module `name`.
    pub fn invocation(&self, name: &str) -> String {
        let (file, start) = (&self.files[0], &self.start);
        format!(
            "grammar::grammar! {{ #[file({file:?})] #[start({start:?})] #[allow(host_code, undefined, empty)] mod {name}; }}"
        )
    }

    /// The size of all its examples.
    pub fn bytes(&self) -> usize {
        self.examples.iter().map(|it| length(it)).sum()
    }
}

fn length(path: &Path) -> usize {
    fs::metadata(path).unwrap().len() as usize
}

pub fn grammars() -> Vec<Grammar> {
    let corpus = PathBuf::from(env::var_os("GRAMMAR_CORPORA").expect("set GRAMMAR_CORPORA"));
    let path =
        |it: &Value| fs::canonicalize(corpus.join("antlr").join(it.as_str().unwrap())).unwrap();
    let labels: Vec<Value> =
        serde_json::from_slice(&fs::read(path(&"labels.json".into())).unwrap()).unwrap();
    let grammar = |label: &Value| {
        let accepted = label["examples"].as_array().unwrap().iter().filter(|it| it["ok"] == true);
        let mut examples = Vec::from_iter(accepted.map(|it| path(&it["path"])));
        examples.sort_by_key(|it| length(it));
        Grammar {
            name: label["dir"].as_str().unwrap().replace(['/', '-', '.'], "_"),
            files: label["files"].as_array().unwrap().iter().map(path).collect(),
            start: label["start"].as_str().unwrap().into(),
            examples,
        }
    };
    labels.iter().map(grammar).collect()
}
