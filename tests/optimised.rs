//! What a release build links, and when it is built again. Such a build takes a minute, so these
//! run only with `--ignored`.

#[path = "support/scratch.rs"]
mod scratch;

use scratch::Scratch;
use std::fs;

/// Which of `markers` are in a program that prints `call` on the grammar of `rules`.
fn links<const N: usize>(name: &str, rules: &str, call: &str, markers: [&str; N]) -> [bool; N] {
    let binary = String::from_utf8_lossy(&binary(name, rules, call)).into_owned();
    markers.map(|marker| binary.contains(marker))
}

fn binary(name: &str, rules: &str, call: &str) -> Vec<u8> {
    let scratch = Scratch::new(name);
    let main = format!(
        "grammar::grammar! {{ {rules} }}
         fn main() {{ print!(\"{{:?}}\", {call}(&std::env::args().collect::<String>())); }}"
    );
    scratch.write("src/main.rs", main).cargo("build --release");
    fs::read(scratch.binary("release")).unwrap()
}

#[test]
#[ignore = "it needs a release build"]
fn a_program_that_only_recognizes_links_nothing_for_trees() {
    // A rule's name is in the tables for trees, and the others are in the symbols of their code.
    let markers = ["Telltale", "collect7collect", "Lattice", "Growth"];
    let links = |call| links("linked", "Telltale -> 0 Telltale 0 | 0;", call, markers);
    let trees = "(|it: &String| forest(it).unwrap().trees().next().unwrap().to_string())";
    assert_eq!([links(trees), links("recognize")], [[true; 4], [false; 4]]);
}

#[test]
#[ignore = "it needs a release build"]
fn a_small_grammar_links_only_the_engines_that_it_needs() {
    let markers = ["Subsets", "collect7collect", "Lattice", "Prover"];
    let links = |rules| links("stored", rules, "parse", markers);
    assert_eq!(links("S -> 0 S 0 | 0 | 1{1000};"), [true; 4]);
    assert_eq!(links("S -> 0 S 0 | 0;"), [false, true, true, true]);
    assert_eq!(links("S -> S '+' T | T; T -> Sign '(' S ')' | 0; Sign -> '-' | ε;"), [false; 4]);
}

#[test]
#[ignore = "it needs a release build"]
fn a_start_that_is_not_called_is_not_linked() {
    let size = |starts: &str, call| {
        let rules = format!("#[allow(unreachable)] #[start({starts})] A -> a+; B -> b{{5000}};");
        binary("starts", &rules, call).len()
    };
    let sizes =
        [size("A", "recognize"), size("A, B", "recognize"), size("A, B", "start::B::recognize")];
    assert!(sizes[1] < sizes[0] + 1_000 && sizes[2] > sizes[0] + 50_000, "{sizes:?}");
}

#[test]
#[ignore = "it needs a release build"]
fn editing_the_file_rebuilds_the_crate() {
    let scratch = Scratch::new("reread");
    let main = "grammar::grammar! { #[file(\"g.abnf\")] }\nfn main() { print!(\"{GRAMMAR}\"); }";
    scratch.write("src/main.rs", main);
    for (text, rules) in [("s = %x61", "s -> 'a';"), ("s = %x62", "s -> 'b';")] {
        assert_eq!(scratch.write("g.abnf", text).cargo("run --release"), rules);
    }
}

#[test]
#[ignore = "it needs a release build"]
fn the_dense_engine_links_no_other() {
    let markers = ["Diagonals", "Origins", "LazyDfa"];
    let rules =
        "#[skip(W)] #[indent(Newline, Indent, Dedent)] S -> S S | N Newline (Indent S Dedent)?;
                 #[token] N -> 'a'..='z'+; W -> ' ';";
    let links =
        |engine| links("dense", &format!("#[engine({engine})] {rules}"), "recognize", markers);
    assert_eq!([links("cyk"), links("dense")], [[true; 3], [true, false, false]]);
}
