//! Input that comes in pieces.

#[cfg(feature = "std")]
mod io;
mod progress;

use crate::error::Error;
use crate::input::{Builtin, Bytes, Classify, Text, Tokens, Words};
use crate::limits::Limits;
use crate::set::Set;
use core::{cell::RefCell, fmt, marker::PhantomData};
use grammar_tables::{Alphabet, Network};
use progress::{Mode, Progress};

/// Checks an input piece by piece, and knows what may come next. `Parser::stream` makes one.
///
/// `K` is `str`, `[u8]`, [`OfWords`] or [`OfTokens`]. Memory follows the depth of nesting and the
/// longest `#[token]`, not the length. A clone costs as much, and goes its own way.
///
/// `feed` fails as soon as no sentence starts with all that was fed, and then leaves the stream as
/// it was. With `#[token]`, an unfinished token is held back, so its error may come later.
/// Offsets, lines and columns count from the start of the stream.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b B | ε; }
///
/// let mut stream = Parser::new().stream();
/// stream.feed("ab").unwrap();
/// assert!(stream.allows("bb") && !stream.allows("a"));
/// assert_eq!(stream.finish(), Ok(()));
/// ```
pub struct Stream<K: ?Sized = str> {
    /// In a cell, as a question such as `expected` changes the cache, though nothing else.
    progress: RefCell<Progress>,
    kind: PhantomData<fn(&K)>,
}

/// Marks a [`Stream`] of words.
///
/// ```
/// grammar::grammar! { #[input(words)] S -> big* dog; }
///
/// let mut stream: grammar::Stream<grammar::OfWords> = Parser::new().stream();
/// stream.feed(&["big", "big"]).unwrap();
/// assert!(stream.expected().contains("dog"));
/// ```
#[derive(Debug)]
pub enum OfWords {}

/// Marks a [`Stream`] of the tokens of the grammar whose rules are `R`.
///
/// ```
/// enum Token { Open, Close }
/// grammar::grammar! { #[input(Token)] S -> Token::Open S Token::Close | ε; }
///
/// let mut stream: grammar::Stream<grammar::OfTokens<Rule>> = Parser::new().stream();
/// stream.feed(&[Token::Open, Token::Close]).unwrap();
/// assert!(stream.is_complete());
/// ```
#[derive(Debug)]
pub struct OfTokens<R>(PhantomData<R>);

impl<K: ?Sized> Stream<K> {
    pub(crate) fn new(
        network: &'static Network,
        alphabet: &'static Alphabet,
        limits: Limits,
    ) -> Self {
        Self { progress: RefCell::new(Progress::new(network, alphabet, limits)), kind: PhantomData }
    }

    /// Whether what was fed so far is a sentence.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.progress.borrow_mut().is_complete()
    }
}

/// The methods that differ only in their types. Being inherent, they take `&String` for `&str`.
macro_rules! methods {
    ([$($item:tt)*] $piece:ty, $symbols:ty, [$($bounds:tt)*], |$progress:ident, $input:ident, $mode:ident| $read:expr) => {
        /// Takes the next piece of the input, which may be cut anywhere.
        ///
        /// # Errors
        ///
        /// If no sentence goes on with it, or it is past the limits.
        pub fn feed<$($item)*>(&mut self, piece: &$piece) -> Result<(), Error<$symbols>> where $($bounds)* {
            let ($progress, $input, $mode) = (self.progress.get_mut(), piece, Mode::Feed);
            $read.map_err(|error| error.expect("feeding gives a reason"))
        }

        /// Whether [`feed`](Self::feed) would take `piece`.
        #[must_use]
        pub fn allows<$($item)*>(&self, piece: &$piece) -> bool where $($bounds)* {
            let ($progress, $input, $mode) = (&mut *self.progress.borrow_mut(), piece, Mode::Try);
            $read.is_ok()
        }

        /// The terminals that can come next, with `ε` if the input can end here. A token that is
        /// held back counts as finished, or if it cannot be, the set is that before it.
        #[must_use]
        pub fn expected(&self) -> Set<$symbols> {
            self.progress.borrow_mut().expected()
        }

        /// Ends the input, after which the stream is as new.
        ///
        /// # Errors
        ///
        /// If `check` would refuse all that was fed.
        pub fn finish(&mut self) -> Result<(), Error<$symbols>> {
            self.progress.get_mut().finish()
        }
    };
}

impl Stream<str> {
    methods!([] str, Builtin, [], |progress, piece, mode| match progress.alphabet.lexer {
        Some(_) => progress.lex(piece, mode),
        None => progress.read(Text(piece, progress.alphabet), mode),
    });
}

impl Stream<[u8]> {
    methods!([][u8], Builtin, [], |progress, piece, mode| match progress.alphabet.lexer {
        Some(_) => progress.lex(piece, mode),
        None => progress.read(Bytes(piece, progress.alphabet), mode),
    });
}

impl Stream<OfWords> {
    methods!([W] [W], Builtin, [W: AsRef<str>], |progress, piece, mode| progress.read(Words(piece, progress.alphabet), mode));
}

impl<R> Stream<OfTokens<R>> {
    methods!([T] [T], R, [R: Classify<T>], |progress, piece, mode| {
        progress.read(Tokens::<T, R>::new(piece, progress.alphabet), mode)
    });
}

impl<K: ?Sized> Clone for Stream<K> {
    fn clone(&self) -> Self {
        Self { progress: self.progress.clone(), kind: PhantomData }
    }
}

impl<K: ?Sized> fmt::Debug for Stream<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("length", &self.progress.borrow().length())
            .finish_non_exhaustive()
    }
}
