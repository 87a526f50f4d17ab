//! Grammar files.

mod abnf;
#[cfg(feature = "antlr")]
mod antlr;
mod bnf;
mod cursor;
pub mod decode;
mod detect;
mod dialect;
mod ebnf;
mod files;
mod foreign;
mod gaps;
mod gbnf;
mod join;
mod keywords;
mod nltk;
mod regex;
mod suspects;
mod table;
mod terminals;
mod w3c;

use crate::finding::{Findings, Place};
use crate::syntax::{At, Document, Notation, Options};
use dialect::Reading;
use files::File;
pub use files::{Fetch, Files, contents};
use std::path::Path;

/// Puts the rules of the files that `document` names, if any, before its own.
pub fn load(
    document: &mut Document,
    directory: &Path,
    fetch: Fetch<'_>,
    findings: &mut Findings,
) -> Files {
    let mut files = Files::default();
    for name in &document.options.files {
        if let Err(message) = files.open(name.clone(), directory.join(&name.value), fetch) {
            findings.error(name.place, message);
            document.is_partial = true;
        }
    }
    match files.0.first() {
        None if document.is_partial => {}
        None => {
            refuse_options(
                &document.options,
                "describes a file; add `#[file(\"path\")]`, or remove it",
                findings,
            );
            refuse_predicates(&document.options, findings);
            gaps::replace(&mut [], &document.rules, false, &|_| false, findings);
        }
        #[cfg(feature = "antlr")]
        Some(first) if document.options.notation.is_none() && antlr::is_antlr(first) => {
            refuse_options(&document.options, "is not for ANTLR's files; remove it", findings);
            antlr::include(document, &mut files, fetch, findings);
        }
        Some(_) => {
            refuse_predicates(&document.options, findings);
            include(document, &files, findings);
        }
    }
    for file in files.0.iter().filter(|file| file.is_guessed) {
        suspects::encoding(document, file, findings);
    }
    files
}

fn refuse_options(Options { notation, escapes, .. }: &Options, why: &str, findings: &mut Findings) {
    let places = [
        ("notation", notation.as_ref().map(|it| it.place)),
        ("escapes", escapes.as_ref().map(|it| it.place)),
    ];
    for (option, place) in places {
        if let Some(place) = place {
            findings.error(place, format!("`#[{option}]` {why}"));
        }
    }
}

fn refuse_predicates(options: &Options, findings: &mut Findings) {
    if let Some(first) = options.predicates.first() {
        findings.error(
            first.text.place,
            "only ANTLR's files have predicates, and none is read here; remove `#[predicates]`",
        );
    }
}

/// Reads one file, and reports what is wrong with it alone.
fn read(file: &File, options: &Options, findings: &mut Findings) -> Reading {
    let mut reading = detect::read(&file.text, options, file.extension());
    reading.move_by(file.base);
    for fault in &reading.faults {
        findings.error(Place::File(file.base + fault.at), &fault.message);
    }
    for (check, doubt) in reading.doubts.iter().filter(|_| reading.is_sound()) {
        findings.report(*check, Place::File(file.base + doubt.at), || doubt.message.clone());
    }
    match (reading.notation, &options.escapes) {
        (Notation::Abnf, Some(At { value: true, place })) => {
            findings.error(*place, "ABNF never has escapes; remove this option")
        }
        (Notation::Gbnf, Some(At { value: false, place })) => {
            findings.error(*place, "GBNF always has escapes; remove this option")
        }
        _ => {}
    }
    reading
}

/// Puts the rules of `files`, which are in no notation of ANTLR's, before those of `document`.
fn include(document: &mut Document, files: &Files, findings: &mut Findings) {
    let readings =
        files.0.iter().map(|it| read(it, &document.options, findings)).collect::<Vec<_>>();
    let is_abnf = |reading: &Reading| reading.notation == Notation::Abnf;
    let (has_abnf, notation) = (readings.iter().any(is_abnf), readings[0].notation);
    document.is_partial |= !readings.iter().all(Reading::is_sound);
    document.ignores_case = readings.iter().all(is_abnf);
    let mut reading = join::join(readings, document);
    if document.ignores_case && !document.is_partial {
        abnf::check_definitions(&reading, &document.rules, findings);
    }
    // The rule may be in what could not be read.
    let is_implied = |name: &str| document.is_partial || (has_abnf && abnf::is_core(name));
    gaps::replace(
        &mut reading.rules,
        &document.rules,
        document.ignores_case,
        &is_implied,
        findings,
    );
    gaps::settle(&mut reading.rules, &document.rules, document.ignores_case, findings);
    if notation == Notation::Ebnf {
        keywords::quote(&mut reading.rules, &document.rules, findings);
    }
    document.rules.splice(..0, reading.rules);
    document.options.start = document.options.start.take().or(reading.start);
    if has_abnf {
        abnf::add_core_rules(document, &reading.additions, findings);
    }
    suspects::check(document, notation, findings);
}
