//! What commit 093774e added: tokens, levels, values, streams, samples and several starts.

use super::is_plain;
use grammar::{Error, ErrorKind, OfTokens, OfWords, Stream, grammar};
use std::{fmt::Debug, ops::Range, panic::UnwindSafe};

grammar! {
    #[start(Let, Expr)] #[skip(Space)] #[state(names: Vec<&'input str>)]
    #[accepts("let a = 1, 2")] #[rejects("let")]

    Let: Vec<i64> -> "let" name:Name '=' values:Expr+ % ',' => { names.push(name); values };
    #[label("an expression")]
    Expr: i64
        -> #[nonassoc] l:Expr '<' r:Expr => { i64::from(l < r) }
         | #[left] l:Expr '-' r:Expr => { l - r }
         | #[right] l:Expr '^' r:Expr =>? { u32::try_from(r).map(|r| l.pow(r)) }
         | '(' Expr ')'
         | '@' at:@ => { let at: Range<usize> = at; at.start as i64 }
         | Number;
    #[token] Number: i64 -> digits:'0'..='9'+ =>? { digits.parse() };
    #[token] Name -> char::is_alphabetic+;
    Space -> ' ' | "/*" ~"*/";
}

// The names of later features stay free, also as rules and as methods.
mod recover {
    pub struct Edit;
}

grammar! { mod later; S -> Spanned Slice EOF; Spanned -> '<'; Slice -> '>'; EOF -> '.'; }

impl Parser {
    fn recover(&mut self) -> recover::Edit {
        recover::Edit
    }

    fn borrow(&mut self) -> bool {
        self.recognize("let a = 1")
    }

    fn session() -> u8 {
        1
    }
}

#[test]
fn its_own_names() {
    let recover::Edit = Parser::new().recover();
    assert!(Parser::new().borrow() && Parser::session() == 1 && later::recognize("<>."));
}

#[test]
fn values_and_levels() {
    let names = &mut Vec::new();
    assert_eq!(build("let é = 7-2-1, 2^3^2 /* */, 1<2, @", names), Ok(vec![4, 512, 1, 34]));
    assert_eq!(names, &["é"]);
    assert_eq!(start::Expr::Parser::new().build("(3)", names), Ok(3));
    assert_eq!(start::Expr::check("1<2<3").unwrap_err().offset(), 3);

    let error: Error = is_plain(start::Expr::build("1 - 2^(0-1)", names).unwrap_err());
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 4..11));
    assert_eq!(
        start::Expr::parse("1-2").unwrap().to_string(),
        r#"(Expr (Expr (Number "1")) "-" (Expr (Number "2")))"#
    );
    assert_eq!(check("let a =").unwrap_err().expected().to_string(), "{'(', '@', Number}");
}

fn is_a_stream<T: Send + Unpin + UnwindSafe + Debug + Clone>(value: T) -> T {
    value
}

#[test]
fn streams_and_samples() {
    grammar! { #[input(bytes)] mod bytes; S -> b"a"+; }
    grammar! { #[input(words)] mod words; S -> go+; }
    grammar! { #[input(u8)] mod tokens; S -> [1]+; }

    let mut stream: Stream<str> = is_a_stream(Parser::new().stream());
    assert_eq!(stream.feed("let a = (1"), Ok(()));
    assert!(stream.allows(")") && !stream.is_complete() && stream.expected().contains(")"));
    assert_eq!(stream.clone().finish().unwrap_err().kind(), ErrorKind::Incomplete);
    let _: Stream<[u8]> = is_a_stream(bytes::Parser::new().stream());
    let _: Stream<OfWords> = is_a_stream(words::Parser::new().stream());
    let _: Stream<OfTokens<tokens::Rule>> = is_a_stream(tokens::Parser::new().stream());

    let sample: String = Parser::new().sample(1, 50);
    assert_eq!(Parser::new().check_reader(sample.as_bytes()).unwrap(), Ok(()));
    let samples: (Vec<u8>, Vec<&'static str>) =
        (bytes::Parser::new().sample(1, 1), words::Parser::new().sample(1, 1));
    assert_eq!(samples, (b"a".to_vec(), vec!["go"]));
}

#[test]
fn results_are_covariant() {
    use grammar::{Forest, Node, Tree};
    fn shorten<'short>(
        all: (Tree<'static, Rule>, Forest<'static, Rule>, Node<'static, 'static, Rule>),
    ) -> (Tree<'short, Rule>, Forest<'short, Rule>, Node<'short, 'short, Rule>) {
        all
    }
    let text = "let a = 1";
    let root = Box::leak(Box::new(parse(text).unwrap())).root();
    assert_eq!(shorten((parse(text).unwrap(), forest(text).unwrap(), root)).2.text(), text);
}
