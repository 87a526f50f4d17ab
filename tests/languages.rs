//! Tokens, levels, lists, classes and messages.

#[allow(dead_code)]
#[path = "../examples/lox.rs"]
mod example;

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use example::lox;
use grammar::{Count, ErrorKind, grammar};

#[test]
fn keywords_and_comments_take_the_longest_match() {
    for valid in
        ["return;", "elsewhere();", "if (a) b; elsewhere();", "print orchid; // ;", "//", "1.a;"]
    {
        assert_eq!(lox::forest(valid).map(|it| it.count()), Ok(Count::Exact(1)), "{valid}");
    }
    for (invalid, offset) in
        [("var nil = 1;", 4), ("print 1 // ;", 12), ("a + b = c;", 6), ("a; #", 3)]
    {
        assert_eq!(lox::check(invalid).unwrap_err().offset(), offset, "{invalid}");
    }
    assert_eq!(
        lox::parse(" var  variant; ").checked(&lox::GRAMMAR).unwrap().to_string(),
        r#"(Program (Declaration (Var "var" (Name "variant") ";")))"#
    );
}

#[test]
fn sets_and_tables_are_over_tokens() {
    grammar! { #[skip(W)] S -> "let" (Name | "get") "to"i; #[token] Name -> 'a'..='z'+; W -> ' '; }
    assert!(recognize("let get TO") && recognize("let getter to") && !recognize("let let to"));
    let expected = check("let").unwrap_err().expected().clone();
    assert!(expected.contains("abc") && expected.contains("get") && !expected.contains("let"));
    assert_eq!(FIRST[Rule::S].to_string(), r#"{"let"}"#);
    assert_eq!(table("let abc to").unwrap().symbols(), 3);
}

#[test]
fn tokens_over_bytes() {
    grammar! { #[input(bytes)] S -> (Word | 0xff)*; #[token] Word -> char::is_ascii_alphabetic+; }
    assert_eq!(parse(b"ab\xffc").checked(&GRAMMAR).unwrap().root().children().count(), 2);
    assert_eq!(check(b"ab\xe9").unwrap_err().offset(), 2);
}

#[test]
fn a_long_match_that_fails_again_and_again() {
    grammar! { S -> (Long | 'a')*; #[token] Long -> 'a'+ 'b'; }
    assert!(recognize(&"a".repeat(2_000_000)));
}

#[test]
fn messages_name_what_a_person_would() {
    let message = |text| lox::check(text).unwrap_err().to_string();
    assert_eq!(
        message("print 1"),
        r#"line 1, column 8: unexpected end of input; expected '<', ';', '(', '.', "or", "and", "!=", "==", "<=", '>', ">=", '+', '-', '*' or '/'"#
    );
    assert_eq!(message("var a = ;"), "line 1, column 9: unexpected ';'; expected an expression");
    assert_eq!(
        message("\u{feff}a;"),
        "line 1, column 1: unexpected byte-order mark (U+FEFF); expected a statement or the end of the input"
    );

    let open = lox::check("a;\r\nb;\r\tprint \"é\nx;").unwrap_err();
    assert_eq!((open.kind(), open.line_column()), (ErrorKind::Incomplete, Some((3, 8))));
    assert_eq!(
        format!("{open:#}"),
        r#"line 3, column 8: the input ends within the token "\"é\nx;"
3 |     print "é
  |           ^^"#
    );

    grammar! { #[skip(W)] S -> "select" Name "from" Name; #[token] Name -> 'a'..='z'+; W -> ' '; }
    let error = check("select a frum b").unwrap_err();
    assert_eq!(error.span(), 9..13);
    assert_eq!(
        format!("{error:#}"),
        r#"line 1, column 10: unexpected "frum"; expected "from"
1 | select a frum b
  |          ^^^^"#
    );
}

#[test]
fn messages_without_tokens() {
    grammar! {
        #[skip(W)]
        S -> "from" Number Value;
        #[atomic] Number -> '0'..='9'+;
        #[label("a value")] Value -> x | y;
        W -> ' ';
    }
    let messages = ["frum", "from ", "from 1 z"].map(|text| check(text).unwrap_err().to_string());
    assert_eq!(
        messages,
        [
            r#"line 1, column 3: unexpected 'u'; expected the rest of "from""#,
            "line 1, column 6: unexpected end of input; expected Number",
            "line 1, column 8: unexpected 'z'; expected a value",
        ]
    );
    assert_eq!(check("frum").unwrap_err().offset(), 2);
}

#[test]
fn operators_of_one_level_group_together() {
    grammar! {
        E -> #[nonassoc] E '<' E
           | #[left] E '-' E | E '+' E
           | #[left] E '*' E
           | #[right] '-' E
           | #[right] E '^' E
           | '0'..='9';
    }
    let operands = |text| {
        parse(text)
            .checked(&GRAMMAR)
            .unwrap()
            .root()
            .children()
            .map(|it| it.text())
            .collect::<Vec<_>>()
    };
    assert_eq!(operands("7-2+4"), ["7-2", "4"]);
    assert_eq!(operands("2^-3*4"), ["2^-3", "4"]);
    assert_eq!(check("1<2<3").unwrap_err().offset(), 3);
}

#[test]
fn lists_searches_and_classes() {
    grammar! { mod list; S -> '[' a* % ',' ']' b+ % (';' ' '?); }
    assert!(list::recognize("[]b") && list::recognize("[a,a]b; b;b"));
    assert!(!list::recognize("[a,]b") && !list::recognize("[,a]b") && !list::recognize("[]"));

    grammar! { mod comment; S -> "/*" ~"*/"; }
    assert!(comment::recognize("/***/") && comment::recognize("/*/ é*/"));
    assert!(!comment::recognize("/**/*/") && !comment::recognize("/*/"));

    grammar! { mod class; S -> char::is_lowercase | '#' !char::is_numeric; }
    for char in (char::MIN..=char::MAX).step_by(7) {
        assert_eq!(class::recognize(&char.to_string()), char.is_lowercase(), "{char:?}");
        assert_eq!(class::recognize(&format!("#{char}")), !char.is_numeric(), "{char:?}");
    }
    assert_eq!(class::FIRST[class::Rule::S].to_string(), "{'#', char::is_lowercase}");
}

#[test]
fn the_listing_is_in_the_notation() {
    grammar! {
        #[skip(W)]
        #[label("a sum")]
        E -> #[left] E '+' E | #[right] '-' E | '[' E* % ',' ']' | Name;
        #[token] Name -> char::is_xid_start+;
        W -> "/*" ~"*/";
    }
    assert_eq!(
        GRAMMAR.to_string(),
        r#"#[skip(W)]
#[label("a sum")] E -> #[left] E '+' E | #[right] '-' E | '[' (E (',' E)*)? ']' | Name;
#[token] Name -> char::is_xid_start+;
W -> "/*" ~"*/";"#
    );
}
