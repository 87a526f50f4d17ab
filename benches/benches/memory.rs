//! Peak heap memory. It is a program of its own, as counting would slow the timed ones.

use grammar_benches::grammars::{arith_cyk, hopcroft, json_cyk, list, regular};
use grammar_benches::{inputs, is_wanted, race::report};

fn main() {
    if !is_wanted("memory") {
        return;
    }
    println!("\nmemory");
    none("hopcroft, 16 symbols", &inputs::hopcroft(16), hopcroft::recognize);
    none("regular, 100,000 symbols", &inputs::regular(100_000), regular::recognize);
    linear("arith", &inputs::arith(1_000_000), arith_cyk::recognize);
    linear("a right-recursive list", &inputs::list(1_000_000), list::recognize);
    if let Some(twitter) = inputs::read("json/large/twitter.json") {
        linear("json", &inputs::ten_times(&twitter), json_cyk::recognize);
    }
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
