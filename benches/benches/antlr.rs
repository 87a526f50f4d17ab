//! ANTLR's grammars, beside the Java that ANTLR generates from them. `ANTLR_JAR` names its jar.

#[path = "../../tests/support/scratch.rs"]
mod scratch;

use grammar_benches::antlr::{Grammar, grammars};
use grammar_benches::is_wanted;
use scratch::Scratch;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, time::Instant};

/// Grammars with fewer bytes of examples are left out of the race.
const FEWEST_BYTES: usize = 5_000;
/// Of so many new processes, the best counts.
const FIRST_PASSES: usize = 3;

/// Each prints the milliseconds of the first pass and of the best later one.
const OURS: &str = r#"
fn main() {
    let texts = Vec::from_iter(std::env::args().skip(1).map(|it| std::fs::read_to_string(it).unwrap()));
    let (mut parser, mut passes, began) = (language::Parser::new(), Vec::new(), std::time::Instant::now());
    while passes.len() < 12 || began.elapsed().as_millis() < 200 {
        let before = std::time::Instant::now();
        texts.iter().for_each(|text| drop(std::hint::black_box(parser.parse(text).unwrap())));
        passes.push(before.elapsed().as_secs_f64() * 1e3);
    }
    println!("{} {}", passes[0], passes.iter().copied().fold(f64::MAX, f64::min));
}"#;
const JAVA: &str = include_str!("antlr/Passes.java");

#[derive(Clone, Copy)]
struct Passes {
    first: f64,
    warm: f64,
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn passes(command: &mut Command) -> Passes {
    let times = Vec::from_iter(run(command).split_whitespace().map(|it| it.parse().unwrap()));
    Passes { first: times[0], warm: times[1] }
}

fn ours(program: &Path, examples: &[PathBuf]) -> Passes {
    let all = (0..FIRST_PASSES).map(|_| passes(Command::new(program).args(examples)));
    all.reduce(|one, other| Passes {
        first: one.first.min(other.first),
        warm: one.warm.min(other.warm),
    })
    .unwrap()
}

fn java(grammar: &Grammar, jar: &str, folder: &Path) -> Passes {
    fs::create_dir_all(folder).unwrap();
    fs::write(folder.join("Passes.java"), JAVA).unwrap();
    let tool = |name: &str| {
        let mut command = Command::new(name);
        command.current_dir(folder).args(["-cp", &format!("{jar}:.")]);
        command
    };
    // The lexer comes first, for its vocabulary.
    let options = [
        "org.antlr.v4.Tool",
        "-o",
        ".",
        "-Xexact-output-dir",
        "-no-listener",
        "-encoding",
        "UTF-8",
    ];
    run(tool("java").args(options).args(grammar.files.iter().rev()));
    let sources = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    run(tool("javac")
        .args(["-encoding", "UTF-8"])
        .args(sources.filter(|it| it.extension() == Some("java".as_ref()))));
    let stem = |at: usize| grammar.files[at].file_stem().unwrap().to_str().unwrap().to_owned();
    let classes = match grammar.files.len() {
        1 => [stem(0) + "Lexer", stem(0) + "Parser"],
        _ => [stem(1), stem(0)],
    };
    passes(
        tool("java")
            .args(["-Xss64m", "Passes"])
            .args(classes)
            .arg(&grammar.start)
            .args(&grammar.examples),
    )
}

fn main() {
    let jar = env::var("ANTLR_JAR").ok();
    let scratch = Scratch::with_dependencies(
        "antlr",
        "2024",
        "grammar = { path = 'CHECKOUT', features = ['antlr'] }",
    );
    scratch.write("src/main.rs", "fn main() {}").cargo("build");
    println!(
        "| Grammar | Bytes | Debug build, s | Short input, ms | First, ms | Warm, ms | ns a byte | Java's first, times | Java's warm, times |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|");
    for grammar in grammars().iter().filter(|it| is_wanted(&it.name)) {
        let (Grammar { name, examples, .. }, bytes) = (grammar, grammar.bytes());
        if bytes < FEWEST_BYTES {
            continue;
        }
        scratch.write("src/main.rs", grammar.invocation("language") + OURS);
        let _ = fs::remove_dir_all(scratch.target.join("debug/incremental"));
        let began = Instant::now();
        scratch.cargo("build");
        let build = began.elapsed().as_secs_f64();
        scratch.cargo("build --release");
        let program = scratch.binary("release");
        let (short, Passes { first, warm }) =
            (ours(&program, &examples[..1]).first, ours(&program, examples));
        let peer = jar.as_ref().map(|jar| java(grammar, jar, &scratch.root.join(name)));
        let ratios = peer
            .map_or("| ".into(), |it| format!("{:.0} | {:.1}", it.first / first, it.warm / warm));
        println!(
            "| {name} | {bytes} | {build:.1} | {short:.2} | {first:.2} | {warm:.3} | {:.1} | {ratios} |",
            warm * 1e6 / bytes as f64
        );
    }
}
