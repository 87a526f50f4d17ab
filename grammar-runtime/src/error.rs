//! Why an input was refused.

use crate::engine::Stuck;
use crate::input::{Builtin, Location, Slice, Source};
use crate::limits::Exceeded;
use crate::set::Set;
use alloc::string::{String, ToString};
use alloc::{boxed::Box, format, vec::Vec};
use core::fmt;

/// The most terminals that a message names.
const LISTED: usize = 12;
/// The most characters that a message shows of a word that it found.
const QUOTED: usize = 60;

/// What kind of refusal an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No sentence goes on with the symbol at the offset.
    Unexpected,
    /// The input is the start of a sentence, but ends too soon.
    Incomplete,
    /// The call ran into its [`Limits`](crate::Limits), and the input may or may not be valid.
    Limit,
}

/// Why an input was refused.
///
/// A grammar over text, bytes or words gives a plain `Error`; one over tokens an `Error<Rule>`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<S = Builtin>(Box<Details<S>>);

#[derive(Clone, PartialEq, Eq)]
struct Details<S> {
    cause: Cause,
    offset: usize,
    location: Location,
    expected: Set<S>,
}

#[derive(Clone, PartialEq, Eq)]
enum Cause {
    Unexpected(String),
    Incomplete,
    Limit(Exceeded),
}

impl<S> Error<S> {
    pub(crate) fn stuck<'i, I: Source<'i, Symbols = S>>(source: I, stuck: &Stuck) -> Self {
        let offset = stuck.at;
        let location = source.locate(offset);
        let cause = match location {
            _ if offset == source.end() => Cause::Incomplete,
            Location::Text { found: Some(found), .. } => Cause::Unexpected(format!("{found:?}")),
            _ => {
                let found = source.input().slice(offset..source.read(offset).1);
                Cause::Unexpected(shorten(I::spell(found, source.alphabet())))
            }
        };
        let expected = Set::of(source.alphabet(), &stuck.expected);
        Self(Box::new(Details { cause, offset, location, expected }))
    }

    pub(crate) fn limit<'i>(source: impl Source<'i, Symbols = S>, limit: Exceeded) -> Self {
        Self(Box::new(Details {
            cause: Cause::Limit(limit),
            offset: 0,
            location: Location::Offset(0),
            expected: Set::of(source.alphabet(), &[]),
        }))
    }

    /// Whether the input is wrong, incomplete, or too costly to decide.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.0.cause {
            Cause::Unexpected(_) => ErrorKind::Unexpected,
            Cause::Incomplete => ErrorKind::Incomplete,
            Cause::Limit(_) => ErrorKind::Limit,
        }
    }

    /// The length of the longest prefix that some sentence starts with: in bytes for text and
    /// bytes, and otherwise in words or tokens. It is 0 for [`ErrorKind::Limit`].
    #[must_use]
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// Exactly the terminals that could come at the offset, with `ε` if the input could end
    /// there. It is empty for [`ErrorKind::Limit`].
    #[must_use]
    pub fn expected(&self) -> &Set<S> {
        &self.0.expected
    }

    fn write_expected(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terminals = self.0.expected.terminals();
        let shown = if terminals.len() > LISTED + 1 { LISTED } else { terminals.len() };
        let mut choices: Vec<String> = terminals[..shown].iter().map(ToString::to_string).collect();
        if shown < terminals.len() {
            choices.push(format!("{} more", terminals.len() - shown));
        }
        if self.0.expected.contains_epsilon() {
            choices.push("the end of the input".into());
        }
        match choices.split_last() {
            Some((last, [])) => write!(f, "; expected {last}"),
            Some((last, rest)) => write!(f, "; expected {} or {last}", rest.join(", ")),
            None => Ok(()),
        }
    }
}

fn shorten(mut text: String) -> String {
    if let Some((cut, _)) = text.char_indices().nth(QUOTED) {
        text.replace_range(cut.., "…");
    }
    text
}

impl<S> fmt::Display for Error<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let found = match &self.0.cause {
            Cause::Limit(limit) => return limit.fmt(f),
            Cause::Unexpected(found) => found,
            Cause::Incomplete => "end of input",
        };
        match self.0.location {
            Location::Offset(offset) => write!(f, "offset {offset}: ")?,
            Location::Text { line, column, .. } => write!(f, "line {line}, column {column}: ")?,
        }
        write!(f, "unexpected {found}")?;
        self.write_expected(f)
    }
}

impl<S> fmt::Debug for Error<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("offset", &self.offset())
            .field("message", &format_args!("{self}"))
            .finish()
    }
}

impl<S> core::error::Error for Error<S> {}
