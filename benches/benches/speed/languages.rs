//! Tokens and operator levels.

use super::Workload;
use grammar_benches::levels::{self, as_levels, as_rules};
use grammar_benches::race::Race;

pub const WORKLOADS: &[Workload] = &[
    ("languages: 15 levels, 1 MB", fifteen_levels),
    ("languages: ASCII names, 1 MB", names),
    #[cfg(corpora)]
    ("languages: recognizing Lox", corpora::recognize_lox),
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

#[cfg(corpora)]
mod corpora {
    use super::*;
    use grammar_benches::inputs;
    use grammar_benches::lox::{example::lox, peers, tokens::Token};
    use logos::Logos;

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
