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
//! those items return. The rest of the manual is in the package's `docs` folder.
//!
//! The crate is `no_std` and needs `alloc`. Its `std` feature, on by default, detects vector
//! instructions at run time; without it, only those enabled at compile time are used.

#![no_std]

pub use grammar_runtime::*;

#[doc(hidden)]
pub use grammar_macros::grammar_in as __grammar_in;

/// Turns a context-free grammar into a recognizer and parser.
///
#[doc = include_str!("../docs/notation.md")]
#[macro_export]
macro_rules! grammar {
    // `$crate` is what lets the output find the runtime when Cargo renames this crate.
    ($($grammar:tt)*) => {
        $crate::__grammar_in! { $crate $($grammar)* }
    };
}

/// Compiles and runs the Rust in the other pages of the manual.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => {$(
            #[doc = include_str!($path)]
            mod $name {}
        )*};
    }

    pages! {
        readme "../README.md"
        languages "../docs/languages.md"
        values "../docs/values.md"
        files "../docs/files.md"
        checks "../docs/checks.md"
        trees "../docs/trees.md"
        engines "../docs/engines.md"
        benchmarks "../docs/benchmarks.md"
        architecture "../docs/architecture.md"
    }
}
