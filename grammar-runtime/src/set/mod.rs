//! Sets of terminals: FIRST, FOLLOW and what an error expected.

mod by_rule;
mod member;

use crate::input::Builtin;
use alloc::{borrow::Cow, vec::Vec};
use core::{fmt, marker::PhantomData};
use grammar_tables::{Alphabet, Braced, Class, Terminal, bitmap};

pub use by_rule::{Sets, Symbol};
pub use member::Member;

/// A set of terminals, which may also hold `ε`. It prints as `{'a', 'b', ε}`.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let first = &FIRST[Rule::B];
/// assert!(first.contains('b') && first.contains_epsilon());
/// assert_eq!(first.to_string(), "{'b', ε}");
/// ```
pub struct Set<S = Builtin> {
    alphabet: &'static Alphabet,
    classes: Cow<'static, [u8]>,
    /// A member without the rest of its class.
    single: Option<Terminal>,
    symbols: PhantomData<fn() -> S>,
}

impl<S> Set<S> {
    #[doc(hidden)]
    pub const fn __new(alphabet: &'static Alphabet, classes: &'static [u8]) -> Self {
        Self { alphabet, classes: Cow::Borrowed(classes), single: None, symbols: PhantomData }
    }

    pub(crate) fn of(alphabet: &'static Alphabet, classes: &[Class]) -> Self {
        let classes = bitmap::of_classes(classes).into();
        Self { alphabet, classes, single: None, symbols: PhantomData }
    }

    pub(crate) fn cast<T>(self) -> Set<T> {
        Set {
            alphabet: self.alphabet,
            classes: self.classes,
            single: self.single,
            symbols: PhantomData,
        }
    }

    pub(crate) fn alphabet(&self) -> &'static Alphabet {
        self.alphabet
    }

    fn holds(&self, class: Class) -> bool {
        bitmap::contains(&self.classes, class)
    }

    /// Its classes, without [`Class::END`].
    fn terminal_classes(&self) -> impl Iterator<Item = Class> {
        (Class::OTHER.index()..self.alphabet.classes)
            .map(Class::new)
            .filter(|&class| self.holds(class))
    }

    /// Whether the set holds `symbol`: a `char`, `u8`, `&str` or `&Token`, as the grammar reads.
    pub fn contains(&self, symbol: impl Member<S>) -> bool {
        let mut is_held = false;
        symbol.look_up(self.alphabet, &mut |class, single| {
            is_held |= self.holds(class)
                || single.zip(self.single.as_ref()).is_some_and(|(it, own)| it.is(own));
        });
        is_held
    }

    /// In FIRST: the rule derives the empty string. In FOLLOW, and in what an error expected:
    /// the input can end here.
    #[must_use]
    pub fn contains_epsilon(&self) -> bool {
        self.holds(Class::END)
    }

    /// Whether the set holds neither a terminal nor `ε`.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.single.is_none()
            && !self.contains_epsilon()
            && self.terminal_classes().next().is_none()
    }

    /// The terminals, without `ε`. Neighbouring characters or bytes may come as one range.
    pub fn iter(&self) -> impl Iterator<Item = Terminal> + use<S> {
        self.terminals().into_iter()
    }

    pub(crate) fn terminals(&self) -> Vec<Terminal> {
        let mut terminals = self.alphabet.terminals(&|class| self.holds(class));
        if let Some(single) = &self.single {
            let before = terminals.iter().take_while(|it| it.first_value() <= single.first_value());
            terminals.insert(before.count(), single.clone());
        }
        terminals
    }
}

impl<S> Clone for Set<S> {
    fn clone(&self) -> Self {
        Self { classes: self.classes.clone(), single: self.single.clone(), ..*self }
    }
}

impl<S> PartialEq for Set<S> {
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.terminals(), other.terminals());
        self.contains_epsilon() == other.contains_epsilon()
            && ours.len() == theirs.len()
            && ours.iter().all(|terminal| theirs.contains(terminal))
    }
}

impl<S> Eq for Set<S> {}

impl<S> fmt::Display for Set<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Braced { terminals: &self.terminals(), epsilon: self.contains_epsilon() }.fmt(f)
    }
}

impl<S> fmt::Debug for Set<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
