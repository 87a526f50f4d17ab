//! Other parsers for the languages of [`crate::typed`], which make the same values.
//!
//! peg reads bytes, and has each grammar bent so that it reads nothing twice. The descents by hand recurse, keep nothing
//! for errors, and use no `unsafe`.

pub mod arith;
mod cursor;
pub mod filters;
pub mod json;
pub mod requests;
pub mod schemas;
pub mod settings;
