//! Times the workloads that every release can run. It is built once against each of two.
//!
//! Without arguments it lists them, and with a number it prints the best seconds of that one.

#![allow(dead_code)]

mod classic;
mod inputs;
mod lox;
mod typed;

#[allow(deprecated)]
mod grammars {
    pub use crate::classic::*;

    include!("corpora.rs");
}

use grammars::*;
use inputs::words;
use lox::lox as lox_example;
use std::hint::black_box;
use typed::{arith as typed_arith, filters, json as typed_json, requests, schemas, settings};
use std::time::{Duration, Instant};

const TURN: Duration = Duration::from_millis(100);

/// The best seconds of one pass over `inputs`, some of which must succeed.
fn time<T>(inputs: &[T], run: impl Fn(&T) -> bool) -> f64 {
    let (turn, mut best, mut batch) = (Instant::now(), f64::MAX, 1);
    while turn.elapsed() < TURN {
        let start = Instant::now();
        (0..batch).for_each(|_| assert_ne!(inputs.iter().filter(|it| run(black_box(it))).count(), 0));
        best = best.min(start.elapsed().as_secs_f64() / f64::from(batch));
        batch *= if start.elapsed() < TURN / 1000 { 2 } else { 1 };
    }
    best
}

fn tokens(texts: &[String]) -> Vec<Vec<schemas::Token<'_>>> {
    texts.iter().map(|text| schemas::lex(text)).collect()
}

macro_rules! workloads {
    ($($title:literal $module:ident $call:ident $($words:ident)?: $inputs:expr;)*) => {
        [$((concat!(stringify!($call), ": ", $title), (|| {
            let texts = $inputs;
            $(let texts = $words(&texts);)?
            time(&texts, |input| workloads!(@succeeds $call $module::Parser::new().$call(input)))
        }) as fn() -> f64)),*]
    };
    (@succeeds recognize $verdict:expr) => { $verdict };
    (@succeeds $call:ident $result:expr) => { $result.is_ok() };
}

fn main() {
    let workloads = workloads! {
        "catalan, 1,024 symbols" catalan recognize: ["a".repeat(1024)];
        "hopcroft, 16 symbols" hopcroft recognize: [inputs::hopcroft(16)];
        "hopcroft, 1,024 symbols" hopcroft recognize: [inputs::hopcroft(1024)];
        "hopcroft, 4,096 symbols" hopcroft recognize: [inputs::hopcroft(4096)];
        "ambiguous" ambiguous recognize: [inputs::flat_expression(1023)];
        "palindrome, random" palindrome recognize: [inputs::palindrome(1024)];
        "palindrome, zeros" palindrome recognize: ["0".repeat(1024)];
        "regular" regular recognize: [inputs::regular(100_000)];
        "regular, on CYK" regular_cyk recognize: [inputs::regular(100_000)];
        "arith" arith recognize: [inputs::arith(100_000)];
        "arith, on CYK" arith_cyk recognize: [inputs::arith(100_000)];
        "list" list recognize: [inputs::list(100_000)];
        "json" json recognize: [inputs::twitter()];
        "json, on CYK" json_cyk recognize: [inputs::twitter()];
        "RFC 8259" rfc8259 recognize: [inputs::twitter()];
        "RFC 3986" uri recognize: inputs::uris();
        "toml.abnf" toml recognize: inputs::toml_files();
        "ATIS" atis recognize words: inputs::atis_sentences();
        "C tokens" c99 recognize words: [inputs::read("programs/c99-tokens.txt").unwrap()];
        "ansi-c" ansi_c recognize: inputs::lines("programs/ansi-c-inputs.txt");
        "pascal" pascal recognize: inputs::lines("programs/pascal-inputs.txt");
        "catalan, 60 symbols" catalan forest: ["a".repeat(60)];
        "json" json parse: [inputs::twitter()];
        "ansi-c" ansi_c parse: inputs::lines("programs/ansi-c-inputs.txt");
        "ATIS" atis parse words: inputs::atis_sentences();
        "arith" arith parse: [inputs::arith(100_000)];
        "RFC 8259" rfc8259 parse: [inputs::twitter()];
        "lock file" toml parse: [inputs::lock_file(500_000)];
        "C tokens" c99 parse words: [inputs::read("programs/c99-tokens.txt").unwrap()];
        "pascal" pascal parse: inputs::lines("programs/pascal-inputs.txt");
        "generated, Lox" lox_example parse: [inputs::lox(1_000_000)];
        "generated, arith" typed_arith parse: [inputs::arith(100_000)];
        "generated, json with tokens" typed_json parse: [inputs::twitter()];
        "generated, filters" filters parse: [filters::input(1_000_000)];
        "generated, settings" settings parse: [settings::input(1_000_000)];
        "generated, requests" requests parse: [requests::input(1_000_000).into_bytes()];
        "generated, schemas" schemas parse tokens: [schemas::input(1_000_000)];
    };
    match std::env::args().nth(1) {
        Some(number) => println!("{}", workloads[number.parse::<usize>().unwrap()].1()),
        None => workloads.iter().for_each(|(title, _)| println!("{title}")),
    }
}
