//! The syntax tree that every notation reads into.

use crate::base::ranges::RangeSet;
use crate::finding::Place;
use grammar_tables::{Engine, Kind, ModeChange};
use std::rc::Rc;

grammar_tables::index! {
    /// Rust code that is passed through unread: a doc comment, a pattern, a type or an action.
    pub struct FragmentId;
}

/// The letters that stand for the empty string, in every notation.
pub const EMPTY_LETTERS: [&str; 5] = ["ε", "ϵ", "λ", "𝜀", "𝜖"];

pub const END_OF_INPUT: &str = "EOF";
pub const SPANNED: &str = "Spanned";
pub const SLICE: &str = "Slice";
pub const SECOND_FALLBACK: &str = "a rule has one `#[error]` alternative; remove one";

/// A value and where it was written. The place does not count in comparisons.
#[derive(Clone, Debug)]
pub struct At<T> {
    pub value: T,
    pub place: Place,
}

impl<T: PartialEq> PartialEq for At<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

/// A notation for grammar files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Abnf,
    Bnf,
    Ebnf,
    W3c,
    Nltk,
    Gbnf,
}

impl Notation {
    pub const ALL: [Self; 6] =
        [Self::Abnf, Self::Bnf, Self::Ebnf, Self::W3c, Self::Nltk, Self::Gbnf];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

#[derive(Debug, Default)]
pub struct Options {
    pub start: Option<At<String>>,
    pub further_starts: Vec<At<String>>,
    pub examples: Vec<Example>,
    pub input: Option<Kind>,
    pub skip: Option<At<String>>,
    pub files: Vec<At<String>>,
    pub notation: Option<At<Notation>>,
    pub escapes: Option<At<bool>>,
    pub predicates: Vec<Predicate>,
    pub engine: Option<At<Engine>>,
    pub explain: bool,
    pub recovers: bool,
    /// The rules of `#[nodes]`. If it lists none, it is for all.
    pub nodes: Option<Vec<At<String>>>,
    /// Whether the strings of ordinary rules match in any case.
    pub ignores_case: bool,
    /// Where it asks for the first tree that backtracking would find.
    pub ordered: Option<Place>,
    /// The names of the tokens for a line's end, and for a level's start and end.
    pub indent: Option<[At<String>; 3]>,
    /// The name that actions know the state by.
    pub state: Option<String>,
}

/// The value that `#[predicates]` gives to those of ANTLR's predicates that have this text.
#[derive(Debug)]
pub struct Predicate {
    pub text: At<String>,
    pub value: bool,
}

/// A string of `#[accepts]` or `#[rejects]`.
#[derive(Debug)]
pub struct Example {
    pub bytes: Vec<u8>,
    pub is_sentence: bool,
    pub place: Place,
}

#[derive(Debug, Default)]
pub struct Document {
    pub options: Options,
    /// The rules of the file, then those in the macro.
    pub rules: Vec<Rule>,
    /// Attributes for rules that are written elsewhere. These have no alternatives.
    pub marked: Vec<Rule>,
    /// The rules with parameters. Their uses are written out among `rules` before anything else
    /// looks at those.
    pub templates: Vec<Template>,
    /// Whether names are the same in any ASCII case, as in ABNF.
    pub ignores_case: bool,
    /// Whether some rules could not be read, so that nothing follows from their absence.
    pub is_partial: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub name: At<String>,
    pub docs: Vec<FragmentId>,
    pub marks: Marks,
    pub alternatives: Vec<Expr>,
}

/// A rule with parameters.
#[derive(Clone, Debug)]
pub struct Template {
    pub parameters: Vec<String>,
    pub rule: Rule,
}

/// The attributes and the type of a rule.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marks {
    pub is_atomic: bool,
    pub token: Option<Place>,
    pub is_contextual: bool,
    pub nested: Option<Place>,
    pub made: Option<Made>,
    pub antlr: Option<Rc<Antlr>>,
    pub label: Option<At<String>>,
    /// Where it says that the rule takes the place of the file's.
    pub replace: Option<Place>,
    pub ty: Option<At<Type>>,
    /// Its `#[error]` alternative.
    pub fallback: Option<Expr>,
    /// The rule with parameters that it is a use of.
    pub template: Option<String>,
}

/// A token that the lexer makes, and no rule describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Made {
    EndOfInput,
    Newline,
    Indent,
    Dedent,
    /// ANTLR knows its name, and only a command can make it.
    Declared,
}

