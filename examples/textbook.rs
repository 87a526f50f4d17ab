//! Prints the working for one word: `cargo run --example textbook [WORD] [--dot]`

use grammar::grammar;

grammar! {
    #[explain]

    S -> a S b | A;
    A -> c A | ε;
}

fn main() -> Result<(), grammar::Error> {
    let (flags, words): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|it| it == "--dot");
    let word = words.first().map_or("aacbb", String::as_str);
    if !flags.is_empty() {
        print!("{}", parse(word)?.to_dot());
        return Ok(());
    }

    println!("{EXPLANATION}\n# The CYK triangle of {word:?}\n\n{}\n", table(word)?);
    match parse(word) {
        Ok(tree) => {
            let forms: Vec<String> = tree.leftmost().map(|form| form.to_string()).collect();
            println!("# Tree\n\n{tree:#}\n\n# Leftmost derivation\n\n{}", forms.join(" ⇒ "));
        }
        Err(error) => println!("{word:?} is not in the language: {error}"),
    }
    Ok(())
}
