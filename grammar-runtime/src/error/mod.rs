//! Why an input was refused.

mod excerpt;

use crate::derive::values::{Failure, Reason};
use crate::engine::{Stuck, hints::Hints};
use crate::input::{Builtin, Slice, Source};
use crate::limits::Exceeded;
use crate::set::Set;
use crate::tables::alphabet::Kind;
use alloc::string::{String, ToString};
use alloc::{boxed::Box, format, vec::Vec};
use core::{fmt, ops::Range};
use excerpt::Excerpt;
pub(crate) use excerpt::Position;

/// The most things that a message says were expected. A language has more tokens than that.
const LISTED: usize = 13;
const LISTED_TOKENS: usize = 20;
/// The most characters that a message shows of what it found.
const QUOTED: usize = 60;
const BYTE_ORDER_MARK: &str = "\u{feff}";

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
    /// An action after `=>?` gave an `Err`. The span is that of its alternative.
    Action,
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
    span: Range<usize>,
    /// Only for text.
    excerpt: Option<Excerpt>,
    expected: Set<S>,
}

#[derive(Clone, PartialEq, Eq)]
enum Cause {
    Unexpected {
        found: String,
        wording: Wording,
    },
    /// What was found is a token that the input ends in, if anything.
    Incomplete {
        found: Option<String>,
        wording: Wording,
    },
    Limit(Exceeded),
    Action(String),
}

/// What a message says was expected, where that is not just the set.
type Wording = Option<Vec<String>>;

impl<S> Error<S> {
    pub(crate) fn stuck<'i, I: Source<'i, Symbols = S>>(
        source: I,
        stuck: &Stuck,
        hints: Option<Hints>,
    ) -> Self {
        let (offset, hints) = (stuck.at, hints.filter(|hints| !hints.is_empty()));
        let is_at_end = offset == source.end();
        let begun = hints.as_ref().filter(|_| !is_at_end).map_or(0, |hints| hints.begun);
        let span = match is_at_end {
            true => offset..offset,
            false if source.is_cut_short(offset) => offset..source.end(),
            false => found_span(source, offset, begun),
        };
        let wording = hints.map(|hints| {
            let terminals = Set::<S>::of(source.alphabet(), &hints.classes).terminals();
            let captions = hints.captions.iter().map(ToString::to_string);
            captions.chain(terminals.iter().map(ToString::to_string)).collect()
        });
        let found = (!is_at_end).then(|| name_of(source, span.clone()));
        let cause = match found {
            Some(found) if !source.is_cut_short(offset) => Cause::Unexpected { found, wording },
            found => Cause::Incomplete { found, wording },
        };
        let expected = Set::of(source.alphabet(), &stuck.expected);
        Self::new(source, cause, offset, span, expected)
    }

