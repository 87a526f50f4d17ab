//! Typed rules, actions and `build`.

#[allow(dead_code)]
#[path = "../examples/lox.rs"]
mod example;
#[path = "support/scratch.rs"]
mod scratch;
#[path = "guest/typed.rs"]
mod typed;

use grammar::{ErrorKind, Limits, grammar};
use std::ops::Range;
use std::rc::Rc;

#[test]
fn build_is_a_fold_of_parse_on_random_grammars() {
    let mut program = format!(
        "#[path = {:?}] mod typed; use typed::*; fn main() {{ let mut built = 0;",
        scratch::checkout().join("tests/guest/typed.rs")
    );
    for seed in 0..60 {
        program += &format!(
            "{{ grammar::grammar! {{ {} }}
                let (oracle, rng) = (Grammar::random({seed}), &mut fastrand::Rng::with_seed({seed}));
                for input in (0..40).map(|_| oracle.input(rng)) {{
                    let (mut state, mut log) = ((&input[..], Vec::new()), Vec::new());
                    let expected = parse(&input).map(|tree| oracle.value(&input, tree.root(), &mut log));
                    assert_eq!(build(&input, &mut state).map(|it| it.0), expected, \"{{oracle}} on {{input:?}}\");
                    assert!(expected.is_err() || state.1 == log, \"{{oracle}} on {{input:?}}\");
                    built += usize::from(expected.is_ok());
                }} }}\n",
            typed::Grammar::random(seed)
        );
    }
    let scratch = scratch::Scratch::with_dependencies(
        "typed",
        "2024",
        "grammar = { path = 'CHECKOUT' }\nfastrand = '2'",
    );
    let built = scratch.write("src/main.rs", program + "print!(\"{built}\"); }").cargo("run");
    assert!(built.parse::<usize>().unwrap() > 2_000, "{built}");
}

#[test]
fn the_values_of_parts() {
    type All<'a> = (Vec<u8>, Option<&'a str>, &'a str, Vec<(u8, &'a str)>, Range<usize>);
    grammar! {
        #[skip(Space)]
        All: All<'input> -> '[' a:Digit* % ',' ']' b:"!"? c:('x' | 'y')+ d:(Digit '=' Word)* at:@;
        Digit: u8 -> text:'0'..='9' =>? { text.parse() };
        #[atomic] Word -> '<' 'a'..='z'* '>';
        Space -> ' ';
    }
    assert_eq!(build(" [1, 2] x y 3=<c> "), Ok((vec![1, 2], None, "x y", vec![(3, "<c>")], 1..17)));
    assert_eq!(build("[]!y"), Ok((vec![], Some("!"), "y", vec![], 0..4)));
}

