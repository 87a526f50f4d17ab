//! Seeded grammars and inputs.

use super::{Chart, Draw, Expr, Grammar, SYMBOLS};
use fastrand::Rng;
use std::collections::BTreeSet;

struct Style {
    rules: usize,
    /// Out of 10: how often an element has an operator, and how often it is a rule.
    operators: u8,
    recursion: u8,
}

impl Style {
    fn sequence(&self, rng: &mut Rng, depth: usize) -> Expr {
        let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][rng.index(..9 - 3 * depth)];
        let mut items: Vec<Expr> = (0..length).map(|_| self.element(rng, depth)).collect();
        if length == 1 { items.remove(0) } else { Expr::Sequence(items) }
    }

    fn element(&self, rng: &mut Rng, depth: usize) -> Expr {
        if depth < 2 && rng.u8(..10) < self.operators {
            let bounds = [(0, Some(1)), (0, None), (1, None), (0, None), (1, Some(2)), (2, None)];
            return match bounds.get(rng.index(..9)) {
                Some(&(min, max)) => {
                    Expr::Repeat(Box::new(self.sequence(rng, depth + 1)), min, max)
                }
                None => {
                    Expr::Choice(vec![self.sequence(rng, depth + 1), self.sequence(rng, depth + 1)])
                }
            };
        }
        if rng.u8(..10) < self.recursion {
            return Expr::Rule(rng.index(..self.rules));
        }
        match rng.index(..16) {
            0 => Expr::Range('a', 'b'),
            1 => Expr::Not('a'),
            2 => Expr::Text("ab".into()),
            3 => Expr::Text("é".into()),
            other => Expr::Text(SYMBOLS[other % 3].into()),
        }
    }
}

/// The same for alternatives that the library takes for duplicates.
pub(super) fn spelling(expr: &Expr) -> String {
    expr.to_string().replace("()", "").replace(' ', "")
}

impl Grammar {
    /// A grammar whose language is not empty. It may have cycles and useless rules.
    pub fn random(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        loop {
            let style = Style {
                rules: 1 + rng.index(..5),
                operators: [0, 0, 2, 4][rng.index(..4)],
                recursion: rng.u8(3..7),
            };
            let rule = |_| {
                let mut alternatives: Vec<Expr> = Vec::new();
                for _ in 0..1 + rng.index(..4) {
                    let new = style.sequence(rng, 0);
                    alternatives.extend(
                        alternatives
                            .iter()
                            .all(|old| spelling(old) != spelling(&new))
                            .then_some(new),
                    );
                }
                alternatives
            };
            let grammar = Self((0..style.rules).map(rule).collect());
            if Chart::new(&grammar).is_viable() {
                return grammar;
            }
        }
    }

    /// A grammar whose rules mostly derive each other alone, so that its cycles cross.
    pub fn tangled(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (rules, a) = (2 + rng.index(..4), || Expr::Text("a".into()));
        Self::of_alternatives(rules, rng, |rng, _| {
            let [one, other] = [(); 2].map(|()| Expr::Rule(rng.index(..rules)));
            match rng.index(..16) {
                0 => Expr::Sequence(Vec::new()),
                1 => Expr::Sequence(vec![one, other]),
                2 => Expr::Sequence(vec![a(), one]),
                3 => Expr::Choice(vec![one, other]),
                4..7 => a(),
                _ => one,
            }
        })
    }

    /// A grammar whose rules mostly end with themselves, and otherwise use only later ones.
    pub fn right_recursive(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let rules = 2 + rng.index(..3);
        Self::of_alternatives(rules, rng, |rng, own| {
            let first = match rng.index(own + 1..=rules) {
                later if later < rules => Expr::Rule(later),
                _ => Expr::Text(["a", "a", "b", "aa"][rng.index(..4)].into()),
            };
            match rng.index(..10) {
                0 => Expr::Sequence(Vec::new()),
                1 => Expr::Repeat(Box::new(first), 1, None),
                2 => Expr::Sequence(vec![first.clone(), first]),
                3..6 => first,
                _ => Expr::Sequence(vec![first, Expr::Rule(own)]),
            }
        })
    }

