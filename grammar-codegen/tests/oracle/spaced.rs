//! Seeded grammars with strings, operators, skipped text and atomic rules, and their sentences.

use super::random::spelling;
use super::{Chart, Draw, Expr, Grammar, name};
use fastrand::Rng;
use std::fmt;

#[derive(Clone, Debug)]
pub struct Spaced {
    pub grammar: Grammar,
    pub skip: Option<usize>,
    pub atomic: Vec<usize>,
}

fn text(text: &str) -> Expr {
    Expr::Text(text.into())
}

fn repeat(expr: Expr, min: usize) -> Expr {
    Expr::Repeat(Box::new(expr), min, None)
}

/// Replaces some terminals with longer strings, and with strings in any case.
fn vary(expr: &mut Expr, rng: &mut Rng) {
    match expr {
        Expr::Sequence(items) | Expr::Choice(items) => {
            items.iter_mut().for_each(|item| vary(item, rng))
        }
        Expr::Repeat(inner, ..) => vary(inner, rng),
        Expr::Text(own) => match rng.u8(..12) {
            0 => *expr = Expr::AnyCase(own.clone()),
            1 => *expr = Expr::AnyCase("ab".into()),
            2 => *expr = text("ab"),
            3 => own.push(['a', 'z'][rng.index(..2)]),
            _ => {}
        },
        _ => {}
    }
}

/// The alternatives of a skip rule with the number `own`. Some can be taken for terminals.
fn gap(rng: &mut Rng, own: usize) -> Vec<Expr> {
    match rng.u8(..8) {
        0 => vec![repeat(text("z"), 0)],
        1 => vec![repeat(text("z"), 1), text("zz")],
        2 => vec![text("z"), text("cz")],
        3 => {
            vec![Expr::Sequence(vec![text("z"), repeat(Expr::Rule(own), 0), text("c")]), text("é")]
        }
        4 => vec![Expr::Sequence(vec![text("z"), repeat(Expr::Not('c'), 0)])],
        5 => vec![text("zb")],
        _ => vec![text("z")],
    }
}

/// Gives the rule `own` some operators, each an alternative or a new rule.
fn add_operators(rules: &mut Vec<Vec<Expr>>, own: usize, rng: &mut Rng) {
    for _ in 0..rng.index(1..=4) {
        let (operand, sign) = (Expr::Rule(own), text(["a", "b", "c", "é"][rng.index(..4)]));
        let mut operator = Expr::Sequence(match rng.u8(..8) {
            0 => vec![sign, operand],
            1 => vec![operand, sign],
            2 => vec![operand.clone(), operand],
            3 => vec![operand.clone(), sign, operand.clone(), text("c"), operand],
            _ => vec![operand.clone(), sign, operand],
        });
        if rng.u8(..4) == 0 {
            rules.push(vec![std::mem::replace(&mut operator, Expr::Rule(0))]);
            operator = Expr::Rule(rules.len() - 1);
        }
        let place = rng.index(..=rules[own].len());
        rules[own].insert(place, operator);
    }
}

impl Spaced {
    pub fn random(seed: u64) -> Self {
        let (Grammar(mut rules), rng) = (Grammar::random(seed), &mut Rng::with_seed(!seed));
        rules.iter_mut().flatten().for_each(|expr| vary(expr, rng));
        if rng.u8(..4) == 0 {
            let own = rng.index(..rules.len());
            add_operators(&mut rules, own, rng);
        }
        for alternatives in &mut rules {
            let mut seen = Vec::new();
            alternatives
                .retain(|it| !seen.contains(&spelling(it)) && (seen.push(spelling(it)), true).1);
        }
        let atomic = (0..rules.len()).filter(|_| rng.u8(..4) == 0).collect();
        let skip = (rng.u8(..3) > 0).then(|| {
            rules.push(gap(rng, rules.len()));
            rules.len() - 1
        });
        let grammar = Grammar(rules);
        assert!(Chart::new(&grammar).is_viable());
        Self { grammar, skip, atomic }
    }

    /// A sentence from a random derivation of about `steps` rules, if that comes to an end.
    pub fn sentence(&self, rng: &mut Rng, steps: usize) -> Option<String> {
        let mut walk =
            Walk { language: self, rng, steps, spare: 30 + 3 * steps, text: String::new() };
        walk.gap(self.skip.is_some())?;
        walk.expr(&Expr::Rule(0), self.skip.is_some())?;
        Some(walk.text)
    }
}

struct Walk<'a> {
    language: &'a Spaced,
    rng: &'a mut Rng,
    /// After these, alternatives with few rules are preferred, and after the spare ones it fails.
    steps: usize,
    spare: usize,
    text: String,
}

impl Walk<'_> {
    fn gap(&mut self, skips: bool) -> Option<()> {
        while let Some(skip) = self.language.skip.filter(|_| skips && self.rng.u8(..3) == 0) {
            self.expr(&Expr::Rule(skip), false)?;
        }
        Some(())
    }

    fn choose<'e>(&mut self, items: &'e [Expr]) -> &'e Expr {
        let rules =
            |expr: &&Expr| expr.leaves().iter().filter(|it| matches!(it, Expr::Rule(_))).count();
        let draws = (0..3).map(|_| &items[self.rng.index(..items.len())]);
        if self.steps > 0 { draws.take(2).max_by_key(rules) } else { draws.min_by_key(rules) }
            .unwrap()
    }

    fn expr(&mut self, expr: &Expr, skips: bool) -> Option<()> {
        match expr {
            &Expr::Rule(rule) => {
                (self.steps, self.spare) =
                    (self.steps.saturating_sub(1), self.spare.checked_sub(1)?);
                let (is_atomic, before) = (self.language.atomic.contains(&rule), self.text.len());
                let alternative = self.choose(&self.language.grammar.0[rule]);
                self.expr(alternative, skips && !is_atomic)?;
                return self.gap(skips && is_atomic && self.text.len() > before);
            }
            Expr::Sequence(items) => {
                return items.iter().try_for_each(|item| self.expr(item, skips));
            }
            Expr::Choice(items) => {
                let item = self.choose(items);
                return self.expr(item, skips);
            }
            Expr::Repeat(inner, min, max) => {
                let more = if self.steps > 0 { self.rng.index(..3) } else { 0 };
                return (0..(min + more).min(max.unwrap_or(usize::MAX)))
                    .try_for_each(|_| self.expr(inner, skips));
            }
            Expr::Text(text) => self.text += text,
            Expr::AnyCase(text) if self.rng.bool() => self.text += text,
            Expr::AnyCase(text) => self.text += &text.to_ascii_uppercase(),
            &Expr::Range(first, last) => self.text.push(self.rng.char(first..=last)),
            Expr::Not(excluded) => self.text.extend(
                ['a', 'b', 'z'].iter().cycle().skip(self.rng.index(..3)).find(|&it| it != excluded),
            ),
        }
        self.gap(skips)
    }
}

impl fmt::Display for Spaced {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.skip.iter().try_for_each(|&skip| write!(f, "#[skip({})] ", name(skip)))?;
        for (rule, alternatives) in self.grammar.0.iter().enumerate() {
            let mark = if self.atomic.contains(&rule) { "#[atomic] " } else { "" };
            write!(f, "{mark}{} -> {}; ", name(rule), super::join(alternatives, " | "))?;
        }
        Ok(())
    }
}
