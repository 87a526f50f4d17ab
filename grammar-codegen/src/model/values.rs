//! Literals as sets of values: code points, bytes, or the classes of words and token patterns.

use super::classes;
use crate::base::ranges::RangeSet;
use crate::syntax::{FragmentId, Literal};
use grammar_tables::hash::{Interner, Map};
use grammar_tables::{Class, Kind, Terminal};

/// What the path of a class of characters starts with.
pub(super) const CLASS: &str = "char::";

/// What a class of tokens matches.
#[derive(Clone)]
pub enum Pattern {
    Code(FragmentId),
    /// A token that is in none of these earlier classes.
    Not(RangeSet),
}

/// The values of one grammar's input.
pub(super) struct Values {
    pub kind: Kind,
    /// Words and patterns as written, by value from `Class::NAMED` on.
    pub names: Vec<String>,
    /// How many words are exact. The rest are in small letters and match in any case.
    pub exact: usize,
    pub patterns: Vec<Pattern>,
    /// The classes of characters in use, as written.
    groups: Vec<(String, RangeSet)>,
    by_name: Map<String, u32>,
    /// For each word that matches in any case: its own value and those of its exact spellings.
    by_folded: Map<String, RangeSet>,
}

fn named(index: usize) -> u32 {
    Class::NAMED.0 + index as u32
}

/// The word that `literal` spells, and whether in any case.
fn word(literal: &Literal) -> Option<(String, bool)> {
    match literal {
        Literal::Text { text, any_case: true } => Some((text.to_ascii_lowercase(), true)),
        Literal::Text { text, any_case: false } => Some((text.clone(), false)),
        Literal::Chars(first, last) if first == last => Some((first.to_string(), false)),
        Literal::Codes(codes) => {
            Some((codes.iter().copied().map(char::from_u32).collect::<Option<_>>()?, false))
        }
        _ => None,
    }
}

impl Values {
    /// For words, `literals` must be all of the grammar's, as any one can overlap another.
    pub fn new(kind: Kind, literals: impl Iterator<Item = Literal>) -> Self {
        let (mut exact, mut folded) = (Interner::default(), Interner::default());
        if kind == Kind::Words {
            for (word, any_case) in
                literals.filter_map(|it| word(&it)).filter(|(word, _)| !word.is_empty())
            {
                if any_case { &mut folded } else { &mut exact }.insert(word);
            }
        }
        let (exact, folded): (Vec<String>, Vec<String>) = (exact.values, folded.values);
        let mut by_folded: Map<_, _> =
            folded.iter().cloned().zip((named(exact.len())..).map(RangeSet::single)).collect();
        for (word, value) in exact.iter().zip(named(0)..) {
            if let Some(number) = by_folded.keys.number_of(&word.to_ascii_lowercase()) {
                let spellings = &mut by_folded.values[number];
                *spellings = spellings.union(&RangeSet::single(value));
            }
        }
        let by_name = exact.iter().cloned().zip(named(0)..).collect();
        Self {
            kind,
            exact: exact.len(),
            names: [exact, folded].concat(),
            patterns: Vec::new(),
            groups: Vec::new(),
            by_name,
            by_folded,
        }
    }

    /// Every value. For tokens, that includes the patterns still to come.
    pub fn all(&self) -> RangeSet {
        match self.kind {
            Kind::Text => [0..=0xd7ff, 0xe000..=char::MAX.into()].into_iter().collect(),
            Kind::Bytes => RangeSet::range(0..=0xff),
            Kind::Words => RangeSet::range(Class::OTHER.0..=named(self.names.len()) - 1),
            Kind::Tokens | Kind::Lexed => RangeSet::range(Class::OTHER.0..=u32::MAX - 1),
        }
    }

    /// The symbols that are not in `set`.
    pub fn complement(&mut self, set: &RangeSet) -> RangeSet {
        if self.kind != Kind::Tokens || set.is_empty() || *set == self.all() {
            return self.all().minus(set);
        }
        // Patterns may overlap, so "none of these" is not "one of the others".
        self.pattern(format!("!{}", self.choice(set)), Pattern::Not(set.clone()))
    }

    fn pattern(&mut self, text: String, pattern: Pattern) -> RangeSet {
        RangeSet::single(*self.by_name.get_or_add(text.clone(), || {
            self.names.push(text);
            self.patterns.push(pattern);
            named(self.names.len() - 1)
        }))
    }

