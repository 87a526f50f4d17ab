//! Seeded inputs.

use fastrand::Rng;
use std::fs;

fn random(seed: u64, alphabet: [char; 2], length: usize) -> String {
    let mut rng = Rng::with_seed(seed);
    (0..length).map(|_| alphabet[rng.usize(..2)]).collect()
}

/// The first random string of `a` and `b` that is a sentence, so that no parser can stop early.
pub fn sentence(length: usize, recognize: impl Fn(&str) -> bool) -> String {
    (0..).map(|seed| random(seed, ['a', 'b'], length)).find(|text| recognize(text)).unwrap()
}

pub fn hopcroft(length: usize) -> String {
    sentence(length, crate::grammars::hopcroft::recognize)
}

/// `a+a*a…`, with no parentheses.
pub fn flat_expression(length: usize) -> String {
    random(1, ['+', '*'], length / 2)
        .chars()
        .flat_map(|operator| ['a', operator])
        .chain(['a'])
        .collect()
}

pub fn palindrome(length: usize) -> String {
    let half = random(2, ['0', '1'], length / 2);
    half.chars().chain(half.chars().rev()).collect()
}

pub fn regular(length: usize) -> String {
    random(3, ['a', 'b'], length - 3) + "abb"
}

pub fn list(length: usize) -> String {
    "a,".repeat(length / 2) + "a"
}

/// Numbers of one to three digits, with a parenthesis opening or closing beside one in four.
pub fn arith(length: usize) -> String {
    expression(length, 3)
}

/// The same with numbers of one digit.
pub fn terse_arith(length: usize) -> String {
    expression(length, 1)
}

fn expression(length: usize, most_digits: usize) -> String {
    let (mut rng, mut text, mut depth) = (Rng::with_seed(4), String::new(), 0);
    loop {
        while rng.u8(..4) == 0 {
            text.push('(');
            depth += 1;
        }
        text.extend((0..rng.usize(1..=most_digits)).map(|_| rng.digit(10)));
        while depth > 0 && (rng.u8(..4) == 0 || depth > 20) {
            text.push(')');
            depth -= 1;
        }
        if text.len() + depth >= length {
            return text + &")".repeat(depth);
        }
        text.push(if rng.bool() { '+' } else { '*' });
    }
}

/// An array of ten copies of a JSON document.
pub fn ten_times(json: &str) -> String {
    format!("[{}]", [json; 10].join(","))
}

/// The text of a file of the corpora.
pub fn read(file: &str) -> Option<String> {
    crate::corpus(file).map(|path| {
        fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
    })
}

/// The rows of a table of the corpora, without its header.
pub fn rows(file: &str) -> Vec<Vec<String>> {
    read(file)
        .unwrap_or_default()
        .lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}
