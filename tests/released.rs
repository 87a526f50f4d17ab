//! A program for each release, which uses every public item. They must keep working unchanged.

#[path = "released/second.rs"]
mod second;
#[path = "released/third.rs"]
mod third;

use grammar::{
    Alternative, Builtin, Children, Count, Definition, Definitions, Derivation, Element, Engine,
    Error, ErrorKind, Forest, Form, Grammar, Input, Leaf, Limits, Member, Node, Part, Parts, Set,
    Sets, Symbol, Table, Terminal, Tree, Trees, grammar,
};
use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

grammar! {
    #[start(Sum)] #[input(str)] #[skip(Space)] #[engine(cyk)] #[explain]
    #[allow(unreachable)] #[warn(cycle)] #[deny(duplicate)]

    Space -> ' ';
    Sum -> Sum '+' Sum | Number | "nil"i;
    #[atomic] Number -> '0'..='9'{1,3};
    Spare -> !(a | b) _* (x y)+ z? | ε;
}

// The names of later features stay free beside a grammar without a header.
fn build() -> usize {
    start::stream() + sample::<u8>()
}

mod start {
    pub fn stream() -> usize {
        super::stream().len()
    }
}

fn stream() -> Stream {
    Vec::from([1])
}

fn sample<T>() -> usize {
    size_of::<T>()
}

type Stream = Vec<u8>;

#[test]
fn its_own_names() {
    fn start() -> usize {
        build()
    }
    assert_eq!(start(), 2);
}

fn is_plain<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug>(value: T) -> T {
    value
}

#[test]
fn calls_and_errors() {
    let _: fn(&str) -> bool = recognize;
    let _: fn(&str) -> Result<Table, Error> = table;
    let mut parser =
        is_plain(Parser::with_limits(Limits::default().memory(1 << 20).work(1 << 20).cache(0)));
    assert!(
        parser.recognize("1 + NIL")
            && Parser::default().check("12").is_ok()
            && Parser::new().table("").is_ok()
    );
    assert!(
        ENGINE == Engine::Cyk
            && ![Engine::Dfa, Engine::Ll1].contains(&ENGINE)
            && EXPLANATION.contains("FIRST")
    );

    let error: Error<Builtin> = is_plain(check("1 +*").unwrap_err());
    assert_eq!(
        (error.kind(), error.offset(), error.clone()),
        (ErrorKind::Unexpected, 3, parser.parse("1 +*").unwrap_err())
    );
    assert_eq!(error.expected().to_string(), "{' ', '0'..='9', 'N', 'n'}");
    assert_eq!(parser.forest("1+").unwrap_err().kind(), ErrorKind::Incomplete);
    let limited: Box<dyn std::error::Error> =
        Parser::with_limits(Limits::new().memory(1)).parse("1+1").unwrap_err().into();
    assert_eq!(limited.downcast_ref::<Error>().map(Error::kind), Some(ErrorKind::Limit));
}

fn width<I: Input + ?Sized>(part: Part<'_, '_, Rule, I>) -> usize {
    part.span().len()
}

#[test]
fn trees_and_forests() {
    let tree: Tree<'static, Rule> = is_plain(parse(" 1+2 + 3").unwrap());
    let root: Node<'_, '_, Rule> = tree.root();
    let (children, mut parts): (Children<'_, '_, Rule>, Parts<'_, '_, Rule>) =
        (root.children(), root.parts());
    assert_eq!((root.rule().name(), root.alternative(), root.span()), ("Sum", 0, 1..8));
    assert_eq!(Vec::from_iter(children.map(Node::text)), ["1+2", "3"]);
    assert!(
        matches!(parts.next(), Some(part @ Part::Node(_)) if width(part) == 3 && part.text() == "1+2")
    );
    let Some(Part::Leaf(leaf)) = parts.next() else { panic!("{tree:#}") };
    assert_eq!((Leaf::span(leaf), leaf.text(), leaf.to_string()), (5..6, "+", "\"+\"".into()));
    assert_eq!((tree.nodes().count(), tree.fold(|_, below| 1 + below.sum::<usize>())), (8, 8));
    assert!(tree.to_dot().starts_with("digraph"));

    let mut steps: Derivation<'_, '_, Rule> = tree.leftmost();
    let form: Form<'_, '_, Rule> = is_plain(steps.nth(1).unwrap());
    assert_eq!(
        (form.clone().parts().len(), form.to_string(), tree.rightmost().count()),
        (3, "Sum + Sum".into(), 9)
    );

    let all: Forest<'_, Rule> = is_plain(forest(" 1+2 + 3").unwrap());
    let mut trees: Trees<'_, '_, Rule> = all.trees();
    assert_eq!((all.count(), trees.next()), (Count::Exact(2), Some(tree.clone())));
    assert!(all.count() < Count::Huge && Count::Huge < Count::Infinite);
}

