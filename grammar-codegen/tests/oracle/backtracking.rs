//! `#[choose(ordered)]` by its definition: every parse, in the order in which backtracking finds it.
//!
//! The parses of an expression from a position are memoised, so long sentences are within reach.

use super::Expr;
use super::precedence::WithLevels;
use super::trees::{Stretch, Tree};
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

pub fn first_tree(grammar: &WithLevels, input: &str) -> Option<Tree> {
    let symbols = Vec::from_iter(input.chars());
    let parser = Parser { grammar, symbols: &symbols, memo: RefCell::default() };
    let whole = parser.expr(&Expr::Rule(0), 0).into_iter().find(|it| it.end == symbols.len())?;
    Some(whole.nodes[0].to_tree())
}

/// A [`Tree`] whose children are shared.
struct Node {
    stretch: Stretch,
    alternative: usize,
    children: Vec<Rc<Node>>,
}

impl Node {
    fn to_tree(&self) -> Tree {
        let children = self.children.iter().map(|child| child.to_tree()).collect();
        Tree { stretch: self.stretch, alternative: self.alternative, children }
    }
}

/// Some nodes in a row, and where they end.
#[derive(Clone)]
struct Parse {
    nodes: Vec<Rc<Node>>,
    end: usize,
}

impl Parse {
    fn empty(at: usize) -> Self {
        Self { nodes: Vec::new(), end: at }
    }

    fn of(node: Node) -> Self {
        Self { end: node.stretch.end, nodes: vec![Rc::new(node)] }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Goal {
    Expr(Expr),
    /// A rule that takes only the operators from a level on.
    Operand {
        rule: usize,
        min_level: usize,
    },
}

struct Parser<'a> {
    grammar: &'a WithLevels,
    symbols: &'a [char],
    memo: RefCell<HashMap<(Goal, usize), Vec<Parse>>>,
}

fn elements(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Sequence(items) => items.iter().flat_map(elements).collect(),
        _ => vec![expr],
    }
}

/// Of the parses with one end, only the first can be part of the first whole parse.
fn firsts(all: impl IntoIterator<Item = Parse>) -> Vec<Parse> {
    let mut ends = BTreeSet::new();
    all.into_iter().filter(|parse| ends.insert(parse.end)).collect()
}

fn then(heads: Vec<Parse>, tails: impl Fn(usize) -> Vec<Parse>) -> Vec<Parse> {
    firsts(heads.iter().flat_map(|head| {
        let join = |tail: Parse| Parse { nodes: [&head.nodes[..], &tail.nodes].concat(), ..tail };
        tails(head.end).into_iter().map(join)
    }))
}

impl Parser<'_> {
    fn memoised(&self, goal: Goal, start: usize, find: impl Fn() -> Vec<Parse>) -> Vec<Parse> {
        let key = (goal, start);
        let known = self.memo.borrow().get(&key).cloned();
        known.unwrap_or_else(|| {
            let found = find();
            self.memo.borrow_mut().insert(key, found.clone());
            found
        })
    }

    fn expr(&self, expr: &Expr, start: usize) -> Vec<Parse> {
        self.memoised(Goal::Expr(expr.clone()), start, || match expr {
            &Expr::Rule(rule) => self.operand(rule, 0, start),
            Expr::Sequence(_) => self.sequence(&elements(expr), start),
            Expr::Choice(items) => firsts(items.iter().flat_map(|item| self.expr(item, start))),
            Expr::Repeat(_, _, Some(0)) => vec![Parse::empty(start)],
            Expr::Repeat(inner, min, max) => {
                let mut rounds = self.expr(inner, start);
                rounds.retain(|round| round.end > start || *min > 0 || max.is_some());
                let rest = Expr::Repeat(inner.clone(), min.saturating_sub(1), max.map(|it| it - 1));
                let exit = (*min == 0).then(|| Parse::empty(start));
                firsts(then(rounds, |at| self.expr(&rest, at)).into_iter().chain(exit))
            }
            terminal => {
                let ends = (start + 1..=self.symbols.len())
                    .filter(|&end| terminal.matches(&self.symbols[start..end]));
                let leaf = |end| Node {
                    stretch: Stretch { rule: None, start, end },
                    alternative: 0,
                    children: Vec::new(),
                };
                ends.map(leaf).map(Parse::of).collect()
            }
        })
    }

    fn sequence(&self, items: &[&Expr], start: usize) -> Vec<Parse> {
        let step = |heads, item: &&Expr| then(heads, |at| self.expr(item, at));
        items.iter().fold(vec![Parse::empty(start)], step)
    }

    /// Precedence climbing: a node without a left operand, and then any operators that wrap it.
    fn operand(&self, rule: usize, min_level: usize, start: usize) -> Vec<Parse> {
        self.memoised(Goal::Operand { rule, min_level }, start, || {
            let (mut parses, mut seen) = (Vec::new(), BTreeSet::new());
            for first in self.nodes(rule, min_level, None, start) {
                self.climb(rule, min_level, first, &mut seen, &mut parses);
            }
            parses
        })
    }

    /// Adds to `parses` all that grows from `left`, unless a node with its end was `seen` before.
    fn climb(
        &self,
        rule: usize,
        min_level: usize,
        left: Parse,
        seen: &mut BTreeSet<usize>,
        parses: &mut Vec<Parse>,
    ) {
        if seen.insert(left.end) {
            for longer in self.nodes(rule, min_level, Some(&left.nodes[0]), left.end) {
                self.climb(rule, min_level, longer, seen, parses);
            }
            parses.push(left);
        }
    }

    /// The nodes of the alternatives that start with the rule itself, as `left`, or else the others.
    fn nodes(
        &self,
        rule: usize,
        min_level: usize,
        left: Option<&Rc<Node>>,
        at: usize,
    ) -> Vec<Parse> {
        let own = &Expr::Rule(rule);
        let alternatives = Vec::from_iter(self.grammar.grammar.0[rule].iter().map(elements));
        let is_left_recursive = alternatives.iter().any(|items| items.first() == Some(&own));
        let mut nodes = Vec::new();
        for (alternative, items) in alternatives.iter().enumerate() {
            let level = self.grammar.level(rule, alternative);
            let rest = match (items.strip_prefix(&[own]), left) {
                (Some(rest), Some(_)) if level.is_none_or(|it| it.number >= min_level) => rest,
                (None, None) => items,
                _ => continue,
            };
            let parses = match (rest.strip_suffix(&[own]), level) {
                (Some(before), Some(level)) if is_left_recursive => {
                    let min_level = level.number + usize::from(!level.groups_right);
                    then(self.sequence(before, at), |at| self.operand(rule, min_level, at))
                }
                _ => self.sequence(rest, at),
            };
            nodes.extend(parses.into_iter().map(|Parse { nodes, end }| {
                let start = left.map_or(at, |it| it.stretch.start);
                let children = left.cloned().into_iter().chain(nodes).collect();
                Parse::of(Node {
                    stretch: Stretch { rule: Some(rule), start, end },
                    alternative,
                    children,
                })
            }));
        }
        nodes
    }
}
