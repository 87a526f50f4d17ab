//! How well and how fast broken input is repaired. It needs `GRAMMAR_CORPORA`.

mod damage;
mod peer;
#[path = "../../../tests/support/python.rs"]
mod python;

use damage::Sample;
use fastrand::Rng;
use grammar::{Error, Input, Part, Tree};
use grammar_benches::lox::example::lox;
use grammar_benches::race::{Race, report};
use grammar_benches::{inputs, is_wanted};
use std::ops::Range;
use std::time::Instant;

const FILES: usize = 400;
const FEWEST_TOKENS: usize = 60;
const LOX: &str = "( ) { } , . ; - + / * ! != = == > >= < <= and class else false for fun if nil or print return super this true var while name 1 \"text\"";

fn leaves<R, I: Input + ?Sized>(tree: &Tree<'_, R, I>) -> Vec<Range<usize>> {
    let parts = tree.nodes().flat_map(|node| node.parts());
    let mut all = Vec::from_iter(parts.filter(|it| matches!(it, Part::Leaf(_))).map(Part::span));
    all.sort_by_key(|span| span.start);
    all
}

fn lox_sample(text: String) -> Option<Sample> {
    let tokens = leaves(&lox::parse(&text).ok()?);
    (tokens.len() > FEWEST_TOKENS).then_some(Sample { text, tokens })
}

fn broken(
    samples: &[Sample],
    mistakes: usize,
    spare: &str,
    is_refused: &dyn Fn(&str) -> bool,
) -> Vec<String> {
    let (rng, spare) = (&mut Rng::with_seed(mistakes as u64), Vec::from_iter(spare.split(' ')));
    samples
        .iter()
        .cycle()
        .take(FILES)
        .map(|it| it.damaged(mistakes, &spare, rng, is_refused))
        .collect()
}

/// Prints the share of `files` with one error for each of their `mistakes`, and gives the edits for one.
fn judge(
    title: &str,
    files: &[String],
    mistakes: usize,
    target: Option<f64>,
    mut parse: impl FnMut(&str) -> (bool, Vec<Error>),
) -> f64 {
    let results = Vec::from_iter(files.iter().map(|it| parse(it)));
    let share = results.iter().filter(|it| it.1.len() == mistakes).count() as f64 * 100.0
        / files.len() as f64;
    let edits: usize = results.iter().flat_map(|it| &it.1).map(|it| it.repair().len()).sum();
    let (trees, edits) =
        (results.iter().filter(|it| it.0).count(), edits as f64 / (mistakes * files.len()) as f64);
    let measured = format!(
        "{title}: {trees} of {} get a tree, {share:.1}% exactly {mistakes}, with {edits:.2} edits a mistake",
        files.len()
    );
    match target {
        Some(target) => report(
            &measured,
            &format!("all, and {target}%"),
            trees == files.len() && share >= target,
        ),
        None => println!("  {measured}"),
    }
    edits
}

fn broken_lox() {
    let samples = Vec::from_iter(inputs::lox_files().into_iter().filter_map(lox_sample));
    let (peer, mut parser) = (peer::Lrpar::new(), lox::recover::Parser::new());
    assert!(samples.iter().all(|it| peer.errors(&it.text) == Some(0)));
    for (mistakes, target) in [(1, 98.0), (3, 93.0)] {
        let files = broken(&samples, mistakes, LOX, &|it| !lox::recognize(it));
        Race::new(format!("{FILES} Lox programs with {mistakes} mistakes"))
            .with("a Parser", &files, |it| !parser.parse(it).1.is_empty())
            .with("free calls", &files, |it| !lox::recover::parse(it).1.is_empty())
            .with("lrpar", &files, |it| peer.errors(it) != Some(0))
            .run()
            .expect_faster("a Parser", "lrpar", 3.0)
            .expect_faster("free calls", "lrpar", 3.0);
        let edits = judge("Lox", &files, mistakes, Some(target), |it| with_tree(parser.parse(it)));
        report(&format!("{edits:.2} edits a mistake"), "at most 1.5", edits <= 1.5);
        println!(
            "  lrpar has exactly {mistakes} on {}",
            files.iter().filter(|it| peer.errors(it) == Some(mistakes)).count()
        );
    }
}

