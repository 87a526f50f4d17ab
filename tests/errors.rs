//! Refusals at run time, and limits.

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::{Error, ErrorKind, Limits, grammar};

grammar! { mod hopcroft; S -> A B | B C; A -> B A | a; B -> C C | b; C -> A B | a; }
grammar! { #[engine(ll1)] mod nested; S -> '(' S ')' | ε; }
grammar! { #[engine(cyk)] mod nested_cyk; S -> '(' S ')' | ε; }

fn random(length: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(7);
    (0..length).map(|_| if rng.bool() { 'a' } else { 'b' }).collect()
}

#[test]
fn a_text_error_has_line_column_and_ranges() {
    grammar! { Lines -> ('é' ('0' | '1'..='9' | '(' | ')' | '*' | '+') '\n')*; }
    let error = check("é1\néx").unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Unexpected, 6));
    assert_eq!(
        error.to_string(),
        "line 2, column 2: unexpected 'x'; expected '(', ')', '*', '+' or '0'..='9'"
    );
    assert_eq!(
        check("é1").unwrap_err().to_string(),
        "line 1, column 3: unexpected end of input; expected '\\n'"
    );
    assert_eq!(check("é1").unwrap_err().kind(), ErrorKind::Incomplete);
    let _: Box<dyn std::error::Error + Send + Sync + 'static> = Box::<Error>::new(error);
}

#[test]
fn a_message_stays_short() {
    grammar! { #[input(words)] S -> a | b | c | d | e | f | g | h | i | j | k | l | m | n | o | p; }
    let error = check(&["x".repeat(10_000)]).unwrap_err();
    assert!(
        error.to_string().ends_with(r#""k", "l" or 4 more"#) && error.to_string().len() < 200,
        "{error}"
    );
    assert_eq!(error.expected().iter().count(), 16);
}

#[test]
fn the_defaults_admit_hopcroft_at_8192_and_refuse_it_at_a_million() {
    let input = random(8192);
    assert_eq!(hopcroft::check(&format!("{input}c")).unwrap_err().offset(), 8192);
    let error = hopcroft::check(&random(1_000_000)).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit && error.to_string().contains("work limit"),
        "{error}"
    );
    assert_eq!(hopcroft::check(&format!("abc{}", random(1_000_000))).unwrap_err().offset(), 2);
}

#[test]
fn a_long_input_is_no_trouble_for_the_largest_dense_kernel() {
    grammar! { #[engine(cyk)] S -> ('(' S ')' | '[' S ']' | '{' S '}' | '<' S '>' | "abcdef")*; }
    assert_eq!(check(&"(abcdef)".repeat(400_000)), Ok(()));
}

#[test]
fn limits_bound_every_call() {
    let (deep, wide) = ("(".repeat(10_000) + &")".repeat(10_000), "a".repeat(300));
    grammar! { mod catalan; S -> S S | a; }
    let (small, brief) = (Limits::new().memory(20_000), Limits::new().work(1_000));
    let errors = [
        nested::Parser::with_limits(small).check(&deep).err(),
        nested_cyk::Parser::with_limits(small).check(&deep).err(),
        nested::Parser::with_limits(Limits::new().memory(100_000)).parse(&deep).err(),
        hopcroft::Parser::with_limits(small).check(&random(2_000)).err(),
        hopcroft::Parser::with_limits(brief).check(&random(2_000)).err(),
        hopcroft::Parser::with_limits(brief).parse(&random(300)).err(),
        catalan::Parser::with_limits(Limits::new().memory(5_000_000)).forest(&wide).err(),
        hopcroft::Parser::with_limits(brief).table(&random(300)).err(),
        catalan::table(&"a".repeat(1_000_000)).err(),
    ];
    assert_eq!(errors.map(|error| error.map(|error| error.kind())), [Some(ErrorKind::Limit); 9]);
}

#[test]
fn a_parser_works_again_after_a_limit() {
    let mut parser = nested_cyk::Parser::with_limits(Limits::new().memory(200_000));
    let nest = |depth| "(".repeat(depth) + &")".repeat(depth);
    assert_eq!(parser.check(&nest(100_000)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(parser.check(&nest(100)), Ok(()));
}

#[test]
#[should_panic = "work limit of 1000 steps"]
fn recognize_panics_rather_than_guess() {
    hopcroft::Parser::with_limits(Limits::new().work(1_000)).recognize(&random(2_000));
}

#[test]
fn a_million_levels_fit_a_small_stack() {
    grammar! { mod left; S -> S a | ε; }
    let run = || {
        let deep = "(".repeat(1_000_000) + &")".repeat(1_000_000);
        assert!(nested::recognize(&deep) && nested_cyk::recognize(&deep));
        assert_eq!(nested::check(&deep[1..]).unwrap_err().offset(), 1_999_998);
        let tree = nested::parse(&deep).checked(&nested::GRAMMAR).unwrap();
        assert_eq!(tree.fold(|_, below| below.sum::<u32>() + 1), 1_000_001);
        assert_eq!(
            (tree.to_string().len(), tree.to_dot().matches("->").count()),
            (12_000_003, 3_000_001)
        );

        let flat = "a".repeat(1_000_000);
        let forest = left::forest(&flat).unwrap();
        assert_eq!(
            forest.trees().map(|tree| tree.nodes().count()).collect::<Vec<_>>(),
            [1_000_001]
        );
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_message_names_the_cause() {
    grammar! {
        #[skip(Space)]
        E -> E ('/' | '*') E | Name | Text | '(' E ')' | '[' E ']';
        #[token] Name -> 'a'..='z'+;
        #[token] Text -> '"' (!('"' | '\\') | '\\' ('n' | 't'))* '"';
        Space -> ' ' | '\t' | '\n' | "/*" ~"*/";
    }
    let message = |text| check(text).unwrap_err().to_string();
    assert_eq!(
        message(r#""a\qb""#),
        r#"line 1, column 1: the token that starts with "\"a\\" breaks off at 'q' (line 1, column 4); expected 'n' or 't'"#
    );
    assert_eq!(
        message("x /* open"),
        "line 1, column 4: the comment at line 1, column 3 is not closed"
    );
    assert!(message("[(a) *\n(b)").ends_with("; the '[' at line 1, column 1 is not closed"));
    assert!(message("[(a ]").ends_with("; the '(' at line 1, column 2 is not closed"));
    assert!(!message("(a b)").contains("closed"));
    assert!(format!("{:#}", check("a\tb").unwrap_err()).ends_with("\n1 | a    b\n  |      ^"));
}

#[test]
fn a_list_that_is_cut_keeps_the_closing_bracket() {
    grammar! { #[input(words)] S -> '[' (a | b | c | d | e | f | g | h | i | j | k | l | m | n | o)* ']'; }
    assert!(check(&["[", "z", "]"]).unwrap_err().to_string().ends_with(r#""l", "]" or 3 more"#));
}

#[test]
fn a_token_goes_by_its_variant() {
    enum Token {
        Plus,
        Number(u32),
    }
    grammar! { #[input(Token)] S -> [Token::Number(n) if *n > 0] Token::Plus; }
    assert_eq!(
        check(&[Token::Plus]).unwrap_err().to_string(),
        "offset 0: unexpected Token::Plus; expected Token::Number"
    );
    assert!(
        check(&[Token::Number(1), Token::Number(1)])
            .unwrap_err()
            .to_string()
            .contains("unexpected Token::Number;")
    );
}
