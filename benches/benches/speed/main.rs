//! Time, beside the peers. Name parts of workloads to run only those.

mod cliffs;
mod dense;
mod languages;
#[cfg(corpora)]
mod short;
mod small;
mod streams;
mod trees;
mod values;

use grammar::Limits;
use grammar_benches::grammars::*;
use grammar_benches::peers::{bit_matrix, bit_matrix::BitMatrix, earley, generators};
use grammar_benches::race::{Race, digest};
use grammar_benches::{inputs, is_wanted};

/// A new `Parser` for each input, so its cache is empty.
const CYK: &str = "grammar, cyk";
const UNCACHED: &str = "grammar, cyk, no cache";
/// A new `Parser` for each pass over the inputs, so it has seen none of them.
const ONE_PASS: &str = "grammar, cyk, one Parser";

const GENERATED: &str = "grammar, generated";
const DENSE: &str = "grammar, dense";
/// How many times as fast as bit-matrix CYK that has to be.
const DENSE_TARGET: f64 = 3.0;

/// A race between CYK, in its three set-ups, and earley-omnitool.
macro_rules! general {
    ($title:expr, $module:ident, $inputs:expr) => {
        general!($title, $module, $inputs, $inputs, false)
    };
    ($title:expr, $module:ident, $inputs:expr, $texts:expr, $is_over_words:expr) => {{
        let race = Race::new($title)
            .with(CYK, &$inputs, |input| $module::Parser::new().recognize(input))
            .with(UNCACHED, &$inputs, |input| {
                $module::Parser::with_limits(Limits::new().cache(0)).recognize(input)
            });
        let race = match $inputs.len() {
            1 => race,
            _ => race.with_pass(ONE_PASS, || {
                let mut parser = $module::Parser::new();
                digest($inputs.iter().map(|input| parser.recognize(input)))
            }),
        };
        earley::enter(race, &$module::GRAMMAR, $is_over_words, &$texts)
    }};
}

/// The same on one input, with `#[engine(dense)]` and bit-matrix CYK.
macro_rules! classroom {
    ($title:expr, $module:ident, $input:expr) => {{
        let (inputs, baseline) = ([$input], BitMatrix::new(&$module::CNF));
        let times = general!($title, $module, inputs)
            .with(DENSE, &inputs, |input| on_dense::$module::recognize(input))
            .with(bit_matrix::NAME, &inputs, |input| baseline.recognize(input))
            .run();
        times.expect_faster(DENSE, bit_matrix::NAME, DENSE_TARGET);
        times
    }};
}

