//! Asking a set about a symbol of any kind.

use crate::input::{Builtin, Classify, DeadEnds, Tokenizer};
use crate::scan::{Ending, Memory, Scanner};
use alloc::string::String;
use grammar_tables::{Alphabet, Class, Kind, Terminal};

/// A symbol that a [`Set<S>`](crate::Set) can hold: `char`, `u8` or `&str` when `S` is [`Builtin`], and
/// otherwise a reference to a token. The trait is sealed.
///
/// ```
/// grammar::grammar! { mod text; S -> a; }
/// grammar::grammar! { #[input(words)] mod words; S -> dog; }
///
/// assert!(text::FIRST[text::Rule::S].contains('a'));
/// assert!(words::FIRST[words::Rule::S].contains("dog"));
/// ```
pub trait Member<S>: Lookup<S> {}

impl<S, T: Lookup<S>> Member<S> for T {}

pub trait Lookup<S> {
    /// Calls `found` with each class of the symbol, and with the symbol where it can be written down.
    fn look_up(self, alphabet: &Alphabet, found: &mut dyn FnMut(Class, Option<Single<'_>>));
}

/// One symbol, without the rest of its class.
#[derive(Clone, Copy)]
pub enum Single<'a> {
    Char(char),
    Byte(u8),
    Word(&'a str),
}

impl Single<'_> {
    pub(super) fn terminal(self) -> Terminal {
        match self {
            Self::Char(char) => Terminal::Chars(char..=char),
            Self::Byte(byte) => Terminal::Bytes(byte..=byte),
            Self::Word(word) => Terminal::Word(word.into()),
        }
    }

    pub(super) fn is(self, terminal: &Terminal) -> bool {
        match self {
            Self::Word(word) => matches!(terminal, Terminal::Word(own) if own == word),
            _ => self.terminal() == *terminal,
        }
    }
}

/// The token that all of `bytes` are, if there is one, and any contextual ones.
fn token(bytes: &[u8], alphabet: &Alphabet, found: &mut dyn FnMut(Class, Option<Single<'_>>)) {
    let (dead_ends, scanning) = (&DeadEnds::default(), alphabet.lexer().scanning.as_ref());
    let contextual =
        scanning.iter().flat_map(|it| it.matchers.iter()).filter(|it| it.is_contextual);
    for expected in contextual.map(|it| Some(it.class)).chain([None]).filter(|_| !bytes.is_empty())
    {
        let memory = &mut Memory::default();
        let mut scanner =
            Scanner::new(Tokenizer::new(bytes, alphabet, dead_ends), Ending::Final, memory);
        let cut = scanner.lexeme(0, &mut |class| Some(class) == expected);
        if let Some(token) = cut.filter(|it| it.end == bytes.len() && it.class >= Class::NAMED) {
            found(token.class, None);
        }
    }
    if let (Some(tokens), b"\n" | b"\r" | b"\r\n") = (scanning.and_then(|it| it.indentation), bytes)
    {
        found(tokens.newline, None);
    }
}

impl Lookup<Builtin> for &str {
    fn look_up(self, alphabet: &Alphabet, found: &mut dyn FnMut(Class, Option<Single<'_>>)) {
        let mut chars = self.chars();
        match (alphabet.kind, chars.next(), chars.next()) {
            (Kind::Lexed, ..) => token(self.as_bytes(), alphabet, found),
            (Kind::Words, ..) => found(alphabet.class_of_word(self), Some(Single::Word(self))),
            (Kind::Text, Some(only), None) => {
                found(alphabet.search(only.into()), Some(Single::Char(only)))
            }
            (Kind::Bytes, Some(only), None) if only.is_ascii() => {
                (only as u8).look_up(alphabet, found)
            }
            _ => {}
        }
    }
}

// `contains` is generic, so nothing coerces these for the caller.
impl Lookup<Builtin> for &&str {
    fn look_up(self, alphabet: &Alphabet, found: &mut dyn FnMut(Class, Option<Single<'_>>)) {
        Lookup::<Builtin>::look_up(*self, alphabet, found);
    }
}

impl Lookup<Builtin> for &String {
    fn look_up(self, alphabet: &Alphabet, found: &mut dyn FnMut(Class, Option<Single<'_>>)) {
        Lookup::<Builtin>::look_up(self.as_str(), alphabet, found);
    }
}

impl Lookup<Builtin> for char {
    fn look_up(self, alphabet: &Alphabet, found: &mut dyn FnMut(Class, Option<Single<'_>>)) {
        Lookup::<Builtin>::look_up(&*self.encode_utf8(&mut [0; 4]), alphabet, found);
    }
}

impl Lookup<Builtin> for u8 {
    fn look_up(self, alphabet: &Alphabet, found: &mut dyn FnMut(Class, Option<Single<'_>>)) {
        match alphabet.kind {
            Kind::Bytes => found(alphabet.class_of_byte(self), Some(Single::Byte(self))),
            Kind::Lexed if !alphabet.is_over_text() => token(&[self], alphabet, found),
            _ if self.is_ascii() => char::from(self).look_up(alphabet, found),
            _ => {}
        }
    }
}

impl<T, G: Classify<T>> Lookup<G> for &T {
    fn look_up(self, _: &Alphabet, found: &mut dyn FnMut(Class, Option<Single<'_>>)) {
        G::each_class(self, |class| found(class, None));
    }
}
