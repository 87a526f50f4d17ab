//! One `.g4` file.

use super::host_code::HostCode;
use super::rules::{self, Definition};
use super::scanner::Scanner;
use crate::finding::{Findings, Place};
use crate::read::file::cursor::{Context, Cursor, Fault, Read};
use crate::read::file::files::File;
use crate::syntax::{At, Predicate};

/// Reading stops here, as the file is then probably in another notation.
const MOST_FAULTS: usize = 50;
pub(super) const DEFAULT_MODE: &str = "DEFAULT_MODE";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Combined,
    Lexer,
    Parser,
}

#[derive(Default)]
pub(super) struct Unit {
    pub kind: Kind,
    pub name: String,
    pub any_case: bool,
    pub vocabulary: Option<At<String>>,
    pub imports: Vec<At<String>>,
    /// The names in `tokens { … }`.
    pub declared: Vec<At<String>>,
    pub modes: Vec<String>,
    pub rules: Vec<Definition>,
    pub host_code: HostCode,
    pub has_faults: bool,
}

/// The kind and the name that `file` starts with.
pub(super) fn heading(file: &File) -> Option<(Kind, String)> {
    let (context, mut unit) = (Context::default(), Unit::default());
    unit.heading(&mut Scanner::new(Cursor::new(&file.text, &context), file.base)).ok()?;
    Some((unit.kind, unit.name))
}

/// An import has the case that it has `inherited`, whatever its own options say.
pub(super) fn read(
    file: &File,
    inherited: Option<bool>,
    predicates: &[Predicate],
    findings: &mut Findings,
) -> Unit {
    // A quote that its line does not close is mostly no string, so it only starts one if the file
    // needs that.
    let read = |has_long_strings| read_as(file, inherited, predicates, has_long_strings);
    let (mut unit, mut faults) = read(false);
    if !faults.is_empty()
        && let (other, none) = read(true)
        && none.is_empty()
    {
        (unit, faults) = (other, none);
    }
    for fault in &faults {
        findings.error(Place::File(file.base + fault.at), &fault.message);
    }
    Unit { has_faults: !faults.is_empty(), ..unit }
}

fn read_as(
    file: &File,
    inherited: Option<bool>,
    predicates: &[Predicate],
    has_long_strings: bool,
) -> (Unit, Vec<Fault>) {
    let (context, mut unit) = (Context::default(), Unit::default());
    let scanner = &mut Scanner::new(Cursor::new(&file.text, &context), file.base);
    (scanner.predicates, scanner.has_long_strings) = (predicates, has_long_strings);
    let mut faults = unit.heading(scanner).err().into_iter().collect::<Vec<_>>();
    let is_foreign = !faults.is_empty();
    while !is_foreign && scanner.cursor.peek().is_some() && faults.len() < MOST_FAULTS {
        unit.any_case = inherited.unwrap_or(unit.any_case);
        if let Err(fault) = unit.item(scanner) {
            faults.push(fault);
            let rest = scanner.cursor.rest();
            scanner.cursor.at += rest.find(";\n").map_or(rest.len(), |at| at + 1);
            scanner.blank();
        }
    }
    (Unit { host_code: std::mem::take(&mut scanner.host_code), ..unit }, faults)
}

impl Unit {
    fn heading(&mut self, scanner: &mut Scanner<'_>) -> Read<()> {
        if scanner.eat_word("lexer") {
            self.kind = Kind::Lexer;
        } else if scanner.eat_word("parser") {
            self.kind = Kind::Parser;
        }
        if !scanner.eat_word("grammar") {
            return scanner
                .cursor
                .unexpected("`grammar Name;`, with which a file of ANTLR 4 starts");
        }
        self.name = scanner.name("the name of the grammar")?.value;
        scanner.expect(";")
    }

    fn item(&mut self, scanner: &mut Scanner<'_>) -> Read<()> {
        let (before, options) = (scanner.cursor.at, scanner.options()?);
        self.any_case = rules::any_case(&options).unwrap_or(self.any_case);
        for (name, value) in options {
            match &name.value[..] {
                "tokenVocab" => self.vocabulary = Some(value),
                "superClass" => _ = scanner.host_code.super_class.get_or_insert(name.place),
                _ => {}
            }
        }
        if scanner.cursor.at > before || scanner.named_action()? {
        } else if scanner.eat_word_before("tokens", "{") {
            self.declared.extend(names(scanner)?);
        } else if scanner.eat_word_before("channels", "{") {
            names(scanner)?;
        } else if scanner.eat_word("import") {
            self.import(scanner)?;
        } else if scanner.eat_word("mode") {
            self.modes.push(scanner.name("the name of the mode")?.value);
            scanner.expect(";")?;
        } else {
            let mode = self.modes.last().filter(|&it| it != DEFAULT_MODE).cloned();
            self.rules.push(Definition { mode, ..rules::rule(scanner, self.any_case)? });
        }
        Ok(())
    }

    fn import(&mut self, scanner: &mut Scanner<'_>) -> Read<()> {
        loop {
            let name = scanner.name("the name of a grammar")?;
            self.imports.push(if scanner.eat("=") {
                scanner.name("the name of a grammar")?
            } else {
                name
            });
            if !scanner.eat(",") {
                return scanner.expect(";");
            }
        }
    }
}

/// Reads `{ A, B }`.
fn names(scanner: &mut Scanner<'_>) -> Read<Vec<At<String>>> {
    let mut names = Vec::new();
    scanner.eat("{");
    while !scanner.eat("}") {
        names.push(scanner.name("a name or `}`")?);
        scanner.eat(",");
    }
    Ok(names)
}
