//! The grammars of the workloads that every release can run.

use grammar::grammar;

/// Declares a grammar twice: on CYK, and on the engine that the macro picks.
macro_rules! on_both {
    ($cyk:ident, $fastest:ident: $($rules:tt)*) => {
        grammar! { #[engine(cyk)] pub mod $cyk; $($rules)* }
        grammar! { pub mod $fastest; $($rules)* }
    };
}

grammar! { #[engine(cyk)] pub mod catalan; S -> S S | a; }
grammar! { #[engine(cyk)] pub mod hopcroft; S -> A B | B C; A -> B A | a; B -> C C | b; C -> A B | a; }
grammar! { #[engine(cyk)] pub mod ambiguous; E -> E '+' E | E '*' E | '(' E ')' | a; }
grammar! { #[engine(cyk)] pub mod palindrome; P -> ε | 0 | 1 | 0 P 0 | 1 P 1; }
grammar! { #[engine(cyk)] pub mod list; List -> Item ',' List | Item; Item -> a | '(' List ')'; }

on_both! { regular_cyk, regular: S -> (a | b)* a b b; }

on_both! { arith_cyk, arith:
    E -> E '+' T | T;
    T -> T '*' F | F;
    F -> '(' E ')' | '0'..='9'+;
}

on_both! { json_cyk, json:
    Json     -> Space Value Space;
    Value    -> Object | Array | String | Number | "true" | "false" | "null";
    Object   -> '{' Space (Member (',' Space Member)*)? '}';
    Member   -> String Space ':' Space Value Space;
    Array    -> '[' Space (Value Space (',' Space Value Space)*)? ']';
    String   -> '"' (!('"' | '\\' | '\0'..='\x1f') | Escape)* '"';
    Escape   -> '\\' ('"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' Hex{4});
    Hex      -> '0'..='9' | 'a'..='f' | 'A'..='F';
    Number   -> '-'? ('0' | '1'..='9' '0'..='9'*) Fraction? Exponent?;
    Fraction -> '.' '0'..='9'+;
    Exponent -> ('e' | 'E') ('+' | '-')? '0'..='9'+;
    Space    -> (' ' | '\t' | '\n' | '\r')*;
}

grammar! {
    #[skip(Space)]
    pub mod json_skipping;

    Value  -> Object | Array | String | Number | "true" | "false" | "null";
    Object -> '{' (Member (',' Member)*)? '}';
    Member -> String ':' Value;
    Array  -> '[' (Value (',' Value)*)? ']';
    #[atomic] String -> '"' (!('"' | '\\' | '\0'..='\x1f') | Escape)* '"';
    #[atomic] Number -> '-'? ('0' | '1'..='9' '0'..='9'*) ('.' '0'..='9'+)? (('e' | 'E') ('+' | '-')? '0'..='9'+)?;
    Escape -> '\\' ('"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't' | 'u' ('0'..='9' | 'a'..='f' | 'A'..='F'){4});
    Space  -> ' ' | '\t' | '\n' | '\r';
}
