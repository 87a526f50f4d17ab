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
    ::grammar::grammar! { #[input(words)] pub mod words; S -> a S a | a; }
}

/// Inside another macro, and that inside a function.
#[must_use]
pub fn local(text: &str) -> bool {
    macro_rules! repeated {
        ($name:ident, $item:literal, $more:expr) => {
            grammar! { mod $name; S -> $item+ | $more; }
        };
    }
    enum Local {
        Only,
    }
    repeated!(letters, 'a', "b");
    grammar! { #[input(Local)] mod local_tokens; S -> Local::Only+; }
    grammar! { S -> a S | b; }
    letters::recognize(text) && recognize(text) && local_tokens::recognize(&[Local::Only])
}
