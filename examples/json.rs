//! Checks a JSON document: `cargo run --release --example json [FILE]`

use grammar::grammar;
use std::{env, fs, process::ExitCode, time::Instant};

grammar! {
    #[engine(cyk)]
    /// JSON, as RFC 8259 defines it.
    pub mod json;

    Json     -> Space Value Space;
    Value    -> Object | Array | String | Number | "true" | "false" | "null";
    Object   -> '{' Space (Member (',' Space Member)*)? '}';
    Member   -> String Space ':' Space Value Space;
    Array    -> '[' Space (Value Space (',' Space Value Space)*)? ']';
    String   -> '"' (!('"' | '\\' | '\0'..='\x1f') | Escape)* '"';
    Escape   -> '\\' ('"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' Hex{4});
    Hex      -> '0'..='9' | 'a'..='f' | 'A'..='F';
    Number   -> '-'? ('0' | '1'..='9' '0'..='9'*) Fraction? Exponent?;
    Fraction -> '.' '0'..='9'+;
    Exponent -> "e"i ('+' | '-')? '0'..='9'+;
    Space    -> (' ' | '\t' | '\n' | '\r')*;
}

const SAMPLE: &str = r#"{"name": "grammar", "tags": ["cyk", "ε"], "ratio": 1.5e3, "fast": true}"#;

fn main() -> ExitCode {
    let path = env::args_os().nth(1);
    let name = path.as_ref().map_or("the built-in sample".into(), |path| path.to_string_lossy());
    let text = match path.as_ref().map_or(Ok(SAMPLE.into()), fs::read_to_string) {
        Ok(text) => text,
        Err(error) => {
            eprintln!("cannot read {name}: {error}");
            return ExitCode::from(2);
        }
    };
    let start = Instant::now();
    match json::check(&text) {
        Ok(()) => {
            println!("accept: {name} is JSON ({} bytes in {:.1?})", text.len(), start.elapsed());
            ExitCode::SUCCESS
        }
        Err(error) => {
            println!("reject: {name} is not JSON: {error}");
            ExitCode::FAILURE
        }
    }
}
