//! Warm `parse` on every grammar of the ANTLR corpus.

use super::{RELEASE, Scratch, best_times};
use grammar_benches::antlr::grammars;
use grammar_benches::race::report;

/// Prints the best seconds of one pass over the examples of the numbered grammar, on one `Parser`.
const PROGRAM: &str = r#"
fn time(paths: &[&str], mut parse: impl FnMut(&str)) -> f64 {
    let texts = Vec::from_iter(paths.iter().map(|it| std::fs::read_to_string(it).unwrap()));
    let (began, mut best, mut batch) = (std::time::Instant::now(), f64::MAX, 1);
    while began.elapsed().as_millis() < 100 {
        let before = std::time::Instant::now();
        (0..batch).for_each(|_| texts.iter().for_each(|text| parse(text)));
        best = best.min(before.elapsed().as_secs_f64() / f64::from(batch));
        batch *= if before.elapsed().as_micros() < 100 { 2 } else { 1 };
    }
    best
}

fn main() {
    let number: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    println!("{}", WORKLOADS[number]());
}"#;

pub fn build(name: &str, source: &str) -> Scratch {
    let dependency = format!("grammar = {{ {source}, features = ['antlr'] }}");
    let scratch = Scratch::with_dependencies(&format!("antlr-{name}"), "2024", &dependency);
    let (mut modules, mut workloads) = (String::new(), String::new());
    for (number, grammar) in grammars().iter().enumerate() {
        modules += &grammar.invocation(&format!("g{number}"));
        workloads += &format!(
            "|| {{ let mut parser = g{number}::Parser::new(); \
             time(&{:?}, |text| drop(std::hint::black_box(parser.parse(text).unwrap()))) }},",
            grammar.examples
        );
    }
    let program = format!("{modules} const WORKLOADS: &[fn() -> f64] = &[{workloads}]; {PROGRAM}");
    scratch.write("src/main.rs", program).cargo("build --release");
    scratch
}

pub fn run_time(programs: &[Scratch; 2]) {
    println!("\nANTLR's grammars beside the release, commit {RELEASE}, on one Parser");
    let mut ratios = Vec::new();
    for (number, grammar) in grammars().iter().enumerate() {
        let [then, now] = best_times(programs, number).map(|it| it * 1e6);
        let (name, bytes, ratio) = (&grammar.name, grammar.bytes(), then / now);
        println!("{name}, {bytes} bytes: from {then:.2} to {now:.2} µs, {ratio:.2} times as fast");
        ratios.push(ratio);
    }
    ratios.sort_by(f64::total_cmp);
    let median = ratios[ratios.len() / 2];
    report(&format!("the median is {median:.2} times as fast"), "at least 1.7", median >= 1.7);
}
