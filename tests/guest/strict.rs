//! Generated code in a hostile crate: strict lints, shadowed names, and nearly every item unused.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, unreachable_pub, unused_qualifications)]
#![deny(rust_2018_idioms, unused_results, trivial_casts, clippy::pedantic, clippy::nursery)]

use grammar::grammar;

grammar! { pub mod dfa; gen -> "a"i+ | r#async Self; r#async -> ε; Self -> 'b' name; name -> 'c'; }
grammar! { #[explain] pub mod ll1; S -> '(' S ')' | λ; }
grammar! { #[input(bytes)] pub(crate) mod cyk; P -> 0 P 0 | 0x00 | b"1"; }
grammar! { mod private; XML_DOC -> ITEM_A ITEM_B; ITEM_A -> a; ITEM_B -> b; }
grammar! {
    #[input(words)] #[explain]
    /// Terminals that look like markup.
    pub mod markup;
    /// The only rule.
    S -> "<script>" | "```\nassert!(false);\n```" | "[link]" | "a|b" | "\u{202e}" | "http://example.com";
}

/// A token with no traits but the one that a lint asks for.
#[derive(Debug)]
pub enum Token<'s> {
    /// `+`
    Plus,
    /// A name.
    Name(&'s str),
}

grammar! { #[input(Token<'_>)] pub mod tokens; S -> Token::Plus S [Token::Name("a" | "b")] | !Token::Plus | [_]; }

/// What `typed` makes.
#[derive(Debug, Clone, Copy)]
pub struct Rule(pub usize);

grammar! {
    #[skip(Space)] #[state(total: usize)]
    pub mod typed;
    Rule: Rule -> all:Item* % ',' last:Item? Item* rest:(x y)? at:@ => { Rule(all.len() + at.end + last.unwrap_or(0) + rest.map_or(0, str::len)) };
    Item: usize -> '(' Item ')' | Unused number:Number | text:(a | b) => { *total += 1; text.len() };
    Unused: () -> '!' => {};
    #[token] Number: usize -> '-'? digits:'0'..='9'+ =>? { digits.parse() };
    Space -> ' ';
}
grammar! { #[input(Token<'_>)] mod named; S: &'input str -> Token::Plus? [Token::Name(name)] => { name }; }
grammar! { #[input(words)] pub mod counted; S: usize -> all:a* => { all.len() }; }

grammar! { #[start(A, b_c, C)] #[accepts("a")] pub mod starts; A -> 'a'; b_c: u8 -> A => { 1 }; C -> b_c+; }

grammar! {
    #[nodes] #[input(Token<'_>)]
    pub mod typed_nodes;
    Option -> #[name(Some)] next:Token::Plus* from_str:Token::Plus? len:Rule | Rule | #[name(r#fn)] is_self:Rule Self;
    Rule -> [Token::Name("<script>")];
    Self -> Rule Rule;
}

/// Without a header.
pub mod headerless {
    grammar::grammar! { #[explain] S -> a S b | c; }
}

/// Names that generated code must not rely on.
#[allow(dead_code, non_camel_case_types, unused_macros)]
pub mod shadowed {
    struct Result;
    struct Option;
    struct Vec;
    struct Some;
    struct None;
    struct Ok;
    struct str;
    struct bool;
    struct usize;
    struct u8;
    struct Error;
    struct T;
    struct W;
    trait Default {}
    trait AsRef {}
    mod core {}
    mod grammar {}
    mod grammar_runtime {}
    macro_rules! matches { () => {}; }

    ::grammar::grammar! { #[input(T)] #[explain] S -> [T] S [T] | [T]; }
    ::grammar::grammar! { #[input(words)] #[nodes] pub mod words; S -> a S a | a; }
    ::grammar::grammar! { pub mod typed; S: i32 -> all:S* % ',' one:S? x => { all.iter().sum::<i32>() + one.unwrap_or(1) } | y =>? { "1".parse() }; }
}

/// Inside another macro, and that inside a function.
#[must_use]
pub fn local(text: &str) -> bool {
    macro_rules! repeated {
        ($name:ident, $item:literal, $more:expr) => {
            grammar! { mod $name; S: usize -> all:$item+ => { all.len() } | $more => { 0 }; }
        };
    }
    enum Local {
        Only,
    }
    repeated!(letters, 'a', "b");
    grammar! { #[input(Local)] mod local_tokens; S -> Local::Only+; }
    grammar! { S -> a S | b; }
    letters::build(text).is_ok() && recognize(text) && local_tokens::recognize(&[Local::Only])
}
