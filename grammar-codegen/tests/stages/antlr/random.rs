//! Random grammars against ANTLR, whose answers are kept as hashes so that Java is not needed.
//!
//! With `ANTLR_JAR` set, the ignored test asks ANTLR itself, shows what differs, and rewrites them.

use super::{answer, of_files};
use crate::oracle::Draw;
use fastrand::Rng;
use sha2::{Digest, Sha256};
use std::{env, fs, process::Command};

const KEPT: u64 = 400;
const ANSWERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stages/antlr/answers.txt");
const TOKENS: usize = 5;

struct Writer(Rng);

impl Writer {
    fn pick(&mut self, all: &[&str]) -> String {
        all[self.0.index(..all.len())].into()
    }

    fn several(&mut self, most: usize, between: &str, one: &dyn Fn(&mut Self) -> String) -> String {
        Vec::from_iter((0..self.0.index(1..=most)).map(|_| one(self))).join(between)
    }

    /// Alternatives of `atoms`, with groups down to this `depth`.
    fn choice(&mut self, atoms: &[&str], depth: usize) -> String {
        let element = |this: &mut Self| {
            let atom = match this.0.index(..6) {
                0 if depth > 0 => format!("({})", this.choice(atoms, depth - 1)),
                _ => this.pick(atoms),
            };
            atom + &this.pick(&["", "", "", "", "", "", "", "", "?", "*", "+", "??", "*?", "+?"])
        };
        self.several(2, " | ", &|this| this.several(3, " ", &element))
    }

    /// A lexer with two modes, and a parser that shows the type of each token.
    fn lexer(&mut self) -> Vec<(&'static str, String)> {
        let atoms =
            ["'a'", "'b'", "'c'", "'ab'", "'A'", ".", "[ab]", "~'a'", "~[B-C]", "F", "T1", "EOF"];
        let commands = [
            "skip",
            "more",
            "channel(HIDDEN)",
            "type(T0)",
            "type(T3)",
            "pushMode(M)",
            "pushMode(DEFAULT_MODE)",
            "popMode",
            "mode(M)",
        ];
        let case = self.pick(&["false", "false", "true"]);
        let mut lexer = format!("lexer grammar L; options {{ caseInsensitive = {case}; }}\n");
        lexer +=
            &format!("fragment F: {} ({})?;\n", self.pick(&atoms[..7]), self.choice(&atoms, 1));
        for token in 0..TOKENS {
            let mode = if token == 3 { "mode M; " } else { "" };
            let body = match self.0.index(..3) {
                0 => self.pick(&atoms[..7]),
                _ => self.choice(&atoms, 1),
            };
            lexer += &match self.0.bool() {
                true => format!("{mode}T{token}: {body};\n"),
                false => format!(
                    "{mode}T{token}: ({body}) -> {};\n",
                    self.several(2, ", ", &|it| it.pick(&commands))
                ),
            };
        }
        let mut parser = String::from(
            "parser grammar P; options { tokenVocab = L; } s: (t0 | t1 | t2 | t3 | t4)* EOF;",
        );
        parser.extend((0..TOKENS).map(|token| format!(" t{token}: T{token};")));
        vec![("P.g4", parser), ("L.g4", lexer)]
    }

    fn parser(&mut self) -> Vec<(&'static str, String)> {
        let atoms = ["'a'", "'b'", "'c'", "A", "'a'", "'b'", ".", "~'a'", "x", "y", "e"];
        let operator = |this: &mut Self| {
            let shapes = [
                "e # e",
                "e # e",
                "<assoc=right> e # e",
                "# e",
                "e #",
                "e e",
                "# (e)",
                "e # e # e",
                "e # e?",
                "# e #",
                "e # x",
            ];
            this.pick(&shapes)
                .split('#')
                .map(String::from)
                .reduce(|all, next| all + &this.pick(&["'b'", "'c'"]) + &next)
                .unwrap()
        };
        let start = if self.0.bool() { "e".into() } else { self.choice(&atoms, 1) };
        let (x, y, e) = (
            self.choice(&atoms, 1),
            self.choice(&atoms[..8], 1),
            self.several(4, " | ", &operator),
        );
        let text =
            format!("grammar P;\ns: ({start}) EOF;\nx: {x};\ny: {y};\ne: {e} | 'a';\nA: 'a';\n");
        vec![("P.g4", text)]
    }
}

