//! ANTLR 4. Each file is read as a [`Unit`], those are merged into rules, and then the strings and
//! sets of the parser rules are put in terms of tokens.

mod host_code;
mod letters;
mod merge;
mod properties;
mod rules;
mod scanner;
mod start;
mod tokens;
mod unit;

use super::files::{Fetch, File, Files};
use crate::finding::{Check, Findings, Level, Place};
use crate::syntax::{At, Document, Marks, Predicate, Term};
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
    let mut loader = Loader {
        files,
        fetch,
        predicates: &document.options.predicates,
        findings,
        units,
        read,
        is_partial: false,
    };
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
    let host_code = units.iter().map(|unit| &unit.host_code).collect::<Vec<_>>();
    host_code::check(&host_code, &document.options.predicates, document.is_partial, findings);
    let vocabulary = merge::merge(units, document, findings);
    start::choose(document, &files.0[root], findings);
    if !document.options.input.is_none_or(grammar_tables::Kind::is_made_of_bytes) {
        return refuse_input(document, place, findings);
    }
    tokens::resolve(document, vocabulary, findings);
}

/// Leaves the rules only their names, for the code that uses those, as their terminals fit no such input.
fn refuse_input(document: &mut Document, place: Place, findings: &mut Findings) {
    findings.error(
        place,
        "an ANTLR grammar has a lexer of its own, which reads text or bytes; remove `#[input]`",
    );
    document.is_partial = true;
    for rule in &mut document.rules {
        rule.marks = Marks { ty: rule.marks.ty.take(), ..Marks::default() };
        rule.alternatives = vec![Term::Invalid(Vec::new()).at(place)];
    }
}

struct Loader<'a> {
    files: &'a mut Files,
    fetch: Fetch<'a>,
    predicates: &'a [Predicate],
    findings: &'a mut Findings,
    /// The grammars, each before those that it imports, and the numbers of their files.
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
        let unit =
            unit::read(&self.files.0[number], inherited_case, self.predicates, self.findings);
        self.is_partial |= unit.has_faults;
        // A file that is headed as combined needs no lexer, but may mean one if it has no tokens of
        // its own.
        let is_parser = unit.kind == Kind::Parser;
        let lacks_tokens = unit.kind == Kind::Combined
            && !unit.rules.iter().any(|rule| rules::is_token(&rule.name.value));
        let vocabulary = unit
            .vocabulary
            .clone()
            .filter(|_| (is_parser || lacks_tokens) && inherited_case.is_none());
        let case = Some(unit.any_case);
        let wanted = unit.imports.iter().map(|it| (it.clone(), case)).collect::<Vec<_>>();
        self.units.push(unit);
        for (name, case) in wanted.into_iter().chain(vocabulary.map(|it| (it, None))) {
            match self.find(&name.value, number) {
                Ok(other) => self.load(other, case),
                Err(_) if case.is_none() && !is_parser => {}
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
