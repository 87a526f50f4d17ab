//! Grammar files.

mod abnf;
mod bnf;
mod cursor;
pub mod decode;
mod detect;
mod dialect;
mod ebnf;
mod foreign;
mod gaps;
mod gbnf;
mod keywords;
mod nltk;
mod regex;
mod suspects;
mod table;
mod terminals;
mod w3c;

use crate::finding::{Findings, Place};
use crate::limits;
use crate::syntax::{At, Document, Notation, Options};
use decode::Decoded;
use std::io::Read;
use std::path::{Path, PathBuf};

/// A grammar file that was read.
pub struct File {
    /// As the user wrote it.
    pub name: At<String>,
    pub path: PathBuf,
    /// Decoded, with `\n` after each line. [`Place::File`] is an offset in this.
    pub text: String,
}

impl File {
    /// The path, line and column of `offset`, then the line with a mark under it.
    pub fn excerpt(&self, offset: usize) -> String {
        const CONTEXT: usize = 100;
        let (before, after) = self.text.split_at(offset);
        let head: Vec<char> = before.rsplit('\n').next().unwrap_or_default().chars().collect();
        let (line, column) = (before.matches('\n').count() + 1, head.len() + 1);
        let head = &head[head.len().saturating_sub(CONTEXT)..];
        let tail = after.chars().take_while(|&it| it != '\n').take(CONTEXT);
        let shown: String = head
            .iter()
            .copied()
            .chain(tail)
            .map(|it| if it.is_control() { ' ' } else { it })
            .collect();
        let (margin, indent) = (" ".repeat(line.to_string().len()), " ".repeat(head.len()));
        format!("{}:{line}:{column}\n{line} | {shown}\n{margin} | {indent}^", self.name.value)
    }
}

/// Puts the rules of the file that `document` names, if any, before its own.
pub fn load(document: &mut Document, directory: &Path, findings: &mut Findings) -> Option<File> {
    let Some(name) = document.options.file.clone() else {
        let Options { notation, escapes, .. } = &document.options;
        let places = [
            ("notation", notation.as_ref().map(|it| it.place)),
            ("escapes", escapes.as_ref().map(|it| it.place)),
        ];
        for (option, place) in places.into_iter().filter(|_| !document.is_partial) {
            if let Some(place) = place {
                findings.error(
                    place,
                    format!(
                        "`#[{option}]` describes a file; add `#[file(\"path\")]`, or remove it"
                    ),
                );
            }
        }
        if !document.is_partial {
            gaps::replace(&mut [], &document.rules, false, &|_| false, findings);
        }
        return None;
    };
    let path = directory.join(&name.value);
    match contents(&path).and_then(|bytes| decode::decode(&bytes)) {
        Ok(decoded) => {
            include(document, &decoded, &path, findings);
            Some(File { name, path, text: decoded.text })
        }
        Err(cause) => {
            findings.error(
                name.place,
                format!("cannot read the grammar file `{}`: {cause}", path.display()),
            );
            document.is_partial = true;
            None
        }
    }
}

fn contents(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let read = std::fs::metadata(path).and_then(|metadata| match metadata.is_file() {
        true => std::fs::File::open(path)?.take(limits::FILE + 1).read_to_end(&mut bytes),
        false => Err(std::io::Error::other("it is not a file")),
    });
    match read {
        Ok(length) if length as u64 > limits::FILE => {
            Err(format!("it is past the limit of {} bytes", limits::FILE))
        }
        Ok(_) => Ok(bytes),
        Err(error) => Err(format!("{error}; the path is relative to the crate's Cargo.toml")),
    }
}

/// Puts the rules of a file before those of `document`.
pub fn include(document: &mut Document, file: &Decoded, path: &Path, findings: &mut Findings) {
    let extension = path.extension().and_then(|it| it.to_str()).unwrap_or_default();
    let mut reading = detect::read(&file.text, &document.options, extension);
    let notation = reading.notation;
    for fault in &reading.faults {
        findings.error(Place::File(fault.at), &fault.message);
    }
    for (check, doubt) in reading.doubts.iter().filter(|_| reading.is_sound()) {
        findings.report(*check, Place::File(doubt.at), || doubt.message.clone());
    }
    match (notation, &document.options.escapes) {
        (Notation::Abnf, Some(At { value: true, place })) => {
            findings.error(*place, "ABNF never has escapes; remove this option")
        }
        (Notation::Gbnf, Some(At { value: false, place })) => {
            findings.error(*place, "GBNF always has escapes; remove this option")
        }
        _ => {}
    }
    document.is_partial |= !reading.is_sound();
    document.ignores_case = notation == Notation::Abnf;
    if notation == Notation::Abnf && reading.is_sound() {
        abnf::check_definitions(&reading, &document.rules, findings);
    }
    // The rule may be in what could not be read.
    let is_implied =
        |name: &str| document.is_partial || (notation == Notation::Abnf && abnf::is_core(name));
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
    if notation == Notation::Abnf {
        abnf::add_core_rules(document, &reading.additions, findings);
    }
    suspects::check(document, notation, findings);
    if file.is_guessed {
        suspects::encoding(document, &file.text, findings);
    }
}
