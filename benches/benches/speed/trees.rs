//! `parse` and `forest`, each on a new `Parser`.

use super::{Workload, growth};
use grammar::Count;
use grammar_benches::grammars::*;
use grammar_benches::inputs;
use grammar_benches::peers::bit_matrix::{self, BitMatrix};
use grammar_benches::race::{Race, report};
use grammar_benches::shapes::SHAPES;

pub const WORKLOADS: &[Workload] = &[
    ("trees of catalan, 60 symbols", count_catalan),
    ("trees of full tables, 30 rules, 1,024 symbols", full_tables),
    ("trees of hard shapes", |title| {
        for shape in SHAPES {
            let inputs = [100_000, 1_000_000].map(shape.input);
            growth(
                &format!("{title}, {}", shape.title),
                inputs,
                |text| (shape.parse)(text) > 0,
                15.0,
            );
        }
    }),
    #[cfg(corpora)]
    ("trees of Lox, 1 MB as logos tokens", corpora::lox),
    #[cfg(corpora)]
    ("trees of json with #[skip], twitter.json", corpora::json),
    #[cfg(corpora)]
    ("trees of long JSON", corpora::long_json),
];

fn count_catalan(title: &str) {
    let expected = Count::Exact((0..59).fold(1, |number: u128, n| number * (4 * n + 2) / (n + 2)));
    let race = Race::new(title).with("forest and count", ["a".repeat(60)], |text| {
        catalan::Parser::new().forest(text).unwrap().count() == expected
    });
    let milliseconds = race.run().of("forest and count") * 1e3;
    report(
        &format!("Catalan(59) is counted in {milliseconds:.1} ms"),
        "10 ms",
        milliseconds < 10.0,
    );
}

fn full_tables(title: &str) {
    let (inputs, baseline) =
        ([inputs::sentence(1024, full_30::recognize)], BitMatrix::new(&full_30::CNF));
    Race::new(title)
        .with(bit_matrix::NAME, &inputs, |text| baseline.recognize(text))
        .with("parse", &inputs, |text| full_30::Parser::new().parse(text).is_ok())
        .run()
        .expect_within("parse", bit_matrix::NAME, 10.0);
}

#[cfg(corpora)]
mod corpora {
    use super::*;
    use grammar_benches::lox::{peers, tokens};
    use grammar_benches::peers::generators::pairs;

    pub fn lox(title: &str) {
        let text = inputs::lox(1_000_000);
        let inputs = [tokens::lex(&text)];
        Race::new(title)
            .with("parse", &inputs, |tokens| tokens::book::Parser::new().parse(tokens).is_ok())
            .with("recognize", &inputs, |tokens| tokens::book::Parser::new().recognize(tokens))
            .with("LALRPOP", &inputs, |tokens| peers::by_lalrpop(tokens.iter().copied()).is_some())
            .run()
            .expect_faster("parse", "LALRPOP", 1.0);
    }

    pub fn json(title: &str) {
        let inputs = [inputs::twitter()];
        Race::new(title)
            .with("parse", &inputs, |text| json_skipping::Parser::new().parse(text).is_ok())
            .with("recognize", &inputs, |text| json_skipping::Parser::new().recognize(text))
            .with("pest", &inputs, |text| pairs::parse(text))
            .run()
            .expect_faster("parse", "pest", 3.0);
    }

    /// A race fails if a contender does, so these are within the default limits.
    pub fn long_json(title: &str) {
        let [ten, thirty] = [16, 48].map(|count| [inputs::copies(&inputs::twitter(), count)]);
        Race::new(title)
            .with("parse, 30 MB, RFC 8259", &thirty, |text| {
                rfc8259::Parser::new().parse(text).is_ok()
            })
            .with("forest, 10 MB, json", &ten, |text| json::Parser::new().forest(text).is_ok())
            .run();
    }
}
