//! The first stage: tokens and files become a syntax tree.

pub mod file;
mod marks;
pub mod tokens;

use crate::finding::Findings;
use crate::syntax::Document;
use file::{Fetch, Files};
use std::path::Path;

/// Adds the rules of the files that `document` names, and applies what it says of rules.
pub fn complete(
    document: &mut Document,
    directory: &Path,
    fetch: Fetch<'_>,
    findings: &mut Findings,
) -> Files {
    let files = file::load(document, directory, fetch, findings);
    marks::apply(document, findings);
    if document.options.ignores_case {
        marks::ignore_case(document);
    }
    files
}
