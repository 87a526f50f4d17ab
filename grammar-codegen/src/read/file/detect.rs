//! Finds how to read a file by trying each way.
//!
//! The ways come in rounds: first the usual syntax of each notation, then with escapes, and then
//! with what is rare. So a reader that learns more never takes a file from one that could read it.

use super::cursor::{Context, Cursor, Fault, Style};
use super::dialect::{Dialect, Reading};
use super::{abnf, bnf, ebnf, foreign, gbnf, nltk, w3c::W3c};
use crate::finding::{Check, Place, one_of};
use crate::syntax::{Notation, Options, Rule, Term};
use grammar_tables::hash::Interner;
use std::cmp::Reverse;

/// GBNF is nearly W3C's notation, so a file has to say that it is.
const DETECTED: [Notation; 5] =
    [Notation::Abnf, Notation::Bnf, Notation::Ebnf, Notation::W3c, Notation::Nltk];

struct Detector<'a> {
    text: &'a str,
    stated: Option<Notation>,
    /// The notation that the file's extension names.
    named: Option<Notation>,
}

pub fn read(text: &str, options: &Options, extension: &str) -> Reading {
    let (stated, escapes) =
        (options.notation.as_ref().map(|it| it.value), options.escapes.as_ref().map(|it| it.value));
    // The other extensions are used for every dialect.
    let named = [("abnf", Notation::Abnf), ("cfg", Notation::Nltk), ("gbnf", Notation::Gbnf)];
    let named = named
        .into_iter()
        .find(|(it, _)| extension.eq_ignore_ascii_case(it))
        .map(|(_, notation)| notation);
    let detector = Detector { text: &foreign::without_page_breaks(text), stated, named };
    let mut reading = in_rounds(&detector, text, escapes, extension);
    if !matches!(stated.or(named), None | Some(Notation::Bnf | Notation::Ebnf)) {
        return reading;
    }
    // Some files have angle brackets round a name only where it is used. EBNF takes that for prose.
    if reading.is_sound() && reading.notation == Notation::Ebnf {
        resolve_prose(&mut reading);
    } else if !reading.is_sound() && !reading.is_contested {
        let style =
            Style { has_escapes: escapes == Some(true), has_bare_heads: true, ..Style::default() };
        let other = detector.read(Notation::Bnf, style);
        if (other.is_sound() || other.is_contested) && uses_own_rule(&other) {
            return other;
        }
    }
    reading
}

/// Has prose such as `<digit>` stand for the rule of that name, unless it is all that this rule says.
fn resolve_prose(reading: &mut Reading) {
    let names: Interner<String> =
        reading.rules.iter().map(|rule| format!("<{}>", rule.name.value)).collect();
    for rule in &mut reading.rules {
        let own = format!("<{}>", rule.name.value);
        let mut is_only_own = true;
        rule.walk(&mut |expr| {
            is_only_own &= match &expr.value {
                Term::Prose(text) => *text == own,
                other => matches!(other, Term::Sequence(_) | Term::Choice(_)),
            }
        });
        rule.walk_mut(&mut |expr| match &expr.value {
            Term::Prose(text) if !is_only_own && names.contains(text) => {
                expr.value = Term::Name(text.trim_matches(['<', '>']).into())
            }
            _ => {}
        });
    }
}

fn uses_own_rule(reading: &Reading) -> bool {
    let (names, mut is_used) =
        (Interner::from_iter(reading.rules.iter().map(|rule| &rule.name.value)), false);
    for rule in &reading.rules {
        rule.walk(&mut |expr| {
            is_used |= matches!(&expr.value, Term::Name(name) if names.contains(&name))
        });
    }
    is_used
}

/// `text` still has its page breaks.
fn in_rounds(
    detector: &Detector<'_>,
    text: &str,
    escapes: Option<bool>,
    extension: &str,
) -> Reading {
    let may_escape = escapes.is_none() && text.contains('\\');
    let mut failures = Vec::new();
    for is_generous in [false, true] {
        let plain = detector.best(Style {
            is_generous,
            has_escapes: escapes == Some(true),
            ..Style::default()
        });
        let style = Style { is_generous, has_escapes: true, ..Style::default() };
        let escaped = may_escape.then(|| {
            if plain.is_sound() {
                detector.read(plain.notation, style)
            } else {
                detector.best(style)
            }
        });
        let foreign = match plain.is_sound() {
            _ if is_generous => None,
            true => foreign::by_extension(extension).filter(|_| detector.stated.is_none()),
            false => foreign::by_extension(extension).or_else(|| foreign::by_content(text)),
        };
        match (foreign, escaped) {
            (Some(fault), _) => {
                return Reading {
                    faults: vec![fault],
                    rules: Vec::new(),
                    doubts: Vec::new(),
                    ..plain
                };
            }
            (_, escaped) if plain.is_sound() => return with_doubt(plain, escaped, text),
            _ if plain.is_contested => return plain,
            (_, Some(escaped)) if escaped.is_sound() || escaped.is_contested => return escaped,
            (_, escaped) => failures.extend([plain].into_iter().chain(escaped)),
        }
    }
    // A later round gets further in most files, which says little unless it reads more rules.
    let (notation, rules) = (failures[0].notation, sound_rules(&failures[0]));
    let is_unread = failures[0].rules.is_empty();
    failures.retain(|it| is_unread || it.notation == notation || sound_rules(it) > rules);
    likeliest(&mut failures)
}

