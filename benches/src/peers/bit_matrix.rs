//! Bit-matrix CYK, the baseline for dense tables.
//!
//! For each rule it keeps the ends by start and the starts by end, as bits. A cell gets `A` if,
//! for some `A -> B C`, the ends of `B` and the starts of `C` share a bit.

use grammar::{Element, Grammar};
use std::collections::HashMap;

pub const NAME: &str = "bit-matrix CYK";

pub struct BitMatrix {
    /// By rule, the start first: its bodies of two rules.
    pairs: Vec<Vec<[usize; 2]>>,
    /// By terminal, without its quotes: the rules that derive it.
    leaves: HashMap<String, Vec<usize>>,
}

impl BitMatrix {
    /// No terminal of `cnf` may be a range, or need an escape other than for a quote.
    pub fn new(cnf: &Grammar) -> Self {
        let numbers: HashMap<&str, usize> = cnf.iter().map(|rule| rule.name()).zip(0..).collect();
        let mut cyk = Self { pairs: vec![Vec::new(); numbers.len()], leaves: HashMap::new() };
        for (head, rule) in cnf.iter().enumerate() {
            for body in rule.alternatives() {
                match body.elements().collect::<Vec<_>>()[..] {
                    [Element::Terminal(quoted)] => {
                        let terminal = quoted[1..quoted.len() - 1].replace('\\', "");
                        cyk.leaves.entry(terminal).or_default().push(head);
                    }
                    [Element::Rule(left), Element::Rule(right)] => {
                        cyk.pairs[head].push([numbers[left], numbers[right]]);
                    }
                    _ => {}
                }
            }
        }
        cyk
    }

    /// `text` is ASCII.
    pub fn recognize(&self, text: &str) -> bool {
        self.recognize_words(&(0..text.len()).map(|at| &text[at..=at]).collect::<Vec<_>>())
    }

    pub fn recognize_words(&self, input: &[&str]) -> bool {
        let (rules, words) = (self.pairs.len(), input.len() / 64 + 1);
        let row = |rule: usize, at: usize| (at * rules + rule) * words;
        let mut ends = vec![0_u64; row(0, input.len() + 1)];
        let mut starts = ends.clone();
        for (last, &symbol) in input.iter().enumerate() {
            let end = last + 1;
            for &rule in self.leaves.get(symbol).into_iter().flatten() {
                ends[row(rule, last) + end / 64] |= 1 << (end % 64);
                starts[row(rule, end) + last / 64] |= 1 << (last % 64);
            }
            for start in (0..last).rev() {
                let splits = start / 64..last / 64 + 1;
                for (rule, pairs) in self.pairs.iter().enumerate() {
                    let meet = |&[left, right]: &[usize; 2]| {
                        let lefts = &ends[row(left, start)..][splits.clone()];
                        let rights = &starts[row(right, end)..][splits.clone()];
                        lefts.iter().zip(rights).any(|(left, right)| left & right != 0)
                    };
                    if pairs.iter().any(meet) {
                        ends[row(rule, start) + end / 64] |= 1 << (end % 64);
                        starts[row(rule, end) + start / 64] |= 1 << (start % 64);
                    }
                }
            }
        }
        starts[row(0, input.len())] & 1 != 0
    }
}
