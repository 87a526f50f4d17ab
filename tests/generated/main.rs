//! Generated parsers and lexers.

mod accessors;
#[path = "../../grammar-codegen/tests/oracle/draw.rs"]
mod draw;
mod languages;
mod random;
#[path = "../support/scratch.rs"]
mod scratch;

#[allow(dead_code)]
#[path = "../../examples/lox.rs"]
mod example;

use grammar::__private::{Algorithm, Pooled};
use grammar::{ErrorKind, Limits, grammar};

/// How many calls of `parser` its generated code has answered, and how many the left-corner parser's table.
fn answers(parser: &impl Pooled) -> [u32; 2] {
    [Algorithm::Generated, Algorithm::LeftCorner].map(|it| parser.session().stats().answers(it))
}

#[test]
fn the_lox_example_runs_on_generated_code_alone() {
    let (mut parser, text) =
        (example::lox::Parser::new(), "if (a) if (b) c.d = -1 + 2; else f(); // x");
    assert!(
        parser.recognize(text)
            && parser.check(text).is_ok()
            && parser.parse(text).is_ok()
            && parser.build(text).is_ok()
    );
    assert_eq!(parser.build("print 1").unwrap_err().kind(), ErrorKind::Incomplete);
    assert_eq!(answers(&parser), [4, 0]);

    let mut parser = example::lox::recover::Parser::new();
    assert!(parser.build(text).1.is_empty());
    assert_eq!(answers(&parser), [2, 0]);
}

#[test]
fn a_million_levels_need_no_more_than_a_small_stack() {
    const LEVELS: usize = 1_000_000;
    grammar! {
        #[skip(Space)]
        Depth: usize -> #[right] l:Depth '^' r:Depth => { l.max(r) + 1 }
            | #[right] '-' inner:Depth => { inner + 1 }
            | '[' all:Depth* % ',' ']' => { all.into_iter().max().unwrap_or(0) + 1 }
            | Name => { 0 };
        #[token] Name -> 'a'..='z'+;
        Space -> ' ';
    }
    let run = || {
        for (open, close) in [("[x, ", "]"), ("-", ""), ("x ^ ", "")] {
            let (mut parser, text) =
                (Parser::new(), open.repeat(LEVELS) + "x" + &close.repeat(LEVELS));
            assert_eq!(parser.build(&text), Ok(LEVELS));
            assert!(
                parser.recognize(&text) && parser.parse(&text).unwrap().nodes().count() > LEVELS
            );
            assert_eq!(answers(&parser), [3, 0]);
            assert_eq!(parser.build(&(text + "]")).unwrap_err().kind(), ErrorKind::Unexpected);
        }
        let blocks = "{".repeat(LEVELS) + &"}".repeat(LEVELS);
        // Dropping this value would recurse.
        std::mem::forget(example::lox::build(&blocks).unwrap());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn the_stack_the_tree_and_the_children_are_held_to_the_limit() {
    grammar! { S: usize -> '(' S ')' | all:Item+ => { all.len() }; Item -> 'a'; }
    let mut parser = Parser::with_limits(Limits::new().memory(10_000));
    let (deep, wide) =
        (|count| "(".repeat(count) + "a" + &")".repeat(count), |count| "a".repeat(count));
    for (small, large) in [(deep(100), deep(100_000)), (wide(100), wide(100_000))] {
        assert!(parser.parse(&small).is_ok() && parser.build(&small).is_ok());
        assert_eq!(parser.parse(&large).unwrap_err().kind(), ErrorKind::Limit);
        assert_eq!(parser.build(&large).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert_eq!(parser.check(&deep(100_000)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(parser.parse(&(wide(100_000) + "?")).unwrap_err().kind(), ErrorKind::Unexpected);
    assert_eq!(answers(&parser), [4, 0]);
}

#[test]
fn a_long_match_that_fails_is_not_tried_from_each_start() {
    grammar! { S: usize -> all:(Long | 'a')* => { all.len() }; #[token] Long -> 'a'+ 'b'; }
    // Quadratic lexing would take minutes here.
    let mut parser = Parser::new();
    assert_eq!(parser.build(&"a".repeat(500_000)), Ok(500_000));
    assert_eq!(parser.build(&("a".repeat(500_000) + "b")), Ok(1));
    assert_eq!(answers(&parser), [2, 0]);
}

#[test]
fn names_that_look_like_keywords_are_names() {
    grammar! {
        #[input(bytes)] #[skip(Space)]
        Kinds: Vec<u8> -> Kind*;
        Kind: u8 -> "in" => { 1 } | "into"i => { 2 } | "fifteen_letters" => { 3 } | "sixteen_letters_"i => { 4 } | Name => { 0 };
        #[token] Name -> !' '+;
        Space -> ' ';
    }
    let text = b"in In in\0 i int INTO iNtO\0 i\x0eto fifteen_letters fifteen_letters_ SIXTEEN_letters_ sixteen_letters into";
    assert_eq!(build(text).unwrap(), [1, 0, 0, 0, 0, 2, 0, 0, 3, 0, 4, 0, 2]);
}

#[test]
fn what_generated_code_cannot_take_goes_to_the_tables() {
    grammar! { #[input(u8)] mod overlapping; S: u8 -> [0..=5] S | [n @ 5..=9] => { *n }; }
    let mut parser = overlapping::Parser::new();
    assert_eq!((parser.build(&[1, 7]), answers(&parser)), (Ok(7), [1, 0]));
    assert_eq!((parser.build(&[5, 5]), answers(&parser)), (Ok(5), [1, 1]));

    // The preferred move gives the first `b` to the `i`, and then there is no tree.
    grammar! {
        #[state(runs: usize)] mod lifted;
        S: () -> '[' E ']' => {} | '(' E 'b' E ')' => {};
        E: () -> #[right] 'i' E ('b' E)? => { *runs += 1 } | 'x' => { *runs += 1 };
    }
    let (mut parser, mut runs) = (lifted::Parser::new(), 0);
    assert_eq!((parser.build("[iixbx]", &mut runs), runs), (Ok(()), 4));
    assert_eq!((parser.build("(ixbx)", &mut runs), runs), (Ok(()), 7));
    assert_eq!(answers(&parser), [2, 1]);
}
