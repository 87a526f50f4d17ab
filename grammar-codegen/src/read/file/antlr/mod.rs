//! ANTLR 4. Each file is read as a [`Unit`], those are merged into rules, and then the strings and
//! sets of the parser rules are put in terms of tokens.

mod letters;
mod merge;
mod properties;
mod rules;
mod scanner;
mod tokens;
mod unit;

use super::files::{Fetch, File, Files};
use crate::finding::{Check, Findings, Level, Place};
use crate::syntax::{At, Document};
use grammar_tables::CollectVec;
use std::path::Path;
use unit::{Kind, Unit};

/// The most files of one grammar.
const MOST_FILES: usize = 256;

pub(super) fn is_antlr(file: &File) -> bool {
    file.extension().eq_ignore_ascii_case("g4") || unit::heading(file).is_some()
}

/// Puts the rules of `files`, and of those that they name, before the rules of `document`.
pub(super) fn include(
    document: &mut Document,
    files: &mut Files,
    fetch: Fetch<'_>,
    findings: &mut Findings,
) {
    let (named, is_lexer) =
        (files.0.len(), |it: &File| matches!(unit::heading(it), Some((Kind::Lexer, _))));
    let root = files.0.iter().position(|file| !is_lexer(file)).unwrap_or(0);
    let place = files.0[root].name.place;
    let (units, read) = Default::default();
    let mut loader = Loader { files, fetch, findings, units, read, is_partial: false };
    loader.load(root, None);
    for other in 0..named {
        loader.load(other, None);
    }
    let Loader { units, is_partial, .. } = loader;

    document.is_partial |= is_partial;
    document.options.ordered.get_or_insert(place);
    if let Some([name, ..]) = &document.options.indent.take() {
        findings
            .error(name.place, "the lexer of an ANTLR grammar cannot heed `#[indent]`; remove it");
    }
    // A rule that never ends is only never taken there.
    findings.suggest_level(Check::Unproductive, Level::Allow);
    report_host_code(&units, findings);
    let vocabulary = merge::merge(units, document, place, findings);
    tokens::resolve(document, vocabulary, findings);
}

fn report_host_code(units: &[Unit], findings: &mut Findings) {
    if let Some(At { value: what, place }) =
        units.iter().find_map(|it| it.host_code.first_condition.clone())
    {
        findings.report(Check::HostCode, place, || {
            format!("this is {what}, which is code in another language and may change what the grammar accepts; remove it, or add `#[allow(host_code)]` to pass over all such code and take predicates for true")
        });
    } else if let Some(place) = units.iter().find_map(|it| it.host_code.first_action)
        && findings.level(Check::HostCode, place) != Level::Allow
    {
        findings.warn(Check::HostCode, place, "this action is passed over, as are any others");
    }
}

struct Loader<'a> {
    files: &'a mut Files,
    fetch: Fetch<'a>,
    findings: &'a mut Findings,
    /// Each before those that it imports, and the numbers of their files.
    units: Vec<Unit>,
    read: Vec<usize>,
    is_partial: bool,
}

impl Loader<'_> {
    fn load(&mut self, number: usize, inherited_case: Option<bool>) {
        if self.read.contains(&number) {
            return;
        }
        self.read.push(number);
        let unit = unit::read(&self.files.0[number], inherited_case, self.findings);
        self.is_partial |= unit.has_faults;
        let vocabulary = unit
            .vocabulary
            .clone()
            .filter(|_| unit.kind == Kind::Parser && inherited_case.is_none());
        let case = Some(unit.any_case);
        let wanted = unit.imports.iter().map(|it| (it.clone(), case)).collect_vec();
        self.units.push(unit);
        for (name, case) in wanted.into_iter().chain(vocabulary.map(|it| (it, None))) {
            match self.find(&name.value, number) {
                Ok(other) => self.load(other, case),
                Err(cause) => self.miss(&name.value, name.place, &cause),
            }
        }
    }

    fn miss(&mut self, name: &str, place: Place, cause: &str) {
        self.is_partial = true;
        self.findings.error(place, format!("the grammar `{name}` is not found; put `{name}.g4` beside this file, or add it to `#[file]`\n{cause}"));
    }

    /// The number of the file with the grammar `name`, which the file `asker` wants.
    fn find(&mut self, name: &str, asker: usize) -> Result<usize, String> {
        let (files, bare) = (&self.files.0, name.rsplit(['/', '\\']).next().unwrap_or(name));
        let by_stem = files.iter().position(|it| it.path.file_stem().is_some_and(|it| it == bare));
        let by_heading =
            || files.iter().position(|it| unit::heading(it).is_some_and(|it| it.1 == bare));
        if let Some(number) = by_stem.or_else(by_heading) {
            return Ok(number);
        } else if files.len() >= MOST_FILES {
            return Err(format!("the grammar is past the limit of {MOST_FILES} files"));
        }
        let (File { name: own, path, .. }, sibling) = (&files[asker], format!("{bare}.g4"));
        let shown = Path::new(&own.value).with_file_name(&sibling).display().to_string();
        self.files.open(
            At { value: shown, place: own.place },
            path.with_file_name(sibling),
            self.fetch,
        )
    }
}
