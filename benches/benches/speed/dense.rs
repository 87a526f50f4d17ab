//! Dense tables, beside bit-matrix CYK.

use super::{DENSE, DENSE_TARGET, Workload};
use grammar::{Error, ErrorKind, Grammar, Table};
use grammar_benches::grammars::*;
use grammar_benches::inputs;
use grammar_benches::peers::bit_matrix::{self, BitMatrix};
use grammar_benches::race::{Race, report};

/// The items of one generated grammar.
struct Language {
    rules: usize,
    cnf: &'static Grammar,
    recognize: fn(&str) -> bool,
    check: fn(&str) -> Result<(), Error>,
    table: fn(&str) -> Result<Table, Error>,
}

macro_rules! languages {
    ($($rules:literal $module:ident),*) => {
        [$(Language { rules: $rules, cnf: &$module::CNF, recognize: $module::recognize, check: |it| $module::Parser::new().check(it), table: $module::table }),*]
    };
}

static FULL: [Language; 4] = languages![12 full_12, 48 full_48, 200 full_200, 1000 full_1000];
static MIXED: [Language; 4] = languages![12 mixed_12, 48 mixed_48, 200 mixed_200, 1000 mixed_1000];

pub const WORKLOADS: &[Workload] = &[
    ("full tables", |title| tables(title, &FULL, 15.0)),
    ("mixed tables", |title| tables(title, &MIXED, 4.0)),
    ("hopeless input", hopeless),
];

fn tables(title: &str, languages: &[Language], target: f64) {
    for language in languages {
        let baseline = BitMatrix::new(language.cnf);
        let lengths: &[usize] = if language.rules < 1000 { &[40, 256, 1024] } else { &[40, 256] };
        for &length in lengths {
            let sentence = [inputs::sentence(length, |text| (language.check)(text).is_ok())];
            // Wrong in its last symbol, so that the whole table is filled and then explained.
            let refused = [format!("{}c", &sentence[0][1..])];
            let mut race =
                Race::new(format!("{title}, {} rules, {length} symbols", language.rules))
                    .with(bit_matrix::NAME, &sentence, |text| baseline.recognize(text))
                    .with(DENSE, &sentence, |text| (language.recognize)(text))
                    .with("check", &sentence, |text| (language.check)(text).is_ok())
                    .with("check, refused", &refused, |text| {
                        (language.check)(text).is_err_and(|error| error.offset() == length - 1)
                    });
            if length == 256 {
                race = race.with("table", &sentence, |text| {
                    (language.table)(text).unwrap().cell(0..length).any(|rule| rule == "R0")
                });
            }
            let times = race.run();
            times.expect_faster(DENSE, bit_matrix::NAME, DENSE_TARGET);
            times.expect_faster("check", bit_matrix::NAME, if length == 40 { 2.0 } else { target });
            if length == 256 {
                times.expect_faster("table", bit_matrix::NAME, 2.0);
            }
        }
    }
}

fn hopeless(title: &str) {
    let hopcroft = languages![4 hopcroft];
    let named = [("hopcroft", &hopcroft[..]), ("full", &FULL), ("mixed", &MIXED)];
    for (name, languages) in named {
        for language in languages {
            let is_refused = |text: &String| {
                (language.check)(text).is_err_and(|error| error.kind() == ErrorKind::Limit)
            };
            let race =
                Race::new(format!("{title}: 1,000,000 symbols, {name}, {} rules", language.rules));
            let seconds =
                race.with("check", [inputs::regular(1_000_000)], is_refused).run().of("check");
            report(&format!("the limit is reached in {seconds:.1} s"), "10 s", seconds < 10.0);
        }
    }
}
