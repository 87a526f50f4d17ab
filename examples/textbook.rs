//! Prints what a student would hand in for some classroom exercises.
//!
//! `cargo run --example textbook` prints them all. With a word, as in `-- baaba`, it works the first
//! exercise for that word, and with `--dot` too, it prints that word's tree for Graphviz.

use grammar::{Error, Input, Tree, grammar};

grammar! { #[engine(dense)] mod hopcroft; S -> A B | B C; A -> B A | a; B -> C C | b; C -> A B | a; }
grammar! { #[engine(dense)] mod dab; S -> A B | A C | a; A -> D A | a; B -> b | d; C -> B C | c; D -> d; }
grammar! { #[explain] mod sets; S -> C '$'; A -> b | ε; B -> '+' S | ε; C -> A '(' C ')' | a B; }
grammar! {
    #[explain] #[allow(undefined, unproductive, unreachable)]
    mod useless;
    S -> a A | a b; A -> B C; B -> b a; D -> a b | ε;
}
grammar! { #[explain] #[allow(cycle)] mod sipser; S -> A S A | a B; A -> B | S; B -> b | ε; }
grammar! { #[engine(dense)] mod ambiguous; E -> E '+' E | E '*' E | '(' E ')' | a; }
grammar! { #[explain] mod palindromes; P -> ε | 0 | 1 | 0 P 0 | 1 P 1; }
grammar! { #[explain] mod brackets; B -> '(' R B | ε; R -> ')' | '(' R R; }
grammar! { #[explain] mod regular; Q1 -> a Q1 | b Q2; Q2 -> a Q3 | b Q2 | ε; Q3 -> a Q1 | b Q2 | ε; }
grammar! {
    #[input(words)] #[engine(dense)]
    mod czech;
    VÝROK -> PŘÍVLASTEK PODMĚT PŘÍSUDEK;
    PŘÍVLASTEK -> malý | velký;
    PODMĚT -> pes | kocour;
    PŘÍSUDEK -> běží | leží | spí;
}

/// Prints the normal form of a grammar, and the CYK table of a word with its working.
macro_rules! cyk {
    ($module:ident, $word:expr) => {
        let verdict = if $module::recognize($word) { "is" } else { "is not" };
        println!("# Is {:?} in the language?\n\n{}\n", $word, $module::CNF);
        println!("{:#}\n\nSo it {verdict}.\n", $module::table($word)?);
    };
}

/// The sections of an `EXPLANATION` from the heading `first` up to the heading `end`, if it has that.
fn sections<'a>(explanation: &'a str, first: &str, end: &str) -> &'a str {
    let rest = &explanation[explanation.find(first).unwrap_or(0)..];
    rest.split_once(end).map_or(rest, |(wanted, _)| wanted).trim_end()
}

fn leftmost<R, I: Input + ?Sized>(tree: &Tree<'_, R, I>) -> String {
    Vec::from_iter(tree.leftmost().map(|form| form.to_string())).join(" ⇒ ")
}

fn one_word(word: &str) -> Result<(), Error> {
    cyk!(hopcroft, word);
    match hopcroft::parse(word) {
        Ok(tree) => println!("{tree:#}\n\n{}\n", leftmost(&tree)),
        Err(error) => println!("{error:#}\n"),
    }
    Ok(())
}

fn exercises() -> Result<(), Error> {
    one_word("baaba")?;
    cyk!(dab, "dab");

    println!("# FIRST and FOLLOW\n\n{}\n\n{}\n\n{}\n", sets::GRAMMAR, sets::FIRST, sets::FOLLOW);
    println!("FIRST(A B) = {}\n", sets::FIRST.of_rules([sets::Rule::A, sets::Rule::B]));
    println!("{}\n", sections(sets::EXPLANATION, "## Rounds of FIRST", "# Engine"));

    println!("{}\n", sections(useless::EXPLANATION, "# Grammar", "## Step 2"));
    println!("{}\n", sections(sipser::EXPLANATION, "# Grammar", "# FIRST and FOLLOW"));

    let forest = ambiguous::forest("a+a*a")?;
    println!("# Ambiguity\n\n{}\n\n\"a+a*a\" has {} trees.\n", ambiguous::GRAMMAR, forest.count());
    forest.trees().for_each(|tree| println!("{tree:#}\n"));

    for (grammar, explanation) in [
        (&palindromes::GRAMMAR, palindromes::EXPLANATION),
        (&regular::GRAMMAR, regular::EXPLANATION),
        (&brackets::GRAMMAR, brackets::EXPLANATION),
    ] {
        let engine = sections(explanation, "`recognize` runs", "\n# ");
        println!("# Which recognizer fits?\n\n{grammar}\n\n{engine}\n");
    }
    println!("The leftmost derivation of \"(())()\": {}\n", leftmost(&brackets::parse("(())()")?));

    cyk!(czech, &["malý", "pes", "spí"]);
    Ok(())
}

fn main() -> Result<(), Error> {
    let (flags, words): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|it| it == "--dot");
    let word = words.first().map(String::as_str);
    if !flags.is_empty() {
        print!("{}", hopcroft::parse(word.unwrap_or("baaba"))?.to_dot());
        return Ok(());
    }
    word.map_or_else(exercises, one_word)
}
