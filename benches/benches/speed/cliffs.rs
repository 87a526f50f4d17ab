//! Shapes on which a general parser tends to give up, beside a plain list of as many tokens.

#[path = "../../../tests/support/cliffs.rs"]
mod shapes;

use super::Workload;
use grammar::Limits;
use grammar_benches::race::Race;
use shapes::{Call, Cliff};

const LENGTH: usize = 1_000_000;

pub const WORKLOADS: &[Workload] = &[
    ("cliffs: lists", |_| shapes::lists().iter().for_each(race)),
    ("cliffs: operators", |_| shapes::operators().iter().for_each(race)),
    ("cliffs: without levels", |_| shapes::without_levels().iter().for_each(race)),
    ("cliffs: languages", |_| shapes::languages().iter().for_each(race)),
];

fn race(cliff: &Cliff) {
    let (list, (input, tokens), (tenth, _)) =
        (shapes::plain_list(), cliff.input(LENGTH), cliff.input(LENGTH / 10));
    let plain = list.with_tokens(tokens);
    let contenders: [(_, Call, _); 9] = [
        ("check, list", list.check, &plain),
        ("check", cliff.check, &input),
        ("parse, list", list.parse, &plain),
        ("parse", cliff.parse, &input),
        ("parse, a tenth", cliff.parse, &tenth),
        ("build, list", list.build, &plain),
        ("build", cliff.build, &input),
        ("stream", cliff.stream, &input),
        ("stream, a tenth", cliff.stream, &tenth),
    ];
    let mut race = Race::new(format!("cliffs: {}, {tokens} tokens", cliff.title));
    for (name, call, input) in contenders {
        race = race.with(name, [input], move |input| call(input, Limits::new()).is_ok());
    }
    race.run()
        .expect_within("check", "check, list", 15.0)
        .expect_within("parse", "parse, list", 15.0)
        .expect_within("build", "build, list", 4.0)
        .expect_within("parse", "parse, a tenth", 15.0)
        .expect_within("stream", "stream, a tenth", 15.0);
}
