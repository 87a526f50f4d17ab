//! Lox, bent to suit peg and LALRPOP.

use super::example::{Expr, Function, Stmt};
use super::tokens::Token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    lalr,
    "/lox/lalr.rs"
);

pub fn by_lalrpop<'a>(tokens: impl Iterator<Item = Token<'a>>) -> Option<Vec<Stmt<'a>>> {
    lalr::ProgramParser::new().parse(tokens).ok()
}

pub fn by_peg(text: &str) -> Option<Vec<Stmt<'_>>> {
    building::program(text.as_bytes(), text).ok()
}

pub fn recognize_by_peg(text: &str) -> bool {
    recognizing::program(text.as_bytes()).is_ok()
}

fn is_keyword(word: &[u8]) -> bool {
    matches!(
        word,
        b"and"
            | b"class"
            | b"else"
            | b"false"
            | b"for"
            | b"fun"
            | b"if"
            | b"nil"
            | b"or"
            | b"print"
            | b"return"
            | b"super"
            | b"this"
            | b"true"
            | b"var"
            | b"while"
    )
}

/// Makes `target = value` of what was read as an expression, so that nothing is read twice.
fn assign<'a>(target: Expr<'a>, value: Option<Expr<'a>>) -> Result<Expr<'a>, &'static str> {
    match (target, value) {
        (target, None) => Ok(target),
        (Expr::Variable(name), Some(value)) => Ok(Expr::Assign(None, name, value.into())),
        (Expr::Get(object, name), Some(value)) => {
            Ok(Expr::Assign(Some(object), name, value.into()))
        }
        _ => Err("a place to assign to"),
    }
}

peg::parser! {
    grammar building(source: &'input str) for [u8] {
        pub rule program() -> Vec<Stmt<'input>> = _ all:declaration()* { all }
        rule declaration() -> Stmt<'input>
            = "class" stop() n:name() s:("<" _ s:name() { s })? "{" _ m:function()* "}" _ { Stmt::Class(n, s, m) }
            / "fun" stop() f:function() { Stmt::Fun(f) }
            / var()
            / statement()
        rule var() -> Stmt<'input> = "var" stop() n:name() e:("=" _ e:expression() { e })? ";" _ { Stmt::Var(n, e) }
        rule function() -> Function<'input>
            = name:name() "(" _ parameters:name() ** ("," _) ")" _ body:block() { Function { name, parameters, body } }
        rule block() -> Vec<Stmt<'input>> = "{" _ all:declaration()* "}" _ { all }
        rule statement() -> Stmt<'input>
            = "print" stop() e:expression() ";" _ { Stmt::Print(e) }
            / "return" stop() e:expression()? ";" _ { Stmt::Return(e) }
            / "if" stop() "(" _ c:expression() ")" _ a:statement() b:("else" stop() b:statement() { Box::new(b) })? { Stmt::If(c, a.into(), b) }
            / "for" stop() "(" _ first:first() test:expression()? ";" _ step:expression()? ")" _ body:statement() { Stmt::for_loop(first, test, step, body) }
            / "while" stop() "(" _ c:expression() ")" _ body:statement() { Stmt::While(c, body.into()) }
            / all:block() { Stmt::Block(all) }
            / e:expression() ";" _ { Stmt::Expr(e) }
        rule first() -> Option<Stmt<'input>> = v:var() { Some(v) } / e:expression()? ";" _ { e.map(Stmt::Expr) }
        rule expression() -> Expr<'input> = target:operation() value:("=" _ e:expression() { e })? {? assign(target, value) }
        rule operation() -> Expr<'input> = precedence! {
            l:(@) "or" stop() r:@ { Expr::binary(l, "or", r) }
            --
            l:(@) "and" stop() r:@ { Expr::binary(l, "and", r) }
            --
            l:(@) o:text(<[b'!' | b'='] "=">) r:@ { Expr::binary(l, o, r) }
            --
            l:(@) o:text(<[b'<' | b'>'] "="?>) r:@ { Expr::binary(l, o, r) }
            --
            l:(@) o:text(<[b'+' | b'-'] {}>) r:@ { Expr::binary(l, o, r) }
            --
            l:(@) o:text(<[b'*' | b'/'] {}>) r:@ { Expr::binary(l, o, r) }
            --
            o:text(<[b'!' | b'-'] {}>) e:(@) { Expr::Unary(o, e.into()) }
            --
            e:(@) "(" _ all:expression() ** ("," _) ")" _ { Expr::Call(e.into(), all) }
            e:(@) "." _ n:name() { Expr::Get(e.into(), n) }
            n:name() { Expr::Variable(n) }
            t:text(<digit()+ ("." digit()+)? / "\"" [^ b'"']* "\"" / ("true" / "false" / "nil" / "this") !letter()>) { Expr::Literal(t) }
            "(" _ e:expression() ")" _ { Expr::Group(e.into()) }
            "super" stop() "." _ n:name() { Expr::Super(n) }
        }
        rule name() -> &'input str = !digit() t:text(<letter()+ {}>) {? if is_keyword(t.as_bytes()) { Err("a name") } else { Ok(t) } }
        rule text(inner: rule<()>) -> &'input str = start:position!() inner() end:position!() _ { &source[start..end] }
        rule stop() = !letter() _
        rule letter() = [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'0'..=b'9']
        rule digit() = [b'0'..=b'9']
        rule _ = quiet! { ([b' ' | b'\t' | b'\r' | b'\n'] / "//" [^ b'\n']*)* }
    }
}

