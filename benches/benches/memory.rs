//! Peak heap memory. It is a program of its own, as counting would slow the timed ones.

use grammar_benches::grammars::*;
use grammar_benches::shapes::{SHAPES, Shape};
use grammar_benches::{inputs, is_wanted, race::report, tree_bytes};

fn main() {
    if !is_wanted("memory") {
        return;
    }
    println!("\nmemory");
    none("hopcroft, 16 symbols", &inputs::hopcroft(16), hopcroft::recognize);
    none("regular, 100,000 symbols", &inputs::regular(100_000), regular::recognize);
    none("Set::contains", "(", |text| arith::FIRST[arith::Rule::E].contains(text));
    linear("arith", &inputs::arith(1_000_000), arith_cyk::recognize);
    linear("a right-recursive list", &inputs::list(1_000_000), list::recognize);
    if let Some(twitter) = inputs::read("json/large/twitter.json") {
        linear("json", &inputs::copies(&twitter, 10), json_cyk::recognize);
    }

    let [short, long] = [1_000_000, 100_000_000].map(|length| {
        let list = "123456789,".repeat(length / 10) + "0";
        let sum = || grammar_benches::typed::arith::sum::Parser::new().build(&list).unwrap();
        assert_eq!(sum(), 123_456_789 * (length as u64 / 10));
        allocation_counter::measure(|| _ = sum()).bytes_max
    });
    report(
        &format!("summing 100 MB takes {long} bytes"),
        &format!("{short}, as for 1 MB"),
        long <= short,
    );

    tree("arith", &inputs::arith(100_000), |text| {
        tree_bytes!(arith::Parser::new().parse(text).unwrap())
    });
    for Shape { title, input, parse } in SHAPES {
        tree(title, &input(1_000_000), parse);
    }
    #[cfg(corpora)]
    {
        tree("RFC 8259", &inputs::twitter(), |text| {
            tree_bytes!(rfc8259::Parser::new().parse(text).unwrap())
        });
        tree("a lock file", &inputs::lock_file(500_000), |text| {
            tree_bytes!(toml::Parser::new().parse(text).unwrap())
        });
        let texts = [inputs::read("programs/c99-tokens.txt").unwrap()];
        let words = inputs::words(&texts).remove(0);
        let twitter = inputs::twitter();
        bounded("check_reader on 1 GB of JSON", || {
            let json = inputs::long_array(&twitter, 1_000_000_000 / twitter.len() + 1);
            rfc8259::Parser::new().check_reader(json).unwrap().unwrap();
        });
        bounded("a stream of 100 MB of C tokens", || {
            let mut stream = c99::Parser::new().stream();
            (0..=100_000_000 / texts[0].len()).for_each(|_| stream.feed(&words).unwrap());
            stream.finish().unwrap();
        });
        tree_of("C tokens", words.len(), || tree_bytes!(c99::Parser::new().parse(&words).unwrap()));
        let longest =
            inputs::lines("programs/pascal-inputs.txt").into_iter().max_by_key(String::len);
        tree("the longest pascal program", &longest.unwrap(), |text| {
            tree_bytes!(pascal::Parser::new().parse(text).unwrap())
        });
    }
}

#[cfg(corpora)]
fn bounded(name: &str, run: impl FnOnce()) {
    let peak = allocation_counter::measure(run).bytes_max;
    report(
        &format!("{name} takes {:.2} MiB", peak as f64 / f64::from(1 << 20)),
        "32",
        peak < 32 << 20,
    );
}

fn tree(name: &str, input: &str, parse: impl Fn(&str) -> usize) {
    tree_of(name, input.chars().count(), || parse(input));
}

/// `parse` gives the bytes of its tree. Its first call also builds the grammar's table, for good.
fn tree_of(name: &str, symbols: usize, parse: impl Fn() -> usize) {
    let allowed = 3 * parse() + 16 * symbols;
    let peak = allocation_counter::measure(|| _ = parse()).bytes_max;
    report(
        &format!("parse of {name} takes {:.2} MB", peak as f64 / 1e6),
        &format!("at most {:.2}", allowed as f64 / 1e6),
        peak <= allowed as u64,
    );
}

fn none(name: &str, input: &str, recognize: fn(&str) -> bool) {
    let allocations = allocation_counter::measure(|| assert!(recognize(input))).count_total;
    report(&format!("{name} makes {allocations} allocations"), "none", allocations == 0);
}

fn linear(name: &str, input: &str, recognize: fn(&str) -> bool) {
    let peak = allocation_counter::measure(|| assert!(recognize(input))).bytes_max;
    let (symbols, each) = (input.chars().count(), peak as f64 / input.chars().count() as f64);
    report(
        &format!("{name} on CYK takes {each:.2} bytes for each of {symbols} symbols"),
        "at most 64",
        each <= 64.0,
    );
}
