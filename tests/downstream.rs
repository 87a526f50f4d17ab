//! The crate as its users meet it: from other crates, under their settings.

#[path = "support/scratch.rs"]
mod scratch;

use scratch::{Scratch, checkout};
use std::fs;

const PROGRAM: &str = r#"
    MACRO! { #[engine(cyk)] S -> '(' S ')' | ε; }
    fn main() { println!("{}", parse("()").unwrap()); }
"#;

#[test]
fn the_dependency_can_be_renamed_or_split() {
    let split = "grammar-macros = { path = 'CHECKOUT/grammar-macros' }\ngrammar-runtime = { path = 'CHECKOUT/grammar-runtime' }";
    let renamed = "cfg = { package = 'grammar', path = 'CHECKOUT' }";
    for (name, dependencies, path) in
        [("renamed", renamed, "cfg::grammar"), ("split", split, "grammar_macros::grammar")]
    {
        let scratch = Scratch::with_dependencies(name, "2024", dependencies);
        assert_eq!(
            scratch.write("src/main.rs", PROGRAM.replace("MACRO", path)).cargo("run"),
            "(S \"(\" (S) \")\")\n"
        );
    }
}

#[test]
fn generated_code_is_a_good_guest_in_each_edition_and_without_std() {
    let guest = fs::read_to_string(checkout().join("tests/guest/strict.rs")).unwrap();
    for edition in ["2021", "2024"] {
        let dependency = "grammar = { path = 'CHECKOUT', default-features = false }";
        let scratch = Scratch::with_dependencies(&format!("guest{edition}"), edition, dependency);
        scratch.write("src/lib.rs", &guest).cargo("clippy");
        scratch.cargo("doc --no-deps --document-private-items");
        // The user's terminals must not become doctests or markup.
        let doctests = scratch.cargo("test --doc");
        assert!(doctests.contains(" 0 passed; 0 failed; 0 ignored"), "{doctests}");
        let page = fs::read_to_string(
            scratch.target.join(format!("doc/guest{edition}/markup/index.html")),
        )
        .unwrap();
        assert!(
            page.contains("<td><code>{\"&lt;script&gt;\", ") && page.contains("Engine::Dfa"),
            "{page}"
        );
    }
}

#[test]
fn a_macro_from_another_file_can_put_an_operator_between_its_arguments() {
    let scratch = Scratch::new("spaced");
    scratch.write(
        "src/lists.rs",
        "\n\nmacro_rules! list { ($x:tt) => { grammar::grammar! { S -> $x+ ';'; } } }",
    );
    let main =
        "#[macro_use] mod lists; list!('a'); fn main() { print!(\"{}\", recognize(\"aa;\")); }";
    assert_eq!(scratch.write("src/main.rs", main).cargo("run"), "true");
}

#[test]
fn without_std_nothing_brings_it_in() {
    // A second panic handler is an error, so this only builds if `std` is not linked.
    let scratch = Scratch::with_dependencies(
        "bare",
        "2024",
        "grammar = { path = 'CHECKOUT', default-features = false }",
    );
    let program = "#![no_std]\ngrammar::grammar! { S -> a; }\n#[panic_handler]\nfn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";
    scratch.write("src/lib.rs", program).cargo("check");
    assert!(scratch.refusal("check --features grammar/std").contains("duplicate lang item"));
}

#[test]
fn editing_the_file_rebuilds_the_crate() {
    let scratch = Scratch::new("edited");
    scratch.write(
        "src/main.rs",
        "grammar::grammar! { #[file(\"g.abnf\")] }\nfn main() { print!(\"{GRAMMAR}\"); }",
    );
    assert!(scratch.refusal("check").contains(&format!(
        "cannot read the grammar file `{}`",
        scratch.root.join("g.abnf").display()
    )));
    for (text, rules) in [("s = %x61", "s -> 'a';"), ("s = %x62", "s -> 'b';")] {
        scratch.write("g.abnf", text);
        assert_eq!(scratch.cargo("run"), rules);
    }
    let message = scratch.write("g.abnf", "s = %x61\r\nt =\t(%x62\r\n").refusal("check");
    assert!(
        message.contains("at g.abnf:2:5\n") && message.contains("2 | t = (%x62\n"),
        "{message}"
    );
}

#[test]
fn antlr_files_need_the_feature_and_their_imports_are_watched() {
    let scratch = Scratch::new("imported");
    scratch.write(
        "src/main.rs",
        "grammar::grammar! { #[file(\"G.g4\")] }\nfn main() { print!(\"{}\", recognize(\"a\")); }",
    );
    scratch
        .write("G.g4", "grammar G; import L; s : A EOF;")
        .write("L.g4", "lexer grammar L; A : 'a';");
    assert!(scratch.refusal("check").contains("antlr"));
    assert_eq!(scratch.cargo("run --features grammar/antlr"), "true");
    scratch.write("L.g4", "lexer grammar L; A : 'b';");
    assert_eq!(scratch.cargo("run --features grammar/antlr"), "false");
}

#[test]
fn many_threads_share_a_grammar() {
    fn is_shareable<T: Send + Sync>(value: T) -> T {
        value
    }
    grammar::grammar! { P -> 0 P 0 | 1 P 1 | ε; }
    let (tree, forest) = is_shareable((parse("0110").unwrap(), forest("0110").unwrap()));
    std::thread::scope(|scope| {
        for length in 0..8 {
            let (mut parser, tree, forest) = is_shareable((Parser::new(), &tree, &forest));
            scope.spawn(move || {
                let input = "01".repeat(length * 20) + &"10".repeat(length * 20);
                assert!(
                    (0..50).all(|_| parser.recognize(&input) && recognize(&input))
                        && FIRST[Rule::P].contains('0')
                );
                assert_eq!(forest.trees().next().as_ref(), Some(tree));
            });
        }
    });
}
