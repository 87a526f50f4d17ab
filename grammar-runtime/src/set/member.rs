//! Asking a set about a symbol of any kind.

use crate::input::{Builtin, Classify, Cutter, DeadEnds, classes_of};
use crate::tables::Class;
use crate::tables::alphabet::{Alphabet, Kind};
use crate::terminal::Terminal;
use alloc::{string::String, vec, vec::Vec};

/// A symbol that a [`Set<S>`](crate::Set) can hold: `char`, `u8` or `&str` when `S` is [`Builtin`], and
/// otherwise a reference to a token. The trait is sealed.
pub trait Member<S>: Lookup<S> {}

impl<S, T: Lookup<S>> Member<S> for T {}

pub trait Lookup<S> {
    fn look_up(self, alphabet: &Alphabet) -> Found;
}

/// A symbol, as an alphabet knows it.
#[derive(Default)]
pub struct Found {
    pub(super) classes: Vec<Class>,
    /// The symbol alone, where it can be written down.
    pub(super) exactly: Option<Terminal>,
}

impl Found {
    fn new(class: Class, exactly: Terminal) -> Self {
        Self { classes: vec![class], exactly: Some(exactly) }
    }

    /// The token that all of `bytes` are, if there is one.
    fn token(bytes: &[u8], alphabet: &Alphabet) -> Self {
        let dead_ends = DeadEnds::default();
        let token = bytes.first().map(|_| Cutter::new(bytes, alphabet, &dead_ends).token(0));
        let class = token.filter(|token| token.end == bytes.len() && token.class >= Class::NAMED);
        Self { classes: class.map(|token| token.class).into_iter().collect(), exactly: None }
    }
}

impl Lookup<Builtin> for &str {
    fn look_up(self, alphabet: &Alphabet) -> Found {
        let mut chars = self.chars();
        match (alphabet.kind, chars.next(), chars.next()) {
            (Kind::Lexed, ..) => Found::token(self.as_bytes(), alphabet),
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
            Kind::Lexed if !alphabet.lexer().is_over_text => Found::token(&[self], alphabet),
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