#[test]
fn an_earlier_part_takes_as_many_children_as_it_can() {
    grammar! { S: [&'input str; 3] -> x:(a | a b) y:b* z:(b c | c) => { [x, y, z] }; }
    assert_eq!(["abbc", "ac"].map(build), [Ok(["ab", "b", "c"]), Ok(["a", "", "c"])]);
    assert_eq!(build(&format!("a{}c", "b".repeat(100_000))).unwrap()[1].len(), 99_999);
}

#[test]
fn parts_that_the_next_child_does_not_tell_apart() {
    grammar! { mod list; L: Vec<&'input str> -> '[' N* % ',' ','? ']'; #[atomic] N -> a; }
    assert_eq!(["[a,a,]", "[a]", "[,]"].map(|it| list::build(it).unwrap().len()), [2, 1, 0]);

    grammar! { mod far; L: Vec<Vec<&'input str>> -> (N{1,2} | N+ ':')*; N -> a; }
    let lengths = |text: &str| Vec::from_iter(far::build(text).unwrap().iter().map(Vec::len));
    assert_eq!(lengths("aaaaa:aaa"), [5, 2, 1]);
    assert_eq!(lengths(&"a".repeat(1_000_000)), [2; 500_000]);
}

#[test]
fn ignored_parts_inside_a_group() {
    grammar! { mod before; A: u8 -> k:B v:('='? B) => { k + v }; B: u8 -> 'n' => { 1 }; }
    grammar! { mod after; A: u8 -> k:B v:(B ','? ('x' | "yz")*) => { k + v }; B: u8 -> 'n' => { 1 }; }
    assert_eq!(["nn", "n=n"].map(before::build), [Ok(2), Ok(2)]);
    assert_eq!(["nn", "nn,yzx"].map(after::build), [Ok(2), Ok(2)]);
}

#[test]
fn parts_of_tokens() {
    #[derive(Debug, PartialEq)]
    enum Token<'a> {
        Text(&'a str),
        Number(&'a str, Option<&'a str>),
        Char(char),
        Name(&'a str),
    }
    grammar! {
        #[skip(Space)]
        All: Vec<Token<'input>> -> (Text | Number | Char | Word)*;
        #[token] Text: Token<'input> -> '«' body:!'»'* '»' => { Token::Text(body) };
        #[token] Number: Token<'input> -> a:'0'..='9'+ b:('.' c:'0'..='9'+)? => { Token::Number(a, b) };
        #[token] Char: Token<'input> -> '\'' char:Escaped '\'' => { Token::Char(char) };
        Escaped: char -> "\\n" => { '\n' } | text:!'\\' =>? { text.parse() };
        Word: Token<'input> -> name:Name => { Token::Name(name) };
        #[token] Name: &'input str -> Letter Letter*;
        Letter -> 'a'..='z';
        Space -> ' ';
    }
    use Token::*;
    let all =
        [Text("é "), Number("12", Some("5")), Number("3", None), Char('\n'), Char('é'), Name("ab")];
    assert_eq!(build("«é » 12.5 3 '\\n' 'é' ab").unwrap(), all);
}

#[test]
fn words_bytes_and_the_users_tokens() {
    grammar! { #[input(words)] mod words; S: (&'input str, usize) -> first:_ rest:to* => { (first.as_ref(), rest.len()) }; }
    assert_eq!(words::build(&["go", "to", "to"]), Ok(("go", 2)));

    grammar! { #[input(bytes)] mod bytes; S: &'input [u8] -> 0xff body:_* 0x00; }
    assert_eq!(bytes::build(b"\xffa\0\0"), Ok(&b"a\0"[..]));

    enum Token<'s> {
        Name(&'s str),
        Number(i32),
    }
    grammar! {
        #[input(Token<'s>)]
        mod tokens;
        S: (&'s str, i32, usize) -> [Token::Name(name)] [Token::Number(n) if *n > 0] small:[Token::Number(0..10)]* [Token::Number(_)]*
            => { (*name, *n, small.len()) };
    }
    let numbers = [7, 1, 2, 30, 4].map(Token::Number);
    assert_eq!(
        tokens::build(&Vec::from_iter([Token::Name("x")].into_iter().chain(numbers))),
        Ok(("x", 7, 2))
    );
}

#[test]
fn rules_below_one_without_a_type_run_no_actions() {
    grammar! {
        #[state(count: usize)]
        S: &'input str -> A text:Plain A '!' => { text } | A A '?' => { "" };
        Plain -> A A;
        A: () -> a => { *count += 1 };
    }
    let mut count = 0;
    assert_eq!((build("aaaa!", &mut count), count), (Ok("aa"), 2));
}

#[test]
fn actions_run_once_when_the_chart_takes_over() {
    grammar! {
        #[state(count: usize)]
        S: usize -> A* P => { *count };
        A: () -> x => { *count += 1 };
        P: () -> a P a => { *count += 1 } | a => { *count += 1 };
    }
    assert_eq!(build(&format!("xxx{}", "a".repeat(1_001)), &mut 0), Ok(504));
}

#[test]
fn every_value_is_dropped_once_however_the_call_ends() {
    grammar! {
        #[state(owner: Rc<()>)]
        List: Vec<Rc<()>> -> '[' Item* ']';
        Item: Rc<()> -> a => { owner.clone() } | List => { owner.clone() } | e =>? { Err("no e") } | p => { panic!("p") };
    }
    let (mut parser, mut owner) = (Parser::new(), Rc::new(()));
    let error = parser.build("[a[aea]]", &mut owner).unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.to_string()),
        (ErrorKind::Action, 4..5, "line 1, column 5: no e".into())
    );
    assert_eq!(parser.build("[a[aa", &mut owner).unwrap_err().kind(), ErrorKind::Incomplete);
    assert!(
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(
            || parser.build("[a[ap]]", &mut owner)
        ))
        .is_err()
    );
    assert_eq!(Rc::strong_count(&owner), 1);
    let list = parser.build("[a[aa]]", &mut owner).unwrap();
    assert_eq!((list.len(), Rc::strong_count(&owner)), (2, 3));
}

#[test]
fn neither_length_nor_depth_is_a_limit() {
    grammar! { Sum: usize -> sum:Sum ',' digits:'1'+ => { sum + digits.len() } | '(' Sum ')' | '0' => { 0 }; }
    let mut small = Parser::with_limits(Limits::new().memory(1 << 10));
    assert_eq!(small.build(&format!("0{}", ",11".repeat(100_000))), Ok(200_000));
    assert_eq!(build(&format!("{}0,1{}", "(".repeat(1_000_000), ")".repeat(1_000_000))), Ok(1));
}

#[test]
fn the_users_names_are_their_own() {
    #[derive(Debug, PartialEq)]
    struct Rule(Parser);
    #[derive(Debug, PartialEq)]
    struct Parser(Error);
    type Error = usize;
    grammar! {
        mod names;
        Rule: Rule -> input:Parser => { Rule(input) };
        Parser: Parser -> __cursor:Error r#type:Error => { Parser(__cursor + r#type) };
        Error: Error -> __value:a+ ';' => { if __value.len() > 1 { return 2; } 1 };
    }
    assert_eq!(names::build("aaa;a;"), Ok(Rule(Parser(3))));

    grammar! { mod arrows; F: fn(u8) -> u8 -> a => { |it| it + 1 }; }
    assert_eq!(arrows::build("a").unwrap()(1), 2);
}

#[test]
fn lox() {
    assert_eq!(
        format!("{:?}", example::lox::build("if (a) b.c = -1 + 2; else f();").unwrap()),
        r#"[If(Variable("a"), Expr(Assign(Some(Variable("b")), "c", Binary(Unary("-", Literal("1")), "+", Literal("2")))), Some(Expr(Call(Variable("f"), []))))]"#
    );
}

#[test]
fn the_chart_gives_actions_the_children_that_the_single_pass_would() {
    grammar! {
        #[allow(cycle)]
        S: String -> c:C ';' D? => { c };
        C: String -> ε => { "_".into() }
            | #[left] l:C '-' m:C? r:C => { format!("({l}-{}{r})", m.unwrap_or_default()) }
            | 'n' => { "n".into() };
        D -> D D D | 'p' D 'q' | 'p' | 'q';
    }
    assert_eq!(build("n-n;p").unwrap(), "(n-n)");
    assert_eq!(build(&format!("n-n;{}", "p".repeat(51))), build("n-n;p"));
}

#[test]
fn an_expression_from_a_macro_keeps_its_grouping_in_a_pattern() {
    enum Token {
        A(u8),
    }
    macro_rules! twice {
        ($half:expr) => {
            grammar! { #[input(Token)] S: u8 -> [Token::A(n) if *n == $half * 2] => { *n }; }
        };
    }
    twice!(3 - 1);
    assert!(recognize(&[Token::A(4)]) && !recognize(&[Token::A(1)]));
    assert_eq!(build(&[Token::A(4)]), Ok(4));
}
