//! Any context-free grammar, checked at compile time and turned into a fast recognizer and parser.
//!
//! ```
//! grammar::grammar! {
//!     /// Sums and products.
//!     pub mod arith;
//!
//!     Sum     -> Sum '+' Product | Product;
//!     Product -> Product '*' Atom | Atom;
//!     Atom    -> '(' Sum ')' | '0'..='9'+;
//! }
//!
//! assert!(arith::recognize("1+2*3"));
//! assert_eq!(arith::check("1+*").unwrap_err().offset(), 2);
//! assert_eq!(arith::parse("1+2*3")?.root().children().count(), 2);
//! # Ok::<(), grammar::Error>(())
//! ```
//!
//! [`grammar!`] has the notation, the options and the generated items. The types here are what
//! those items return. Start with the [guide](manual::guide); the [`manual`] has the rest.
//!
//! The crate is `no_std` and needs `alloc`. Its `std` feature, on by default, detects vector
//! instructions at run time; without it, only those enabled at compile time are used.

#![no_std]

pub use grammar_runtime::*;

#[doc(hidden)]
pub use grammar_macros::grammar_in as __grammar_in;

/// Turns a context-free grammar into a recognizer and parser.
///
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/notation.md")]
#[macro_export]
macro_rules! grammar {
    // `$crate` is what lets the output find the runtime when Cargo renames this crate.
    ($($grammar:tt)*) => {
        $crate::__grammar_in! { $crate $($grammar)* }
    };
}

/// The manual. The notation is at [`grammar!`].
#[cfg(any(doc, doctest))]
pub mod manual {
    macro_rules! pages {
        ($($name:ident $summary:literal $($figure:literal)?;)*) => {$(
            #[doc = $summary]
            #[doc = ""]
            // The first definition of a link counts, so these take the place of those to files.
            #[doc = include_str!("links.md")]
            #[doc = include_str!(concat!("../docs/", stringify!($name), ".md"))]
            $(#[doc = include_str!($figure)])?
            pub mod $name {}
        )*};
    }

    pages! {
        guide "From a recognizer to typed values with good errors.";
        languages "Tokens, operators and messages.";
        values "Types, actions and `build`.";
        recovery "Every error in a file, with a repair and a tree.";
        trees "Nodes, leaves, typed nodes, the choice among trees, and forests.";
        streams "Input in pieces, what may come next, and random sentences.";
        files "Notations, escapes, detection and encodings.";
        antlr "Grammars for ANTLR 4, as they are.";
        checks "Every message at compile time, and errors and limits at run time.";
        textbook "CYK alone, FIRST and FOLLOW, and the working of each.";
        engines "Which algorithm runs when.";
        benchmarks "Every figure, with its method." "../docs/speed.svg";
        architecture "The code, for whoever carries on.";
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
