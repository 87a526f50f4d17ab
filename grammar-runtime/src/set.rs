//! Sets of terminals: FIRST, FOLLOW and what an error expected.

use crate::input::{Classify, classes_of};
use crate::tables::alphabet::{Alphabet, Kind};
use crate::tables::{Class, array::Array, bitmap};
use crate::terminal::{Braced, Terminal};
use alloc::{borrow::Cow, string::String, vec, vec::Vec};
use core::{fmt, marker::PhantomData, ops::Index};

/// Marks the sets and errors of a grammar over text, bytes or words. Those of a grammar over
/// tokens are marked with its `Rule` instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {}

/// A symbol that a [`Set<S>`] can hold: `char`, `u8` or `&str` when `S` is [`Builtin`], and
/// otherwise a reference to a token. The trait is sealed.
pub trait Member<S>: Lookup<S> {}

impl<S, T: Lookup<S>> Member<S> for T {}

pub trait Lookup<S> {
    fn look_up(self, alphabet: &Alphabet) -> Found;
}

/// A symbol, as an alphabet knows it.
#[derive(Default)]
pub struct Found {
    classes: Vec<Class>,
    /// The symbol alone, where it can be written down.
    exactly: Option<Terminal>,
}

impl Found {
    fn new(class: Class, exactly: Terminal) -> Self {
        Self { classes: vec![class], exactly: Some(exactly) }
    }
}

impl Lookup<Builtin> for &str {
    fn look_up(self, alphabet: &Alphabet) -> Found {
        let mut chars = self.chars();
        match (alphabet.kind, chars.next(), chars.next()) {
            (Kind::Words, ..) => {
                Found::new(alphabet.class_of_word(self), Terminal::Word(self.into()))
            }
            (Kind::Text, Some(only), None) => {
                Found::new(alphabet.search(only.into()), Terminal::Chars(only..=only))
            }
            (Kind::Bytes, Some(only), None) if only.is_ascii() => (only as u8).look_up(alphabet),
            _ => Found::default(),
        }
    }
}

// `contains` is generic, so nothing coerces these for the caller.
impl Lookup<Builtin> for &&str {
    fn look_up(self, alphabet: &Alphabet) -> Found {
        Lookup::<Builtin>::look_up(*self, alphabet)
    }
}

impl Lookup<Builtin> for &String {
    fn look_up(self, alphabet: &Alphabet) -> Found {
        Lookup::<Builtin>::look_up(self.as_str(), alphabet)
    }
}

impl Lookup<Builtin> for char {
    fn look_up(self, alphabet: &Alphabet) -> Found {
        Lookup::<Builtin>::look_up(&*self.encode_utf8(&mut [0; 4]), alphabet)
    }
}

impl Lookup<Builtin> for u8 {
    fn look_up(self, alphabet: &Alphabet) -> Found {
        match alphabet.kind {
            Kind::Bytes => Found::new(alphabet.class_of_byte(self), Terminal::Bytes(self..=self)),
            _ if self.is_ascii() => char::from(self).look_up(alphabet),
            _ => Found::default(),
        }
    }
}

impl<T, G: Classify<T>> Lookup<G> for &T {
    fn look_up(self, _: &Alphabet) -> Found {
        Found { classes: classes_of::<T, G>(self), exactly: None }
    }
}

/// A set of terminals, which may also hold `ε`. It prints as `{'a', 'b', ε}`.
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
        let mut bits = vec![0; alphabet.classes.div_ceil(8)];
        classes.iter().for_each(|class| bits[class.index() / 8] |= 1 << (class.0 % 8));
        Self { classes: bitmap::encode(&bits).into(), single: None, alphabet, symbols: PhantomData }
    }

    fn holds(&self, class: Class) -> bool {
        bitmap::contains(&self.classes, class)
    }

    /// Its classes, without [`Class::END`].
    fn solid(&self) -> impl Iterator<Item = Class> {
        (Class::OTHER.index()..self.alphabet.classes)
            .map(Class::new)
            .filter(|&class| self.holds(class))
    }

    /// Whether the set holds `symbol`: a `char`, `u8`, `&str` or `&Token`, as the grammar reads.
    pub fn contains(&self, symbol: impl Member<S>) -> bool {
        let Found { classes, exactly } = symbol.look_up(self.alphabet);
        classes.into_iter().any(|class| self.holds(class))
            || (exactly.is_some() && exactly == self.single)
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
        self.single.is_none() && !self.contains_epsilon() && self.solid().next().is_none()
    }

    /// The terminals, without `ε`. Neighbouring characters or bytes may come as one range.
    pub fn iter(&self) -> impl Iterator<Item = Terminal> + use<S> {
        self.terminals().into_iter()
    }

    pub(crate) fn terminals(&self) -> Vec<Terminal> {
        let mut terminals = self.alphabet.terminals(&|class| self.holds(class));
        terminals.extend(self.single.clone());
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

/// One element of a string of rules and terminals, for [`Sets::of`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symbol<R, T> {
    /// A rule.
    Rule(R),
    /// One symbol of input.
    Terminal(T),
}

/// A set for each rule `R`: the type of `FIRST` and `FOLLOW`. Index it with a rule.
///
/// The sets of a rule that the reduced grammar does not have are empty.
pub struct Sets<R: 'static, S: 'static = Builtin> {
    rules: &'static [R],
    position: fn(R) -> usize,
    distinct: &'static [Set<S>],
    by_rule: Array<u32>,
}

impl<R, S> Sets<R, S> {
    #[doc(hidden)]
    pub const fn __new(
        rules: &'static [R],
        position: fn(R) -> usize,
        distinct: &'static [Set<S>],
        by_rule: Array<u32>,
    ) -> Self {
        Self { rules, position, distinct, by_rule }
    }
}

impl<R: Copy, S> Sets<R, S> {
    /// Every rule with its set, in the order of the `Rule` enum.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (R, &Set<S>)> {
        self.rules.iter().map(|&rule| (rule, &self[rule]))
    }

    /// On `FIRST`: the FIRST set of a string of rules and terminals.
    pub fn of<T: Member<S>>(&self, string: impl IntoIterator<Item = Symbol<R, T>>) -> Set<S> {
        let (alphabet, mut classes) = (self.distinct[0].alphabet, Vec::new());
        for symbol in string {
            match symbol {
                Symbol::Rule(rule) => {
                    classes.extend(self[rule].solid());
                    if !self[rule].contains_epsilon() {
                        return Set::of(alphabet, &classes);
                    }
                }
                Symbol::Terminal(terminal) => {
                    let Found { classes: own, exactly } = terminal.look_up(alphabet);
                    // One character must not bring along the range that it is in.
                    let whole = alphabet.terminals(&|class| own.contains(&class));
                    let single =
                        exactly.filter(|it| whole != [it.clone()] && !classes.contains(&own[0]));
                    classes.extend(own.iter().filter(|_| single.is_none()));
                    return Set { single, ..Set::of(alphabet, &classes) };
                }
            }
        }
        classes.push(Class::END);
        Set::of(alphabet, &classes)
    }
}

impl<R, S> Index<R> for Sets<R, S> {
    type Output = Set<S>;

    fn index(&self, rule: R) -> &Set<S> {
        &self.distinct[self.by_rule.get((self.position)(rule)) as usize]
    }
}

impl<R: Copy + fmt::Debug, S> fmt::Debug for Sets<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
