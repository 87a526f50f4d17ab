//! `build` on four small languages, beside peg and a descent by hand. Each time includes dropping the value.

use super::Workload;
use grammar_benches::race::Race;
use grammar_benches::{twins, typed};

pub const WORKLOADS: &[Workload] = &[
    ("values of filters, 1 MB", |title| {
        use {twins::filters as twin, typed::filters::*};
        let text = &input(LENGTH);
        race(
            title,
            || Parser::new().build(text).ok(),
            || twin::by_peg::filters(text.as_bytes(), text).ok(),
            || twin::by_hand(text),
        );
    }),
    ("values of settings, 1 MB", |title| {
        use {twins::settings as twin, typed::settings::*};
        let text = &input(LENGTH);
        race(
            title,
            || Parser::new().build(text).ok(),
            || twin::by_peg::file(text.as_bytes(), text).ok(),
            || twin::by_hand(text),
        );
    }),
    ("values of requests, 1 MB", |title| {
        use {twins::requests as twin, typed::requests::*};
        let bytes = &input(LENGTH).into_bytes();
        race(
            title,
            || Parser::new().build(bytes).ok(),
            || twin::by_peg::requests(bytes).ok(),
            || twin::by_hand(bytes),
        );
    }),
    ("values of schemas, the tokens of 1 MB", |title| {
        use {twins::schemas as twin, typed::schemas::*};
        let text = input(LENGTH);
        let tokens = &lex(&text);
        race(
            title,
            || Parser::new().build(tokens).ok(),
            || twin::by_peg::schema(tokens).ok(),
            || twin::by_hand(tokens),
        );
    }),
];

const LENGTH: usize = 1_000_000;

fn race<T: PartialEq>(
    title: &str,
    build: impl Fn() -> Option<T>,
    by_peg: impl Fn() -> Option<T>,
    by_hand: impl Fn() -> Option<T>,
) {
    assert!(build() == by_peg() && build() == by_hand(), "the values differ");
    Race::new(title)
        .with("build", [()], |()| build().is_some())
        .with("peg", [()], |()| by_peg().is_some())
        .with("by hand", [()], |()| by_hand().is_some())
        .run()
        .expect_faster("build", "peg", 1.0)
        .expect_within("build", "by hand", 1.25);
}
