//! Why an input was refused.

mod choices;
mod excerpt;
mod found;
pub(crate) mod remarks;
mod repair;

use crate::input::{Builtin, Flaw, Found, Source};
use crate::limits::Exceeded;
use crate::parse::values::{Failure, Reason};
use crate::set::Set;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
pub(crate) use choices::{Choices, shown};
use core::{fmt, ops::Range};
use excerpt::Excerpt;
pub(crate) use excerpt::Position;
pub(crate) use found::{Origin, name_of, place};
use grammar_tables::{Class, Kind};
use remarks::Remark;
pub use repair::Edit;
pub(crate) use repair::Repair;

/// The most things that a message says were expected. A language has more tokens than that.
const LISTED: usize = 13;
const LISTED_TOKENS: usize = 20;

/// What kind of refusal an [`Error`] is.
///
/// ```
/// use grammar::ErrorKind;
///
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// assert_eq!(check("b").unwrap_err().kind(), ErrorKind::Unexpected);
/// assert_eq!(check("").unwrap_err().kind(), ErrorKind::Incomplete);
/// ```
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
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let error = check("ac").unwrap_err();
/// assert!(error.offset() == 1 && error.expected().contains('b'));
/// assert!(error.to_string().starts_with("line 1, column 2: unexpected 'c'"));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error<S = Builtin>(Box<Details<S>>);

#[derive(Clone, PartialEq, Eq)]
struct Details<S> {
    cause: Cause,
    span: Range<usize>,
    /// The line of the error, if the input is text.
    excerpt: Option<Excerpt>,
    expected: Set<S>,
    remark: Option<Remark>,
    repair: Repair,
}

#[derive(Clone, PartialEq, Eq)]
enum Cause {
    Unexpected {
        found: String,
        wording: Wording,
    },
    /// The input ends, perhaps with a token that the lexer has `made` there.
    Incomplete {
        made: Option<String>,
        wording: Wording,
    },
    /// The input ends within this token.
    CutShort(String),
    Limit(Exceeded),
    Action(String),
}

/// What a message says was expected, where that is not just the set.
type Wording = Option<Choices>;

impl<S> Error<S> {
    pub(crate) fn stuck<'i, I: Source<'i, Symbols = S>>(
        source: I,
        Found { span, flaw }: Found,
        expected: &[Class],
        wording: Wording,
        origin: Origin,
    ) -> Self {
        let name = || name_of(source, span.clone(), origin);
        let cause = match flaw {
            // Otherwise the message would say that the end is both unexpected and expected.
            Flaw::MadeAtEnd(class) if expected.contains(&Class::END) => {
                Cause::Incomplete { made: Some(source.alphabet().name(class).into()), wording }
            }
            Flaw::End | Flaw::MadeAtEnd(_) => Cause::Incomplete { made: None, wording },
            Flaw::CutShort => Cause::CutShort(name()),
            Flaw::Misplaced | Flaw::Stray | Flaw::NoMode => {
                Cause::Unexpected { found: name(), wording }
            }
            Flaw::Indent | Flaw::Margin => {
                Cause::Unexpected { found: "indentation".into(), wording }
            }
            Flaw::Dedent => Cause::Unexpected { found: "end of an indented block".into(), wording },
        };
        Self::new(source, cause, span, expected, origin)
    }

    pub(crate) fn with(mut self, remark: Option<Remark>) -> Self {
        self.0.remark = remark;
        self
    }

    pub(crate) fn repair_mut(&mut self) -> &mut Repair {
        &mut self.0.repair
    }

