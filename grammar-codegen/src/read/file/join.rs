//! Several files as one. A later file only gives the rules that something before it lacks.

use super::dialect::Reading;
use crate::model::names::identifier;
use crate::syntax::{At, Document, Expr, Notation, Rule, Term};
use grammar_tables::hash::{Interner, Map};

/// The rules of `readings`, with names that tell them apart. `document` may ask for some too.
pub(super) fn join(mut readings: Vec<Reading>, document: &Document) -> Reading {
    if readings.len() == 1 {
        return readings.remove(0);
    }
    let index = |reading: &Reading| {
        let mut by_name = Map::default();
        for (at, rule) in reading.rules.iter().enumerate() {
            by_name.get_or_add(key(reading, &rule.name.value), Vec::new).push(at);
        }
        by_name
    };
    let (by_name, (names, taken, kept)) =
        (readings.iter().map(index).collect::<Vec<_>>(), Default::default());
    let mut joiner = Joiner { readings: &readings, by_name, names, taken, kept };
    let own = readings[0].rules.iter().map(|rule| joiner.resolve(0, &rule.name.value));
    let first = Vec::from_iter(own).into_iter().flatten().next();
    joiner.resolve_inline(document);

    let mut rules = Vec::new();
    while let Some(&(file, at)) = joiner.kept.keys.values.get(rules.len()) {
        let mut rule = readings[file].rules[at].clone();
        rule.name.value = joiner.kept.values[rules.len()].clone();
        rule.walk_mut(&mut |expr| {
            let name = match &expr.value {
                Term::Name(name) => joiner.resolve(file, name),
                Term::Prose(text) => cited(text).and_then(|name| joiner.resolve(file + 1, name)),
                _ => None,
            };
            if let Some(name) = name {
                expr.value = Term::Name(name);
            }
        });
        rules.push(rule);
    }
    rules.sort_by_key(|rule| match rule.name.place {
        _ if Some(&rule.name.value) == first.as_ref() => 0,
        crate::finding::Place::File(at) => at as u32 + 1,
        _ => u32::MAX,
    });
    let additions = readings.iter().flat_map(|it| it.additions.iter().copied()).collect::<Vec<_>>();
    Reading { rules, additions, ..readings.swap_remove(0) }
}

fn key(reading: &Reading, name: &str) -> String {
    if reading.notation == Notation::Abnf { name.to_ascii_lowercase() } else { name.into() }
}

/// The name in prose such as `<host, see RFC 3986>`.
fn cited(prose: &str) -> Option<&str> {
    Some(prose.strip_prefix('<')?.split([',', '>']).next()?.trim())
}

fn is_prose(rule: &Rule) -> bool {
    rule.alternatives.iter().all(|it| matches!(it.value, Term::Prose(_) | Term::Remark(_)))
}

struct Joiner<'a> {
    readings: &'a [Reading],
    /// For each file: the positions of the rules with each key.
    by_name: Vec<Map<String, Vec<usize>>>,
    /// By the file and position of a first definition: what it is called in the end.
    names: Map<(usize, usize), String>,
    taken: Interner<String>,
    /// The name that each rule that is used gets, by its file and its position there.
    kept: Map<(usize, usize), String>,
}

impl Joiner<'_> {
    /// What `name` means in the file with this `number`, whose rules are then kept.
    fn resolve(&mut self, number: usize, name: &str) -> Option<String> {
        let readings = self.readings;
        let namesakes = (number..readings.len()).flat_map(|file| {
            let own = self.by_name[file].get(&key(&readings[file], name));
            own.into_iter().flatten().map(move |&at| (file, at))
        });
        let (namesakes, rule) =
            (Vec::from_iter(namesakes), |(file, at): (usize, usize)| &readings[file].rules[at]);
        let defines = |&it: &(usize, usize)| {
            !is_prose(rule(it)) && !readings[it.0].additions.contains(&rule(it).name.place)
        };
        let first = *namesakes.first()?;
        let home = namesakes.iter().copied().find(defines).unwrap_or(first);
        let name = self.names.get_or_add(home, || {
            let written = &rule(first).name.value;
            let all =
                [written.clone()].into_iter().chain((2..).map(|it| format!("{written}-{it}")));
            let mut is_free = |it: &String| {
                self.taken.insert(identifier(it).to_ascii_lowercase()) || first.0 == 0
            };
            { all }.find(&mut is_free).unwrap_or_default()
        });
        for it in namesakes {
            if it.0 == home.0 || (it.0 < home.0 && !is_prose(rule(it))) {
                self.kept.add(it, name.clone());
            }
        }
        Some(name.clone())
    }

    /// Keeps the rules that the macro names.
    fn resolve_inline(&mut self, document: &Document) {
        let options = &document.options;
        let named = options.start.iter().chain(&options.further_starts).chain(&options.skip);
        let heads = document.rules.iter().chain(&document.marked).map(|rule| &rule.name);
        let mut wanted = named.chain(heads).map(|it: &At<String>| &it.value).collect::<Vec<_>>();
        for rule in &document.rules {
            rule.walk(&mut |expr: &Expr| {
                if let Term::Name(name) = &expr.value {
                    wanted.push(name);
                }
            });
        }
        let wanted =
            Interner::from_iter(wanted.into_iter().map(|it| identifier(it).to_ascii_lowercase()));
        for rule in self.readings.iter().flat_map(|reading| &reading.rules) {
            if wanted.contains(&identifier(&rule.name.value).to_ascii_lowercase()) {
                self.resolve(0, &rule.name.value);
            }
        }
    }
}
