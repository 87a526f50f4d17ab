//! Tokens that need more than the longest match.

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::{ErrorKind, Limits, grammar};

grammar! {
    #[skip(Space)]
    #[accepts("a / b\n/x/ / \"${c} d\"", "r#\"\"\"# /* /* */ */")]
    #[rejects("a b", "1..")]
    mod script;

    Script -> (Expr (End | EOF))*;
    Expr   -> #[left] Expr '/' Expr | Name | Real | Regex | Raw | '(' Expr ')'
            | '"' (Chars | "${" Expr '}')* '"';

    #[token(contextual)] End   -> '\n';
    #[token(contextual)] Chars -> !('"' | '$')+;
    #[token(contextual)] Regex -> '/' !('/' | '*') !'/'* '/';
    #[token] Name -> char::is_alphabetic+;
    #[token] Real -> '0'..='9'+ '.' !>> ('.' | char::is_alphabetic);
    #[token] Raw  -> 'r' fence:'#'* '"' ~('"' =fence);
    #[nested] Comment -> "/*" ~"*/";
    Space -> ' ' | '\n' | Comment;
}

#[test]
fn the_parser_says_which_token_it_is() {
    let tree = script::parse("a /\n/b/ /* /**/ */\n\" ${1.}\"").checked(&script::GRAMMAR).unwrap();
    assert_eq!(
        tree.to_string(),
        r#"(Script (Expr (Expr (Name "a")) "/" (Expr (Regex "/b/"))) (End "\n") (Expr "\"" (Chars " ") "${" (Expr (Real "1.")) "}" "\"") (EOF ""))"#
    );
    assert_eq!(Vec::from_iter(tree.skipped().map(|it| it.text())), [" ", "\n", " ", "/* /**/ */"]);
    assert_eq!(
        script::parse("a\n").checked(&script::GRAMMAR).unwrap().to_string(),
        r#"(Script (Expr (Name "a")) (End "\n"))"#
    );
    let expected = script::check("a b").unwrap_err().expected().clone();
    assert!(expected.contains("\n") && expected.contains_epsilon() && !expected.contains("b"));
}

#[test]
fn the_rules_print_as_they_are_written() {
    let printed = script::GRAMMAR.to_string();
    for rule in [
        "#[token(contextual)] End",
        "'.' !>> ",
        "'r' fence:'#'* '\"' ~('\"' =fence);",
        "#[nested] Comment",
    ] {
        assert!(printed.contains(rule), "{printed}");
    }
    assert!(!printed.contains("EOF ->"));
}

#[test]
fn an_opening_without_its_end_is_incomplete() {
    for (text, offset) in [("a /* /* */", 2), ("a / r##\"b\"#", 4)] {
        let error = script::check(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Incomplete, offset..text.len()));
    }
}

#[test]
fn values_over_text_and_bytes() {
    grammar! {
        #[skip(Space)] mod types;
        Type: String -> n:Name all:('<' Type Close)? at:@ => { format!("{n}{at:?}{:?}", all.map(|it| it.0)) }
            | l:Name ">>" r:Long => { format!("{l} {r}") };
        #[token(contextual)] Close -> '>';
        #[token] Name -> 'a'..='z'+;
        #[token] Long: &'input str -> '[' level:'='* '[' rest:~(']' =level ']') => { &rest[..rest.len() - level.len() - 2] };
        Space -> ' ';
    }
    assert_eq!(types::build(" a<b<c>>").unwrap(), r#"a1..8Some("b3..7Some(\"c5..6None\")")"#);
    assert_eq!(types::build("a >> [=[b]]]=]").unwrap(), "a b]]");

    grammar! {
        #[input(bytes)] #[indent(End, In, Out)] mod lines;
        Lines: usize -> all:Line* => { all.into_iter().max().unwrap_or(0) };
        Line: usize -> Blob End below:(In Lines Out)? => { 1 + below.map_or(0, |it| it.1) };
        #[token] Blob -> 0xff tag:_ ~(=tag);
    }
    assert_eq!(lines::build(b"\xff\0\n\0\n \xffaa\n\xffbb"), Ok(2));
}

#[test]
fn a_million_levels_take_linear_time() {
    const MANY: usize = 1_000_000;
    let valid = [
        ["/*".repeat(MANY), "*/".repeat(MANY)].concat(),
        ["\"${".repeat(MANY), "a".into(), "}\"".repeat(MANY)].concat(),
        [
            "r".into(),
            "#".repeat(1_000),
            "\"".into(),
            ("\"".to_owned() + &"#".repeat(999)).repeat(1_000),
            "#".into(),
        ]
        .concat(),
    ];
    let invalid = [
        "/* ".repeat(MANY),
        "r#\" ".repeat(MANY),
        "(/a".repeat(MANY).replace("(/", "(") + "/",
        "1".repeat(MANY) + "..",
    ];
    for (text, is_valid) in valid.iter().zip([true; 3]).chain(invalid.iter().zip([false; 4])) {
        assert_eq!(
            script::parse(text).map(drop).map_err(|it| it.kind() == ErrorKind::Limit),
            is_valid.then_some(()).ok_or(false)
        );
        let mut stream = script::Parser::with_limits(Limits::new()).stream();
        let fed = text.as_bytes().chunks(100).try_for_each(|piece| {
            std::hint::black_box(stream.is_complete());
            stream.feed(str::from_utf8(piece).unwrap())
        });
        assert_eq!(fed.and_then(|()| stream.finish()).is_ok(), is_valid);
    }
}

#[test]
fn gaps_are_skipped_text_too() {
    grammar! { #[skip(W)] mod spaced; S -> "ab"+; W -> ' ' | '\n'; }
    let tree = spaced::parse(" \nab abab ").checked(&spaced::GRAMMAR).unwrap();
    assert_eq!(Vec::from_iter(tree.skipped().map(|it| it.span())), [0..2, 4..5, 9..10]);

    grammar! { #[skip(W)] mod lexed; S -> N+; #[token] N -> 'a'+; W -> ' '+ | '#' !'\n'* | '\n'; }
    let tree = lexed::parse("a  # b\na").checked(&lexed::GRAMMAR).unwrap();
    assert_eq!(Vec::from_iter(tree.skipped().map(|it| it.text())), ["  ", "# b", "\n"]);
}
