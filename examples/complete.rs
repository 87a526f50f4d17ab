//! Lists what may follow a partly typed command: `cargo run --example complete "remote a"`

use grammar::{Error, Terminal};

grammar::grammar! {
    #[input(words)]
    #[accepts("remote add origin", "push --force backup")]
    #[rejects("push origin --force")]

    Command -> "status" | "remote" ("add" | "remove") Remote | ("push" | "pull") Flag* Remote?;
    Flag    -> "--force" | "--quiet";
    Remote  -> "origin" | "backup";
}

/// The words that the last one of `line`, which may be empty, could be the start of.
fn complete(line: &str) -> Result<Vec<String>, Error> {
    let (done, begun) = line.rsplit_once(' ').unwrap_or(("", line));
    let mut stream = Parser::new().stream();
    stream.feed(&Vec::from_iter(done.split_whitespace()))?;
    let fitting = |terminal| match terminal {
        Terminal::Word(word) if word.starts_with(begun) => Some(word),
        _ => None,
    };
    Ok(stream.expected().iter().filter_map(fitting).collect())
}

fn main() -> Result<(), Error> {
    let line = std::env::args().nth(1).unwrap_or_else(|| "push --force ".into());
    println!("{}", complete(&line)?.join("\n"));
    Ok(())
}

#[test]
fn lists_what_fits() {
    assert_eq!(complete("p").unwrap(), ["push", "pull"]);
    assert_eq!(complete("remote add ").unwrap(), ["origin", "backup"]);
    assert_eq!(complete("status push ").unwrap_err().offset(), 1);
}