fn with_tree<T>((tree, errors): (Option<T>, Vec<Error>)) -> (bool, Vec<Error>) {
    (tree.is_some(), errors)
}

fn large_lox() {
    let (sample, spare) =
        (lox_sample(inputs::lox(1_000_000)).unwrap(), Vec::from_iter(LOX.split(' ')));
    let rng = &mut Rng::with_seed(1);
    let (valid, broken) =
        ([sample.text.clone()], [sample.damaged(50, &spare, rng, &|it| !lox::recognize(it))]);
    println!("\n{} errors for 50 mistakes", lox::recover::check(&broken[0]).len());
    macro_rules! race {
        ($call:ident, |$result:ident| $has_result:expr) => {
            Race::new(concat!("1 MB of Lox, ", stringify!($call)))
                .with("plain", &valid, |it| lox::$call(it).is_ok())
                .with("valid", &valid, |it| {
                    let $result = lox::recover::$call(it);
                    $has_result
                })
                .with("50 mistakes", &broken, |it| {
                    let $result = lox::recover::$call(it);
                    $has_result
                })
                .run()
                .expect_within("valid", "plain", 1.1)
                .expect_within("50 mistakes", "valid", 5.0);
        };
    }
    race!(check, |errors| errors.len() <= 100);
    race!(parse, |result| result.0.is_some());
    race!(build, |result| result.0.is_some());
    let random =
        String::from_iter((0..300_000).flat_map(|_| [spare[rng.usize(..spare.len())], " "]));
    for (title, text) in [
        ("random tokens", random),
        ("(", "(".repeat(1_000_000)),
        ("{", "{".repeat(1_000_000)),
        ("f({", "{f(".repeat(333_333)),
    ] {
        let began = Instant::now();
        let ((tree, errors), seconds) = (lox::recover::parse(&text), began.elapsed().as_secs_f64());
        let measured = format!(
            "1 MB of {title}: {seconds:.2} s, {} errors, a tree: {}",
            errors.len(),
            tree.is_some()
        );
        report(&measured, "a second", seconds <= 1.0);
    }
}

fn broken_python() {
    const LONGEST: usize = 20_000;
    let Some(output) = python::run(&[python::LIBRARY, "\nprint(json.dumps(files))"].concat())
    else {
        return;
    };
    let sample = |text: String| {
        let mut tokens = leaves(&python::python::parse(&text).ok()?);
        tokens.retain(|span| !text[span.clone()].trim().is_empty());
        (tokens.len() > FEWEST_TOKENS && text.len() < LONGEST).then_some(Sample { text, tokens })
    };
    let samples = Vec::from_iter(
        serde_json::from_str::<Vec<String>>(&output).unwrap().into_iter().filter_map(sample),
    );
    let files = broken(&samples, 1, "( ) [ ] : , . = + if else for in def return name 1", &|it| {
        !python::python::recognize(it)
    });
    let mut parser = python::python::recover::Parser::new();
    judge("Python", &files, 1, None, |it| with_tree(parser.parse(it)));
}

#[cfg(corpora)]
fn broken_json() {
    use grammar_benches::grammars::recovering_json as json;
    let token = regex::Regex::new(r#""(\\.|[^"\\])*"|[\w.+-]+|\S"#).unwrap();
    let sample = |text: String| Sample {
        tokens: token.find_iter(&text).map(|it| it.range()).collect(),
        text,
    };
    let labels: Vec<serde_json::Value> =
        serde_json::from_str(&inputs::read("antlr/labels.json").unwrap()).unwrap();
    let samples =
        Vec::from_iter(labels.iter().map(|it| sample(serde_json::to_string_pretty(it).unwrap())));
    let files = broken(&samples, 1, "{ } [ ] : , 1 true \"text\"", &|it| !json::recognize(it));
    let mut parser = json::recover::Parser::new();
    judge("JSON on RFC 8259", &files, 1, None, |it| with_tree(parser.parse(it)));
}

fn main() {
    let workloads: &[(&str, fn())] = &[
        ("broken Lox", broken_lox),
        ("large Lox", large_lox),
        ("Python", broken_python),
        #[cfg(corpora)]
        ("JSON", broken_json),
    ];
    workloads.iter().filter(|it| is_wanted(it.0)).for_each(|it| it.1());
}
