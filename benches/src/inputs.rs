//! Seeded inputs.

use fastrand::Rng;
use std::io::Read;
use std::{fs, path::PathBuf};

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

/// An array of copies of a JSON document.
pub fn copies(json: &str, count: usize) -> String {
    format!("[{}]", vec![json; count].join(","))
}

/// What Cargo writes to `Cargo.lock`.
pub fn lock_file(length: usize) -> String {
    let (mut rng, mut text) = (Rng::with_seed(6), "# Generated.\nversion = 4\n".to_owned());
    let name =
        |rng: &mut Rng| -> String { (0..rng.usize(3..14)).map(|_| rng.lowercase()).collect() };
    while text.len() < length {
        let checksum: String = (0..64).map(|_| rng.digit(16)).collect();
        text += &format!("\n[[package]]\nname = \"{}\"\n", name(&mut rng));
        text += &format!("version = \"{}.{}.{}\"\n", rng.u8(..3), rng.u8(..30), rng.u8(..20));
        text += &format!(
            "source = \"registry+https://example.org/index\"\nchecksum = \"{checksum}\"\n"
        );
        let dependencies: String =
            (0..rng.usize(..6)).map(|_| format!(" \"{}\",\n", name(&mut rng))).collect();
        if !dependencies.is_empty() {
            text += &format!("dependencies = [\n{dependencies}]\n");
        }
    }
    text
}

pub fn twitter() -> String {
    read("json/large/twitter.json").unwrap()
}

pub fn lines(file: &str) -> Vec<String> {
    read(file).unwrap().lines().map(String::from).collect()
}

pub fn words(texts: &[String]) -> Vec<Vec<&str>> {
    texts.iter().map(|text| text.split_whitespace().collect()).collect()
}

/// The TOML files that are valid.
pub fn toml_files() -> Vec<String> {
    let valid = rows("toml/expected.tsv").into_iter().filter(|row| row[1] == "valid");
    valid.filter_map(|row| read(&format!("toml/{}", row[0]))).collect()
}

pub fn atis_sentences() -> Vec<String> {
    rows("atis/atis_expected.tsv").into_iter().map(|mut row| row.remove(0)).collect()
}

pub fn uris() -> Vec<String> {
    let cases = rows("uri/expected.tsv").into_iter().filter(|row| row[3] == "URI");
    cases.map(|row| serde_json::from_str(&row[0]).unwrap()).collect()
}

/// The valid Lox programs, but for those that test an interpreter's limits by repeating one line.
pub fn lox_files() -> Vec<String> {
    let is_ordinary = |row: &Vec<String>| row[1] == "accept" && !row[0].starts_with("limit-");
    let valid = rows("lox/expected.tsv").into_iter().filter(is_ordinary);
    valid.map(|row| read(&format!("lox/programs/{}", row[0])).unwrap() + "\n").collect()
}

/// Those, one after the other, repeated to at least `length` bytes.
pub fn lox(length: usize) -> String {
    let all = lox_files().concat();
    all.repeat(length.div_ceil(all.len()).max(1))
}

/// The path of a file of the corpora, if `GRAMMAR_CORPORA` says where they are.
pub fn corpus(file: &str) -> Option<PathBuf> {
    std::env::var_os("GRAMMAR_CORPORA").map(|folder| PathBuf::from(folder).join(file))
}

/// The text of a file of the corpora.
pub fn read(file: &str) -> Option<String> {
    corpus(file).map(|path| {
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

/// A JSON array of `count` copies of `item`, which is never all in memory.
pub fn long_array(item: &str, count: usize) -> impl Read {
    struct Copies<'a>(std::iter::RepeatN<&'a [u8]>, &'a [u8], bool);

    impl Read for Copies<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            let Self(copies, rest, is_after_item) = self;
            if rest.is_empty() {
                *is_after_item = !*is_after_item;
                *rest = if *is_after_item {
                    copies.next().unwrap_or_default()
                } else if copies.len() > 0 {
                    b","
                } else {
                    b""
                };
            }
            rest.read(buffer)
        }
    }

    b"[".chain(Copies(std::iter::repeat_n(item.as_bytes(), count), b"", false)).chain(&b"]"[..])
}
