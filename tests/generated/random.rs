//! Generated parsers against the tables, on seeded grammars, through the compiler.

use crate::languages::{Input, Language};
use crate::scratch::Scratch;
use std::ops::Range;

const SENTENCES: usize = 20;

/// The grammars of one program. Cargo builds the programs side by side.
const BATCH: usize = 14;

/// A module with the grammar of `seed` twice, and the function `run`, which compares the two.
fn module(seed: u64) -> String {
    let (language, rng) = (Language::random(seed), &mut fastrand::Rng::with_seed(seed));
    let inputs = Vec::from_iter((0..SENTENCES).flat_map(|_| language.inputs(rng)));
    let input = match language.input {
        Input::Text | Input::Spaced | Input::Lexed => "text",
        Input::Bytes => "text.as_bytes()",
        Input::Words => "&Vec::from_iter(text.split_whitespace())[..]",
        Input::Tokens => "&Vec::from_iter(text.split_whitespace().map(Token))[..]",
    };
    let recover = if language.recovers { ", recover" } else { "" };
    format!(
        "mod seed_{seed} {{
            use crate::guest::*;
            mod generated {{ use super::*; grammar::grammar! {{ {language} }} }}
            mod tables {{ use super::*; grammar::grammar! {{ #[engine(cyk)] {language} }} }}
            pub fn run() {{
                compare({seed}, generated::EXPLANATION, &{inputs:?}, |text| {{
                    let input = {input};
                    [observe!(generated, input{recover}), observe!(tables, input{recover})]
                }});
            }}
        }}\n"
    )
}

fn compare(name: &str, seeds: Range<u64>) {
    let (scratch, seeds) = (Scratch::new(name), Vec::from_iter(seeds));
    scratch.write("src/guest.rs", include_str!("guest.rs"));
    let programs =
        Vec::from_iter((0..seeds.len().div_ceil(BATCH)).map(|number| format!("{name}_{number}")));
    for (program, batch) in programs.iter().zip(seeds.chunks(BATCH)) {
        let modules: String = batch.iter().map(|&seed| module(seed)).collect();
        let calls: String = batch.iter().map(|seed| format!("seed_{seed}::run();")).collect();
        let main = format!(
            "#[macro_use] #[path = \"../guest.rs\"] mod guest;\n{modules} fn main() {{ {calls} }}"
        );
        scratch.write(&format!("src/bin/{program}.rs"), main);
    }
    scratch.cargo("build");
    let output: String =
        programs.iter().map(|program| scratch.cargo(&format!("run --bin {program}"))).collect();
    let generated = Vec::from_iter(output.lines().filter_map(|line| line.strip_prefix("true ")));
    let sentences: usize = generated.iter().map(|count| count.parse::<usize>().unwrap()).sum();
    println!(
        "{} of {} grammars are generated, with {sentences} sentences",
        generated.len(),
        seeds.len()
    );
    assert_eq!(output.lines().count(), seeds.len());
    assert!(
        3 * generated.len() > 2 * seeds.len() && sentences > SENTENCES * generated.len() * 3 / 4
    );
}

#[test]
fn a_few_grammars_give_the_results_and_run_the_actions_of_the_tables() {
    compare("few", 0..28);
}

#[test]
#[ignore = "it takes minutes to compile"]
fn hundreds_more_do() {
    compare("hundreds", 28..224);
}
