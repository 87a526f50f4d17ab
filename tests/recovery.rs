//! `#[recover]`

#![allow(missing_docs)]

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::{Edit, Error, ErrorKind, Limits, Part, Tree, grammar};
use std::ops::Range;

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Let(&'a str, u8),
    Signs(&'a str),
    Wrong(Range<usize>),
}

grammar! {
    #[recover] #[skip(Space)] #[state(runs: usize)] #[start(Program, Sum)]
    mod lets;

    Program: Vec<Statement<'input>> -> Line*;
    Line: Statement<'input>
        -> "let" name:Name '=' value:Sum ';' => { *runs += 1; Statement::Let(name, value) }
         | #[error] at:@ => { Statement::Wrong(at) }
         | "sign" '(' '+' last:')' ';' => { Statement::Signs(last) };
    #[label("a sum")]
    Sum: u8 -> #[left] l:Sum '+' r:Sum => { l + r } | '(' Sum ')' | Number;
    #[token] Number: u8 -> digits:'0'..='9'+ =>? { *runs += 1; digits.parse() };
    #[token] Name -> 'a'..='z'+;
    Space -> ' ' | '\n' | '#' !'\n'*;
}

fn insert(at: usize, what: &str) -> Edit {
    Edit::Insert { at, what: what.into() }
}

fn repairs<S>(errors: &[Error<S>]) -> Vec<&[Edit]> {
    errors.iter().map(Error::repair).collect()
}

fn missing<R, I: grammar::Input + ?Sized>(tree: &Tree<'_, R, I>) -> Vec<Range<usize>> {
    let parts = tree.nodes().flat_map(|node| node.parts());
    parts.filter(|part| matches!(part, Part::Leaf(it) if it.is_missing())).map(Part::span).collect()
}

#[test]
fn each_mistake_is_one_error_with_its_repair() {
    let source = "let a = 1\nlet b = 2 + 3; let c = 4 ?! + 5;\nlet d = 6; let e = (7 + ";
    let errors = lets::recover::check(source);
    assert_eq!(
        Vec::from_iter(errors.iter().map(ToString::to_string)),
        [
            "line 2, column 1: unexpected \"let\"; expected ';' or '+'; insert ';'",
            "line 2, column 26: unexpected '?'; expected ';' or '+'; delete \"?!\"",
            "line 3, column 25: unexpected end of input; expected a sum; insert Number ')' ';'",
        ]
    );
    let closers = ["Number", "')'", "';'"].map(|what| insert(source.len() - 1, what));
    assert_eq!(repairs(&errors), [&[insert(9, "';'")][..], &[Edit::Delete(35..37)], &closers]);
    assert_eq!(errors[0].message(), "unexpected \"let\"; expected ';' or '+'; insert ';'");
    assert_eq!(errors[0].expected(), lets::check(source).unwrap_err().expected());
    assert_eq!(lets::recover::check("let a = 1;"), []);
}

#[test]
fn a_repair_may_reach_back() {
    let errors = lets::recover::check("let a = 1; b = 2; let c = 3 + 4);");
    assert_eq!(repairs(&errors), [&[insert(10, "\"let\"")][..], &[Edit::Delete(31..32)]]);
    let errors = lets::recover::check("let a = 1; sign b = 2;");
    assert_eq!(
        (errors[0].offset(), repairs(&errors)),
        (16, vec![&[insert(11, "\"let\""), Edit::Delete(11..15)][..]])
    );
    assert!(
        errors[0].to_string().ends_with("; replace \"sign\" with \"let\" at line 1, column 12")
    );
}

#[test]
fn the_tree_is_that_of_the_repaired_input() {
    let (tree, errors) =
        lets::recover::parse("let a = 1 # one\nlet b = ? 2; let c = 3;").checked(&lets::GRAMMAR);
    let tree = tree.unwrap();
    assert_eq!((errors.len(), missing(&tree)), (2, vec![9..9; 1]));
    let lines = Vec::from_iter(tree.root().children().map(|it| (it.text(), it.has_error())));
    assert_eq!(lines, [("let a = 1", true), ("let b = ? 2;", true), ("let c = 3;", false)]);
    assert!(tree.to_string().contains("(Number \"1\")) <missing>)"));
    assert_eq!(String::from_iter(tree.skipped().map(|it| it.text().trim())), "# one");
    assert!(
        lets::recover::parse("? let a = 1;").checked(&lets::GRAMMAR).0.unwrap().root().has_error()
    );
}

#[test]
fn what_has_no_value_takes_that_of_the_error_alternative() {
    use Statement::{Let, Signs, Wrong};
    let (source, runs) = ("let a = 1 let b = 2; let = 3; let c = 300 + 4; sign(+;", &mut 0);
    let (value, errors) = lets::recover::build(source, runs);
    assert_eq!(
        value.unwrap(),
        [Let("a", 1), Let("b", 2), Wrong(21..29), Wrong(30..46), Signs(")")]
    );
    let kinds =
        Vec::from_iter(errors.iter().map(|it| (it.offset(), it.kind() == ErrorKind::Action)));
    assert_eq!((kinds, *runs), (vec![(10, false), (25, false), (38, true), (53, false)], 7));

    let (source, runs) = ("let a = 1; let b = 999; let c = 2;", &mut 0);
    let (value, errors) = lets::recover::build(source, runs);
    assert_eq!((value.unwrap(), *runs), (vec![Let("a", 1), Wrong(11..23), Let("c", 2)], 5));
    assert_eq!(errors, [lets::build(source, runs).unwrap_err()]);

    let (value, errors) = lets::start::Sum::recover::build("256 + (1 + 257", runs);
    assert_eq!((value, Vec::from_iter(errors.iter().map(Error::offset))), (None, vec![0, 11, 14]));
    assert_eq!(lets::start::Program::recover::build("", runs), (Some(Vec::new()), Vec::new()));
}

#[test]
fn a_limit_ends_the_list() {
    let last_of = |errors: Vec<Error>| (errors.len(), errors[errors.len() - 1].kind());
    for line in ["let a = 1 + 2 + 3\n", "let a = 1 + 999 + 2;"] {
        let [most, more] = [100, 101].map(|count| line.repeat(count));
        let (value, errors) = lets::recover::build(&most, &mut 0);
        assert!(value.is_some() && errors.len() == 100);
        let (value, errors) = lets::recover::build(&more, &mut 0);
        assert_eq!((value, last_of(errors)), (None, (101, ErrorKind::Limit)));
    }
    let deep = format!("let a = {}", "(".repeat(50_000));
    assert_eq!(
        missing(&lets::recover::parse(&deep).checked(&lets::GRAMMAR).0.unwrap()).len(),
        50_002
    );
    let (tree, errors) =
        lets::recover::Parser::with_limits(Limits::new().memory(1 << 20)).parse(&deep);
    assert_eq!((tree.is_some(), last_of(errors).1), (false, ErrorKind::Limit));
}

#[test]
fn every_kind_of_input_recovers() {
    grammar! {
        #[recover]
        List: Vec<Option<u8>> -> '[' Item* % ',' ']';
        Item: Option<u8> -> n:'0'..='9'{2} => { n.parse().ok() } | #[error] => { None };
    }
    let (value, errors) = recover::build("[12,3x4,56,78,9");
    assert_eq!(value.unwrap(), [Some(12), None, Some(56), Some(78), None]);
    assert_eq!(
        repairs(&errors),
        [&[Edit::Delete(5..6)][..], &[insert(15, "'0'..='9'"), insert(15, "']'")]]
    );

    grammar! { #[recover] #[input(bytes)] mod bytes; S -> 0xff b"ab" 0x00; }
    assert_eq!(
        missing(&bytes::recover::parse(b"\xffab").checked(&bytes::GRAMMAR).0.unwrap()),
        vec![3..3; 1]
    );

    grammar! { #[recover] #[input(words)] mod words; S: usize -> the noun:(dog | cat) barks => { str::len(noun[0].as_ref()) }; }
    assert_eq!(words::recover::build(&["dog", "barks"]).0, Some(3));
    let (value, errors) = words::recover::build(&["the", "barks"]);
    assert_eq!((value, repairs(&errors)), (None, vec![&[insert(1, "\"dog\"")][..]]));
}

#[derive(Debug)]
pub enum Token {
    Number(u8),
    Comma,
}

grammar! {
    #[recover] #[input(Token)] mod tokens;
    List: Vec<u8> -> Item+ % Token::Comma;
    Item: u8 -> [Token::Number(0)] => { 100 } | [Token::Number(n)] => { *n } | #[error] => { 255 };
}

#[test]
fn the_users_tokens_recover() {
    use Token::{Comma, Number};
    let input = [Number(1), Number(0), Comma, Number(2), Comma, Number(3), Comma];
    let (value, errors) = tokens::recover::build(&input);
    assert_eq!(value.unwrap(), [1, 100, 2, 3, 255]);
    assert_eq!(errors[0].repair(), [insert(1, "Token::Comma")]);
    assert!(
        tokens::recover::parse(&input)
            .checked(&tokens::GRAMMAR)
            .0
            .unwrap()
            .to_string()
            .contains("<missing>")
    );
}

#[test]
fn tokens_with_context_recover() {
    grammar! {
        #[recover] #[skip(Space)] #[indent(Newline, Indent, Dedent)] mod script;
        Script -> Line* EOF;
        Line -> Value Newline | Name ':' Newline Indent Line+ Dedent;
        Value -> Name | '(' Value+ ')' | '"' (Chars | '{' Value '}')* '"';
        #[token(contextual)] Chars -> !('"' | '{' | '\n')+;
        #[token] Name -> 'a'..='z'+;
        Space -> ' ' | '\n';
    }
    for (source, edits) in [
        ("a\n  b\nc\nd\n", vec![Edit::Delete(4..4)]),
        ("a\n  b\n  c\nd\ne\n", vec![Edit::Delete(4..4)]),
        ("\"x {a y\"\nb\nc\n", vec![insert(5, "'}'")]),
        ("(a b\nc:\n  d\n", vec![insert(4, "')'")]),
        ("a:\n  (b", vec![insert(7, "')'"), insert(7, "Newline"), insert(7, "Dedent")]),
    ] {
        let (tree, errors) = script::recover::parse(source).checked(&script::GRAMMAR);
        assert_eq!((tree.is_some(), repairs(&errors)), (true, vec![&edits[..]]), "{source}");
    }
}

#[test]
fn an_antlr_file_recovers() {
    grammar! { #[recover] #[file("tests/grammars/PageParser.g4")] mod page; }
    let (tree, errors) =
        page::recover::parse("a {{ b c }} d {{ e * f + g }} h {{ i +").checked(&page::GRAMMAR);
    assert_eq!(Vec::from_iter(errors.iter().map(Error::offset)), [7, 38]);
    assert_eq!(missing(&tree.unwrap()).len(), 2);
}
