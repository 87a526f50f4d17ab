//! `build`, on a new `Parser`. Each time includes dropping the value.

use super::Workload;
use grammar_benches::inputs;
use grammar_benches::race::Race;
use grammar_benches::values::{self, by_peg};

pub const WORKLOADS: &[Workload] = &[
    ("values of arith, 100,000 symbols", arith),
    #[cfg(corpora)]
    ("values of Lox", corpora::lox),
    #[cfg(corpora)]
    ("values of twitter.json", corpora::json),
];

fn arith(title: &str) {
    let inputs = [inputs::arith(100_000)];
    let expected = values::arith::build(&inputs[0]).ok();
    Race::new(title)
        .with("build", &inputs, |text| values::arith::build(text).ok() == expected)
        .with("peg", &inputs, |text| by_peg::sum(text.as_bytes()).ok() == expected)
        .with("LALRPOP", &inputs, |text| values::sum_by_lalrpop(text) == expected)
        .run()
        .expect_faster("build", "LALRPOP", 1.0)
        .expect_faster("build", "peg", 0.7);
}

#[cfg(corpora)]
mod corpora {
    use super::*;
    use grammar_benches::lox::{example::lox, peers, tokens::Token};
    use logos::Logos;
    use serde_json::Value;

    pub fn lox(title: &str) {
        let by_lalrpop = |text| peers::by_lalrpop(Token::lexer(text).map(Result::unwrap));
        let all = [1, 1_000_000].map(inputs::lox);
        for (size, text) in ["one copy", "1 MB"].into_iter().zip(&all) {
            let built = lox::build(text).ok();
            assert!(built == peers::by_peg(text) && built == by_lalrpop(text));
            Race::new(format!("{title}, {size}"))
                .with("build", [text], |text| lox::build(text).is_ok())
                .with("peg", [text], |text| peers::by_peg(text).is_some())
                .with("logos and LALRPOP", [text], |text| by_lalrpop(text).is_some())
                .run()
                .expect_faster("build", "peg", 1.0)
                .expect_faster("build", "logos and LALRPOP", 1.0);
        }
    }

    pub fn json(title: &str) {
        let text = &inputs::twitter();
        let expected = serde_json::from_str::<Value>(text).ok();
        assert!(
            values::json::build(text).ok() == expected
                && by_peg::json(text.as_bytes(), text).ok() == expected
        );
        Race::new(title)
            .with("build", [text], |text| values::json::build(text).is_ok())
            .with("peg", [text], |text| by_peg::json(text.as_bytes(), text).is_ok())
            .with("serde_json", [text], |text| serde_json::from_str::<Value>(text).is_ok())
            .run()
            .expect_faster("build", "peg", 1.0);
    }
}
