//! The way from a syntax tree to tables. Each stage returns one form of the grammar.

mod checked;
mod compiled;
mod simplified;
mod written;

use crate::finding::Findings;
use crate::model::resolve::resolve;
use crate::nodes::Nodes;
use crate::plan::parser::BuildTable;
use crate::syntax::{Document, Options};
use checked::Checked;
pub use compiled::Compiled;
use simplified::Simplified;
use written::Written;

/// Compiles `document`. If it has errors, the result has the same items for a trivial language,
/// so that the code which uses them adds no errors of its own.
pub fn compile(document: &Document, build_table: BuildTable, findings: &mut Findings) -> Compiled {
    let (grammar, lexicon) = resolve(document, findings);
    let nodes = document.options.nodes.as_ref().map(|_| Nodes::new(&grammar, &lexicon));
    let compiled = compile_written(Written { grammar, lexicon }, document, build_table, findings);
    if !document.templates.is_empty() {
        findings.keep_one_at_each_place();
    }
    Compiled { nodes, ..compiled }
}

/// Compiles `document` for each start after that of `first`, and reports only what is new.
pub fn further_starts(
    document: &Document,
    first: &Compiled,
    build_table: BuildTable,
    findings: &mut Findings,
) -> Vec<Compiled> {
    let compile = |number: usize| {
        let mut own = findings.clone();
        let (mut grammar, lexicon) = resolve(document, &mut own);
        std::mem::swap(&mut grammar.start, &mut grammar.other_starts[number]);
        let compiled =
            compile_written(Written { grammar, lexicon }, document, build_table, &mut own);
        findings.merge(own);
        compiled
    };
    (0..first.grammar.other_starts.len()).map(compile).collect()
}

fn compile_written(
    mut written: Written,
    document: &Document,
    build_table: BuildTable,
    findings: &mut Findings,
) -> Compiled {
    let Some(checked) = Checked::new(&mut written, document, findings) else {
        return compile_stand_in(written, &document.options);
    };
    let simplified = Simplified::new(&checked, &written);
    Compiled::new(written, checked, simplified, &document.options, build_table, findings)
}

/// Compiles the rules of `written`, each deriving only the empty string.
fn compile_stand_in(
    mut written: Written,
    &Options { explain, recovers, .. }: &Options,
) -> Compiled {
    let checked = Checked::stand_in(&mut written);
    let simplified = Simplified::new(&checked, &written);
    let options = Options { explain, recovers, ..Options::default() };
    Compiled::new(
        written,
        checked,
        simplified,
        &options,
        |_, _, _, _| None,
        &mut Findings::default(),
    )
}