fn sound_rules(reading: &Reading) -> usize {
    reading
        .rules
        .iter()
        .filter(|rule| !matches!(rule.alternatives[0].value, Term::Invalid(_)))
        .count()
}

/// `plain`, with a warning if it would be another grammar with escapes.
fn with_doubt(mut plain: Reading, escaped: Option<Reading>, text: &str) -> Reading {
    if let Some(escaped) = escaped.filter(Reading::is_sound)
        && let Some(at) = difference(&plain, &escaped).map(offset)
    {
        let message = "a backslash is read as itself here, so `\\n` is two characters; \
                       add `#[escapes(true)]` if it escapes, or `#[escapes(false)]` to keep this";
        plain.doubts.push((
            Check::Escapes,
            Fault { at: at + text[at..].find('\\').unwrap_or(0), message: message.into() },
        ));
    }
    plain
}

impl Detector<'_> {
    fn read(&self, notation: Notation, style: Style) -> Reading {
        let has_escapes =
            notation == Notation::Gbnf || (style.has_escapes && notation != Notation::Abnf);
        let context =
            Context::new(Style { has_escapes, is_lax: notation == Notation::Gbnf, ..style });
        let cursor = Cursor::new(self.text, &context);
        match notation {
            Notation::Abnf => abnf::read(cursor),
            Notation::Bnf => bnf::read(cursor, self.stated),
            Notation::Ebnf => ebnf::read(cursor),
            Notation::W3c => W3c::default().read(cursor),
            Notation::Nltk => nltk::read(cursor),
            Notation::Gbnf => gbnf::read(cursor),
        }
    }

    fn best(&self, style: Style) -> Reading {
        let read = |notation| self.read(notation, style);
        let with_rules = |notation| Some(read(notation)).filter(|it| !it.rules.is_empty());
        match self.stated {
            // Either name also stands for the other, with or without angle brackets.
            Some(Notation::Bnf) => {
                return with_rules(Notation::Bnf).unwrap_or_else(|| read(Notation::Ebnf));
            }
            Some(Notation::Ebnf) => {
                return with_rules(Notation::Ebnf).unwrap_or_else(|| read(Notation::Bnf));
            }
            Some(notation) => return read(notation),
            None => {}
        }
        if let Some(reading) = self.named.and_then(with_rules) {
            return reading;
        }
        let mut readings = Vec::from(DETECTED.map(read));
        let mut best = likeliest(&mut readings);
        if best.rules.is_empty() && !best.faults.is_empty() {
            best.faults.truncate(1);
            best.faults[0].message =
                "expected a rule in ABNF, BNF, EBNF, or the notation of W3C or NLTK".into();
        }
        let rival = readings
            .iter()
            .filter(|other| other.is_sound())
            .find_map(|other| rivalry(&best, other));
        best.is_contested |= rival.is_some();
        best.faults.extend(rival);
        best
    }
}

/// Takes out the first of the readings that are likeliest to be the one meant.
fn likeliest(readings: &mut Vec<Reading>) -> Reading {
    let merit = |reading: &Reading| {
        let (faults, first_fault) =
            (reading.faults.len(), reading.faults.first().map(|fault| fault.at));
        (faults == 0, !reading.rules.is_empty(), sound_rules(reading), Reverse(faults), first_fault)
    };
    let best = (0..readings.len()).min_by_key(|&at| Reverse(merit(&readings[at])));
    readings.remove(best.unwrap_or_default())
}

fn offset(rule: &Rule) -> usize {
    if let Place::File(at) = rule.name.place { at } else { 0 }
}

/// The first rule of `one` that is not the same in `other`.
fn difference<'a>(one: &'a Reading, other: &Reading) -> Option<&'a Rule> {
    one.rules
        .iter()
        .zip(&other.rules)
        .find(|(a, b)| a.alternatives != b.alternatives)
        .map(|(rule, _)| rule)
}

/// Where two faultless readings differ, if they do.
fn rivalry(one: &Reading, other: &Reading) -> Option<Fault> {
    let rule = difference(one, other)?;
    let cause = match one.notation == Notation::Abnf || other.notation == Notation::Abnf {
        true => "ABNF ignores the case of strings, and `;` starts a comment there",
        false => "`[x]` is an option in `ebnf` and a character class in `w3c`",
    };
    let options = [one, other].map(|reading| format!("#[notation({})]", reading.notation.name()));
    let message = format!(
        "the rule `{}` can be read in two ways ({cause}); add {}",
        rule.name.value,
        one_of(&options)
    );
    Some(Fault { at: offset(rule), message })
}
