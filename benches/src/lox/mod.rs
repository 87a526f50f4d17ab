//! Lox, the language of *Crafting Interpreters*.

#[allow(dead_code)]
#[path = "../../../examples/lox.rs"]
pub mod example;
pub mod kinds {
    use super::example::{Expr, Function, Stmt};
    include!(concat!(env!("OUT_DIR"), "/lox.rs"));
}
pub mod peers;
pub mod tokens;
