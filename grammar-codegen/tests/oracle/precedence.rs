//! Seeded grammars that have left recursion, repetition, precedence levels and tokens together.

use super::random::spelling;
use super::spaced::Spaced;
use super::{Draw, Expr, Grammar, name};
use fastrand::Rng;
use std::collections::BTreeSet;
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub struct Level {
    /// A higher one binds tighter.
    pub number: usize,
    pub groups_right: bool,
}

pub struct WithLevels {
    pub grammar: Grammar,
    /// By rule and alternative. A rule without levels has none.
    levels: Vec<Vec<Level>>,
    /// Whether a lexer cuts the input. Then the last rule is a token, and the others' terminals
    /// are single letters.
    has_tokens: bool,
}

/// The one symbol of the token rule, as the oracle sees it. In the input, digits may follow it.
const TOKEN: char = 'é';

/// Makes each terminal a single letter, or else the rule `token`.
fn with_tokens(expr: &mut Expr, token: usize) {
    match expr {
        Expr::Rule(_) => {}
        Expr::Sequence(items) | Expr::Choice(items) => {
            items.iter_mut().for_each(|item| with_tokens(item, token));
        }
        Expr::Repeat(inner, ..) => with_tokens(inner, token),
        Expr::Text(text) if text.len() == 1 => {}
        _ => *expr = Expr::Rule(token),
    }
}

impl WithLevels {
    pub fn none(grammar: Grammar) -> Self {
        Self { levels: vec![Vec::new(); grammar.0.len()], grammar, has_tokens: false }
    }

    pub fn random(seed: u64) -> Self {
        let kinds =
            [Grammar::of_operators, Grammar::random, Grammar::of_runs, Grammar::right_recursive];
        let rng = &mut Rng::with_seed(!seed);
        let (Grammar(mut rules), has_tokens) = (kinds[rng.index(..kinds.len())](seed), rng.bool());
        if has_tokens {
            let token = rules.len();
            rules.iter_mut().flatten().for_each(|expr| with_tokens(expr, token));
            for alternatives in &mut rules {
                let mut seen = BTreeSet::new();
                alternatives.retain(|it| seen.insert(spelling(it)));
            }
        }
        let mut levels = Vec::from_iter(rules.iter().map(|alternatives| {
            let mut level = Level { number: 0, groups_right: rng.bool() };
            let count = if rng.u8(..3) > 0 { alternatives.len() } else { 0 };
            Vec::from_iter((0..count).map(|_| {
                if rng.bool() {
                    level = Level { number: level.number + 1, groups_right: rng.bool() };
                }
                level
            }))
        }));
        if has_tokens {
            rules.push(vec![Expr::Text(TOKEN.into())]);
            levels.push(Vec::new());
        }
        Self { grammar: Grammar(rules), levels, has_tokens }
    }

    pub fn level(&self, rule: usize, alternative: usize) -> Option<Level> {
        self.levels[rule].get(alternative).copied()
    }

    /// The symbols of a sentence from a derivation of about `steps` rules, if that comes to an end.
    pub fn sentence(&self, rng: &mut Rng, steps: usize) -> Option<String> {
        Spaced { grammar: self.grammar.clone(), skip: None, atomic: Vec::new() }
            .sentence(rng, steps)
    }

    /// The input that is cut into these `symbols`.
    pub fn spell(&self, symbols: &str, rng: &mut Rng) -> String {
        let spell = |symbol: char| match self.has_tokens {
            true if symbol == TOKEN => format!("{TOKEN}{} ", "7".repeat(rng.index(..3))),
            true => format!("{}{symbol}", " ".repeat(rng.index(..2))),
            false => symbol.into(),
        };
        symbols.chars().map(spell).collect()
    }
}

impl fmt::Display for WithLevels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nonterminals = self.grammar.0.len() - usize::from(self.has_tokens);
        if self.has_tokens {
            f.write_str("#[skip(Space)] ")?;
        }
        for (rule, alternatives) in self.grammar.0[..nonterminals].iter().enumerate() {
            let marked = alternatives.iter().enumerate().map(|(at, alternative)| {
                let before = at.checked_sub(1).and_then(|before| self.level(rule, before));
                match self.level(rule, at).filter(|&level| Some(level) != before) {
                    Some(level) if level.groups_right => format!("#[right] {alternative}"),
                    Some(_) => format!("#[left] {alternative}"),
                    None => alternative.to_string(),
                }
            });
            write!(f, "{} -> {}; ", name(rule), Vec::from_iter(marked).join(" | "))?;
        }
        if self.has_tokens {
            write!(f, "#[token] {} -> {TOKEN:?} '7'*; Space -> ' ';", name(nonterminals))?;
        }
        Ok(())
    }
}