    /// A grammar of runs, of rules that only name others, and of operators in groups.
    pub fn of_runs(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let rules = 2 + rng.index(..3);
        let letter = |rng: &mut Rng| Expr::Text(["a", "a", "b"][rng.index(..3)].into());
        let some = |items| Expr::Repeat(Box::new(Expr::Sequence(items)), 1, None);
        let mut grammar = Self::of_alternatives(rules, rng, |rng, own| {
            let [one, other] = [(); 2].map(|()| Expr::Rule(rng.index(..rules)));
            let (own, last, x) = (Expr::Rule(own), Expr::Rule(rules - 1), letter(rng));
            match rng.index(..12) {
                0 => Expr::Sequence(Vec::new()),
                1 => Expr::Sequence(vec![some(vec![own.clone(), x]), own]),
                2 => Expr::Sequence(vec![own.clone(), some(vec![x, own])]),
                3 => Expr::Sequence(vec![one, x, other]),
                4 => Expr::Choice(vec![
                    Expr::Sequence(vec![own.clone(), x, own.clone()]),
                    Expr::Sequence(vec![one, letter(rng), own]),
                ]),
                5..7 => Expr::Sequence(vec![last, one]),
                7..9 => one,
                _ => x,
            }
        });
        let (x, own) = (letter(rng), Expr::Rule(rules - 1));
        grammar.0[rules - 1] = match rng.index(..4) {
            0 if grammar.0[0].contains(&x) => vec![Expr::Rule(0)],
            1 => vec![Expr::Sequence(vec![x.clone(), own]), x],
            _ => vec![some(vec![x])],
        };
        grammar
    }

    /// A grammar whose alternatives mostly begin or end with the start, in options and groups too.
    pub fn of_operators(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let rules = 1 + rng.index(..3);
        let item = |rng: &mut Rng| match rng.index(..10) {
            0..4 => Expr::Rule(0),
            4 => Expr::Rule(rng.index(..rules)),
            _ => Expr::Text(SYMBOLS[rng.index(..3)].into()),
        };
        let element = |rng: &mut Rng| match rng.index(..14) {
            0 => Expr::Repeat(Box::new(item(rng)), 0, Some(1)),
            1 => Expr::Repeat(Box::new(Expr::Sequence(vec![item(rng), item(rng)])), 0, Some(1)),
            2 => Expr::Repeat(Box::new(Expr::Sequence(vec![item(rng), item(rng)])), 1, None),
            3 => Expr::Choice(vec![item(rng), item(rng)]),
            _ => item(rng),
        };
        let mut grammar = Self::of_alternatives(rules, rng, |rng, _| {
            let mut items = Vec::from_iter(
                (0..[0, 1, 1, 2, 2, 2, 3, 3, 3][rng.index(..9)]).map(|_| element(rng)),
            );
            if items.len() == 1 { items.remove(0) } else { Expr::Sequence(items) }
        });
        let infix = vec![Expr::Rule(0), Expr::Text("é".into()), Expr::Rule(0)];
        grammar.0[0].push(Expr::Sequence(infix));
        rng.shuffle(&mut grammar.0[0]);
        grammar
    }

    /// So many `rules`, each with a few distinct alternatives, that have a language.
    fn of_alternatives(
        rules: usize,
        rng: &mut Rng,
        alternative: impl Fn(&mut Rng, usize) -> Expr,
    ) -> Self {
        loop {
            let rule = |own| {
                let mut all = Vec::from_iter((0..=rng.index(..3)).map(|_| alternative(rng, own)));
                let mut seen = BTreeSet::new();
                all.retain(|it| seen.insert(spelling(it)));
                all
            };
            let grammar = Self((0..rules).map(rule).collect());
            if Chart::new(&grammar).is_viable() {
                return grammar;
            }
        }
    }

    /// An input of at most about `length` symbols: a walk through prefixes of sentences, which
    /// then may have one symbol changed.
    pub fn input(&self, rng: &mut Rng, length: usize) -> String {
        let (mut chart, mut longest) = (Chart::new(self), 0);
        while chart.symbols.len() < length {
            let mut symbols = SYMBOLS;
            rng.shuffle(&mut symbols);
            if !symbols.into_iter().any(|symbol| chart.try_push(symbol)) {
                break;
            }
            longest = if chart.accepts() { chart.symbols.len() } else { longest };
        }
        let mut symbols = chart.symbols;
        match rng.u8(..4) {
            0 if !symbols.is_empty() => {
                let at = rng.index(..symbols.len());
                symbols[at] = SYMBOLS[rng.index(..SYMBOLS.len())];
            }
            1 => {}
            _ => symbols.truncate(longest),
        }
        symbols.into_iter().collect()
    }
}

/// Every string of `a`, `b` and `c` with at most `length` symbols.
pub fn all_inputs(length: usize) -> Vec<String> {
    let longer = |shorter: &Vec<String>| {
        Some(
            shorter
                .iter()
                .flat_map(|text| ['a', 'b', 'c'].map(|last| format!("{text}{last}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten().collect()
}
