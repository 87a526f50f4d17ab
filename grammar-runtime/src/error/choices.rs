//! What a message says could have come.

use crate::engine::hints::Hints;
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use core::fmt;
use grammar_tables::hash::distinct;
use grammar_tables::{Alphabet, Terminal, bitmap};

/// The names of some things, of which one was expected.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Choices(Vec<String>);

impl Choices {
    pub(super) fn of(terminals: Vec<Terminal>, alphabet: &Alphabet) -> Self {
        Self(terminals.iter().map(|terminal| shown(terminal, alphabet)).collect::<Vec<_>>())
    }

    /// The choices that `hints` name, unless they say no more than the expected terminals.
    pub(crate) fn hinted(hints: Hints, alphabet: &Alphabet) -> Option<Self> {
        if hints.is_empty() {
            return None;
        }
        let classes = bitmap::of_classes(&hints.classes);
        let terminals = alphabet.terminals(&|class| bitmap::contains(&classes, class));
        let mut names = Vec::new();
        for message_label in hints.message_labels {
            let part = if hints.has_begun && names.is_empty() { "the rest of " } else { "" };
            names.push(format!("{part}{message_label}"));
        }
        names.append(&mut Self::of(terminals, alphabet).0);
        Some(Self(names))
    }

    /// These choices without the token `EOF`, for a message that names the end of the input.
    pub(super) fn without_end_of_input(mut self, alphabet: &Alphabet) -> Self {
        let token = alphabet.lexer.as_ref().and_then(|lexer| lexer.scanning.as_ref()?.end_of_input);
        self.0.retain(|name| token.is_none_or(|token| name != alphabet.name(token)));
        self
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Writes `; expected a, b or c`, with the `most` that are worth reading and then any `last`.
    pub(super) fn write(
        &self,
        to: &mut dyn fmt::Write,
        most: usize,
        last: Option<&str>,
    ) -> fmt::Result {
        let (names, mut listed) = (distinct(self.0.iter().map(String::as_str)), Vec::new());
        for &name in &names {
            if names.len() <= most || listed.len() + 1 < most || is_closer(name) {
                listed.push(name);
            }
        }
        let more = format!("{} more", names.len() - listed.len());
        if listed.len() < names.len() {
            listed.push(&more);
        }
        listed.extend(last);
        for (at, name) in listed.iter().enumerate() {
            to.write_str(match at {
                0 => "; expected ",
                _ if at + 1 == listed.len() => " or ",
                _ => ", ",
            })?;
            to.write_str(name)?;
        }
        Ok(())
    }
}

/// A closing bracket is often what is missing, so it is listed however many others there are.
fn is_closer(name: &str) -> bool {
    match name.as_bytes() {
        [b'b', b'\'' | b'"', sign, _] | [b'\'' | b'"', sign, _] | [sign] => b")]}".contains(sign),
        _ => false,
    }
}

/// What a message calls `terminal`.
pub(crate) fn shown(terminal: &Terminal, alphabet: &Alphabet) -> String {
    match terminal {
        Terminal::Token(written) => alphabet.message_label(written).into(),
        _ => terminal.to_string(),
    }
}
