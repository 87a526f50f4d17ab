//! The textbook CYK table, with every cell filled.

use crate::definitions::Grammar;
use crate::engine::dense::Triangle;
use crate::input::{Reader, Symbols};
use crate::limits::{Budget, Exceeded};
use alloc::string::{String, ToString};
use core::{fmt, ops::Range};
use grammar_tables::{CollectVec, Dense, PrintedGrammar};

/// The CYK triangle of an input: for each stretch of it, the rules of `CNF` that derive it.
///
/// It prints with one row for each length, the longest first, and one column for each start.
#[derive(Clone)]
pub struct Table {
    cnf: &'static PrintedGrammar,
    dense: &'static Dense,
    symbols: usize,
    cells: Triangle,
}

impl Table {
    pub(crate) fn new(
        cnf: &'static Grammar,
        dense: &'static Dense,
        input: impl Reader,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let symbols = Symbols::of(input);
        let cells = Triangle::fill(dense, &symbols, budget)?;
        Ok(Self { cnf: &cnf.0, dense, symbols: symbols.len(), cells })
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
        let Self { cnf, dense, ref cells, .. } = *self;
        let derives = move |&rule: &usize| {
            cnf.entries.get(rule).is_shown
                && cells.contains(dense, dense.numbers.get(rule), start..end)
        };
        (0..cnf.entries.len()).filter(derives).map(|rule| cnf.texts.get(rule))
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cell =
            |span| Some(self.cell(span).collect_vec().join(" ")).filter(|names| !names.is_empty());
        let row = |length: usize| {
            let cells = (0..=self.symbols - length)
                .map(|start| cell(start..start + length).unwrap_or_else(|| "-".into()));
            [length.to_string()].into_iter().chain(cells).collect_vec()
        };
        let header =
            ["length".into()].into_iter().chain((0..self.symbols).map(|start| start.to_string()));
        let rows = [header.collect_vec()]
            .into_iter()
            .chain((1..=self.symbols).rev().map(row))
            .collect_vec();
        let width = |column| {
            rows.iter()
                .filter_map(|row| row.get(column))
                .map(|text: &String| text.chars().count())
                .max()
        };
        let widths = (0..=self.symbols).filter_map(width).collect_vec();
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
