//! `#[choose(ordered)]` by its definition: every parse, in the order in which backtracking finds it.

use super::trees::{Stretch, Tree};
use super::{Expr, Grammar};
use std::collections::BTreeSet;

/// Some children, and where they end.
type Parse = (Vec<Tree>, usize);

pub fn first_tree(grammar: &Grammar, input: &str) -> Option<Tree> {
    let symbols = Vec::from_iter(input.chars());
    let all = Parser { grammar, symbols: &symbols }.expr(&Expr::Rule(0), 0);
    all.into_iter().find(|&(_, end)| end == symbols.len())?.0.pop()
}

struct Parser<'a> {
    grammar: &'a Grammar,
    symbols: &'a [char],
}

fn elements(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Sequence(items) => items.iter().flat_map(elements).collect(),
        _ => vec![expr],
    }
}

/// Of those with one end, only the first can be part of the first whole parse.
fn firsts(all: impl IntoIterator<Item = Parse>) -> Vec<Parse> {
    let mut ends = BTreeSet::new();
    all.into_iter().filter(|&(_, end)| ends.insert(end)).collect()
}

fn then(heads: Vec<Parse>, tails: impl Fn(usize) -> Vec<Parse>) -> Vec<Parse> {
    firsts(heads.into_iter().flat_map(|(head, middle)| {
        tails(middle).into_iter().map(move |(tail, end)| ([&head[..], &tail].concat(), end))
    }))
}

impl Parser<'_> {
    fn expr(&self, expr: &Expr, start: usize) -> Vec<Parse> {
        match expr {
            &Expr::Rule(rule) => firsts(
                self.nodes(rule, None, start).into_iter().flat_map(|it| self.grown(rule, it)),
            ),
            Expr::Sequence(_) => self.sequence(&elements(expr), start),
            Expr::Choice(items) => firsts(items.iter().flat_map(|item| self.expr(item, start))),
            Expr::Repeat(_, _, Some(0)) => vec![(Vec::new(), start)],
            Expr::Repeat(inner, min, max) => {
                let mut rounds = self.expr(inner, start);
                rounds.retain(|&(_, end)| end > start || *min > 0 || max.is_some());
                let rest = Expr::Repeat(inner.clone(), min.saturating_sub(1), max.map(|it| it - 1));
                firsts(
                    then(rounds, |at| self.expr(&rest, at))
                        .into_iter()
                        .chain((*min == 0).then(|| (Vec::new(), start))),
                )
            }
            terminal => {
                let ends = (start + 1..=self.symbols.len())
                    .filter(|&end| terminal.matches(&self.symbols[start..end]));
                let leaf = |end| Tree {
                    stretch: Stretch { rule: None, start, end },
                    alternative: 0,
                    children: Vec::new(),
                };
                ends.map(|end| (vec![leaf(end)], end)).collect()
            }
        }
    }

    fn sequence(&self, items: &[&Expr], start: usize) -> Vec<Parse> {
        items
            .iter()
            .fold(vec![(Vec::new(), start)], |heads, item| then(heads, |at| self.expr(item, at)))
    }

    /// The nodes of the alternatives that start with the rule itself, as `first`, or else the others.
    fn nodes(&self, rule: usize, first: Option<&Tree>, at: usize) -> Vec<Tree> {
        let mut nodes = Vec::new();
        for (alternative, expr) in self.grammar.0[rule].iter().enumerate() {
            let items = elements(expr);
            if (items.first() == Some(&&Expr::Rule(rule))) == first.is_some() {
                for (rest, end) in self.sequence(&items[usize::from(first.is_some())..], at) {
                    let stretch = Stretch {
                        rule: Some(rule),
                        start: first.map_or(at, |it| it.stretch.start),
                        end,
                    };
                    nodes.push(Tree {
                        stretch,
                        alternative,
                        children: first.cloned().into_iter().chain(rest).collect(),
                    });
                }
            }
        }
        nodes
    }

    fn grown(&self, rule: usize, node: Tree) -> Vec<Parse> {
        let end = node.stretch.end;
        let longer =
            self.nodes(rule, Some(&node), end).into_iter().filter(|it| it.stretch.end > end);
        firsts(longer.flat_map(|it| self.grown(rule, it)).chain([(vec![node.clone()], end)]))
    }
}
