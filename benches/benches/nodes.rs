//! Working with a tree: the time of each call, and what `#[nodes]` adds to a debug build.

#[path = "../../tests/support/scratch.rs"]
mod scratch;

use grammar::Tree;
use grammar_benches::{antlr, is_wanted, race::report};
use scratch::Scratch;
use std::{fs, hint::black_box, time::Instant};

const BYTES: usize = 2_000_000;
const ROUNDS: usize = 30;
const QUERIES: usize = 10_000;

grammar::grammar! { #[skip(Space)] mod list; List -> Name*; #[token] Name -> 'a'..='z'+; Space -> ' '; }
grammar::grammar! { mod nest; Nest -> '(' Nest ')' | x; }

/// The best seconds of `run`, each time on a new result of `prepare`. Dropping does not count.
fn best<T, U>(prepare: impl Fn() -> T, run: impl Fn(T) -> U) -> f64 {
    let round = |_| {
        let (prepared, start) = (prepare(), Instant::now());
        let _result = black_box(run(prepared));
        start.elapsed().as_secs_f64()
    };
    (0..ROUNDS).map(round).fold(f64::MAX, f64::min)
}

/// Whether a call has found something at an offset.
type Query<R> = fn(&Tree<'_, R>, usize) -> bool;

fn calls<R>(title: &str, text: &str, parse: fn(&str) -> Result<Tree<'_, R>, grammar::Error>) {
    let (tree, rng) = (|| parse(text).unwrap(), &mut fastrand::Rng::with_seed(0));
    let parsing = best(|| (), |()| tree());
    println!("\n{title}: `parse` takes {:.2} ms", parsing * 1e3);
    let first = |query: Query<R>| best(tree, |tree| (query(&tree, 1), tree));
    for (name, seconds) in [
        ("into_owned", best(tree, Tree::into_owned)),
        ("the first parent", first(|tree, _| tree.root().parent().is_none())),
    ] {
        let share = seconds / parsing;
        report(
            &format!("{name} takes {:.2} ms, {share:.2} of that", seconds * 1e3),
            "a third",
            share <= 1.0 / 3.0,
        );
    }
    let offsets = Vec::from_iter((0..QUERIES).map(|_| rng.usize(..text.len())));
    let queries: [(&str, Query<R>); 3] = [
        ("covering", |tree, at| tree.covering(at..at + 1).span().contains(&at)),
        ("leaf_at", |tree, at| tree.leaf_at(at).is_some()),
        ("line_column", |tree, at| tree.line_column(at).is_some()),
    ];
    for (name, query) in queries {
        let tree = tree();
        let each = best(|| (), |()| offsets.iter().filter(|&&at| query(&tree, at)).count())
            / QUERIES as f64;
        let measured = format!(
            "{name} takes {:.2} µs, after {:.2} ms for the first",
            each * 1e6,
            first(query) * 1e3
        );
        report(&measured, "10 µs", each <= 10e-6);
    }
}

fn build_times() {
    let mut grammars = antlr::grammars();
    grammars.retain(|it| is_wanted(&format!("nodes, build of {}", it.name)));
    if grammars.is_empty() {
        return;
    }
    println!("\nthe debug build of each of ANTLR's grammars, without `#[nodes]` and with it");
    let scratch = Scratch::with_dependencies(
        "nodes",
        "2024",
        "grammar = { path = 'CHECKOUT', features = ['antlr'] }",
    );
    scratch.write("src/main.rs", "fn main() {}").cargo("build");
    let seconds = |invocation: &String| {
        scratch.write(
            "src/main.rs",
            format!("{invocation} fn main() {{ drop(language::parse(\"\")) }}"),
        );
        let _ = fs::remove_dir_all(scratch.target.join("debug/incremental"));
        let start = Instant::now();
        scratch.cargo("build");
        start.elapsed().as_secs_f64()
    };
    for grammar in grammars {
        let plain = grammar.invocation("language");
        let [without, with] = [&plain, &plain.replacen('{', "{ #[nodes]", 1)].map(seconds);
        let measured = format!("{}: from {without:.2} to {with:.2} s", grammar.name);
        report(&measured, "half more, or a second", with - without <= f64::max(without / 2.0, 1.0));
    }
}

fn main() {
    if is_wanted("nodes, calls") {
        #[cfg(corpora)]
        calls(
            "2 MB of Lox",
            &grammar_benches::inputs::lox(BYTES),
            grammar_benches::lox::example::lox::parse,
        );
        calls("100,000 siblings", &"nineteenlettersinit ".repeat(BYTES / 20), list::parse);
        calls(
            "a million levels",
            &("(".repeat(BYTES / 2) + "x" + &")".repeat(BYTES / 2)),
            nest::parse,
        );
    }
    if cfg!(corpora) {
        build_times();
    }
}
