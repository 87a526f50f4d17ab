//! Lox, the language of *Crafting Interpreters*.

#[allow(dead_code)]
#[path = "../../../examples/lox.rs"]
pub mod example;
pub mod peers;
pub mod tokens;
