//! Evaluates an expression by folding its tree: `cargo run --example calculator "2 * (3 + 4)"`

use grammar::grammar;
use std::process::ExitCode;

grammar! {
    #[skip(Space)]

    Sum     -> Sum '+' Product | Sum '-' Product | Product;
    Product -> Product '*' Factor | Product '/' Factor | Factor;
    Factor  -> '-' Factor | Power;
    Power   -> Atom '^' Factor | Atom;
    Atom    -> '(' Sum ')' | Number;
    #[atomic]
    Number  -> '0'..='9'+ ('.' '0'..='9'+)?;
    Space   -> ' ' | '\t';
}

fn evaluate(expression: &str) -> Result<f64, grammar::Error> {
    Ok(parse(expression)?.fold(|node, values| {
        match (node.rule(), node.alternative(), values.as_slice()) {
            (Rule::Number, ..) => node.text().parse().expect("the grammar only admits numbers"),
            (Rule::Sum, 0, [left, right]) => left + right,
            (Rule::Sum, 1, [left, right]) => left - right,
            (Rule::Product, 0, [left, right]) => left * right,
            (Rule::Product, 1, [left, right]) => left / right,
            (Rule::Factor, 0, [value]) => -value,
            (Rule::Power, 0, [base, exponent]) => f64::powf(*base, *exponent),
            (.., values) => values[0],
        }
    }))
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let expression =
        if words.is_empty() { "1 + 2 * (3 - 0.5) ^ 2".into() } else { words.join(" ") };
    match evaluate(&expression) {
        Ok(value) => {
            println!("{expression} = {value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn follows_precedence_and_associativity() {
    for (expression, value) in
        [("1 + 2*3", 7.0), ("8 - 3 - 2", 3.0), (" 2^3^2 ", 512.0), ("-(1.5 + 0.5)^2 / 8", -0.5)]
    {
        assert_eq!(evaluate(expression), Ok(value));
    }
    assert_eq!(evaluate("1 2").unwrap_err().offset(), 2);
}
