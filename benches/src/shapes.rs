//! Valid inputs on which a chart is quadratic or worse.

use crate::inputs;
use grammar::grammar;

/// One kind of input: `input` makes about so many bytes of it, and `parse` gives the size of its tree.
pub struct Shape {
    pub title: &'static str,
    pub input: fn(usize) -> String,
    pub parse: fn(&str) -> usize,
}

grammar! { mod operators; E -> E '+' E | E '*' E | '(' E ')' | a; }
grammar! { mod prefix; E -> E '+' E | E '*' E | '(' E ')' | a | '-' E; }
grammar! { mod wrapped; E -> Sum | Product | '(' E ')' | a; Sum -> E '+' E; Product -> E '*' E; }
grammar! { mod commas; L -> L ',' L | a; }
grammar! { #[allow(cycle)] mod brackets; S -> S S | '(' S ')' | (); }
grammar! { mod text; Doc -> Item*; Item -> Tag | Text; Tag -> '<' 'a'..='z'+ '>'; Text -> !'<'+; }
grammar! { mod trailing; A -> '[' L ','? ']'; L -> a ',' L | a; }
grammar! { mod overhang; S -> R k z; R -> k R | ε; }
grammar! { mod dangling; S -> "if" c S | "if" c S "else" S | x; }
grammar! { #[skip(W)] mod spaces; S -> a b; W -> (' ' | '\n')+; }
grammar! {
    #[skip(Gap)]
    #[allow(longest)]
    mod comments;

    Program   -> Statement*;
    Statement -> "var" Name ('=' Sum)? ';' | "print" Sum ';' | Sum ';' | '{' Statement* '}';
    Sum       -> Product (('+' | '-') Product)*;
    Product   -> Call (('*' | '/') Call)*;
    Call      -> (Name | Number) ('(' (Sum (',' Sum)*)? ')' | '.' Name)*;
    #[atomic] Name   -> 'a'..='z'+;
    #[atomic] Number -> '0'..='9'+;
    Gap -> ' ' | '\n' | "//" !'\n'*;
}

/// `middle`, repeated to about `length` bytes, between `start` and `end`.
fn around(start: &str, middle: &str, end: &str, length: usize) -> String {
    [start, &middle.repeat(length / middle.len()), end].concat()
}

/// The bytes of the nodes of a tree. Leaves may take more.
#[macro_export]
macro_rules! tree_bytes {
    ($tree:expr) => {
        16 * $tree.nodes().count()
    };
}

macro_rules! shapes {
    ($($(#[$only:meta])? $title:literal $($module:ident)::+: $input:expr;)*) => {
        &[$($(#[$only])? Shape {
            title: $title,
            input: $input,
            parse: |text| tree_bytes!($($module)::+::parse(text).unwrap()),
        }),*]
    };
}

pub const SHAPES: &[Shape] = shapes! {
    "a sum of products" operators: inputs::flat_expression;
    "the same with a prefix" prefix: |length| inputs::flat_expression(length).replace("*a+", "*-a+");
    "the same with a rule for each operator" wrapped: inputs::flat_expression;
    "L -> L ',' L" commas: inputs::list;
    "S -> S S" brackets: |length| around("", "()(())", "", length);
    "one long text" text: |length| around("<p>", "some words ", "<q>", length);
    "a list that may end with a comma" trailing: |length| around("[", "a,", "a,]", length);
    "S -> R k z" overhang: |length| around("", "k", "z", length);
    "a chain of else if" dangling: |length| around("", "ifcxelse", "x", length);
    "one run of skipped spaces" spaces: |length| around("a", " ", "b", length);
    "comment lines in a row" comments: |length| around("print a;\n", "// note: print a + 1;\n", "b;", length);
    #[cfg(corpora)] "a long cookie" crate::grammars::http: |length| around("Cookie: ", "id=3f9a; ", "a=b", length);
    #[cfg(corpora)] "a TOML array" crate::grammars::toml: |length| around("a = [", "123, ", "123]", length);
    #[cfg(corpora)] "spaces between [ and [" crate::grammars::rfc8259: |length| around("[", " ", "[]]", length);
    #[cfg(corpora)] "many Received headers" crate::grammars::email: |length| {
        let received = "Received: from a.example by b.example; Fri, 21 Nov 1997 10:01:22 -0600\r\n";
        around("", received, "From: a@b.example\r\nDate: Fri, 21 Nov 1997 09:55:06 -0600\r\n\r\nHi\r\n", length)
    };
};
