//! What a grammar costs its user in build time and binary size, with Cargo's default profiles.

#[path = "../../tests/support/scratch.rs"]
mod scratch;

use grammar_benches::{inputs::corpus, is_wanted, race::report};
use scratch::Scratch;
use std::fmt::Write;
use std::time::Instant;
use wait4::Wait4;

const ARITH: &str =
    "grammar::grammar! { E -> E '+' T | T; T -> T '*' F | F; F -> '(' E ')' | '0'..='9'+; }";

/// Each small program: its name, its dependencies, its parser, and the call that uses it.
const SMALL: [[&str; 4]; 5] = [
    ["nothing", "", "", "text.len() > 3"],
    // Like the peers, an installed crate is built once and for all. Cargo builds a path
    // dependency incrementally, which takes longer the first time.
    ["grammar", "grammar = { git = 'file://CHECKOUT' }", ARITH, "recognize(&text)"],
    ["grammar_by_path", "grammar = { path = 'CHECKOUT' }", ARITH, "recognize(&text)"],
    [
        "pest",
        "pest = '2.9'\npest_derive = '2.9'",
        r##"#[derive(pest_derive::Parser)]
            #[grammar_inline = r#"s = { e ~ EOI } e = { t ~ ("+" ~ t)* } t = { f ~ ("*" ~ f)* } f = { "(" ~ e ~ ")" | ASCII_DIGIT+ }"#]
            struct Arith;"##,
        "<Arith as pest::Parser<Rule>>::parse(Rule::s, &text).is_ok()",
    ],
    [
        "peg",
        "peg = '0.8'",
        r#"peg::parser! { grammar arith() for str {
            pub rule e() = t() ("+" t())* rule t() = f() ("*" f())* rule f() = "(" e() ")" / ['0'..='9']+
        } }"#,
        "arith::e(&text).is_ok()",
    ],
];

/// Seconds, and the bytes of memory of the largest process.
#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    memory: u64,
}

fn main() {
    if is_wanted("build, clean") {
        clean_builds();
    }
    if is_wanted("build, sizes") {
        sizes();
    }
    if is_wanted("build, added") {
        added_time();
    }
    if is_wanted("build, languages") {
        languages();
    }
}

fn program(parser: &str, call: &str) -> String {
    format!(
        "{parser}\nfn main() {{ let text = std::env::args().collect::<String>(); println!(\"{{}}\", {call}); }}"
    )
}

/// The best of `runs` builds, each after `clean`.
fn build(scratch: &Scratch, clean: &str, build: &str, runs: usize) -> Cost {
    let run = |_| {
        scratch.cargo(clean);
        let start = Instant::now();
        let usage = scratch.command(build).spawn().and_then(|mut child| child.wait4()).unwrap();
        assert!(usage.status.success());
        Cost { seconds: start.elapsed().as_secs_f64(), memory: usage.rusage.maxrss }
    };
    (0..runs).map(run).min_by(|a, b| a.seconds.total_cmp(&b.seconds)).unwrap()
}

fn clean_builds() {
    println!("\na clean debug build with one small grammar, and the stripped release binary");
    let scratches = SMALL.map(|[name, dependencies, parser, call]| {
        let scratch = Scratch::with_dependencies(&format!("with_{name}"), "2024", dependencies);
        scratch.write("src/main.rs", program(parser, call));
        scratch
    });
    // The machine drifts, so they take turns.
    let mut best = [f64::MAX; SMALL.len()];
    for _ in 0..4 {
        for (scratch, best) in scratches.iter().zip(&mut best) {
            *best = best.min(build(scratch, "clean", "build", 1).seconds);
        }
    }
    let without = size(&scratches[0]);
    for (([name, ..], scratch), seconds) in SMALL.iter().zip(&scratches).zip(best).skip(1) {
        println!(
            "  {name:<28} {seconds:>8.2} s {:>8} kB more than without",
            (size(scratch) - without) / 1000
        );
    }
    let [_, ours, _, pest, _] = best;
    report(
        &format!("grammar takes {:.2} times as long as pest", ours / pest),
        "at most 2",
        ours <= 2.0 * pest,
    );
}

