//! The reader of `#[input(Token)]`.

use super::{Reader, Source};
use alloc::{string::String, vec::Vec};
use core::marker::PhantomData;
use grammar_tables::{Alphabet, Class};

/// Matches tokens of type `T` against a grammar's patterns. Its `Rule` enum implements this.
pub trait Classify<T> {
    /// Calls `matched` with the class of each pattern that `token` matches.
    fn classify(token: &T, matched: impl FnMut(Class));

    /// Calls `visit` with the class of each pattern that `token` matches, or with [`Class::OTHER`]
    /// if there is none.
    fn each_class(token: &T, mut visit: impl FnMut(Class)) {
        let mut is_other = true;
        Self::classify(token, |class| {
            is_other = false;
            visit(class);
        });
        if is_other {
            visit(Class::OTHER);
        }
    }
}

/// Tokens of the grammar `G`: a symbol is a `T`.
pub struct Tokens<'i, T, G>(&'i [T], &'static Alphabet, PhantomData<G>);

impl<'i, T, G> Tokens<'i, T, G> {
    pub fn new(tokens: &'i [T], alphabet: &'static Alphabet) -> Self {
        Self(tokens, alphabet, PhantomData)
    }
}

impl<T, G> Clone for Tokens<'_, T, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, G> Copy for Tokens<'_, T, G> {}

/// The classes of `token`: at least one.
fn classes_of<T, G: Classify<T>>(token: &T) -> Vec<Class> {
    let mut classes = Vec::new();
    G::each_class(token, |class| classes.push(class));
    classes
}

impl<T, G: Classify<T>> Reader for Tokens<'_, T, G> {
    fn alphabet(self) -> &'static Alphabet {
        self.1
    }

    fn end(self) -> usize {
        self.0.len()
    }

    #[inline]
    fn read(self, at: usize) -> (Class, usize) {
        let mut found = Class::OTHER;
        G::classify(&self.0[at], |class| {
            found = if found == Class::OTHER { class } else { Class::OVERLAP };
        });
        (found, at + 1)
    }

    fn overlap(self, at: usize) -> Vec<Class> {
        classes_of::<T, G>(&self.0[at])
    }
}

impl<'i, T, G: Classify<T>> Source<'i> for Tokens<'i, T, G> {
    type Input = [T];
    type Symbols = G;

    fn input(self) -> &'i [T] {
        self.0
    }

    fn classify_letter(
        input: &[T],
        _: &'static Alphabet,
        at: usize,
        visit: &mut dyn FnMut(Class),
    ) -> usize {
        G::each_class(&input[at], visit);
        at + 1
    }

    /// A token need not be printable, so it goes by the first pattern that it matches.
    fn spell(text: &[T], alphabet: &Alphabet) -> String {
        let classes = classes_of::<T, G>(&text[0]);
        let mut names = classes
            .into_iter()
            .filter(|&class| class != Class::OTHER)
            .map(|class| alphabet.name(class));
        names.find(|name| !name.starts_with('!')).unwrap_or("_").into()
    }
}
