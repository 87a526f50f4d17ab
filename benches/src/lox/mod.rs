//! Lox, the language of *Crafting Interpreters*.

pub mod peers;
pub mod syntax;
pub mod tokens;