/// The type of a rule's value.
#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub code: FragmentId,
    /// Its tokens without white space, to tell whether a rule's type is written the same each time.
    pub text: String,
    /// A text that it only shares with types that are certainly the same.
    pub identity: Option<String>,
}

/// The `name` of `name:x`.
#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    pub code: FragmentId,
    pub name: String,
}

/// The `name` of ANTLR's `name=x` and `name+=x`.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub name: String,
    /// Whether `x` was written with `.` or `~`, which later become choices among tokens.
    pub has_wildcard: bool,
}

/// `=> { … }`, or `=>? { … }`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Action {
    pub code: FragmentId,
    pub is_fallible: bool,
    pub arrow: Place,
}

/// How the operators of one precedence level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
}

impl Associativity {
    pub const ALL: [Self; 3] = [Self::Left, Self::Right, Self::Nonassoc];

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

pub type Expr = At<Term>;

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// A rule or a bare terminal.
    Name(String),
    Literal(Literal),
    /// Any one symbol.
    Any,
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, Bounds),
    /// The first, repeated with the second in between.
    Separated(Box<Expr>, Bounds, Box<Expr>),
    /// A separator that may also come last.
    Trailing(Box<Expr>),
    /// `Name<a, b>`
    Apply(String, Vec<Expr>),
    /// What stands for a parameter. Its value is whole, as that of a rule is.
    Argument(Box<Expr>),
    Spanned(Box<Expr>),
    Slice(Box<Expr>),
    /// An `#[error]` alternative, until its rule has been read.
    Fallback(Box<Expr>),
    /// Any text up to the end of the first place where this string is.
    Until(Box<Expr>),
    /// `~(…)` with strings and echoes, joined, as the closer.
    Fence(Vec<Expr>),
    /// `=name`: the text that `name` was bound to.
    Echo(String),
    /// `!>> x`: `x` may not come next.
    NotBefore(Box<Expr>),
    /// An alternative that starts a level of operators.
    Level(Associativity, Box<Expr>),
    /// An alternative with `#[name]`.
    Named(String, Box<Expr>),
    /// An element with a label of ANTLR's, which only typed nodes see.
    Labelled(Label, Box<Expr>),
    /// An alternative with an action.
    Action(Action, Box<Expr>),
    Bound(Binding, Box<Expr>),
    /// `@`: the span of the alternative.
    Span,
    /// Any one symbol but these.
    Not(Box<Expr>),
    /// Any one symbol of the first that is not in the second.
    Except(Box<Expr>, Box<Expr>),
    /// A description for people, as written.
    Prose(String),
    /// A comment in place of an alternative, until the file is included.
    Remark(String),
    /// Something already reported as wrong, with what could be read of it.
    Invalid(Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub min: u32,
    pub max: Option<u32>,
    /// Whether an ordered choice tries fewer rounds first.
    pub is_lazy: bool,
}

impl Bounds {
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1), is_lazy: false };
    pub const ANY: Self = Self { min: 0, max: None, is_lazy: false };
    pub const SOME: Self = Self { min: 1, max: None, is_lazy: false };

    pub fn exactly(count: u32) -> Self {
        Self { min: count, max: Some(count), is_lazy: false }
    }

    pub fn of_operator(operator: char) -> Option<Self> {
        match operator {
            '?' => Some(Self::OPTIONAL),
            '*' => Some(Self::ANY),
            '+' => Some(Self::SOME),
            _ => None,
        }
    }

    /// The repetition operator, as it is written after its operand.
    pub fn operator(self) -> String {
        match (Self { is_lazy: false, ..self }) {
            Self::OPTIONAL => "?".into(),
            Self::ANY => "*".into(),
            Self::SOME => "+".into(),
            Self { min, max: None, .. } => format!("{{{min},}}"),
            Self { min, max: Some(max), .. } if min == max => format!("{{{min}}}"),
            Self { min, max: Some(max), .. } => format!("{{{min},{max}}}"),
        }
    }

    /// The bounds of the rounds after the first, if it allows a first.
    pub fn after_first(self) -> Self {
        Self { min: self.min.saturating_sub(1), max: self.max.map(|max| max - 1), is_lazy: false }
    }

    /// How many copies of the operand an automaton needs.
    pub fn copies(self) -> u32 {
        self.max.unwrap_or(self.min.max(1))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Text {
        text: String,
        any_case: bool,
    },
    Bytes {
        bytes: Vec<u8>,
        any_case: bool,
    },
    Chars(char, char),
    ByteRange(u8, u8),
    /// A file's numeric range, of characters or bytes as the input has it.
    Values(u32, u32),
    /// A file's string of numeric values.
    Codes(Vec<u32>),
    /// A string with one of some values at each place.
    Sets(Vec<RangeSet>),
    Pattern {
        code: FragmentId,
        text: String,
        /// The pattern as written, if an action sees its names.
        binder: Option<FragmentId>,
    },
}

