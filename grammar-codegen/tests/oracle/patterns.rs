//! Random tokens, and every place where one can end.

use super::Draw;
use fastrand::Rng;
use std::collections::BTreeSet;
use std::fmt::{self, Display};

pub const LETTERS: [char; 4] = ['a', 'b', 'é', ' '];

pub enum Pattern {
    Letter(char),
    AnyBut(char),
    Until(String),
    Both(Box<Self>, Box<Self>),
    Either(Box<Self>, Box<Self>),
    Many(Box<Self>),
}

pub fn word(rng: &mut Rng, most: usize) -> String {
    (0..rng.index(1..=most)).map(|_| LETTERS[rng.index(..LETTERS.len())]).collect()
}

impl Pattern {
    /// One that cannot be empty.
    pub fn random(rng: &mut Rng, depth: usize) -> Self {
        let (letter, kind) =
            (LETTERS[rng.index(..LETTERS.len())], rng.index(..if depth == 0 { 6 } else { 16 }));
        let mut inner = || Box::new(Self::random(rng, depth - 1));
        match kind {
            0..4 => Self::Letter(letter),
            4 => Self::AnyBut(letter),
            5 => Self::Until(word(rng, 3)),
            6..11 => Self::Both(inner(), inner()),
            11..13 => Self::Either(inner(), inner()),
            _ => Self::Many(inner()),
        }
    }

    /// Where a match can end that begins at `start`.
    pub fn ends(&self, text: &str, start: usize) -> BTreeSet<usize> {
        let one = |fits: &dyn Fn(char) -> bool| {
            text[start..]
                .chars()
                .take(1)
                .filter(|&it| fits(it))
                .map(|it| start + it.len_utf8())
                .collect()
        };
        match self {
            Self::Letter(letter) => one(&|it| it == *letter),
            Self::AnyBut(letter) => one(&|it| it != *letter),
            Self::Until(end) => {
                text[start..].find(end).map(|at| start + at + end.len()).into_iter().collect()
            }
            Self::Both(first, second) => first
                .ends(text, start)
                .into_iter()
                .flat_map(|middle| second.ends(text, middle))
                .collect(),
            Self::Either(first, second) => &first.ends(text, start) | &second.ends(text, start),
            Self::Many(inner) => {
                let (mut all, mut pending) = (BTreeSet::new(), vec![start]);
                while let Some(at) = pending.pop() {
                    pending.extend(inner.ends(text, at).into_iter().filter(|&end| all.insert(end)));
                }
                all
            }
        }
    }
}

impl Display for Pattern {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Letter(letter) => write!(out, "{letter:?}"),
            Self::AnyBut(letter) => write!(out, "!{letter:?}"),
            Self::Until(end) => write!(out, "~{end:?}"),
            Self::Both(first, second) => write!(out, "{first} {second}"),
            Self::Either(first, second) => write!(out, "({first} | {second})"),
            Self::Many(inner) => write!(out, "({inner})+"),
        }
    }
}
