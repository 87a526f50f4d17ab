//! Any context-free grammar, checked at compile time and turned into a fast recognizer and parser.
#![no_std]

pub use grammar_runtime::*;

#[doc(hidden)]
pub use grammar_macros::grammar_in as __grammar_in;

/// Turns a context-free grammar into a recognizer and parser.
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__grammar_in! { $crate $($grammar)* }
    };
}
