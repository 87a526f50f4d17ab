//! Time to run and to build, beside the latest release. It needs the corpora and a git checkout.

#[path = "../../../tests/support/scratch.rs"]
mod scratch;

mod antlr;

use grammar_benches::{inputs, is_wanted, race::report};
use scratch::{Scratch, checkout};
use std::{fs, process::Command, time::Instant};

const RELEASE: &str = "6b373bc";
/// The machine drifts, so the two take turns, and each keeps its best time.
const ROUNDS: usize = 5;

fn build(name: &str, source: &str, corpora: &str) -> Scratch {
    let dependencies = format!("grammar = {{ {source} }}\nfastrand = '2'\nserde_json = '1'");
    let scratch = Scratch::with_dependencies(name, "2024", &dependencies);
    let typed = fs::read_dir(checkout().join("benches/src/typed")).unwrap();
    for file in typed.map(Result::unwrap) {
        scratch.write(
            &format!("src/typed/{}", file.file_name().display()),
            fs::read(file.path()).unwrap(),
        );
    }
    scratch
        .write("src/main.rs", include_str!("program.rs"))
        .write("src/lox.rs", include_str!("../../../examples/lox.rs"))
        .write("src/classic.rs", include_str!("../../src/classic.rs"))
        .write("src/inputs.rs", include_str!("../../src/inputs.rs"))
        .write("src/corpora.rs", corpora)
        .cargo("build --release");
    scratch
}

fn ask(program: &Scratch, number: Option<usize>) -> String {
    let output = Command::new(program.binary("release"))
        .args(number.map(|it| it.to_string()))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The best seconds of each of `programs` on the numbered workload.
fn best_times(programs: &[Scratch; 2], number: usize) -> [f64; 2] {
    let mut best = [f64::MAX; 2];
    for _ in 0..ROUNDS {
        for (program, best) in programs.iter().zip(&mut best) {
            *best = best.min(ask(program, Some(number)).trim().parse().unwrap());
        }
    }
    best
}

fn main() {
    let corpora = fs::read_to_string(concat!(env!("OUT_DIR"), "/corpora.rs"));
    let Ok(corpora) = corpora else { return };
    let released = format!("git = 'file://CHECKOUT', rev = '{RELEASE}'");
    let versions = [("released", &*released), ("current", "path = 'CHECKOUT'")];
    if is_wanted("beside the release: run time") {
        run_time(&versions.map(|(name, source)| build(name, source, &corpora)));
    }
    if is_wanted("beside the release: ANTLR") {
        antlr::run_time(&versions.map(|(name, source)| antlr::build(name, source)));
    }
    if is_wanted("beside the release: build time") {
        build_time(&versions.map(|(name, source)| {
            Scratch::with_dependencies(name, "2024", &format!("grammar = {{ {source} }}"))
        }));
    }
}

fn run_time(programs: &[Scratch; 2]) {
    println!("\nbeside the release, commit {RELEASE}, on a new Parser");
    for (number, title) in ask(&programs[0], None).lines().enumerate() {
        let [then, now] = best_times(programs, number).map(|it| it * 1e3);
        let measured =
            format!("{title}: from {then:.5} to {now:.5} ms, {:.2} times as fast", then / now);
        let target = if title.contains("generated") { 1.5 } else { 0.91 };
        report(&measured, &format!("at least {target}"), then / now >= target);
    }
}

fn build_time(programs: &[Scratch; 2]) {
    println!("\nwhat a grammar adds to a debug build, beside the release");
    let seconds = |items: &str| {
        let mut best = [f64::MAX; 2];
        for _ in 0..ROUNDS {
            for (program, best) in programs.iter().zip(&mut best) {
                program.write("src/main.rs", format!("{items} fn main() {{}}"));
                program.cargo(&format!("clean -p {}", program.name));
                let start = Instant::now();
                program.cargo("build");
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
        best
    };
    let without = seconds("");
    for (file, options) in [("toml/toml.abnf", ""), ("atis/atis.cfg", "#[input(words)]")] {
        let path = inputs::corpus(file).unwrap();
        let with = seconds(&format!("grammar::grammar! {{ #[file({path:?})] {options} }}"));
        let [then, now] = [0, 1].map(|version| with[version] - without[version]);
        report(
            &format!("{file}: from {then:.2} to {now:.2} s"),
            "at most half more",
            now <= 1.5 * then,
        );
    }
}