    /// The set of each symbol of `literal`, or why this input cannot have it.
    pub fn of(&mut self, literal: &Literal) -> Result<Vec<RangeSet>, String> {
        match (self.kind, literal) {
            (_, Literal::Text { text, .. }) if text.is_empty() => Ok(Vec::new()),
            (Kind::Tokens, Literal::Pattern { code, text, .. }) => Ok(vec![self.pattern(text.clone(), Pattern::Code(*code))]),
            (Kind::Tokens, _) => Err("the input is tokens, so a terminal is a path, `Token::Plus`, or a pattern, `[Token::Number(_)]`".into()),
            (Kind::Words, Literal::Pattern { text, .. }) if text.starts_with(CLASS) => {
                Err(format!("`{text}` is a class of characters, but the input is words, so a terminal is one whole word; list the words with `|`"))
            }
            (_, Literal::Pattern { text, .. }) if text.starts_with(CLASS) => Ok(vec![self.class(text)?]),
            (_, Literal::Pattern { text, .. }) => Err(format!("`{text}` is a token, but the input is not; add `#[input(Token)]` with its type")),
            (Kind::Text | Kind::Words, Literal::Bytes { .. } | Literal::ByteRange(..)) => {
                Err("this terminal is bytes, but the input is not; add `#[input(bytes)]`, or write a character or a string".into())
            }
            (Kind::Words, _) => match word(literal) {
                Some((word, true)) => Ok(vec![self.by_folded[&word].clone()]),
                Some((word, false)) => Ok(vec![RangeSet::single(self.by_name[&word])]),
                None => Err("the input is words, so a terminal is one whole word; list the words of this range with `|`".into()),
            },
            (Kind::Text, Literal::Text { text, any_case }) => Ok(text.chars().map(|char| cased(char.into(), *any_case)).collect::<Vec<_>>()),
            (_, Literal::Text { text, any_case }) => Ok(text.bytes().map(|byte| cased(byte.into(), *any_case)).collect::<Vec<_>>()),
            (_, Literal::Bytes { bytes, any_case }) => Ok(bytes.iter().map(|&byte| cased(byte.into(), *any_case)).collect::<Vec<_>>()),
            (Kind::Bytes, &Literal::Chars(first, last)) if !first.max(last).is_ascii() => Err(format!(
                "{0:?} is more than one byte, and the input is bytes; write `\"{1}\"` for its UTF-8 bytes, or one byte as `0x…`",
                first.max(last),
                first.max(last).escape_debug(),
            )),
            (_, &Literal::Chars(first, last)) => Ok(vec![self.range(first.into(), last.into())?]),
            (_, &Literal::ByteRange(first, last)) => Ok(vec![self.range(first.into(), last.into())?]),
            (_, &Literal::Values(first, last)) => Ok(vec![self.range(first, last)?]),
            (_, Literal::Sets(sets)) => Ok(sets.iter().map(|set| set.within(&self.all())).collect::<Vec<_>>()),
            (_, Literal::Codes(codes)) => codes.iter().map(|&code| self.range(code, code)).collect(),
        }
    }

    fn class(&mut self, path: &str) -> Result<RangeSet, String> {
        if let Some((_, set)) = self.groups.iter().find(|(name, _)| name == path) {
            return Ok(set.clone());
        }
        let set = classes::members(&path[CLASS.len()..], self.kind == Kind::Bytes)?;
        self.groups.push((path.into(), set.clone()));
        Ok(set)
    }

    /// `set` as a choice of classes and the rest, if it has a whole class.
    fn with_classes(&self, set: &RangeSet) -> Option<String> {
        let (mut rest, mut names) = (set.clone(), Vec::new());
        for (name, members) in &self.groups {
            if members.minus(set).is_empty() && rest.minus(members) != rest {
                rest = rest.minus(members);
                names.push(name.clone());
            }
        }
        names.first()?;
        names.extend(self.members(&rest).iter().map(Terminal::to_string));
        Some(if names.len() == 1 { names.concat() } else { format!("({})", names.join(" | ")) })
    }