impl Literal {
    /// Whether it spells one string, if perhaps in any case.
    pub fn is_string(&self) -> bool {
        match *self {
            Self::Chars(first, last) => first == last,
            Self::ByteRange(first, last) => first == last,
            Self::Text { .. } | Self::Bytes { .. } | Self::Codes(_) => true,
            Self::Values(..) | Self::Sets(_) | Self::Pattern { .. } => false,
        }
    }
}

impl Term {
    pub const EMPTY: Self = Self::Sequence(Vec::new());

    pub fn text(text: impl Into<String>) -> Self {
        Self::Literal(Literal::Text { text: text.into(), any_case: false })
    }

    pub fn at(self, place: Place) -> Expr {
        Expr { value: self, place }
    }
}

/// What is directly inside a term, by shared or by mutable reference.
macro_rules! children {
    ($term:expr, $iterate:ident, $unbox:ident) => {{
        let (items, boxes) = match $term {
            Term::Sequence(items)
            | Term::Choice(items)
            | Term::Fence(items)
            | Term::Apply(_, items)
            | Term::Invalid(items) => (items.$iterate(), [None, None]),
            Term::Repeat(inner, _)
            | Term::Not(inner)
            | Term::Until(inner)
            | Term::Trailing(inner)
            | Term::Argument(inner)
            | Term::Spanned(inner)
            | Term::Slice(inner)
            | Term::Fallback(inner)
            | Term::NotBefore(inner)
            | Term::Action(_, inner)
            | Term::Bound(_, inner)
            | Term::Named(_, inner)
            | Term::Labelled(_, inner)
            | Term::Level(_, inner) => (Default::default(), [Some(inner.$unbox()), None]),
            Term::Except(one, other) | Term::Separated(one, _, other) => {
                (Default::default(), [Some(one.$unbox()), Some(other.$unbox())])
            }
            Term::Name(_)
            | Term::Literal(_)
            | Term::Any
            | Term::Span
            | Term::Echo(_)
            | Term::Prose(_)
            | Term::Remark(_) => (Default::default(), [None, None]),
        };
        items.chain(boxes.into_iter().flatten())
    }};
}

impl Expr {
    /// `items` one after another, or the only one.
    pub fn sequence(items: Vec<Self>, place: Place) -> Self {
        <[Self; 1]>::try_from(items)
            .map_or_else(|items| Term::Sequence(items).at(place), |[only]| only)
    }

    /// Any of `alternatives`, or the only one.
    pub fn choice(alternatives: Vec<Self>, place: Place) -> Self {
        <[Self; 1]>::try_from(alternatives)
            .map_or_else(|all| Term::Choice(all).at(place), |[only]| only)
    }

    pub fn repeat(self, bounds: Bounds, place: Place) -> Self {
        Term::Repeat(Box::new(self), bounds).at(place)
    }

    /// What was written for it, if it is an argument.
    pub fn written(&self) -> &Self {
        if let Term::Argument(inner) = &self.value { inner.written() } else { self }
    }

    pub fn children(&self) -> impl Iterator<Item = &Self> {
        children!(&self.value, iter, as_ref)
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        children!(&mut self.value, iter_mut, as_mut)
    }

    /// Calls `visit` on this and on everything inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// Like [`Self::walk`], for changes.
    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        for child in self.children_mut() {
            child.walk_mut(visit);
        }
    }
}

impl Rule {
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        for alternative in &self.alternatives {
            alternative.walk(visit);
        }
    }

    pub fn walk_mut(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        for alternative in &mut self.alternatives {
            alternative.walk_mut(visit);
        }
    }
}

/// What an ANTLR file says of a rule beyond its language.
#[derive(Clone, Debug, PartialEq)]
pub struct Antlr {
    pub kind: AntlrKind,
    /// For each alternative, by its position as written.
    pub alternatives: Vec<AntlrAlternative>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AntlrKind {
    Parser,
    /// A token rule of the numbered mode. The default mode is number 0.
    Token {
        mode: usize,
    },
    Fragment,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct AntlrAlternative {
    pub name: Option<String>,
    pub groups_right: bool,
    pub commands: Vec<Command>,
}

/// What comes after `->` in a lexer rule.
#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Skip,
    More,
    Channel { is_hidden: bool },
    Type(String),
    Mode(ModeChange),
}
