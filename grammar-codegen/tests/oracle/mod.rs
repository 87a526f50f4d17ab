//! Random grammars, and the naive answers for them. They share no code with the library.

#![allow(dead_code)]

pub mod backtracking;
pub mod bison;
mod chart;
pub mod climbing;
mod draw;
pub mod observed;
pub mod operators;
pub mod patterns;
pub mod precedence;
mod random;
pub mod repairs;
mod sets;
pub mod spaced;
pub mod trees;

pub use chart::{Chart, Verdict};
pub use draw::Draw;
#[allow(unused_imports)]
pub use random::all_inputs;
use std::fmt;

/// The symbols of all inputs. No grammar names `z`.
pub const SYMBOLS: [char; 5] = ['a', 'b', 'c', 'é', 'z'];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    Rule(usize),
    Text(String),
    AnyCase(String),
    Range(char, char),
    Not(char),
    Sequence(Vec<Expr>),
    Choice(Vec<Expr>),
    Repeat(Box<Expr>, usize, Option<usize>),
}

/// By rule: its alternatives. Rule 0 is the start.
#[derive(Clone, Debug)]
pub struct Grammar(pub Vec<Vec<Expr>>);

impl Expr {
    /// Whether this is a terminal that matches exactly `text`.
    pub fn matches(&self, text: &[char]) -> bool {
        match (self, text) {
            (Self::Text(own), _) => own.chars().eq(text.iter().copied()),
            (Self::AnyCase(own), _) => own.eq_ignore_ascii_case(&String::from_iter(text)),
            (Self::Range(first, last), [symbol]) => (first..=last).contains(&symbol),
            (Self::Not(excluded), [symbol]) => symbol != excluded,
            _ => false,
        }
    }

    /// Its rules and terminals, from left to right.
    pub fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Sequence(items) | Self::Choice(items) => {
                items.iter().flat_map(Self::leaves).collect()
            }
            Self::Repeat(inner, ..) => inner.leaves(),
            leaf => vec![leaf],
        }
    }
}

pub fn name(rule: usize) -> String {
    format!("R{rule}")
}

fn join(items: &[Expr], separator: &str) -> String {
    items.iter().map(Expr::to_string).collect::<Vec<_>>().join(separator)
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rule(rule) => f.write_str(&name(*rule)),
            Self::Text(text) => write!(f, "{text:?}"),
            Self::AnyCase(text) => write!(f, "{text:?}i"),
            Self::Range(first, last) => write!(f, "{first:?}..={last:?}"),
            Self::Not(excluded) => write!(f, "!{excluded:?}"),
            Self::Sequence(items) if items.is_empty() => f.write_str("()"),
            Self::Sequence(items) => f.write_str(&join(items, " ")),
            Self::Choice(items) => write!(f, "({})", join(items, " | ")),
            Self::Repeat(inner, min, max) => {
                match **inner {
                    Self::Sequence(_) | Self::Repeat(..) => write!(f, "({inner})")?,
                    _ => write!(f, "{inner}")?,
                }
                match (min, max) {
                    (0, Some(1)) => f.write_str("?"),
                    (0, None) => f.write_str("*"),
                    (1, None) => f.write_str("+"),
                    (_, None) => write!(f, "{{{min},}}"),
                    (_, Some(max)) => write!(f, "{{{min},{max}}}"),
                }
            }
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().enumerate().try_for_each(|(rule, alternatives)| {
            write!(f, "{} -> {}; ", name(rule), join(alternatives, " | "))
        })
    }
}
