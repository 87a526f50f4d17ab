//! The textbook CYK table, with every cell filled.

use crate::input::Reader;
use crate::limits::{Budget, Exceeded};
use crate::listing::{Grammar, Listing};
use crate::tables::Class;
use crate::tables::array::{Lists, Record, Word};
use alloc::string::{String, ToString};
use alloc::{vec, vec::Vec};
use core::{fmt, ops::Range};

/// For each rule and position, a set of positions.
#[derive(Clone)]
struct Cube {
    bits: Vec<u64>,
    rules: usize,
    words: usize,
}

impl Cube {
    fn row(&self, rule: usize, at: usize) -> Range<usize> {
        let start = (at * self.rules + rule) * self.words;
        start..start + self.words
    }

    fn contains(&self, rule: usize, at: usize, other: usize) -> bool {
        self.bits[self.row(rule, at)][other / 64] >> (other % 64) & 1 != 0
    }

    fn insert(&mut self, rule: usize, at: usize, other: usize) {
        let row = self.row(rule, at);
        self.bits[row][other / 64] |= 1 << (other % 64);
    }
}

/// The CYK triangle of an input: for each stretch of it, the rules of `CNF` that derive it.
///
/// It prints with one row for each length, the longest first, and one column for each start.
#[derive(Clone)]
pub struct Table {
    cnf: &'static Listing,
    symbols: usize,
    /// By start: the ends.
    ends: Cube,
}

impl Table {
    pub(crate) fn new(
        cnf: &'static Grammar,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let (cnf, symbols) = (&cnf.0, input.offsets().count() - 1);
        let (rules, words) = (cnf.entries.len(), symbols / 64 + 1);
        let size = (symbols + 1).saturating_mul(rules).saturating_mul(words);
        budget.hold(size.saturating_mul(2 * size_of::<u64>()))?;
        let cells = (symbols as u64).saturating_mul(symbols as u64) / 2;
        budget.spend(cells.saturating_mul((cnf.bodies.len() * (1 + words / 16) + rules) as u64))?;

        let ends = Cube { bits: vec![0; size], rules, words };
        let mut table = Self { cnf, symbols, ends };
        table.fill(&mut input.offsets().take(symbols).map(|at| input.overlap(at)));
        Ok(table)
    }

    fn fill(&mut self, symbols: &mut dyn Iterator<Item = Vec<Class>>) {
        let (cnf, ends) = (self.cnf, &mut self.ends);
        let owners = invert(&cnf.own, cnf.bodies.len());
        let borrowers = invert(&cnf.units, ends.rules);
        let mut starts = ends.clone();
        let mut found = Vec::new();
        for (last, classes) in symbols.enumerate() {
            let end = last + 1;
            for start in (0..end).rev() {
                let derives = |&body: &usize| match cnf.bodies.packed(body) {
                    [terminal] => {
                        start == last
                            && matches(cnf, u32::unpack(terminal) as usize - ends.rules, &classes)
                    }
                    [left, right] => {
                        let left = &ends.bits[ends.row(u32::unpack(left) as usize, start)];
                        let right = &starts.bits[starts.row(u32::unpack(right) as usize, end)];
                        (start / 64..=last / 64).any(|word| left[word] & right[word] != 0)
                    }
                    _ => false,
                };
                found.extend((0..owners.len()).filter(derives).flat_map(|body| &owners[body]));
                while let Some(&rule) = found.pop() {
                    if !ends.contains(rule, start, end) {
                        ends.insert(rule, start, end);
                        starts.insert(rule, end, start);
                        found.extend(&borrowers[rule]);
                    }
                }
            }
        }
    }

    /// How many symbols the input has.
    #[must_use]
    pub fn symbols(&self) -> usize {
        self.symbols
    }

    /// The names of the rules that derive the symbols in `span`, in the order of `CNF`.
    /// The span counts symbols, not bytes.
    ///
    /// # Panics
    ///
    /// If the span is reversed or goes past the input.
    #[track_caller]
    pub fn cell(&self, span: Range<usize>) -> impl Iterator<Item = &'static str> {
        let Range { start, end } = span;
        assert!(
            start <= end && end <= self.symbols,
            "no cell {span:?} in a table of {} symbols",
            self.symbols
        );
        let cnf = self.cnf;
        let derives = move |&rule: &usize| {
            if start == end {
                cnf.own.get(rule).any(|body| cnf.bodies.range(body as usize).is_empty())
            } else {
                cnf.entries.get(rule).is_shown && self.ends.contains(rule, start, end)
            }
        };
        (0..cnf.entries.len()).filter(derives).map(|rule| cnf.texts.get(rule))
    }
}

/// For each of the `targets` that `lists` can hold, the lists that do.
fn invert<T: Word>(lists: &Lists<T>, targets: usize) -> Vec<Vec<usize>> {
    let mut sources = vec![Vec::new(); targets];
    for list in 0..lists.len() {
        lists.get(list).for_each(|target| sources[target.to_word() as usize].push(list));
    }
    sources
}

fn matches(cnf: &Listing, terminal: usize, classes: &[Class]) -> bool {
    let ranges = cnf.classes.packed(terminal).as_chunks::<2>().0;
    ranges.iter().any(|[first, last]| {
        classes.iter().any(|class| (Class::unpack(first)..=Class::unpack(last)).contains(class))
    })
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cell = |span| {
            Some(self.cell(span).collect::<Vec<_>>().join(" ")).filter(|names| !names.is_empty())
        };
        let row = |length: usize| {
            let cells = (0..=self.symbols - length)
                .map(|start| cell(start..start + length).unwrap_or_else(|| "-".into()));
            [length.to_string()].into_iter().chain(cells).collect()
        };
        let header =
            ["length".into()].into_iter().chain((0..self.symbols).map(|start| start.to_string()));
        let rows: Vec<Vec<String>> =
            [header.collect()].into_iter().chain((1..=self.symbols).rev().map(row)).collect();
        let width = |column| {
            rows.iter()
                .filter_map(|row| row.get(column))
                .map(|text: &String| text.chars().count())
                .max()
        };
        let widths: Vec<usize> = (0..=self.symbols).filter_map(width).collect();
        for (index, row) in rows.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { "\n" })?;
            let Some((last, rest)) = row.split_last() else { continue };
            for (text, width) in rest.iter().zip(&widths) {
                write!(f, "{text}{} | ", " ".repeat(width - text.chars().count()))?;
            }
            f.write_str(last)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
