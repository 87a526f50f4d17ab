//! Textbook CYK with one `u32` of rules a cell, kept by start and by end so that it vectorises.

use grammar::{Element, Grammar};

pub const NAME: &str = "plain CYK";

pub struct PlainCyk {
    /// By character: the rules that derive it.
    lexical: [u32; 128],
    /// Each rule that is a left child, with the right child and head of each such production.
    pairs: Vec<(u32, Vec<(u32, u32)>)>,
}

impl PlainCyk {
    /// `cnf` has at most 32 rules, and its terminals are single ASCII characters.
    pub fn new(cnf: &Grammar) -> Self {
        let bit = |name: &str| 1 << cnf.iter().position(|rule| rule.name() == name).unwrap();
        let mut cyk = Self {
            lexical: [0; 128],
            pairs: cnf.iter().map(|rule| (bit(rule.name()), Vec::new())).collect(),
        };
        for (head, body) in
            cnf.iter().flat_map(|rule| rule.alternatives().map(move |body| (rule.name(), body)))
        {
            match body.elements().collect::<Vec<_>>()[..] {
                [Element::Terminal(quoted)] => {
                    cyk.lexical[usize::from(quoted.as_bytes()[1])] |= bit(head)
                }
                [Element::Rule(left), Element::Rule(right)] => {
                    cyk.pairs[u32::ilog2(bit(left)) as usize].1.push((bit(right), bit(head)))
                }
                _ => {}
            }
        }
        cyk.pairs.retain(|(_, productions)| !productions.is_empty());
        cyk
    }

    pub fn recognize(&self, input: &str) -> bool {
        let width = input.len() + 1;
        let (mut by_start, mut by_end) = (vec![0; width * width], vec![0; width * width]);
        for end in 1..width {
            for start in (0..end).rev() {
                let mut cell = if start + 1 == end {
                    self.lexical[usize::from(input.as_bytes()[start])]
                } else {
                    0
                };
                let (lefts, rights) = (
                    &by_start[start * width..][start + 1..end],
                    &by_end[end * width..][start + 1..end],
                );
                for (left, productions) in &self.pairs {
                    let after = lefts
                        .iter()
                        .zip(rights)
                        .fold(0, |all, (l, &r)| all | if l & left != 0 { r } else { 0 });
                    cell |= productions
                        .iter()
                        .filter(|(right, _)| after & right != 0)
                        .fold(0, |heads, (_, head)| heads | head);
                }
                (by_start[start * width + end], by_end[end * width + start]) = (cell, cell);
            }
        }
        by_start[input.len()] & 1 != 0
    }
}
