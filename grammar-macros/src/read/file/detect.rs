//! Finds a file's notation by reading it in each.

use super::cursor::Fault;
use super::dialect::{Dialect, Reading};
use super::{abnf::Abnf, bnf, ebnf, nltk, w3c::W3c};
use crate::finding::{Place, one_of};
use crate::syntax::{Notation, Term};
use std::cmp::Reverse;

pub fn read(text: &str, stated: Option<Notation>, extension: Option<&str>) -> Reading {
    let read = |notation| match notation {
        Notation::Abnf => Abnf::default().read(text),
        Notation::Bnf => bnf::read(text, stated),
        Notation::Ebnf => ebnf::read(text),
        Notation::W3c => W3c::default().read(text),
        Notation::Nltk => nltk::read(text),
    };
    let has_rules = |reading: &Reading| !reading.rules.is_empty();
    match stated {
        // Either name also stands for the other, with or without angle brackets.
        Some(Notation::Bnf) => {
            return Some(read(Notation::Bnf))
                .filter(has_rules)
                .unwrap_or_else(|| read(Notation::Ebnf));
        }
        Some(Notation::Ebnf) => {
            return Some(read(Notation::Ebnf))
                .filter(has_rules)
                .unwrap_or_else(|| read(Notation::Bnf));
        }
        Some(notation) => return read(notation),
        None => {}
    }

    // The other extensions are used for every dialect.
    let named = match extension {
        Some("abnf") => Some(Notation::Abnf),
        Some("cfg") => Some(Notation::Nltk),
        _ => None,
    };
    if let Some(reading) = named.map(read).filter(has_rules) {
        return reading;
    }
    let mut readings: Vec<Reading> = Notation::ALL.into_iter().map(read).collect();
    let best = (0..readings.len()).min_by_key(|&at| Reverse(merit(&readings[at])));
    let mut best = readings.remove(best.unwrap_or_default());
    if best.rules.is_empty() && !best.faults.is_empty() {
        best.faults.truncate(1);
        best.faults[0].message =
            "expected a rule in ABNF, BNF, EBNF, or the notation of W3C or NLTK".into();
    }
    let rival = readings
        .iter()
        .filter(|other| other.faults.is_empty())
        .find_map(|other| doubt(&best, other));
    best.faults.extend(rival);
    best
}

/// Higher for a reading that is likelier to be the one meant.
fn merit(reading: &Reading) -> impl Ord + use<> {
    let sound =
        reading.rules.iter().filter(|rule| !matches!(rule.alternatives[0].value, Term::Invalid(_)));
    let (faults, first_fault) =
        (reading.faults.len(), reading.faults.first().map(|fault| fault.at));
    (faults == 0, !reading.rules.is_empty(), sound.count(), Reverse(faults), first_fault)
}

/// Where two faultless readings differ, if they do.
fn doubt(one: &Reading, other: &Reading) -> Option<Fault> {
    let (rule, _) =
        one.rules.iter().zip(&other.rules).find(|(a, b)| a.alternatives != b.alternatives)?;
    let Place::File(at) = rule.name.place else { return None };
    let cause = match one.notation == Notation::Abnf || other.notation == Notation::Abnf {
        true => "ABNF ignores the case of strings, and `;` starts a comment there",
        false => "`[x]` is an option in `ebnf` and a character class in `w3c`",
    };
    let options = [one, other].map(|reading| format!("#[notation({})]", reading.notation.name()));
    Some(Fault {
        at,
        message: format!(
            "the rule `{}` can be read in two ways ({cause}); add {}",
            rule.name.value,
            one_of(&options)
        ),
    })
}