fn files(seed: u64) -> Vec<(&'static str, String)> {
    let mut writer = Writer(Rng::with_seed(seed));
    if seed.is_multiple_of(2) { writer.lexer() } else { writer.parser() }
}

/// All that are short, and some that are longer.
fn inputs() -> Vec<String> {
    let (mut all, mut writer) = (vec![String::new()], Writer(Rng::with_seed(0)));
    for shorter in 0..121 {
        all.extend(["a", "b", "c"].map(|letter| all[shorter].clone() + letter));
    }
    all.extend((0..60).map(|_| writer.several(10, "", &|it| it.pick(&["a", "a", "b", "c", "B"]))));
    all.extend(
        (0..60).map(|_| writer.several(4, "", &|it| it.pick(&["ab", "ac", "bab", "acc"])) + "a"),
    );
    all
}

/// A refusal is empty. So is the language where a grammar is refused for that.
fn our_answers(seed: u64, inputs: &[String]) -> Vec<String> {
    match of_files("", &files(seed)) {
        Ok(language) => inputs.iter().map(|it| answer(language, it).unwrap_or_default()).collect(),
        Err(message) if message.contains("language is empty") => vec![String::new(); inputs.len()],
        Err(message) => vec![message; inputs.len()],
    }
}

fn line(seed: u64, answers: &[String]) -> String {
    format!("{seed} {:.12x}", Sha256::digest(answers.join("\n")))
}

#[test]
fn random_grammars_have_antlrs_trees() {
    let (kept, inputs) = (fs::read_to_string(ANSWERS).unwrap(), inputs());
    assert!(kept.lines().count() > 150);
    for expected in kept.lines() {
        let seed = expected.split(' ').next().unwrap().parse().unwrap();
        assert_eq!(line(seed, &our_answers(seed, &inputs)), expected, "{:?}", files(seed));
    }
}

#[test]
#[ignore = "needs Java and ANTLR_JAR"]
fn antlr_itself_agrees() {
    let seeds = 0..env::var("SEEDS").map_or(KEPT, |it| it.parse().unwrap());
    let (root, inputs) =
        (env::temp_dir().join(format!("grammar-antlr-{}", std::process::id())), inputs());
    for seed in seeds.clone() {
        fs::create_dir_all(root.join(seed.to_string())).unwrap();
        files(seed)
            .iter()
            .for_each(|(name, text)| fs::write(root.join(format!("{seed}/{name}")), text).unwrap());
    }
    fs::write(root.join("inputs"), inputs.join("\n")).unwrap();
    let judge = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stages/antlr/Judge.java");
    let mut java = Command::new("java");
    java.current_dir(&root).args(["-cp", &env::var("ANTLR_JAR").unwrap(), judge, "inputs"]);
    assert!(java.args(seeds.clone().map(|it| it.to_string())).status().unwrap().success());

    let (mut kept, mut judged, mut different) = (String::new(), 0, 0);
    for seed in seeds {
        let Ok(theirs) = fs::read_to_string(root.join(format!("{seed}/answers"))) else { continue };
        let (theirs, ours) =
            (Vec::from_iter(theirs.lines().map(String::from)), our_answers(seed, &inputs));
        if let Some(at) = (0..inputs.len()).find(|&at| theirs[at] != ours[at]) {
            let text = &files(seed).pop().unwrap().1;
            println!(
                "{seed}: {text}{:?}\n  ANTLR {}\n  here  {}",
                inputs[at], theirs[at], ours[at]
            );
            different += 1;
        } else if seed < KEPT {
            kept += &(line(seed, &theirs) + "\n");
        }
        judged += 1;
    }
    fs::remove_dir_all(&root).unwrap();
    fs::write(ANSWERS, kept).unwrap();
    assert!(different * 100 <= judged, "{different} of {judged} differ");
    println!("{different} of {judged} differ");
}
