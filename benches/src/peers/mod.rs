//! Other parsers, each set up in the fastest way known, and for recognition only.

mod acyclic;
pub mod bit_matrix;
mod bnf;
pub mod earley;
pub mod generators;
pub mod uri;
