//! Other parsers, each set up in the fastest way known, and for recognition only.

mod acyclic;
mod bnf;
pub mod earley;
pub mod generators;
pub mod plain_cyk;
pub mod uri;
