//! Tokens and operator levels.

#[path = "../../../tests/support/python.rs"]
mod python;

use super::Workload;
use grammar_benches::levels::{self, as_levels, as_rules};
use grammar_benches::race::{Race, report};

pub const WORKLOADS: &[Workload] = &[
    ("languages: 15 levels, 1 MB", fifteen_levels),
    ("languages: ASCII names, 1 MB", names),
    ("languages: Python's library", python_library),
    #[cfg(corpora)]
    ("languages: recognizing Lox", corpora::recognize_lox),
    #[cfg(corpora)]
    ("languages: Lox with a contextual token", corpora::contextual_lox),
];

fn fifteen_levels(title: &str) {
    let inputs = [levels::expression(1_000_000)];
    Race::new(title)
        .with("as levels", &inputs, |text| as_levels::parse(text).is_ok())
        .with("as rules", &inputs, |text| as_rules::parse(text).is_ok())
        .run()
        .expect_faster("as levels", "as rules", 1.0);
}

grammar::grammar! {
    #[skip(Space)] mod unicode;
    Names -> Name* % ',';
    #[token] Name -> char::is_xid_start char::is_xid_continue*;
    Space -> char::is_whitespace;
}

grammar::grammar! {
    #[skip(Space)] mod ascii;
    Names -> Name* % ',';
    #[token] Name -> char::is_ascii_alphabetic (char::is_ascii_alphanumeric | '_')*;
    Space -> char::is_ascii_whitespace;
}

fn names(title: &str) {
    let rng = &mut fastrand::Rng::with_seed(1);
    let name = |_| (0..rng.usize(1..16)).map(|_| rng.alphabetic()).collect::<String>();
    let inputs = [(0..100_000).map(name).collect::<Vec<_>>().join(", ")];
    Race::new(title)
        .with("ASCII classes", &inputs, |text| ascii::recognize(text))
        .with("Unicode classes", &inputs, |text| unicode::recognize(text))
        .run()
        .expect_within("Unicode classes", "ASCII classes", 1.1);
}

fn python_library(title: &str) {
    const TIME: &str = "
import timeit
print(json.dumps([files, min(timeit.repeat(lambda: [bool(ast.parse(it)) for it in files], number=1, repeat=3))]))";
    let Some(output) = python::run(&[python::LIBRARY, TIME].concat()) else { return };
    let (files, theirs): (Vec<String>, f64) = serde_json::from_str(&output).unwrap();
    let bytes: usize = files.iter().map(String::len).sum();
    let times = Race::new(format!("{title}, {bytes} bytes"))
        .with("parse", &files, |text| python::python::parse(text).is_ok())
        .with("check", &files, |text| python::python::check(text).is_ok())
        .run();
    let ratio = theirs / times.of("parse");
    report(
        &format!("parse is {ratio:.1} times as fast as ast.parse, at {:.0} ms", theirs * 1e3),
        "at least 10",
        ratio >= 10.0,
    );
}

#[cfg(corpora)]
mod corpora {
    use super::*;
    use grammar_benches::inputs;
    use grammar_benches::lox::{example::lox, kinds, peers, tokens::Token};
    use logos::Logos;

    pub fn contextual_lox(title: &str) {
        for (size, bytes) in [("one copy", 1), ("1 MB", 1_000_000)] {
            let inputs = [inputs::lox(bytes)];
            Race::new(format!("{title}, {size}"))
                .with("plain", &inputs, |text| kinds::plain::build(text).is_ok())
                .with("regular expressions", &inputs, |text| kinds::regex::build(text).is_ok())
                .with("templates", &inputs, |text| kinds::template::build(text).is_ok())
                .run()
                .expect_within("regular expressions", "plain", 1.3)
                .expect_within("templates", "plain", 1.3);
        }
    }

    pub fn recognize_lox(title: &str) {
        for (size, bytes) in [("one copy", 1), ("1 MB", 1_000_000)] {
            let inputs = [inputs::lox(bytes)];
            let times = Race::new(format!("{title}, {size}"))
                .with("recognize", &inputs, |text| lox::recognize(text))
                .with("logos", &inputs, |text| Token::lexer(text).all(|token| token.is_ok()))
                .with("peg", &inputs, |text| peers::recognize_by_peg(text))
                .run();
            times.expect_faster("recognize", "peg", 2.0);
            if bytes > 1 {
                times.expect_within("recognize", "logos", 1.5);
            }
        }
    }
}