peg::parser! {
    grammar recognizing() for [u8] {
        pub rule program() = _ declaration()*
        rule declaration() = "class" stop() name() ("<" _ name())? "{" _ function()* "}" _ / "fun" stop() function() / var() / statement()
        rule var() = "var" stop() name() ("=" _ expression())? ";" _
        rule function() = name() "(" _ name() ** ("," _) ")" _ block()
        rule block() = "{" _ declaration()* "}" _
        rule statement()
            = "print" stop() expression() ";" _
            / "return" stop() expression()? ";" _
            / "if" stop() "(" _ expression() ")" _ statement() ("else" stop() statement())?
            / "for" stop() "(" _ (var() / expression()? ";" _) expression()? ";" _ expression()? ")" _ statement()
            / "while" stop() "(" _ expression() ")" _ statement()
            / block()
            / expression() ";" _
        // Without a tree, levels make no difference.
        rule expression() = is_place:operand() (&"=" !"==" ({? if is_place { Ok(()) } else { Err("a place") } }) "=" _ expression() / (infix() operand())*)
        rule operand() -> bool = [b'!' | b'-'] _ operand() { false } / first:primary() last:suffixes()? { last.unwrap_or(first) }
        rule suffixes() -> bool = first:suffix() last:suffixes()? { last.unwrap_or(first) }
        rule suffix() -> bool = "(" _ expression() ** ("," _) ")" _ { false } / "." _ name() { true }
        rule primary() -> bool
            = name() { true }
            / (digit()+ ("." digit()+)? _ / "\"" [^ b'"']* "\"" _ / ("true" / "false" / "nil" / "this") stop() / "(" _ expression() ")" _ / "super" stop() "." _ name()) { false }
        rule infix() = ([b'+' | b'-' | b'*' | b'/'] / [b'<' | b'>'] "="? / [b'!' | b'='] "=") _ / ("or" / "and") stop()
        rule name() = !digit() t:$(letter()+) _ {? if is_keyword(t) { Err("a name") } else { Ok(()) } }
        rule stop() = !letter() _
        rule letter() = [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'0'..=b'9']
        rule digit() = [b'0'..=b'9']
        rule _ = quiet! { ([b' ' | b'\t' | b'\r' | b'\n'] / "//" [^ b'\n']*)* }
    }
}
