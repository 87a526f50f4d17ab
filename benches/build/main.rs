//! Generates LALRPOP's parsers and the dense grammars, and points those of the corpora at their files.

mod dense;

use std::{env, fs, path::PathBuf};

/// Each module, its file and its options.
const GRAMMARS: [(&str, &str, &str); 12] = [
    ("http", "abnf/rfc9110-http.abnf", "#[allow(undefined, octets)] #[start(\"field-line\")]"),
    ("email", "abnf/rfc5322-email.abnf", "#[start(message)]"),
    ("addresses", "abnf/rfc5322-email.abnf", "#[start(\"address-list\")]"),
    ("semver", "bnf-ebnf/semver.bnf", ""),
    ("rfc8259", "json/rfc8259.abnf", ""),
    ("recovering_json", "json/rfc8259.abnf", "#[recover]"),
    ("uri", "uri/rfc3986.abnf", ""),
    ("toml", "toml/toml.abnf", ""),
    ("atis", "atis/atis.cfg", "#[engine(cyk)] #[input(words)]"),
    ("c99", "programs/c99.cfg", "#[engine(cyk)] #[input(words)]"),
    ("ansi_c", "programs/ansi-c.cfg", "#[engine(cyk)]"),
    ("pascal", "programs/pascal.cfg", "#[engine(cyk)]"),
];

/// The grammar of `examples/lox.rs` without recovery, which no peer has, and that with one contextual
/// token more, in two ways.
fn kinds_of_lox() -> String {
    println!("cargo::rerun-if-changed=../examples/lox.rs");
    let example = fs::read_to_string("../examples/lox.rs").unwrap();
    let lox =
        &example[example.find("grammar::grammar!").unwrap()..example.find("#[derive").unwrap()];
    let lox = lox.replace("#[recover]", "").replace("| #[error] at:@ => { Stmt::Wrong(at) }", "");
    let with = |name: &str, operand: &str, token: &str| {
        assert!(lox.contains("| '(' inner:") && lox.contains("#[token] Text -> "));
        lox.replace("mod lox", &format!("mod {name}"))
            .replace(
                "| '(' inner:",
                &format!("| text:{operand} => {{ Expr::Literal(text) }} | '(' inner:"),
            )
            .replace(
                "#[token] Text -> ",
                &format!("#[token(contextual)] {token}; #[token] Text -> "),
            )
    };
    lox.replace("mod lox", "mod plain")
        + &with("regex", "Regex", "Regex -> '/' !('/' | '*') !'/'* '/'")
        + &with(
            "template",
            "Template",
            "Chars -> !('`' | '$')+; Template -> '`' (Chars | \"${\" Name '}')* '`'",
        )
}

fn main() {
    lalrpop::Configuration::new().emit_rerun_directives(true).process_current_dir().unwrap();
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    fs::write(out.join("dense.rs"), dense::modules()).unwrap();
    fs::write(out.join("lox.rs"), kinds_of_lox()).unwrap();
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
