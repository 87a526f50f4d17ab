//! Streams and samples.

use super::Workload;
use grammar_benches::grammars::*;
use grammar_benches::inputs;
use grammar_benches::race::Race;

pub const WORKLOADS: &[Workload] = &[
    ("streams: one symbol", one_symbol),
    ("streams: samples of JSON", |title| {
        let mut race = Race::new(title);
        for (name, length) in [("small", 100_000), ("large", 1_000_000)] {
            race = race.with(name, [length], |&length| {
                json::Parser::new().sample(1, length).len() > length / 2
            });
        }
        race.run().expect_within("large", "small", 15.0);
    }),
    #[cfg(corpora)]
    ("streams: 1 GB of JSON on RFC 8259", |title| {
        let twitter = inputs::twitter();
        let count = 1_000_000_000 / twitter.len() + 1;
        let whole = inputs::copies(&twitter, count);
        Race::new(title)
            .with("check", [&whole], |text| rfc8259::Parser::new().check(text).is_ok())
            .with("check_reader", [&whole], |text| {
                rfc8259::Parser::new().check_reader(text.as_bytes()).unwrap().is_ok()
            })
            .run()
            .expect_faster("check_reader", "check", 0.7);
    }),
];

fn one_symbol(title: &str) {
    let [early, late] = [10, 1_000_000].map(|length| {
        let mut stream = arith::Parser::new().stream();
        stream.feed(&format!("({}+1", inputs::arith(length))).unwrap();
        std::cell::RefCell::new(stream)
    });
    let mut race = Race::new(title);
    let names = [
        ["feed, early", "allows, early", "expected, early"],
        ["feed, late", "allows, late", "expected, late"],
    ];
    for ([feed, allows, expected], stream) in names.into_iter().zip([&early, &late]) {
        race = race
            .with(feed, ["7"], |text| stream.borrow_mut().feed(text).is_ok())
            .with(allows, [")"], |text| stream.borrow().allows(text))
            .with(expected, [')'], |&symbol| stream.borrow().expected().contains(symbol));
    }
    race.run().expect_within("feed, late", "feed, early", 1.2).expect_within(
        "allows, late",
        "allows, early",
        1.2,
    );
}
