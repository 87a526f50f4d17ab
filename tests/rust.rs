//! Rust inside a grammar that is easy to misread.

use grammar::grammar;
use std::error::Error;
use std::fmt::{Debug, Write};

#[test]
fn types_that_are_spelt_nearly_alike_are_kept_apart() {
    #[allow(non_camel_case_types)]
    type dynDebug = u8;
    grammar! {
    S: String -> a:A b:B c:C d:D e:E f:F => { format!("{a:?} {b:?} {c:?} {d:?} {e:?} {f:?}") };
    A: Box<dyn Debug> -> 'a' => { Box::new("a") };
    B: Box<dynDebug> -> 'b' => { Box::new(2) };
    C: [u8; "a b".len()] -> 'c' => { [3; 3] };
    D: [u8; "ab".len()] -> 'd' => { [4; 2] };
    E: Vec<_> -> 'e' => { vec![5] };
    F: Vec<_> -> 'f' => { vec!['f'] };
    }
    assert_eq!(build("abcdef").unwrap(), r#""a" 2 [3, 3, 3] [4, 4] [5] ['f']"#);
}

#[test]
fn a_parameter_is_replaced_only_where_it_is_a_type() {
    macro_rules! optional { ($item:ty) => { Option<$item> }; }
    grammar! {
    S: (u8, Option<u8>, usize) -> all:List<Digit> one:Maybe<Digit> bits:Bits<Digit> => { (all.sum(), one, bits.len()) };
    List<Item>: Box<dyn Iterator<Item = Item>> -> all:Item+ ';' => { Box::new(all.into_iter()) };
    Maybe<X>: optional!(X) -> X? ';';
    Bits<X>: [X; X::BITS as usize] -> x:X => { [x; 8] };
    Digit: u8 -> text:'0'..='9' =>? { text.parse() };
    }
    assert_eq!(build("123;4;5"), Ok((6, Some(4), 8)));
}

#[test]
fn fragments_of_a_macro_stay_whole_in_types() {
    macro_rules! declare {
        ($length:expr, $function:ty) => {
            grammar! {
            S: (usize, $function) -> all:L<'a'> f:F => { (all.len(), f) };
            L<X>: [X; $length * 2] -> x:X => { [x; 4] };
            F: $function -> 'b' => { |_| () };
            }
        };
    }
    declare!(3 - 1, fn(u8));
    assert_eq!(build("ab").unwrap().0, 4);
}

#[test]
fn an_argument_may_be_a_files_rule_in_small_letters() {
    grammar! {
    #[file("tests/grammars/list.abnf")] #[start(Items)]
    Items: Vec<&'input str> -> Id<item*>;
    Id<X>: X -> X;
    }
    assert_eq!(build("(1)(2)"), Ok(vec!["(1)", "(2)"]));
}

#[test]
fn the_state_may_have_bounds_and_lifetimes_of_its_own() {
    grammar! { #[state(w: dyn Write + Send)] mod write; S: () -> a:'a' => { w.write_str(a).unwrap() }; }
    grammar! { #[state(f: for<'a> fn(&'a str) -> &'a str)] mod call; S: usize -> a:" a" => { f(a).len() }; }
    let mut text = String::new();
    write::Parser::new().build("a", &mut text).unwrap();
    assert_eq!(text, "a");
    assert_eq!(call::Parser::new().build(" a", &mut (str::trim as fn(&str) -> &str)), Ok(1));
}

#[test]
fn a_question_mark_converts_to_the_error_type() {
    grammar! {
    #[error_type(Box<dyn Error>)]
    S: u8 -> x:'0'..='9'+ =>? { let v: u8 = x.parse()?; Ok(v) }
           | '-' x:'0'..='9'+ =>? { let _ = x.parse::<u8>()?; x.parse() };
    }
    assert_eq!(build("25").unwrap(), 25);
    assert!(build("256").is_err_and(|error| error.is::<std::num::ParseIntError>()));
}

mod without_prelude {
    #![no_implicit_prelude]

    ::grammar::grammar! {
    #[recover] #[skip(W)]
    S: ::core::primitive::u8 -> 'a' End => { 1 };
    #[token(contextual)] End -> '\n';
    W -> ' ' | '\n';
    }
}

#[test]
fn generated_code_needs_no_prelude() {
    let (value, errors) = without_prelude::recover::Parser::new().build("a");
    assert_eq!((value, errors.len()), (Some(1), 1));
}