fn sizes() {
    const CALCULATOR: &str = "grammar::grammar! {
        #[skip(Space)]
        E: f64 -> #[left] l:E '+' r:E => { l + r } | #[left] l:E '*' r:E => { l * r }
            | #[right] '-' e:E => { -e } | '(' E ')' | digits:Number => { digits.len() as f64 };
        #[token] Number -> '0'..='9'+;
        Space -> ' ';
    }";
    const GENERAL: &str =
        "grammar::grammar! { #[allow(cycle)] S -> S S | '(' S ')' | 'a' S 'a' | 'a' | ε; }";
    println!("\nwhat a call adds to a stripped release binary");
    let size_of =
        |parser, call| size(Scratch::new("sized").write("src/main.rs", program(parser, call)));
    let (without, on_cyk) =
        (size_of("", "text.len() > 3"), ARITH.replacen('{', "{ #[engine(cyk)]", 1));
    let large = GENERAL.replace("ε", "ε | 'b'{600}");
    let lox = include_str!("../../examples/lox.rs");
    let lox = &lox[..lox.find("fn main").unwrap()];
    for (name, parser, call, target) in [
        ("recognize, generated", ARITH, "recognize(&text)", Some(16)),
        ("recognize on Cyk", &on_cyk, "recognize(&text)", None),
        ("recognize on Dense", &on_cyk.replace("cyk", "dense"), "recognize(&text)", None),
        ("check of a calculator", CALCULATOR, "check(&text).unwrap_err()", Some(110)),
        (
            "its build",
            CALCULATOR,
            "build(&text).map_or_else(|it| it.to_string(), |it| (it as u64).to_string())",
            Some(170),
        ),
        (
            "build of Lox",
            lox,
            "lox::build(&text).map_or_else(|it| it.to_string(), |it| it.len().to_string())",
            Some(320),
        ),
        ("parse on the general engines", GENERAL, "parse(&text).unwrap()", None),
        ("the same with a table that is built on first use", &large, "parse(&text).unwrap()", None),
    ] {
        let added = (size_of(parser, call) - without) / 1000;
        match target {
            Some(target) => {
                report(&format!("{name}: {added} kB"), &format!("{target} kB"), added <= target)
            }
            None => println!("  {name}: {added} kB"),
        }
    }
}

fn size(scratch: &Scratch) -> u64 {
    scratch.cargo("build --release --config profile.release.strip=true");
    scratch.binary("release").metadata().unwrap().len()
}

fn added_time() {
    println!("\nbuild time that a grammar adds, with dependencies already built");
    let scratch = Scratch::new("added");
    scratch
        .write("chain.cfg", generated(|rule| rule + 1))
        .write("web.cfg", generated(|rule| (rule * 7919 + 13) % 5001));
    scratch.write(
        "lexicon.cfg",
        (0..30_000).fold("S -> W | S W\n".to_owned(), |text, n| text + &format!("W -> 'w{n}'\n")),
    );
    let words = |file: &str| format!("#[file({file:?})] #[input(words)]");
    let mut grammars = vec![
        ("30,000 words in one rule", words("lexicon.cfg"), 60.0),
        ("30,000 alternatives, 5,000 unit rules in a chain", words("chain.cfg"), 60.0),
        ("30,000 alternatives, 5,000 unit rules in cycles", words("web.cfg"), 60.0),
    ];
    grammars.splice(
        ..0,
        corpus("atis/atis.cfg").map(|path| ("ATIS", words(path.to_str().unwrap()), 10.0)),
    );
    grammars.splice(
        ..0,
        corpus("toml/toml.abnf").map(|path| ("toml.abnf", format!("#[file({path:?})]"), 1.0)),
    );

    for profile in ["dev", "release"] {
        let cost = |rules: &str, runs| {
            let call =
                if rules.contains("words") { "recognize(&[text])" } else { "recognize(&text)" };
            let (parser, call) = if rules.is_empty() {
                (String::new(), "text")
            } else {
                (format!("grammar::grammar! {{ {rules} }}"), call)
            };
            scratch.write("src/main.rs", program(&parser, call));
            build(
                &scratch,
                &format!("clean -p added --profile {profile}"),
                &format!("build --profile {profile}"),
                runs,
            )
        };
        // The first of these runs builds the dependencies.
        let without = cost("", 4).seconds;
        for (name, rules, target) in &grammars {
            let Cost { seconds, memory } = cost(rules, if *target > 10.0 { 1 } else { 3 });
            let measured =
                format!("{name}, {profile}: {:.2} s and {} MiB", seconds - without, memory >> 20);
            report(
                &measured,
                &format!("{target} s and 2 GiB"),
                seconds - without <= *target && memory <= 2 << 30,
            );
        }
    }
}

fn languages() {
    println!("\ndebug build time, with dependencies already built");
    let scratch = Scratch::new("languages");
    let seconds = |source: &str| {
        build(scratch.write("src/main.rs", source), "clean -p languages", "build", 4).seconds
    };
    let names = |first: &str, later: &str| {
        let rules =
            format!("grammar::grammar! {{ S -> Name+ % ','; #[token] Name -> {first} {later}*; }}");
        seconds(&program(&rules, "recognize(&text)"))
    };
    let lox = seconds(include_str!("../../examples/lox.rs")) - seconds(&program("", "text"));
    report(&format!("the Lox example adds {lox:.2} s"), "2.5 s", lox <= 2.5);
    let classes =
        names("char::is_xid_start", "char::is_xid_continue") - names("'a'..='z'", "'a'..='z'");
    report(&format!("two Unicode classes add {classes:.2} s"), "0.3 s", classes <= 0.3);
}

/// 5,000 rules, each with a unit rule to `unit` of its number and five random alternatives.
fn generated(unit: fn(usize) -> usize) -> String {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(5), String::new());
    for rule in 0..5000 {
        write!(text, "N{rule} -> N{} | \"w{}\"", unit(rule), rng.usize(..2000)).unwrap();
        for _ in 0..4 {
            text += " |";
            for _ in 0..rng.usize(2..=4) {
                text += &if rng.bool() {
                    format!(" N{}", rng.usize(..5000))
                } else {
                    format!(" \"w{}\"", rng.usize(..2000))
                };
            }
        }
        text += "\n";
    }
    text + "N5000 -> \"end\"\n"
}
