//! Rules with parameters, `%%`, `Spanned`, `Slice` and `#[error_type]`.

#![allow(missing_docs)]

#[path = "support/derivation.rs"]
mod derivation;

use derivation::Checked;
use grammar::{Error, grammar};
use std::ops::Range;

#[derive(Debug, PartialEq)]
pub enum Json<'a> {
    Number(u8),
    List(Vec<Self>),
    Object(Vec<((&'a str, Range<usize>), Self)>),
    Raw(&'a str),
}

#[derive(Debug, PartialEq)]
pub enum Fault {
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
    #[skip(Space)] #[error_type(Fault)] #[state(numbers: usize)] #[recover] #[explain]
    mod json;

    /// A list between brackets.
    Within<Open, X, Close>: Vec<X> -> Open all:X* %% ',' Close => { all } | #[error] => { Vec::new() };
    Pair<K, V>: (K, V) -> key:K ':' value:V;
    Value: Json<'input>
        -> n:Number => { Json::Number(n) }
         | all:Within<'[', Value, ']'> => { Json::List(all) }
         | all:Within<'{', Pair<Spanned<Key>, Value>, '}'> => { Json::Object(all) }
         | '!' raw:Slice<(Value ';' Value)> _last:Value? '.' => { Json::Raw(raw) };
    #[token] Number: u8 -> digits:Run<'0'..='9'> =>? { *numbers += 1; digits.parse() };
    #[token] Key -> Run<'a'..='z'>;
    Run<C> -> C+;
    Space -> ' ';
}

#[test]
fn uses_have_the_values_of_their_arguments() {
    use Json::{List, Number, Object};
    let value = json::build("{ ab: [1, 2,], c: {}, }", &mut 0);
    let fields =
        vec![(("ab", 2..4), List(vec![Number(1), Number(2)])), (("c", 15..16), Object(vec![]))];
    assert_eq!(value, Ok(Object(fields)));
    assert!(["[,]", "[1,,]", "[1 2]"].iter().all(|it| !json::recognize(it)));
}

#[test]
fn no_action_runs_below_a_slice() {
    let numbers = &mut 0;
    assert_eq!(json::build("! [999] ; 1 2 .", numbers), Ok(Json::Raw("[999] ; 1")));
    assert_eq!(*numbers, 1);
    let tree = json::parse("!1;2.").checked(&json::GRAMMAR).unwrap().to_string();
    assert_eq!(tree, r#"(Value "!" (Value (Number "1")) ";" (Value (Number "2")) ".")"#);
}

#[test]
fn errors_have_the_users_type() {
    assert_eq!(json::build("[1, 999]", &mut 0), Err(Fault::Number));
    assert_eq!(json::build("[1 2]", &mut 0), Err(Fault::Syntax(3)));
    let (value, errors) = json::recover::build("[[999], 1 2, [3]]", &mut 0);
    assert!(matches!(value, Some(Json::List(all)) if all[0] == Json::List(vec![])));
    assert_eq!(errors, [Fault::Number, Fault::Syntax(10)]);

    grammar! { #[error_type(Box<dyn std::error::Error>)] Byte: u8 -> n:'0'..='9'+ =>? { n.parse() }; }
    assert!(build("300").unwrap_err().is::<std::num::ParseIntError>());
    assert!(build("x").unwrap_err().is::<Error>());
}

#[test]
fn uses_share_a_variant_and_show_as_written() {
    let tree = json::parse("[{}]").checked(&json::GRAMMAR).unwrap();
    assert_eq!(tree.to_string(), r#"(Value (Within "[" (Value (Within "{" "}")) "]"))"#);
    assert_eq!(tree.nodes().filter(|it| it.rule() == json::Rule::Within).count(), 2);
    assert_eq!(json::FIRST[json::Rule::Within].to_string(), "{'{', '['}");
    for text in [&json::GRAMMAR.to_string()[..], json::EXPLANATION] {
        assert!(text.contains("Within<'{', Pair<Spanned<Key>, Value>, '}'> -> '{'"), "{text}");
    }
}

#[test]
fn an_argument_is_any_part() {
    grammar! {
        Two<X>: (X, X) -> X '/' X;
        Many<X>: Vec<X> -> X*;
        Again<X>: Many2<X> -> Many<(X '.')>;
        All: String -> a:Two<'a'+> b:Two<(Digit ':' Digit)> c:Two<Digit?> '#' d:Two<(x:'x' | 'y' x:'z')> e:Again<'e'> f:Two<Digit+ % '-'>
            => { format!("{a:?} {b:?} {c:?} {d:?} {e:?} {f:?}") };
        Digit: u8 -> d:'0'..='9' => { d.as_bytes()[0] - b'0' };
    }
    type Many2<X> = Vec<X>;
    assert_eq!(
        build("aa/a1:2/3:4/5#x/yze.e.1-2/3").unwrap(),
        r#"("aa", "a") ((1, 2), (3, 4)) (None, Some(5)) ("x", "z") ["e", "e"] ([1, 2], [3])"#
    );
}

#[test]
fn parameters_go_with_levels_labels_and_tokens() {
    grammar! {
        #[skip(Space)]
        Top: i32 -> Sum<Digit> | '!' e:Power => { e };
        #[label("a sum")]
        Sum<X>: i32 -> #[left] l:Sum<X> '-' r:Sum<X> => { l - r } | #[left] l:Sum<X> '*' r:Sum<X> => { l * r } | X;
        Power: i32 -> #[right] p:Both<Power, '^'> => { p.0.pow(p.1 as u32) } | Digit;
        Both<X, Sign>: (X, X) -> l:X Sign r:X;
        #[token] Digit: i32 -> d:'0'..='9' => { d.parse().unwrap() };
        Space -> ' ' | Between<"/*", "*/">;
        Between<Open, Close> -> Open ~Close;
    }
    assert_eq!((build("9 - 2 * 3 /* */ - 1"), build("!2^3^2")), (Ok(2), Ok(512)));
    assert!(check("1 -").unwrap_err().to_string().ends_with("expected a sum"));
}

#[test]
fn a_list_may_end_with_its_separator() {
    grammar! {
        S: (Vec<&'input str>, Option<&'input str>) -> all:N+ %% ',' last:(',' N N)? ';' => { (all, last.map(|it| it.1)) };
        N -> 'a'..='z';
    }
    assert_eq!(build("a,b,;"), Ok((vec!["a", "b"], None)));
    assert_eq!(build("a,b,cd;"), Ok((vec!["a", "b"], Some("d"))));
    assert_eq!(build("a,,cd;"), Ok((vec!["a"], Some("d"))));
    assert!(!recognize(";") && !recognize(",;"));
}

#[test]
fn a_rule_hides_spanned() {
    grammar! { S: u8 -> Spanned<'a'> Slice => { 1 }; Spanned<X> -> X X; Slice -> 'b'; }
    assert_eq!(build("aab"), Ok(1));
}
