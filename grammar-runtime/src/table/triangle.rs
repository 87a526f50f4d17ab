//! The textbook CYK table, with every cell filled.

use crate::definitions::Grammar;
use crate::engine::cyk::Triangle;
use crate::input::{Slice, Source, Symbols};
use crate::limits::{Budget, Exceeded};
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{CykTables, PrintedGrammar};

/// The CYK triangle of an input: for each span of it, the rules of `CNF` that derive it.
///
/// It prints with one row for each length, the longest first, and one column for each start. With
/// `{:#}`, the input's symbols stand beneath it, and then the working: for each cell and rule, a body
/// and a split that put it there.
///
/// ```
/// grammar::grammar! { S -> A B; A -> a; B -> b; }
///
/// let table = table("ab").unwrap();
/// assert!(table.accepts() && table.cell(0..1).eq(["A"]));
/// assert!(format!("{table:#}").ends_with("0..2: S -> A B, split at 1"));
/// ```
#[derive(Clone)]
pub struct Table {
    pub(super) cnf: &'static PrintedGrammar,
    cyk: &'static CykTables,
    pub(super) input: Symbols,
    pub(super) spellings: Spellings,
    cells: Triangle,
}

/// The text of each symbol of an input.
#[derive(Clone)]
pub(super) struct Spellings {
    /// All of them, end to end.
    text: String,
    /// For each symbol: its place in `text`.
    spans: Vec<Range<usize>>,
}

impl Spellings {
    fn of<'i, I: Source<'i>>(source: I) -> Self {
        let symbols = source.glances().take_while(|(_, span)| span.start < source.end());
        let spans = symbols.map(|(_, span)| source.locate(span));
        if let Some(text) = source.text() {
            return Self { text: text.into(), spans: spans.collect() };
        }
        let mut text = String::new();
        let spell = |span| {
            let (start, spelt) =
                (text.len(), I::spell(source.input().slice(span), source.alphabet()));
            text += spelt.strip_prefix('"').and_then(|it| it.strip_suffix('"')).unwrap_or(&spelt);
            start..text.len()
        };
        let spans = spans.map(spell).collect();
        Self { text, spans }
    }

    /// Each symbol as one line of a table can show it. White space and empty tokens are quoted.
    pub(super) fn labels(&self) -> impl Iterator<Item = String> {
        self.spans.iter().map(|span| match &self.text[span.clone()] {
            text if text.is_empty()
                || text.contains(|it: char| it.is_whitespace() || it.is_control()) =>
            {
                alloc::format!("{text:?}")
            }
            text => text.into(),
        })
    }
}

impl Table {
    pub(crate) fn new<'i>(
        cnf: &'static Grammar,
        cyk: &'static CykTables,
        source: impl Source<'i>,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let input = Symbols::of(source);
        let cells = Triangle::fill(cyk, &input, budget)?;
        Ok(Self { cnf: &cnf.0, cyk, input, spellings: Spellings::of(source), cells })
    }

    /// How many symbols the input has.
    #[must_use]
    pub fn symbols(&self) -> usize {
        self.input.len()
    }

    /// Whether the start rule derives the whole input.
    #[must_use]
    pub fn accepts(&self) -> bool {
        self.cells.contains(self.cyk, self.cyk.start, 0..self.symbols())
    }

    /// The names of the rules that derive the symbols in `span`, in the order of `CNF`.
    /// The span counts symbols, not bytes.
    ///
    /// # Panics
    ///
    /// If the span is reversed or goes past the input.
    #[track_caller]
    pub fn cell(&self, span: Range<usize>) -> impl Iterator<Item = &'static str> {
        let (cnf, symbols) = (self.cnf, self.symbols());
        assert!(
            span.start <= span.end && span.end <= symbols,
            "no cell {span:?} in a table of {symbols} symbols"
        );
        self.rules_in(span).map(|rule| cnf.texts.get(rule))
    }

    /// The same rules, by their numbers in `CNF`.
    pub(super) fn rules_in(&self, span: Range<usize>) -> impl Iterator<Item = usize> {
        (0..self.cnf.entries.len()).filter(move |&rule| {
            self.cnf.entries.get(rule).is_shown && self.derives(rule, span.clone())
        })
    }

    pub(super) fn derives(&self, rule: usize, span: Range<usize>) -> bool {
        self.cells.contains(self.cyk, self.cyk.numbers.get(rule), span)
    }
}
