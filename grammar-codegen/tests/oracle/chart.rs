//! What every part of a grammar derives over every stretch of an input, by repeated sweeps.

use super::{Expr, Grammar, SYMBOLS};

/// The first nodes are the rules.
pub(super) enum Node {
    Empty,
    Symbol(Expr),
    Both(usize, usize),
    Either(Vec<usize>),
}

pub(super) fn nodes(grammar: &Grammar) -> Vec<Node> {
    let mut nodes: Vec<Node> = grammar.0.iter().map(|_| Node::Empty).collect();
    for (rule, alternatives) in grammar.0.iter().enumerate() {
        nodes[rule] = Node::Either(alternatives.iter().map(|expr| add(expr, &mut nodes)).collect());
    }
    nodes
}

fn push(node: Node, nodes: &mut Vec<Node>) -> usize {
    nodes.push(node);
    nodes.len() - 1
}

fn chain(parts: Vec<usize>, nodes: &mut Vec<Node>) -> usize {
    let all = parts.into_iter().reduce(|left, right| push(Node::Both(left, right), nodes));
    all.unwrap_or_else(|| push(Node::Empty, nodes))
}

fn add(expr: &Expr, nodes: &mut Vec<Node>) -> usize {
    match expr {
        Expr::Rule(rule) => *rule,
        Expr::Text(text) => {
            chain(text.chars().map(|it| add(&Expr::Range(it, it), nodes)).collect(), nodes)
        }
        Expr::AnyCase(text) => {
            let letter = |it: char| push(Node::Symbol(Expr::AnyCase(it.into())), nodes);
            chain(text.chars().map(letter).collect(), nodes)
        }
        Expr::Range(..) | Expr::Not(_) => push(Node::Symbol(expr.clone()), nodes),
        Expr::Sequence(items) => chain(items.iter().map(|item| add(item, nodes)).collect(), nodes),
        Expr::Choice(items) => {
            push(Node::Either(items.iter().map(|item| add(item, nodes)).collect()), nodes)
        }
        Expr::Repeat(inner, min, max) => {
            let (inner, empty) = (add(inner, nodes), push(Node::Empty, nodes));
            let more =
                if max.is_some() { inner } else { push(Node::Both(inner, nodes.len() + 1), nodes) };
            let tail = push(Node::Either(vec![empty, more]), nodes);
            chain([vec![inner; *min], vec![tail; max.map_or(1, |max| max - min)]].concat(), nodes)
        }
    }
}

/// The least solution of `holds`, which is given a node and the solution so far.
pub(super) fn solve(count: usize, holds: impl Fn(usize, &[bool]) -> bool) -> Vec<bool> {
    let mut solution = vec![false; count];
    loop {
        let before = solution.clone();
        (0..count).for_each(|node| solution[node] = solution[node] || holds(node, &solution));
        if solution == before {
            return solution;
        }
    }
}

pub(super) fn productive(nodes: &[Node]) -> Vec<bool> {
    solve(nodes.len(), |node, known| match &nodes[node] {
        Node::Empty | Node::Symbol(_) => true,
        Node::Both(left, right) => known[*left] && known[*right],
        Node::Either(options) => options.iter().any(|&option| known[option]),
    })
}

#[derive(Debug, PartialEq, Eq)]
pub enum Verdict {
    Accept,
    /// The offset is in bytes, and `expected` has those of [`SYMBOLS`] that could come there.
    Reject {
        offset: usize,
        expected: Vec<char>,
        can_end: bool,
    },
}

pub struct Chart {
    nodes: Vec<Node>,
    is_productive: Vec<bool>,
    pub symbols: Vec<char>,
    /// By end, then start, then node.
    derives: Vec<Vec<Vec<bool>>>,
    /// By start, then node: the ends.
    ends: Vec<Vec<Vec<usize>>>,
}

impl Chart {
    pub fn new(grammar: &Grammar) -> Self {
        let nodes = nodes(grammar);
        let mut chart = Self {
            is_productive: productive(&nodes),
            nodes,
            symbols: Vec::new(),
            derives: Vec::new(),
            ends: Vec::new(),
        };
        chart.fill();
        chart
    }

    pub fn of(grammar: &Grammar, input: &str) -> Self {
        let mut chart = Self::new(grammar);
        input.chars().for_each(|symbol| chart.push(symbol));
        chart
    }

    fn push(&mut self, symbol: char) {
        self.symbols.push(symbol);
        self.fill();
    }

    fn pop(&mut self) {
        let end = self.symbols.len();
        self.symbols.pop();
        self.derives.pop();
        self.ends.pop();
        for ends in self.ends.iter_mut().flatten() {
            ends.pop_if(|last| *last == end);
        }
    }

    /// Adds `symbol` if some sentence goes on with it.
    pub fn try_push(&mut self, symbol: char) -> bool {
        self.push(symbol);
        let is_viable = self.is_viable();
        if !is_viable {
            self.pop();
        }
        is_viable
    }

    fn fill(&mut self) {
        let (end, count) = (self.symbols.len(), self.nodes.len());
        let mut column = vec![Vec::new(); end + 1];
        self.ends.push(vec![Vec::new(); count]);
        for start in (0..=end).rev() {
            column[start] = solve(count, |node, here| match &self.nodes[node] {
                Node::Empty => start == end,
                Node::Symbol(symbol) => symbol.matches(&self.symbols[start..end]),
                Node::Either(options) => options.iter().any(|&option| here[option]),
                &Node::Both(left, right) => {
                    let right_from = |split: usize| {
                        if split == start { here[right] } else { column[split][right] }
                    };
                    (here[left] && right_from(end))
                        || self.ends[start][left].iter().any(|&split| right_from(split))
                }
            });
            (0..count)
                .filter(|&node| column[start][node])
                .for_each(|node| self.ends[start][node].push(end));
        }
        self.derives.push(column);
    }

    pub fn derives(&self, rule: usize, start: usize, end: usize) -> bool {
        self.derives[end][start][rule]
    }

    pub fn accepts(&self) -> bool {
        self.derives(0, 0, self.symbols.len())
    }

    /// Whether some sentence starts with the symbols.
    pub fn is_viable(&self) -> bool {
        let end = self.symbols.len();
        // By start, then node: whether it derives a string that starts with the rest.
        let mut opens = vec![self.is_productive.clone(); end + 1];
        for start in (0..end).rev() {
            opens[start] = solve(self.nodes.len(), |node, here| match &self.nodes[node] {
                Node::Empty | Node::Symbol(_) => self.derives(node, start, end),
                Node::Either(options) => options.iter().any(|&option| here[option]),
                &Node::Both(left, right) => {
                    let right_from = |split: usize| {
                        if split == start { here[right] } else { opens[split][right] }
                    };
                    (here[left] && self.is_productive[right])
                        || self.ends[start][left].iter().any(|&split| right_from(split))
                }
            });
        }
        opens[0][0]
    }
}

impl Grammar {
    pub fn verdict(&self, input: &str) -> Verdict {
        let mut chart = Chart::new(self);
        if input.chars().all(|symbol| chart.try_push(symbol)) && chart.accepts() {
            return Verdict::Accept;
        }
        let expected = SYMBOLS
            .into_iter()
            .filter(|&symbol| chart.try_push(symbol).then(|| chart.pop()).is_some())
            .collect();
        Verdict::Reject {
            offset: chart.symbols.iter().map(|it| it.len_utf8()).sum(),
            expected,
            can_end: chart.accepts(),
        }
    }
}
