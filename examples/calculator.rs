//! Evaluates an expression: `cargo run --example calculator "2 * (3 + 4)"`

use std::process::ExitCode;

grammar::grammar! {
    #[skip(Space)]

    #[label("an expression")]
    Expr: f64
        -> #[left]  l:Expr '+' r:Expr => { l + r }
         |          l:Expr '-' r:Expr => { l - r }
         | #[left]  l:Expr '*' r:Expr => { l * r }
         |          l:Expr '/' r:Expr =>? { if r == 0.0 { Err("division by zero") } else { Ok(l / r) } }
         | #[right] '-' operand:Expr  => { -operand }
         | #[right] l:Expr '^' r:Expr => { l.powf(r) }
         | '(' Expr ')'
         | digits:Number              =>? { digits.parse() };

    #[token] Number -> '0'..='9'+ ('.' '0'..='9'+)?;
    Space -> char::is_whitespace;
}

fn main() -> ExitCode {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let expression =
        if words.is_empty() { "1 + 2 * (3 - 0.5) ^ 2".into() } else { words.join(" ") };
    match build(&expression) {
        Ok(value) => {
            println!("{expression} = {value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn follows_precedence_and_associativity() {
    for (expression, value) in
        [("1 + 2*3", 7.0), ("8 - 3 + 2", 7.0), (" 2^3^2 ", 512.0), ("-(1.5 + 0.5)^2 / 8", -0.5)]
    {
        assert_eq!(build(expression), Ok(value));
    }
    assert_eq!(build("1 2").unwrap_err().offset(), 2);
    assert_eq!(build("1 + 2/0").unwrap_err().span(), 4..7);
}
