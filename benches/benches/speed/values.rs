//! `build`, on a new `Parser`. Each time includes dropping the value.

use super::Workload;
use grammar_benches::inputs;
use grammar_benches::race::Race;
use grammar_benches::{twins, typed, values};

pub const WORKLOADS: &[Workload] = &[
    ("values of arith, 100,000 symbols", arith),
    ("values of rules with parameters, 1 MB", parameters),
    #[cfg(corpora)]
    ("values of Lox", corpora::lox),
    #[cfg(corpora)]
    ("values of twitter.json", corpora::json),
];

fn arith(title: &str) {
    let inputs = [inputs::arith(100_000)];
    let expected = typed::arith::Parser::new().build(&inputs[0]).ok();
    Race::new(title)
        .with("build", &inputs, |text| typed::arith::Parser::new().build(text).ok() == expected)
        .with("peg", &inputs, |text| twins::arith::by_peg::sum(text.as_bytes()).ok() == expected)
        .with("winnow", &inputs, |text| twins::arith::by_winnow(text) == expected)
        .with("LALRPOP", &inputs, |text| values::sum_by_lalrpop(text) == expected)
        .run()
        .expect_faster("build", "LALRPOP", 1.0)
        .expect_faster("build", "peg", 1.8);
}

grammar::grammar! {
    mod with_parameters;
    Rows: usize -> List<List<Number, ','>, ';'>;
    List<X, Comma>: usize -> '[' items:X* %% Comma ']' => { items.into_iter().sum() };
    #[token] Number: usize -> digits:'0'..='9'+ => { digits.len() };
}

macro_rules! written_out {
    ($name:ident, $($between:tt)*) => {
        grammar::grammar! {
            mod $name;
            Rows: usize -> '[' items:Row* $($between)* ';' ']' => { items.into_iter().sum() };
            Row: usize -> '[' items:Number* $($between)* ',' ']' => { items.into_iter().sum() };
            #[token] Number: usize -> digits:'0'..='9'+ => { digits.len() };
        }
    };
}

written_out!(written_out, %%);
written_out!(without_trailing, %);

fn parameters(title: &str) {
    let rng = &mut fastrand::Rng::with_seed(1);
    let row = |_| format!("{:?}", Vec::from_iter((0..rng.usize(..12)).map(|_| rng.u16(..))));
    let inputs = [format!("[{}]", Vec::from_iter((0..30_000).map(row)).join(";").replace(' ', ""))];
    let expected = written_out::build(&inputs[0]).ok();
    Race::new(title)
        .with("written out", &inputs, |text| written_out::build(text).ok() == expected)
        .with("with parameters", &inputs, |text| with_parameters::build(text).ok() == expected)
        .with("with %", &inputs, |text| without_trailing::build(text).ok() == expected)
        .run()
        .expect_within("with parameters", "written out", 1.1)
        .expect_within("written out", "with %", 1.1);
}

#[cfg(corpora)]
mod corpora {
    use super::*;
    use grammar_benches::lox::{example, kinds::plain as lox, peers, tokens::Token};
    use logos::Logos;
    use serde_json::Value;
    use twins::json::{by_peg, by_winnow};

    pub fn lox(title: &str) {
        let by_lalrpop = |text| peers::by_lalrpop(Token::lexer(text).map(Result::unwrap));
        let all = [1, 1_000_000].map(inputs::lox);
        for (size, text) in ["one copy", "1 MB"].into_iter().zip(&all) {
            let built = lox::Parser::new().build(text).ok();
            assert!(built == peers::by_peg(text) && built == by_lalrpop(text));
            Race::new(format!("{title}, {size}"))
                .with("build", [text], |text| lox::Parser::new().build(text).is_ok())
                .with("with #[recover]", [text], |text| example::lox::build(text).is_ok())
                .with("peg", [text], |text| peers::by_peg(text).is_some())
                .with("logos and LALRPOP", [text], |text| by_lalrpop(text).is_some())
                .run()
                .expect_faster("build", "peg", 1.8)
                .expect_faster("build", "logos and LALRPOP", 1.0);
        }
    }

    pub fn json(title: &str) {
        let text = &inputs::twitter();
        let expected = serde_json::from_str::<Value>(text).ok();
        assert!(
            typed::json::Parser::new().build(text).ok() == expected
                && by_peg::json(text.as_bytes(), text).ok() == expected
                && by_winnow::json(text) == expected
        );
        Race::new(title)
            .with("build", [text], |text| typed::json::Parser::new().build(text).is_ok())
            .with("peg", [text], |text| by_peg::json(text.as_bytes(), text).is_ok())
            .with("winnow", [text], |text| by_winnow::json(text).is_some())
            .with("serde_json", [text], |text| serde_json::from_str::<Value>(text).is_ok())
            .run()
            .expect_faster("build", "peg", 1.25);
    }
}