    fn new<'i>(
        source: impl Source<'i>,
        cause: Cause,
        span: Range<usize>,
        expected: &[Class],
        origin: Origin,
    ) -> Self {
        let excerpt = source.text().map(|text| {
            Excerpt::new(text, span.clone(), origin.knowing(source, span.start).position)
        });
        let span = origin.offset.saturating_add(span.start)..origin.offset.saturating_add(span.end);
        Self(Box::new(Details {
            cause,
            span,
            excerpt,
            expected: Set::of(source.alphabet(), expected),
            remark: None,
            repair: Repair::default(),
        }))
    }

    /// The same error, with another mark of its kind of input.
    pub(crate) fn cast<T>(self) -> Error<T> {
        let Details { cause, span, excerpt, expected, remark, repair } = *self.0;
        Error(Box::new(Details { cause, span, excerpt, expected: expected.cast(), remark, repair }))
    }

    pub(crate) fn limit<'i>(source: impl Source<'i, Symbols = S>, limit: Exceeded) -> Self {
        let (cause, expected) = (Cause::Limit(limit), Set::__new(source.alphabet(), &[]));
        Self(Box::new(Details {
            cause,
            span: 0..0,
            excerpt: None,
            expected,
            remark: None,
            repair: Repair::default(),
        }))
    }

    pub(crate) fn failed<'i>(source: impl Source<'i, Symbols = S>, failure: Failure) -> Self {
        match *failure.0 {
            Reason::Limit(limit) => Self::limit(source, limit),
            Reason::Missing => unreachable!("only a repaired input lacks text"),
            Reason::Refused { message, span } => {
                Self::new(source, Cause::Action(message), span, &[], Origin::START)
            }
        }
    }

    /// Whether the input is wrong, incomplete, or too costly to decide.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        match self.0.cause {
            Cause::Unexpected { .. } => ErrorKind::Unexpected,
            Cause::Incomplete { .. } | Cause::CutShort(_) => ErrorKind::Incomplete,
            Cause::Limit(_) => ErrorKind::Limit,
            Cause::Action(_) => ErrorKind::Action,
        }
    }

    /// The length of the longest prefix that some sentence starts with: in bytes for text and
    /// bytes, and otherwise in words or tokens. With `#[token]`, it is where the token starts that
    /// cannot go there. It is 0 for [`ErrorKind::Limit`].
    #[must_use]
    pub fn offset(&self) -> usize {
        self.0.span.start
    }

    /// Exactly the terminals that could come at the offset, with `ε` if the input could end
    /// there. It is empty for [`ErrorKind::Limit`] and [`ErrorKind::Action`].
    #[must_use]
    pub fn expected(&self) -> &Set<S> {
        &self.0.expected
    }

    /// What was found at the [offset](Self::offset), which is empty at the end of the input.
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

    /// What `#[recover]` has changed to go on, in order. It may reach
    /// back before the offset. For any other error it is empty.
    #[must_use]
    pub fn repair(&self) -> &[Edit] {
        &self.0.repair.edits
    }

    /// The message without its position, for a diagnostics crate that shows that itself.
    #[must_use]
    pub fn message(&self) -> String {
        struct Bare<'a, S>(&'a Error<S>);
        impl<S> fmt::Display for Bare<'_, S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.write_message(f)
            }
        }
        Bare(self).to_string()
    }

    fn write_message(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.cause {
            _ if self.0.remark.as_ref().is_some_and(|it| it.says_all) => {}
            Cause::Limit(limit) => fmt::Display::fmt(limit, f)?,
            Cause::Action(message) => f.write_str(message)?,
            Cause::Unexpected { found, wording } => {
                write!(f, "unexpected {found}")?;
                self.write_expected(f, wording)?;
            }
            Cause::Incomplete { made, wording } => {
                match made {
                    Some(token) => write!(
                        f,
                        "unexpected {token}, which indentation puts at the end of the input"
                    )?,
                    None => f.write_str("unexpected end of input")?,
                }
                self.write_expected(f, wording)?;
            }
            Cause::CutShort(found) => write!(f, "the input ends within the token {found}")?,
        }
        if let Some(Remark { text, says_all }) = &self.0.remark {
            write!(f, "{}{text}", if *says_all { "" } else { "; " })?;
        }
        fmt::Display::fmt(&self.0.repair, f)
    }

    fn write_expected(&self, f: &mut fmt::Formatter<'_>, wording: &Wording) -> fmt::Result {
        let expected = &self.0.expected;
        let alphabet = expected.alphabet();
        let most = if alphabet.kind == Kind::Lexed { LISTED_TOKENS } else { LISTED };
        let choices =
            wording.clone().unwrap_or_else(|| Choices::of(expected.terminals(), alphabet));
        match expected.contains_epsilon() {
            true => {
                choices.without_end_of_input(alphabet).write(f, most, Some("the end of the input"))
            }
            false => choices.write(f, most, None),
        }
    }
}

/// With `{:#}`, a message about text is followed by its line, with a mark under the place.
impl<S> fmt::Display for Error<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.0.cause, self.line_column()) {
            (Cause::Limit(_), _) => {}
            (_, Some((line, column))) => write!(f, "line {line}, column {column}: ")?,
            (_, None) => write!(f, "offset {}: ", self.0.span.start)?,
        }
        self.write_message(f)?;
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
