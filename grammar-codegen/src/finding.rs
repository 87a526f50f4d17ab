//! What the macro has to say about a grammar, as plain values.

grammar_tables::index! {
    /// A token of the macro's input.
    pub struct TokenId;
}

/// Where something was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    /// The invocation as a whole.
    Whole,
    /// A byte of the text of the grammar files, end to end.
    File(usize),
    Token(TokenId),
}

/// A mistake whose level the user can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    Undefined,
    Unproductive,
    Unreachable,
    Duplicate,
    Cycle,
    Ambiguous,
    Parentheses,
    Epsilon,
    Keywords,
    Longest,
    Shadowed,
    Level,
    Case,
    Escapes,
    Quotes,
    Empty,
    Redefined,
    Octets,
    Start,
    Words,
    Encoding,
    HostCode,
    Ellipsis,
    Comment,
}

impl Check {
    pub const ALL: [Self; 24] = [
        Self::Undefined,
        Self::Unproductive,
        Self::Unreachable,
        Self::Duplicate,
        Self::Cycle,
        Self::Ambiguous,
        Self::Parentheses,
        Self::Epsilon,
        Self::Keywords,
        Self::Longest,
        Self::Shadowed,
        Self::Level,
        Self::Case,
        Self::Escapes,
        Self::Quotes,
        Self::Empty,
        Self::Redefined,
        Self::Octets,
        Self::Start,
        Self::Words,
        Self::Encoding,
        Self::HostCode,
        Self::Ellipsis,
        Self::Comment,
    ];

    pub fn name(self) -> String {
        if self == Self::HostCode { "host_code".into() } else { format!("{self:?}").to_lowercase() }
    }

    fn default_level(self, place: Place) -> Level {
        match self {
            Self::Undefined | Self::Unproductive | Self::HostCode => Level::Deny,
            Self::Ambiguous => Level::Allow,
            // A file is usually someone else's work, so these are allowed there by default.
            Self::Unreachable | Self::Duplicate | Self::Cycle | Self::Longest
                if matches!(place, Place::File(_)) =>
            {
                Level::Allow
            }
            _ => Level::Warn,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub place: Place,
    /// The check, if it only warns.
    pub warning: Option<Check>,
    pub message: String,
}

/// Everything found so far, and the levels that the user set.
#[derive(Clone, Default)]
pub struct Findings {
    pub list: Vec<Finding>,
    levels: [Option<Level>; Check::ALL.len()],
}

impl Findings {
    /// Sets the level of `check`, and returns the one that was set before.
    pub fn set_level(&mut self, check: Check, level: Level) -> Option<Level> {
        self.levels[check as usize].replace(level)
    }

    /// Sets the level of `check`, unless the user has.
    pub fn suggest_level(&mut self, check: Check, level: Level) {
        self.levels[check as usize].get_or_insert(level);
    }

    pub fn level(&self, check: Check, place: Place) -> Level {
        self.levels[check as usize].unwrap_or(check.default_level(place))
    }

    pub fn error(&mut self, place: Place, message: impl Into<String>) {
        self.list.push(Finding { place, warning: None, message: message.into() });
    }

    /// Reports a mistake at the level of its check. `message` is only called if it is needed.
    pub fn report(&mut self, check: Check, place: Place, message: impl FnOnce() -> String) {
        match self.level(check, place) {
            Level::Allow => {}
            Level::Warn => self.warn(check, place, &message()),
            Level::Deny => self.error(place, message()),
        }
    }

    /// Warns, unless `check` is allowed. This is for findings that may not fail a build which denies it.
    pub fn at_most_warn(&mut self, check: Check, place: Place, message: impl FnOnce() -> String) {
        if self.level(check, place) != Level::Allow {
            self.warn(check, place, &message());
        }
    }

    fn warn(&mut self, check: Check, place: Place, message: &str) {
        let message =
            format!("{message}\n`#[allow({})]` in the grammar silences this", check.name());
        self.list.push(Finding { place, warning: Some(check), message });
    }

    /// Adds those of `other` that are not of the same kind and at the same place as one here.
    pub fn merge(&mut self, mut other: Self) {
        other.list.retain(|new| {
            !self.list.iter().any(|old| (old.place, old.warning) == (new.place, new.warning))
        });
        self.list.extend(other.list);
    }

    /// Each use of a rule with parameters finds the same mistakes in it.
    pub fn keep_one_at_each_place(&mut self) {
        let mut seen = grammar_tables::hash::Interner::default();
        self.list.retain(|it| !matches!(it.place, Place::Token(at) if !seen.insert((at, it.warning.map(Check::name)))));
    }

    /// For `?`, before a stage that needs a grammar without errors.
    pub fn if_sound(&self) -> Option<()> {
        (!self.has_errors()).then_some(())
    }

    pub fn has_errors(&self) -> bool {
        self.list.iter().any(|finding| finding.warning.is_none())
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_WORD: usize = 64;
    let (lower, length) = (word.to_lowercase(), word.chars().count());
    // One letter is no misspelling of another.
    let tolerance = if length > LONGEST_WORD { 0 } else { (length + 1) / 3 };
    let plausible =
        candidates.into_iter().filter(|name| name.chars().count().abs_diff(length) <= tolerance);
    let distances =
        plausible.map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name));
    distances
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// Lists `names` as "`a`, `b` or `c`".
pub fn one_of<S: AsRef<str>>(names: &[S]) -> String {
    let quoted = names.iter().map(|name| format!("`{}`", name.as_ref())).collect::<Vec<_>>();
    match quoted.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => quoted.concat(),
    }
}