    fn new<'i>(
        source: impl Source<'i>,
        cause: Cause,
        offset: usize,
        span: Range<usize>,
        expected: Set<S>,
    ) -> Self {
        let excerpt = source.text().map(|text| Excerpt::new(text, span.clone(), Position::START));
        Self(Box::new(Details { cause, offset, span, excerpt, expected }))
    }

    pub(crate) fn limit<'i>(source: impl Source<'i, Symbols = S>, limit: Exceeded) -> Self {
        let (cause, expected) = (Cause::Limit(limit), Set::of(source.alphabet(), &[]));
        Self(Box::new(Details { cause, offset: 0, span: 0..0, excerpt: None, expected }))
    }

    pub(crate) fn failed<'i>(source: impl Source<'i, Symbols = S>, failure: Failure) -> Self {
        match *failure.0 {
            Reason::Limit(limit) => Self::limit(source, limit),
            Reason::Refused { message, span } => {
                let expected = Set::of(source.alphabet(), &[]);
                Self::new(source, Cause::Action(message), span.start, span, expected)
            }
        }
    }

    /// Whether the input is wrong, incomplete, or too costly to decide.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.0.cause {
            Cause::Unexpected { .. } => ErrorKind::Unexpected,
            Cause::Incomplete { .. } => ErrorKind::Incomplete,
            Cause::Limit(_) => ErrorKind::Limit,
            Cause::Action(_) => ErrorKind::Action,
        }
    }

    /// The length of the longest prefix that some sentence starts with: in bytes for text and
    /// bytes, and otherwise in words or tokens. With `#[token]`, it is where the token starts that
    /// cannot go there. It is 0 for [`ErrorKind::Limit`].
    #[must_use]
    pub fn offset(&self) -> usize {
        self.0.offset
    }

    /// Exactly the terminals that could come at the offset, with `ε` if the input could end
    /// there. It is empty for [`ErrorKind::Limit`] and [`ErrorKind::Action`].
    #[must_use]
    pub fn expected(&self) -> &Set<S> {
        &self.0.expected
    }

    /// What was found, which is empty at the end of the input. It starts before the
    /// [offset](Self::offset) if that is in the middle of a string that was expected.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// Where the [span](Self::span) starts, if the input is text. Both count from 1, and columns
    /// count characters. LF, CRLF and a lone CR each end a line.
    #[must_use]
    pub fn line_column(&self) -> Option<(usize, usize)> {
        self.0.excerpt.as_ref().map(|excerpt| (excerpt.position.line, excerpt.position.column))
    }

    fn write_expected(&self, f: &mut fmt::Formatter<'_>, wording: &Wording) -> fmt::Result {
        let expected = &self.0.expected;
        let plain = || expected.terminals().iter().map(ToString::to_string).collect();
        let mut choices: Vec<String> = wording.clone().unwrap_or_else(plain);
        let most = if expected.kind() == Kind::Lexed { LISTED_TOKENS } else { LISTED };
        if choices.len() > most {
            let more = choices.split_off(most - 1).len();
            choices.push(format!("{more} more"));
        }
        if expected.contains_epsilon() {
            choices.push("the end of the input".into());
        }
        match choices.split_last() {
            Some((last, [])) => write!(f, "; expected {last}"),
            Some((last, rest)) => write!(f, "; expected {} or {last}", rest.join(", ")),
            None => Ok(()),
        }
    }
}

/// The symbol at `offset`. If so many symbols of a string have `begun` before it, those too, and
/// the rest of its word.
fn found_span<'i>(source: impl Source<'i>, offset: usize, begun: usize) -> Range<usize> {
    let end = source.read_solid(offset).1;
    match source.text().filter(|_| begun > 0) {
        Some(text) => {
            let start =
                text[..offset].char_indices().rev().nth(begun - 1).map_or(0, |(start, _)| start);
            let rest =
                text[offset..].chars().take_while(|char| char.is_alphanumeric()).take(QUOTED);
            start..end.max(offset + rest.map(char::len_utf8).sum::<usize>())
        }
        None => offset - begun..end,
    }
}

/// What a message calls the input in `span`.
fn name_of<'i, I: Source<'i>>(source: I, span: Range<usize>) -> String {
    let bytes = source.text().map(str::as_bytes).or(source.bytes());
    if span.start == 0 && bytes.is_some_and(|bytes| bytes.starts_with(BYTE_ORDER_MARK.as_bytes())) {
        return "byte-order mark (U+FEFF)".into();
    }
    let mut chars = source.text().into_iter().flat_map(|text| text[span.clone()].chars());
    let mut name = match (chars.next(), chars.next()) {
        (Some(only), None) => format!("{only:?}"),
        _ => I::spell(source.input().slice(span), source.alphabet()),
    };
    if let Some((cut, _)) = name.char_indices().nth(QUOTED) {
        name.replace_range(cut.., "…");
    }
    name
}

/// With `{:#}`, a message about text is followed by its line, with a mark under the place.
impl<S> fmt::Display for Error<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.cause, self.line_column()) {
            (Cause::Limit(_), _) => {}
            (_, Some((line, column))) => write!(f, "line {line}, column {column}: ")?,
            (_, None) => write!(f, "offset {}: ", self.0.span.start)?,
        }
        match &self.0.cause {
            Cause::Limit(limit) => limit.fmt(f)?,
            Cause::Action(message) => f.write_str(message)?,
            Cause::Unexpected { found, wording } => {
                write!(f, "unexpected {found}")?;
                self.write_expected(f, wording)?;
            }
            Cause::Incomplete { found: None, wording } => {
                f.write_str("unexpected end of input")?;
                self.write_expected(f, wording)?;
            }
            Cause::Incomplete { found: Some(found), .. } => {
                write!(f, "the input ends within the token {found}")?
            }
        }
        match &self.0.excerpt {
            Some(excerpt) if f.alternate() => write!(f, "\n{excerpt}"),
            _ => Ok(()),
        }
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