#[test]
fn forms_are_covariant() {
    fn shorten<'short>(form: Form<'static, 'static, Rule>) -> Form<'short, 'short, Rule> {
        form
    }
    let tree: &'static Tree<'static, Rule> = Box::leak(Box::new(parse("1").unwrap()));
    assert_eq!(shorten(tree.leftmost().last().unwrap()).to_string(), "1");
}

fn holds(set: &Set, symbol: impl Member<Builtin>) -> bool {
    set.contains(symbol)
}

#[test]
fn sets_and_listings() {
    let (first, follow): (&Sets<Rule>, &Set) = (&FIRST, &FOLLOW[Rule::Sum]);
    assert!(holds(&first[Rule::Number], '7') && holds(follow, "+") && holds(follow, b'+'));
    assert!(follow.contains_epsilon() && !follow.is_empty() && first.iter().len() == 4);
    assert_eq!(first[Rule::Number].iter().next(), Some(Terminal::Chars('0'..='9')));
    assert_eq!(first.of([Symbol::Terminal('5'), Symbol::Rule(Rule::Sum)]).to_string(), "{'5'}");

    let listing: &Grammar = &GRAMMAR;
    let mut definitions: Definitions<'_> = listing.iter();
    let sum: Definition<'_> = definitions.next().unwrap();
    let infix: Alternative<'_> = sum.alternatives().next().unwrap();
    assert_eq!((sum.name(), infix.to_string()), ("Sum", "Sum '+' Sum".into()));
    assert_eq!(
        Vec::from_iter(infix.elements())[..2],
        [Element::Rule("Sum"), Element::Terminal("'+'")]
    );
    let elements =
        (&CNF).into_iter().flat_map(Definition::alternatives).flat_map(Alternative::elements);
    assert_eq!(elements.filter(|it| matches!(it, Element::Expression(_))).count(), 0);

    let triangle = is_plain(table("1+2").unwrap());
    assert!(triangle.symbols() == 3 && triangle.cell(0..3).any(|name| name == "Sum"));
}

#[test]
fn other_kinds_of_input() {
    enum Token {
        Plus,
        Number(u8),
    }
    grammar! { #[input(bytes)] pub mod bytes; S -> b"a" 0x00..=0x1f; }
    grammar! { #[input(words)] mod words; S -> go "to"i | _; }
    grammar! { #[input(Token)] mod tokens; S -> Token::Plus [Token::Number(n) if *n > 0]; }
    grammar! { #[file("tests/grammars/list.abnf")] #[notation(abnf)] mod file; }

    assert!(
        bytes::recognize(b"a\n")
            && words::recognize(&[String::from("go"), "TO".into()])
            && file::recognize("(1)")
    );
    assert!(bytes::FIRST[bytes::Rule::S].iter().eq([Terminal::Bytes(b'a'..=b'a')]));
    assert!(words::FIRST[words::Rule::S].iter().eq([
        Terminal::Word("go".into()),
        Terminal::AnyCase("to".into()),
        Terminal::Other
    ]));
    let error: Error<tokens::Rule> = tokens::check(&[Token::Number(1)]).unwrap_err();
    assert!(
        error.expected().contains(&Token::Plus)
            && error.expected().iter().eq([Terminal::Token("Token::Plus".into())])
    );
    assert_eq!(
        tokens::parse::<Token>(&[Token::Plus, Token::Number(1)]).unwrap().root().text().len(),
        2
    );
}
