//! Lox, the language of *Crafting Interpreters*. Prints the tree of the file that you name.

grammar::grammar! {
    #[skip(Space)]
    pub mod lox;

    Program -> Declaration*;
    Declaration -> "class" Name ('<' Name)? '{' Function* '}' | "fun" Function | Var | Statement;
    Var -> "var" Name ('=' Expr)? ';';
    Function -> Name '(' Name* % ',' ')' Block;
    Block -> '{' Declaration* '}';

    #[label("a statement")]
    Statement
        -> Expr ';'
         | "print" Expr ';'
         | "return" Expr? ';'
         | "if" '(' Expr ')' Statement ("else" Statement)?
         | "while" '(' Expr ')' Statement
         | "for" '(' (Var | Expr? ';') Expr? ';' Expr? ')' Statement
         | Block;

    #[label("an expression")]
    Expr -> (Call '.')? Name '=' Expr | Operation;

    #[label("an expression")]
    Operation
        -> #[left] Operation "or" Operation
         | #[left] Operation "and" Operation
         | #[left] Operation ("!=" | "==") Operation
         | #[left] Operation ('<' | "<=" | '>' | ">=") Operation
         | #[left] Operation ('+' | '-') Operation
         | #[left] Operation ('*' | '/') Operation
         | #[right] ('!' | '-') Operation
         | Call;

    Call
        -> Call '(' Expr* % ',' ')'
         | Call '.' Name
         | Name
         | Number | Text | "true" | "false" | "nil" | "this"
         | '(' Expr ')'
         | "super" '.' Name;

    #[token] Name -> (char::is_ascii_alphabetic | '_') (char::is_ascii_alphanumeric | '_')*;
    #[token] Number -> char::is_ascii_digit+ ('.' char::is_ascii_digit+)?;
    #[token] Text -> '"' ~'"';
    Space -> char::is_ascii_whitespace | "//" !'\n'*;
}

fn main() -> std::io::Result<()> {
    let source = match std::env::args().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => "fun half(n) { return n / 2; }\nprint -half(7) + 1;".into(),
    };
    match lox::parse(&source) {
        Ok(tree) => println!("{tree}"),
        Err(error) => eprintln!("{error:#}"),
    }
    Ok(())
}
