//! Grammars with actions, and inputs for them. Every release can compile these.

pub mod arith;
pub mod filters;
pub mod json;
pub mod requests;
pub mod schemas;
pub mod settings;

use fastrand::Rng;

/// What `add` writes, again and again, until there are at least `length` bytes.
fn repeated(length: usize, mut add: impl FnMut(&mut Rng, &mut String)) -> String {
    let (mut rng, mut text) = (Rng::with_seed(7), String::new());
    while text.len() < length {
        add(&mut rng, &mut text);
    }
    text
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// One of 400 names, of one or two English words.
fn name(rng: &mut Rng) -> String {
    const WORDS: [&str; 20] = [
        "id", "name", "order", "total", "price", "index", "created", "status", "owner", "region",
        "notes", "size", "limit", "account", "level", "timeout", "path", "items", "type",
        "address",
    ];
    match rng.bool() {
        true => pick(rng, &WORDS).into(),
        false => format!("{}_{}", pick(rng, &WORDS), pick(rng, &WORDS)),
    }
}

/// One to five digits.
fn number(rng: &mut Rng) -> u32 {
    let limit = 10_u32.pow(rng.u32(1..=5));
    rng.u32(..limit)
}

/// One to four names, with spaces between them.
fn phrase(rng: &mut Rng) -> String {
    Vec::from_iter((0..rng.usize(1..=4)).map(|_| name(rng))).join(" ")
}
