//! The syntax tree that every parser of Lox builds.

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
