//! Generates LALRPOP's parsers and the dense grammars, and points those of the corpora at their files.

mod dense;

use std::{env, fs, path::PathBuf};

/// Each module, its file and its options.
const GRAMMARS: [(&str, &str, &str); 9] = [
    ("http", "abnf/rfc9110-http.abnf", "#[allow(undefined, octets)] #[start(\"field-line\")]"),
    ("email", "abnf/rfc5322-email.abnf", "#[start(message)]"),
    ("rfc8259", "json/rfc8259.abnf", ""),
    ("uri", "uri/rfc3986.abnf", ""),
    ("toml", "toml/toml.abnf", ""),
    ("atis", "atis/atis.cfg", "#[engine(cyk)] #[input(words)]"),
    ("c99", "programs/c99.cfg", "#[engine(cyk)] #[input(words)]"),
    ("ansi_c", "programs/ansi-c.cfg", "#[engine(cyk)]"),
    ("pascal", "programs/pascal.cfg", "#[engine(cyk)]"),
];

fn main() {
    lalrpop::Configuration::new().emit_rerun_directives(true).process_current_dir().unwrap();
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    fs::write(out.join("dense.rs"), dense::modules()).unwrap();
    println!("cargo::rerun-if-env-changed=GRAMMAR_CORPORA");
    println!("cargo::rustc-check-cfg=cfg(corpora)");
    let Some(corpora) = env::var_os("GRAMMAR_CORPORA") else { return };
    let corpora =
        fs::canonicalize(corpora).expect("GRAMMAR_CORPORA is the absolute path of a folder");
    let module = |(name, file, options)| {
        format!(
            "grammar::grammar! {{ #[file({:?})] {options} pub mod {name}; }}\n",
            corpora.join(file)
        )
    };
    fs::write(out.join("corpora.rs"), GRAMMARS.map(module).concat()).unwrap();
    println!("cargo::rustc-cfg=corpora");
}
