//! Parses tokens from logos: `cargo run --example tokens "let x = 1 + y;"`

use grammar::grammar;
use logos::Logos;
use std::process::ExitCode;

#[derive(Logos, Debug)]
#[logos(skip r"\s+")]
enum Token<'s> {
    #[token("let")]
    Let,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token(";")]
    Semicolon,
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u64),
}

grammar! {
    #[input(Token<'_>)]
    mod program;

    Program -> Binding*;
    Binding -> Token::Let [Token::Name(_)] Token::Equals Sum Token::Semicolon;
    Sum     -> Sum Token::Plus Atom | Atom;
    Atom    -> [Token::Number(_)] | [Token::Name(_)];
}

fn run(source: &str) -> Result<(), String> {
    let (mut tokens, mut starts) = (Vec::new(), Vec::new());
    for (token, span) in Token::lexer(source).spanned() {
        tokens.push(token.map_err(|()| format!("byte {}: this is no token", span.start))?);
        starts.push(span.start);
    }
    let tree = program::parse(&tokens).map_err(|error| {
        let byte = starts.get(error.offset()).copied().unwrap_or(source.len());
        format!("byte {byte}, token {error}")
    })?;
    println!("{tree:#}");
    for atom in tree.nodes().filter(|node| node.rule() == program::Rule::Atom) {
        match atom.text() {
            [Token::Name(name)] => println!("uses the name {name}"),
            [Token::Number(number)] => println!("uses the number {number}"),
            _ => unreachable!("an atom is one name or number"),
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let source = std::env::args().nth(1).unwrap_or_else(|| "let x = 1 + 2; let y = x;".into());
    run(&source)
        .inspect_err(|message| eprintln!("{message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
