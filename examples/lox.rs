//! A front end for Lox, the language of *Crafting Interpreters*: `cargo run --example lox FILE`

#![allow(missing_docs)]

grammar::grammar! {
    #[skip(Space)]
    #[recover]
    pub mod lox;

    Program: Vec<Stmt<'input>> -> Declaration*;
    Block<X>: Vec<X> -> '{' all:X* '}';
    List<X>: Vec<X> -> '(' all:X* % ',' ')';

    #[label("a statement")]
    Declaration: Stmt<'input>
        -> "class" name:Name base:('<' Name)? all:Block<Function> => { Stmt::Class(name, base, all) }
         | "fun" function:Function => { Stmt::Fun(function) }
         | Var
         | Statement
         | #[error] at:@ => { Stmt::Wrong(at) };
    Var: Stmt<'input> -> "var" name:Name value:('=' Expr)? ';' => { Stmt::Var(name, value) };
    Function: Function<'input>
        -> name:Name parameters:List<Name> body:Block<Declaration> => { Function { name, parameters, body } };

    #[label("a statement")]
    Statement: Stmt<'input>
        -> Effect
         | "print" value:Expr ';' => { Stmt::Print(value) }
         | "return" value:Expr? ';' => { Stmt::Return(value) }
         | "if" '(' test:Expr ')' yes:Statement no:("else" Statement)? => { Stmt::If(test, yes.into(), no.map(Box::new)) }
         | "while" '(' test:Expr ')' body:Statement => { Stmt::While(test, body.into()) }
         | "for" '(' first:First test:Expr? ';' step:Expr? ')' body:Statement => { Stmt::for_loop(first, test, step, body) }
         | all:Block<Declaration> => { Stmt::Block(all) };
    Effect: Stmt<'input> -> value:Expr ';' => { Stmt::Expr(value) };
    First: Option<Stmt<'input>> -> first:(Var | Effect) => { Some(first) } | ';' => { None };

    #[label("an expression")]
    Expr: Expr<'input>
        -> object:(Call '.')? name:Name '=' value:Expr => { Expr::Assign(object.map(Box::new), name, value.into()) }
         | Operation;

    #[label("an expression")]
    Operation: Expr<'input>
        -> #[left] l:Operation op:"or" r:Operation => { Expr::binary(l, op, r) }
         | #[left] l:Operation op:"and" r:Operation => { Expr::binary(l, op, r) }
         | #[left] l:Operation op:("!=" | "==") r:Operation => { Expr::binary(l, op, r) }
         | #[left] l:Operation op:('<' | "<=" | '>' | ">=") r:Operation => { Expr::binary(l, op, r) }
         | #[left] l:Operation op:('+' | '-') r:Operation => { Expr::binary(l, op, r) }
         | #[left] l:Operation op:('*' | '/') r:Operation => { Expr::binary(l, op, r) }
         | #[right] op:('!' | '-') operand:Operation => { Expr::Unary(op, operand.into()) }
         | Call;

    Call: Expr<'input>
        -> callee:Call arguments:List<Expr> => { Expr::Call(callee.into(), arguments) }
         | object:Call '.' name:Name => { Expr::Get(object.into(), name) }
         | name:Name => { Expr::Variable(name) }
         | text:(Number | Text | "true" | "false" | "nil" | "this") => { Expr::Literal(text) }
         | '(' inner:Expr ')' => { Expr::Group(inner.into()) }
         | "super" '.' name:Name => { Expr::Super(name) };

    #[token] Name -> (char::is_ascii_alphabetic | '_') (char::is_ascii_alphanumeric | '_')*;
    #[token] Number -> char::is_ascii_digit+ ('.' char::is_ascii_digit+)?;
    #[token] Text -> '"' ~'"';
    Space -> char::is_ascii_whitespace | "//" !'\n'*;
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    /// A number, a string, or a keyword that is a value.
    Literal(&'a str),
    Variable(&'a str),
    Super(&'a str),
    Group(Box<Self>),
    Unary(&'a str, Box<Self>),
    Binary(Box<Self>, &'a str, Box<Self>),
    Call(Box<Self>, Vec<Self>),
    Get(Box<Self>, &'a str),
    Assign(Option<Box<Self>>, &'a str, Box<Self>),
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub name: &'a str,
    pub parameters: Vec<&'a str>,
    pub body: Vec<Stmt<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Stmt<'a> {
    Class(&'a str, Option<&'a str>, Vec<Function<'a>>),
    Fun(Function<'a>),
    Var(&'a str, Option<Expr<'a>>),
    Expr(Expr<'a>),
    For(Option<Box<Self>>, Option<Box<Expr<'a>>>, Option<Box<Expr<'a>>>, Box<Self>),
    If(Expr<'a>, Box<Self>, Option<Box<Self>>),
    Print(Expr<'a>),
    Return(Option<Expr<'a>>),
    While(Expr<'a>, Box<Self>),
    Block(Vec<Self>),
    /// What a repair has made up a name or a value in.
    Wrong(std::ops::Range<usize>),
}

impl<'a> Expr<'a> {
    pub fn binary(left: Self, operator: &'a str, right: Self) -> Self {
        Self::Binary(left.into(), operator, right.into())
    }
}

impl<'a> Stmt<'a> {
    pub fn for_loop(
        first: Option<Self>,
        test: Option<Expr<'a>>,
        step: Option<Expr<'a>>,
        body: Self,
    ) -> Self {
        Self::For(first.map(Box::new), test.map(Box::new), step.map(Box::new), body.into())
    }
}

fn main() -> std::io::Result<std::process::ExitCode> {
    let source = match std::env::args().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => "fun half(n) { return n / 2; }\nprint -half(7) + 1;".into(),
    };
    let (program, errors) = lox::recover::build(&source);
    errors.iter().for_each(|error| eprintln!("{error:#}"));
    Ok(program.filter(|_| errors.is_empty()).map_or(std::process::ExitCode::FAILURE, |program| {
        println!("{program:#?}");
        std::process::ExitCode::SUCCESS
    }))
}
