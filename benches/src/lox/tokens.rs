//! Lox as logos tokens, with the rules of the book.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
#[rustfmt::skip]
pub enum Token<'a> {
    #[token("(")] Open, #[token(")")] Close, #[token("{")] Begin, #[token("}")] End,
    #[token(",")] Comma, #[token(".")] Dot, #[token(";")] Semicolon,
    #[token("-")] Minus, #[token("+")] Plus, #[token("/")] Slash, #[token("*")] Star,
    #[token("!")] Bang, #[token("!=")] Unequal, #[token("=")] Assign, #[token("==")] Equal,
    #[token(">")] Greater, #[token(">=")] AtLeast, #[token("<")] Less, #[token("<=")] AtMost,
    #[token("and")] And, #[token("class")] Class, #[token("else")] Else, #[token("false")] False,
    #[token("for")] For, #[token("fun")] Fun, #[token("if")] If, #[token("nil")] Nil,
    #[token("or")] Or, #[token("print")] Print, #[token("return")] Return, #[token("super")] Super,
    #[token("this")] This, #[token("true")] True, #[token("var")] Var, #[token("while")] While,
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")] Name(&'a str),
    #[regex(r"[0-9]+(\.[0-9]+)?")] Number(&'a str),
    #[regex(r#""[^"]*""#)] Text(&'a str),
}

pub fn lex(text: &str) -> Vec<Token<'_>> {
    Token::lexer(text).map(Result::unwrap).collect()
}

use Token as T;

grammar::grammar! {
    #[input(Token<'_>)]
    pub mod book;

    Program     -> Declaration*;
    Declaration -> ClassDecl | FunDecl | VarDecl | Statement;
    ClassDecl   -> T::Class [T::Name(_)] (T::Less [T::Name(_)])? T::Begin Function* T::End;
    FunDecl     -> T::Fun Function;
    VarDecl     -> T::Var [T::Name(_)] (T::Assign Expression)? T::Semicolon;
    Statement   -> ExprStmt | ForStmt | IfStmt | PrintStmt | ReturnStmt | WhileStmt | Block;
    ExprStmt    -> Expression T::Semicolon;
    ForStmt     -> T::For T::Open (VarDecl | ExprStmt | T::Semicolon)
                   Expression? T::Semicolon Expression? T::Close Statement;
    IfStmt      -> T::If T::Open Expression T::Close Statement (T::Else Statement)?;
    PrintStmt   -> T::Print Expression T::Semicolon;
    ReturnStmt  -> T::Return Expression? T::Semicolon;
    WhileStmt   -> T::While T::Open Expression T::Close Statement;
    Block       -> T::Begin Declaration* T::End;
    Expression  -> Assignment;
    Assignment  -> (Call T::Dot)? [T::Name(_)] T::Assign Assignment | LogicOr;
    LogicOr     -> LogicAnd (T::Or LogicAnd)*;
    LogicAnd    -> Equality (T::And Equality)*;
    Equality    -> Comparison ((T::Unequal | T::Equal) Comparison)*;
    Comparison  -> Term ((T::Greater | T::AtLeast | T::Less | T::AtMost) Term)*;
    Term        -> Factor ((T::Minus | T::Plus) Factor)*;
    Factor      -> Unary ((T::Slash | T::Star) Unary)*;
    Unary       -> (T::Bang | T::Minus) Unary | Call;
    Call        -> Primary (T::Open Arguments? T::Close | T::Dot [T::Name(_)])*;
    Primary     -> T::True | T::False | T::Nil | T::This | [T::Number(_)] | [T::Text(_)] | [T::Name(_)]
                 | T::Open Expression T::Close | T::Super T::Dot [T::Name(_)];
    Function    -> [T::Name(_)] T::Open Parameters? T::Close Block;
    Parameters  -> [T::Name(_)] (T::Comma [T::Name(_)])*;
    Arguments   -> Expression (T::Comma Expression)*;
}
