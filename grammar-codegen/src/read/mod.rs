//! The first stage: tokens and files become a syntax tree.

pub mod file;
mod marks;
mod templates;
pub mod tokens;

use crate::finding::Findings;
use crate::syntax::Document;
use file::{Fetch, Files};
use std::path::Path;

/// Writes out the rules with parameters, adds those of the files that `document` names, and applies
/// what it says of rules.
pub fn complete(
    document: &mut Document,
    frame: &mut tokens::Frame,
    directory: &Path,
    fetch: Fetch<'_>,
    findings: &mut Findings,
) -> Files {
    let instances = templates::expand(document, findings);
    let files = file::load(document, directory, fetch, findings);
    templates::substitute_types(&instances, document, frame);
    marks::apply(document, findings);
    if document.options.ignores_case {
        marks::ignore_case(document);
    }
    files
}