    fn range(&self, first: u32, last: u32) -> Result<RangeSet, String> {
        match (self.kind, first.max(last)) {
            (Kind::Bytes, value @ 0x100..) => Err(format!(
                "{value:#x} is not a byte, and the input is bytes; remove `#[input(bytes)]`"
            )),
            (_, value @ 0x11_0000..) => {
                Err(format!("{value:#x} is past the last character, 0x10ffff"))
            }
            _ if first > last => Err(format!(
                "this range is reversed, so it is empty; write it as {}",
                self.span(last, first)
            )),
            _ => Ok(RangeSet::range(first..=last).minus(&RangeSet::range(0xd800..=0xdfff))),
        }
    }

    fn span(&self, first: u32, last: u32) -> Terminal {
        let char = |value| char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
        match self.kind {
            Kind::Bytes => Terminal::Bytes(first as u8..=last as u8),
            _ => Terminal::Chars(char(first)..=char(last)),
        }
    }

    /// A string of symbols in the macro's notation. Each of several is one value or one letter.
    pub fn print(&self, symbols: &[RangeSet]) -> String {
        let lasts = symbols.iter().filter_map(|set| set.ranges().last()).map(|range| *range.end());
        let suffix = if symbols.iter().any(|set| set.ranges().len() > 1) { "i" } else { "" };
        let is_letter = |set: &RangeSet| {
            set.values()
                .next()
                .is_some_and(|first| set.ranges().len() > 1 && *set == cased(first, true))
        };
        match (self.kind, symbols) {
            (Kind::Words | Kind::Tokens, [set]) => self.print_set(set),
            (_, [set]) if !is_letter(set) => self.print_set(set),
            (Kind::Bytes, _) => format!(
                "b\"{}\"{suffix}",
                lasts.map(|last| last as u8).collect::<Vec<_>>().escape_ascii()
            ),
            _ => format!("{:?}{suffix}", lasts.filter_map(char::from_u32).collect::<String>()),
        }
    }

    /// A set as one symbol: a terminal, `_` or a negation.
    fn print_set(&self, set: &RangeSet) -> String {
        let rest = self.all().minus(set);
        if let Some((name, _)) = self.groups.iter().find(|(_, members)| members == set) {
            return name.clone();
        }
        let is_positive = match self.kind {
            Kind::Text | Kind::Bytes => self.members(set).len() == 1,
            _ => !set.contains(Class::OTHER.0),
        };
        match rest.is_empty() {
            true => "_".into(),
            false if is_positive => self.choice(set),
            false => {
                let ranges = self.choice(&rest);
                let named = self
                    .with_classes(&rest)
                    .filter(|it| it.len() < ranges.len() || !it.starts_with('('));
                format!("!{}", named.unwrap_or(ranges))
            }
        }
    }

    fn choice(&self, set: &RangeSet) -> String {
        match &self.members(set)[..] {
            [only] => only.to_string(),
            members => {
                format!(
                    "({})",
                    members.iter().map(Terminal::to_string).collect::<Vec<_>>().join(" | ")
                )
            }
        }
    }

    fn members(&self, set: &RangeSet) -> Vec<Terminal> {
        let name = |value: u32| self.names[(value - named(0)) as usize].clone();
        match self.kind {
            Kind::Tokens | Kind::Lexed => {
                set.values().map(|value| Terminal::Token(name(value))).collect()
            }
            Kind::Words => {
                let is_covered = |word: &str| {
                    self.by_folded
                        .get(&word.to_ascii_lowercase())
                        .is_some_and(|all| all.minus(set).is_empty())
                };
                let member = |value| match value < named(self.exact) {
                    true => Some(name(value)).filter(|word| !is_covered(word)).map(Terminal::Word),
                    false => Some(Terminal::AnyCase(name(value))),
                };
                set.values().filter_map(member).collect()
            }
            Kind::Text | Kind::Bytes => {
                let spans_trivia = set.contains(0xd7ff) && set.contains(0xe000);
                let set =
                    if spans_trivia { &set.union(&RangeSet::range(0xd800..=0xdfff)) } else { set };
                set.ranges().iter().map(|range| self.span(*range.start(), *range.end())).collect()
            }
        }
    }
}

/// `value`, and its other case if it is an ASCII letter and `any_case`.
fn cased(value: u32, any_case: bool) -> RangeSet {
    match u8::try_from(value) {
        Ok(letter) if any_case && letter.is_ascii_alphabetic() => {
            [value..=value, value ^ 0x20..=value ^ 0x20].into_iter().collect()
        }
        _ => RangeSet::single(value),
    }
}
