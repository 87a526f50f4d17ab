//! From names as written to rules and to Rust identifiers.

use crate::finding::Place;
use crate::syntax::{At, Document, EMPTY_LETTERS, Rule};
use grammar_tables::RuleId;
use grammar_tables::hash::{Interner, Map};

/// `name` with what Rust or the notation would refuse replaced.
pub fn identifier(name: &str) -> String {
    let ident: String = name
        .chars()
        .map(|char| if unicode_ident::is_xid_continue(char) { char } else { '_' })
        .collect();
    match &ident[..] {
        // These cannot be raw identifiers either, or mean something else in a rule.
        "" | "_" | "self" | "Self" | "super" | "crate" => ident + "_",
        letter if EMPTY_LETTERS.contains(&letter) => ident + "_",
        _ if ident.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) => ident,
        _ => format!("_{ident}"),
    }
}

/// Hands out names that differ from each other.
#[derive(Clone, Default)]
pub struct Namer {
    /// For each name that is taken, the last number put after it.
    taken: Map<String, usize>,
}

impl Namer {
    /// `wanted`, or if that is taken, the same with a number after it.
    pub fn claim(&mut self, wanted: &str) -> String {
        if self.taken.keys.contains(wanted) {
            return self.numbered(wanted);
        }
        self.taken.add(wanted.into(), 0);
        wanted.into()
    }

    /// `stem_1`, `stem_2` and so on. The stem is then taken.
    pub fn numbered(&mut self, stem: &str) -> String {
        loop {
            let number = self.taken.get_or_add(stem.into(), Default::default);
            *number += 1;
            let name = format!("{stem}_{number}");
            if !self.taken.keys.contains(&name) {
                return self.claim(&name);
            }
        }
    }
}

/// The distinct rules of a document.
pub struct Names {
    /// For each rule: its first definition's name.
    pub written: Vec<At<String>>,
    pub idents: Vec<String>,
    /// Whether every name starts with a capital, so that other words can be terminals.
    pub is_textbook: bool,
    by_name: Map<String, RuleId>,
    by_ident: Map<String, RuleId>,
    ignores_case: bool,
}

impl Names {
    /// The names of the rules of `document`, and after them those of the rules that the lexer has
    /// `made`.
    pub fn new(document: &Document, made: &[Rule]) -> Self {
        let (by_name, by_ident) = Default::default();
        let ignores_case = document.ignores_case;
        let mut names = Self {
            written: Vec::new(),
            idents: Vec::new(),
            is_textbook: true,
            by_name,
            by_ident,
            ignores_case,
        };
        let (from_file, inline): (Vec<_>, Vec<_>) = document
            .rules
            .iter()
            .map(|rule| &rule.name)
            .partition(|name| matches!(name.place, Place::File(_)));
        let mut namer = Namer::default();
        // The file's identifiers are settled first, as they are how the macro's rules refer to it.
        for group in [from_file, inline, made.iter().map(|rule| &rule.name).collect::<Vec<_>>()] {
            let mut seen = Interner::default();
            let is_new = |name: &&At<String>| {
                names.find(&name.value, name.place).is_none() && seen.insert(names.key(&name.value))
            };
            let new = group.into_iter().filter(is_new).collect::<Vec<_>>();
            // A name that is an identifier keeps it, whatever others turn into.
            let kept = new
                .iter()
                .map(|name| {
                    (identifier(&name.value) == name.value).then(|| namer.claim(&name.value))
                })
                .collect::<Vec<_>>();
            for (name, kept) in new.into_iter().zip(kept) {
                names.add(name, kept.unwrap_or_else(|| namer.claim(&identifier(&name.value))));
            }
        }
        names
    }

    fn add(&mut self, name: &At<String>, ident: String) {
        let rule = RuleId::new(self.written.len());
        self.is_textbook &= name.value.starts_with(char::is_uppercase);
        self.by_name.add(self.key(&name.value), rule);
        // Where case is ignored, two identifiers can have one key. It means the later rule.
        *self.by_ident.get_or_add(self.key(&ident), || rule) = rule;
        self.written.push(name.clone());
        self.idents.push(ident);
    }

    /// What a message calls `rule`, where it shows what to write.
    pub fn shown(&self, rule: RuleId) -> &str {
        let written = &self.written[rule.index()];
        if matches!(written.place, Place::File(_)) {
            &self.idents[rule.index()]
        } else {
            &written.value
        }
    }

    fn key(&self, name: &str) -> String {
        if self.ignores_case { name.to_ascii_lowercase() } else { name.into() }
    }

    /// The rule that `name` means at `place`. Between the file and the macro, a name also
    /// matches as an identifier.
    pub fn find(&self, name: &str, place: Place) -> Option<RuleId> {
        let is_in_file = |place| matches!(place, Place::File(_));
        let across = || {
            let rule = self.by_ident.get(&self.key(&identifier(name)))?;
            (is_in_file(place) != is_in_file(self.written[rule.index()].place)).then_some(rule)
        };
        self.by_name.get(&self.key(name)).or_else(across).copied()
    }

    /// Whether `name`, which has no rule, is a terminal that spells itself.
    pub fn is_bare(&self, name: &str, place: Place) -> bool {
        self.is_textbook && matches!(place, Place::Token(_)) && !name.contains(char::is_uppercase)
    }
}
