//! What commit 6b373bc added: recovery, parameters, tokens with state, the ordered choice and ANTLR.

use super::is_plain;
use grammar::{Count, Edit, Error, ErrorKind, Leaf, Limits, Part, Tree, grammar};
use std::ops::Range;

#[derive(Debug, PartialEq)]
enum Fault {
    Syntax(usize),
    Number,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Syntax(error.offset())
    }
}

impl From<std::num::ParseIntError> for Fault {
    fn from(_: std::num::ParseIntError) -> Self {
        Self::Number
    }
}

grammar! {
    #[recover] #[error_type(Fault)] #[ignore_case] #[skip(Space)]

    File: Vec<Option<(Vec<u8>, Range<usize>)>> -> Line*;
    Line: Option<(Vec<u8>, Range<usize>)>
        -> "set" all:Spanned<List<Byte>> Slice<Note?> ';' => { Some(all) }
         | #[error] _at:@ => { None };
    List<Item>: Vec<Item> -> '[' Item* %% ',' ']';
    #[token] Byte: u8 -> digits:'0'..='9'+ =>? { digits.parse() };
    #[token] Note -> 'r' fence:'#'* '"' ~('"' =fence) | '!' !>> '!';
    Space -> ' ' | Comment;
    #[nested] Comment -> "/*" ~"*/";
}

// The names of later features stay free, as items and as methods.
mod nodes {
    pub struct File;
}

fn best() -> nodes::File {
    nodes::File
}

impl Parser {
    fn find(&mut self) -> bool {
        self.recognize("")
    }
}

impl recover::Parser {
    fn complete(&mut self) -> usize {
        self.check("set").len()
    }
}

#[test]
fn its_own_names() {
    let nodes::File = best();
    assert!(Parser::new().find() && recover::Parser::default().complete() == 1);
}

#[test]
fn parameters_spans_and_error_types() {
    assert_eq!(build("SET [1, 2,] r#\"\"\"#;"), Ok(vec![Some((vec![1, 2], 4..11))]));
    assert_eq!(build("set [256];"), Err(Fault::Number));
    assert_eq!(build("set [] !!;"), Err(Fault::Syntax(7)));
    assert_eq!(Rule::List.name(), "List");
    let tree = parse("set /* /**/ */[];").unwrap();
    assert!(tree.skipped().map(Leaf::text).eq([" ", "/* /**/ */"]));
}

#[test]
fn recovery() {
    let mut parser = recover::Parser::with_limits(Limits::new());
    let (tree, errors): (Option<Tree<'_, Rule>>, Vec<Error>) = parser.parse("set [1]");
    let [error] = &errors[..] else { panic!("{errors:?}") };
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Incomplete, 7));
    assert!(error.message().contains("';'"));
    match is_plain(error.repair()[0].clone()) {
        Edit::Insert { at, what } => assert_eq!((at, &what[..]), (7, "';'")),
        Edit::Delete(span) => panic!("{span:?}"),
    }
    let tree = tree.unwrap();
    let line = tree.root().children().next().unwrap();
    assert!(
        line.has_error() && matches!(line.parts().last(), Some(Part::Leaf(it)) if it.is_missing())
    );
    assert_eq!(recover::check("set [];"), []);
    assert_eq!(
        recover::build("set [256]; set [];"),
        (Some(vec![None, Some((vec![], 15..17))]), vec![Fault::Number])
    );
}

#[test]
fn indentation_contextual_tokens_and_the_end() {
    grammar! {
        #[skip(Space)] #[indent(Newline, Indent, Dedent)]
        mod blocks;
        File -> Block EOF;
        Block -> (Name (Path | '/' Name)? Newline (Indent Block Dedent)?)+;
        #[token] Name -> 'a'..='z'+;
        #[token(contextual)] Path -> '/' 'a'..='z'+ '/';
        Space -> ' ';
    }
    let tree = blocks::parse("a /b/\n  c / d\n").unwrap();
    let count = |rule| tree.nodes().filter(|node| node.rule() == rule).count();
    assert_eq!([blocks::Rule::Path, blocks::Rule::Dedent, blocks::Rule::EOF].map(count), [1; 3]);
    assert_eq!(blocks::check("a\n  b\n c\n").unwrap_err().offset(), 7);
}

#[test]
fn the_ordered_choice_and_files() {
    grammar! { #[choose(ordered)] mod ordered; S -> X Y; X -> a | a b; Y -> b?; }
    assert_eq!(ordered::parse("ab").unwrap().to_string(), r#"(S (X "a") (Y "b"))"#);
    assert_eq!(ordered::forest("ab").unwrap().count(), Count::Exact(2));

    grammar! { #[file("tests/grammars/PageParser.g4")] mod page; }
    let tree = page::parse("Hi {{ a + b * c }}").unwrap();
    let expr = tree.nodes().find(|node| node.rule() == page::Rule::expr).unwrap();
    assert_eq!((expr.text(), expr.alternative_name()), ("a + b * c", Some("Sum")));

    grammar! { #[file("tests/grammars/list.abnf")] mod list; #[replace] number -> 'n'; }
    assert!(list::recognize("(n,(n))") && !list::recognize("(1)"));
}
