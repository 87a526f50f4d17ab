//! Classes, turned back into terminals that people can read.

use crate::alphabet::{Alphabet, Kind};
use crate::index::Class;
use alloc::{string::String, vec::Vec};
use core::{fmt, ops::RangeInclusive};

/// A member of a `Set`. It prints in the macro's notation.
///
/// ```
/// grammar::grammar! { Digit -> '0'..='9'; }
///
/// assert!(FIRST[Rule::Digit].iter().eq([grammar::Terminal::Chars('0'..='9')]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Terminal {
    /// One character or a range of them.
    Chars(RangeInclusive<char>),
    /// One byte or a range of them.
    Bytes(RangeInclusive<u8>),
    /// A word, as spelt.
    Word(String),
    /// A word, in any ASCII case.
    AnyCase(String),
    /// A token's path or pattern, or with `#[token]`, a terminal or the name of a rule, as written.
    Token(String),
    /// The characters of a class such as `char::is_alphabetic`, as written.
    Class(String),
    /// Any word or token that the grammar does not name.
    Other,
}

impl Terminal {
    /// What characters and bytes are ordered by.
    #[doc(hidden)]
    pub fn first_value(&self) -> Option<u32> {
        match self {
            Self::Chars(range) => Some((*range.start()).into()),
            Self::Bytes(range) => Some((*range.start()).into()),
            _ => None,
        }
    }
}

impl fmt::Display for Terminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let byte = |f: &mut fmt::Formatter<'_>, byte: u8| match byte {
            b' '..=b'~' | b'\t' | b'\n' | b'\r' => write!(f, "b{:?}", char::from(byte)),
            _ => write!(f, "{byte:#04x}"),
        };
        match self {
            Self::Chars(range) if range.start() == range.end() => write!(f, "{:?}", range.start()),
            Self::Chars(range) => write!(f, "{range:?}"),
            Self::Bytes(range) if range.start() == range.end() => byte(f, *range.start()),
            Self::Bytes(range) => {
                byte(f, *range.start())?;
                f.write_str("..=")?;
                byte(f, *range.end())
            }
            Self::Word(word) => write!(f, "{word:?}"),
            Self::AnyCase(word) => write!(f, "{word:?}i"),
            Self::Token(written) | Self::Class(written) => f.write_str(written),
            Self::Other => f.write_str("_"),
        }
    }
}

/// Prints terminals as a set: `{'a', 'b', ε}`.
pub struct Braced<'a> {
    /// The members, in order.
    pub terminals: &'a [Terminal],
    /// Whether `ε` follows them.
    pub epsilon: bool,
}

impl fmt::Display for Braced<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        f.write_str("{")?;
        for terminal in self.terminals {
            write!(f, "{separator}{terminal}")?;
            separator = ", ";
        }
        if self.epsilon {
            write!(f, "{separator}ε")?;
        }
        f.write_str("}")
    }
}

/// Neighbouring values that are all in a set.
struct Stretch {
    first: u32,
    last: u32,
    /// Whether the grammar treats three or more of them alike.
    has_range: bool,
}

impl Alphabet {
    /// The terminals of the classes for which `holds` is true, in order.
    pub fn terminals(&self, holds: &dyn Fn(Class) -> bool) -> Vec<Terminal> {
        let (groups, mut terminals) = (self.widest_groups(holds), Vec::new());
        if self.kind.is_made_of_bytes() {
            let is_grouped = |class| groups.iter().any(|&group| self.is_in_group(class, group));
            terminals = self.letters(&|class| holds(class) && !is_grouped(class));
        } else if self.kind != Kind::Lexed {
            let named = (Class::NAMED.index()..self.classes).map(Class::new);
            for class in named.filter(|&class| holds(class)) {
                let name = self.name(class).into();
                terminals.push(match self.kind {
                    Kind::Tokens => Terminal::Token(name),
                    _ if class >= self.any_case => Terminal::AnyCase(name),
                    _ => Terminal::Word(name),
                });
            }
            if holds(Class::OTHER) {
                terminals.push(Terminal::Other);
            }
        }
        for group in groups {
            let name = self.group_names.get(group).into();
            let is_token = self.kind == Kind::Lexed;
            terminals.push(if is_token { Terminal::Token(name) } else { Terminal::Class(name) });
        }
        terminals
    }

    /// The characters or bytes of the classes for which `holds` is true, also under a lexer.
    pub fn letters(&self, holds: &dyn Fn(Class) -> bool) -> Vec<Terminal> {
        let mut terminals = Vec::new();
        for stretch in self.stretches(holds) {
            self.split(stretch, &mut terminals);
        }
        terminals
    }

    fn is_in_group(&self, class: Class, group: usize) -> bool {
        self.groups.get(group).any(|it| it == class)
    }

    /// The groups for all of whose classes `holds` is true, without those within another.
    fn widest_groups(&self, holds: &dyn Fn(Class) -> bool) -> Vec<usize> {
        let size = |group: usize| self.groups.range(group).len();
        // Of two with the same classes, the first stays.
        let is_within = |group: usize, other: usize| {
            (size(other), group) > (size(group), other)
                && self.groups.get(group).all(|class| self.is_in_group(class, other))
        };
        let is_held = |&group: &usize| self.groups.get(group).all(holds);
        let held = (0..self.groups.len()).filter(is_held).collect::<Vec<_>>();
        let is_widest = |&group: &usize| !held.iter().any(|&other| is_within(group, other));
        held.iter().copied().filter(is_widest).collect()
    }

    fn stretches(&self, holds: &dyn Fn(Class) -> bool) -> Vec<Stretch> {
        let end = if self.is_over_text() { u32::from(char::MAX) + 1 } else { 256 };
        let ends = self.intervals.iter().skip(1).map(|next| next.first).chain([end]);
        let mut stretches: Vec<Stretch> = Vec::new();
        for (interval, end) in self.intervals.iter().zip(ends).filter(|(it, _)| holds(it.class)) {
            let (first, last) = (interval.first, end - 1);
            let has_range = last - first >= 2;
            match stretches.last_mut() {
                Some(open) if open.last + 1 == first => {
                    open.last = last;
                    open.has_range |= has_range;
                }
                _ => stretches.push(Stretch { first, last, has_range }),
            }
        }
        stretches
    }

    /// Adds a run of neighbouring characters as one range, unless they are neighbours by accident,
    /// like `( ) * +`.
    fn split(&self, Stretch { first, last, has_range }: Stretch, terminals: &mut Vec<Terminal>) {
        let is_alphanumeric = |value| char::from_u32(value).is_some_and(char::is_alphanumeric);
        let range = |first: u32, last: u32| match self.is_over_text() {
            // An interval never starts at a surrogate, but may end at the last one.
            true => {
                let [first, last] =
                    [first, last].map(|it| char::from_u32(it).unwrap_or('\u{d7ff}'));
                Terminal::Chars(first..=last)
            }
            false => Terminal::Bytes(first as u8..=last as u8),
        };
        if has_range || (last - first >= 3 && (first..=last).all(is_alphanumeric)) {
            terminals.push(range(first, last));
        } else {
            (first..last + 1).for_each(|value| terminals.push(range(value, value)));
        }
    }
}
