//! The first stage: tokens and files become a syntax tree.

pub mod file;
pub mod tokens;