/// A title, and what runs under it.
type Workload = (&'static str, fn(&str));

const WORKLOADS: &[Workload] = &[
    ("catalan, 1,024 symbols", |title| drop(classroom!(title, catalan, "a".repeat(1024)))),
    ("hopcroft, 1,024 symbols", |title| {
        let times = classroom!(title, hopcroft, inputs::hopcroft(1024));
        times.expect_faster(CYK, earley::NAME, 1500.0);
    }),
    ("hopcroft, 16 symbols", |title| {
        classroom!(title, hopcroft, inputs::hopcroft(16)).expect_faster(CYK, earley::NAME, 5.0);
    }),
    ("hopcroft, growth", |title| {
        growth(title, [4096, 16_384].map(inputs::hopcroft), hopcroft::recognize, 64.0)
    }),
    ("ambiguous, 1,023 symbols", |title| {
        classroom!(title, ambiguous, inputs::flat_expression(1023)).expect_faster(
            CYK,
            earley::NAME,
            1500.0,
        );
    }),
    ("palindrome, 1,024 random symbols", |title| {
        classroom!(title, palindrome, inputs::palindrome(1024)).expect_faster(
            CYK,
            earley::NAME,
            2.0,
        );
    }),
    ("palindrome, 1,024 zeros", |title| drop(classroom!(title, palindrome, "0".repeat(1024)))),
    ("regular, 100,000 symbols", regular),
    ("arith, 100,000 symbols", |title| arith(title, inputs::arith(100_000), 1.0)),
    ("arith, 100,000 symbols, operands of one digit", |title| {
        arith(title, inputs::terse_arith(100_000), 1.2)
    }),
    ("arith, 100,000 symbols, operands of one digit, no parentheses", |title| {
        arith(title, inputs::flat_expression(100_001).replace('a', "7"), 1.2)
    }),
    ("arith, growth", |title| {
        growth(title, [100_000, 1_000_000].map(inputs::arith), arith_cyk::recognize, 15.0)
    }),
    ("right-recursive list, growth", |title| {
        growth(title, [100_000, 1_000_000].map(inputs::list), list::recognize, 15.0)
    }),
];

fn main() {
    #[cfg(corpora)]
    let more = &[corpora::WORKLOADS, short::WORKLOADS].concat();
    #[cfg(not(corpora))]
    let more = {
        println!("GRAMMAR_CORPORA is not set, so the workloads on real input are left out.");
        &[]
    };
    WORKLOADS
        .iter()
        .chain(dense::WORKLOADS)
        .chain(trees::WORKLOADS)
        .chain(languages::WORKLOADS)
        .chain(values::WORKLOADS)
        .chain(small::WORKLOADS)
        .chain(streams::WORKLOADS)
        .chain(cliffs::WORKLOADS)
        .chain(more)
        .filter(|(title, _)| is_wanted(title))
        .for_each(|(title, run)| run(title));
}

fn growth(title: &str, [small, large]: [String; 2], decide: impl Fn(&str) -> bool, target: f64) {
    let race = Race::new(format!("{title}: from {} to {} bytes", small.len(), large.len()));
    race.with("small", [small], |text| decide(text))
        .with("large", [large], |text| decide(text))
        .run()
        .expect_within("large", "small", target);
}

fn regular(title: &str) {
    let (inputs, regex) = ([inputs::regular(100_000)], regex::Regex::new("^[ab]*abb$").unwrap());
    assert_eq!(regular::ENGINE, grammar::Engine::Dfa);
    general!(title, regular_cyk, inputs)
        .with("grammar, dfa", &inputs, |text| regular::Parser::new().recognize(text))
        .with("regex", &inputs, |text| regex.is_match(text))
        .run()
        .expect_faster("grammar, dfa", "regex", 1.0);
}

fn arith(title: &str, input: String, times_peg: f64) {
    let inputs = [input];
    assert_eq!(arith::ENGINE, grammar::Engine::Ll1);
    let race = general!(title, arith_cyk, inputs)
        .with(GENERATED, &inputs, |text| arith::Parser::new().recognize(text));
    generators::enter_arith(race, &inputs)
        .run()
        .expect_faster(CYK, earley::NAME, 2.0)
        .expect_faster(GENERATED, "peg", times_peg);
}

#[cfg(corpora)]
mod corpora {
    use super::*;
    use grammar_benches::inputs::{lines, twitter, words};
    use grammar_benches::{peers, typed};

    pub const WORKLOADS: &[Workload] = &[
        ("json, twitter.json", json),
        ("json, growth", |title| {
            growth(title, [twitter(), inputs::copies(&twitter(), 10)], json_cyk::recognize, 15.0)
        }),
        ("RFC 8259's ABNF, twitter.json", rfc8259),
        ("RFC 3986's ABNF, the URI cases", uri),
        ("toml.abnf, the valid files", |title| {
            let files = inputs::toml_files();
            general!(title, toml, files).run().expect_faster(ONE_PASS, earley::NAME, 10.0);
        }),
        ("ATIS, 98 sentences", |title| {
            let texts = inputs::atis_sentences();
            let words = words(&texts);
            let (baseline, start) =
                (BitMatrix::new(&atis::CNF), atis::CNF.iter().next().unwrap().name());
            general!(title, atis, words, texts, true)
                .with("grammar, table", &words, |words| {
                    atis::table(words).unwrap().cell(0..words.len()).next() == Some(start)
                })
                .with(bit_matrix::NAME, &words, |words| baseline.recognize_words(words))
                .run()
                .expect_faster(CYK, earley::NAME, 2.0);
        }),
        ("C tokens, 75,898 in one input", |title| {
            let texts = [inputs::read("programs/c99-tokens.txt").unwrap()];
            let words = words(&texts);
            general!(title, c99, words, texts, true).run().expect_faster(CYK, earley::NAME, 2.0);
        }),
        ("ansi-c, 100 programs", |title| {
            let programs = lines("programs/ansi-c-inputs.txt");
            general!(title, ansi_c, programs).run().expect_faster(CYK, earley::NAME, 2.0);
        }),
        ("pascal, 100 programs", |title| {
            let programs = lines("programs/pascal-inputs.txt");
            general!(title, pascal, programs).run().expect_faster(CYK, earley::NAME, 2.0);
        }),
    ];

    fn json(title: &str) {
        let inputs = [twitter()];
        assert_eq!(json::ENGINE, grammar::Engine::Ll1);
        let race = general!(title, json_cyk, inputs)
            .with(GENERATED, &inputs, |text| json::Parser::new().recognize(text))
            .with("the same, check", &inputs, |text| json::Parser::new().check(text).is_ok())
            .with("the same, with #[skip]", &inputs, |text| {
                json_skipping::Parser::new().recognize(text)
            })
            .with("the same, with tokens", &inputs, |text| {
                typed::json::Parser::new().recognize(text)
            });
        generators::enter_json(race, &inputs)
            .run()
            .expect_faster(CYK, earley::NAME, 2.0)
            .expect_faster(GENERATED, "peg", 1.0)
            .expect_faster(GENERATED, "serde_json", 1.0);
    }

    fn rfc8259(title: &str) {
        let inputs = [twitter()];
        assert_eq!(rfc8259::ENGINE, grammar::Engine::Cyk);
        generators::enter_json(general!(title, rfc8259, inputs), &inputs)
            .run()
            .expect_faster(CYK, "peg", 0.5)
            .expect_faster(CYK, "pest", 2.0);
    }

    fn uri(title: &str) {
        let inputs = inputs::uris();
        let regex = peers::uri::regex();
        assert_eq!(uri::ENGINE, grammar::Engine::Dfa);
        let race = Race::new(title)
            .with("grammar, dfa", &inputs, |text| uri::Parser::new().recognize(text));
        race.with("regex", &inputs, |text| regex.is_match(text)).run().expect_faster(
            "grammar, dfa",
            "regex",
            1.0,
        );
    }
}
