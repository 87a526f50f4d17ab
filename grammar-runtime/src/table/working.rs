//! The working of a CYK table: why each rule is in its cell.

use super::triangle::Table;
use alloc::vec::Vec;
use core::{fmt, ops::Range};
use grammar_tables::RuleId;

/// An element of a body of the normal form, as its position in the grammar's `texts`.
type Element = usize;

impl Table {
    /// Writes a line for each cell and rule, from the shortest cells up.
    pub(super) fn write_working(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cnf = self.cnf;
        let bodies_of = |rule| -> Vec<Vec<Element>> {
            let elements = |body| cnf.bodies.get(body as usize).map(|it| it as Element).collect();
            cnf.bodies_of(RuleId::new(rule)).into_iter().map(elements).collect()
        };
        // A rule's bodies are looked up once, and only if it is in some cell.
        let mut bodies = alloc::vec![None; cnf.entries.len()];
        let shortest = usize::from(self.symbols() > 0);
        for length in shortest..=self.symbols() {
            for span in (0..=self.symbols() - length).map(|start| start..start + length) {
                for rule in self.rules_in(span.clone()) {
                    write!(f, "\n{span:?}: {} ->", cnf.texts.get(rule))?;
                    let (body, split) = bodies[rule]
                        .get_or_insert_with(|| bodies_of(rule))
                        .iter()
                        .find_map(|body| Some((body, self.split(body, span.clone())?)))
                        .expect("a rule is only in a cell by one of its bodies");
                    body.iter()
                        .try_for_each(|&element| write!(f, " {}", cnf.texts.get(element)))?;
                    match body.len() {
                        0 => f.write_str(" ε")?,
                        1 => {}
                        _ => write!(f, ", split at {split}")?,
                    }
                }
            }
        }
        Ok(())
    }

    /// Where the first element of `body` ends, if `body` derives the symbols in `span`.
    fn split(&self, body: &[Element], Range { start, end }: Range<usize>) -> Option<usize> {
        match *body {
            [left, right] => (start + 1..end)
                .find(|&split| self.derives(left, start..split) && self.derives(right, split..end)),
            [terminal] => (end == start + 1 && self.matches(terminal, start)).then_some(end),
            _ => (start == end).then_some(end),
        }
    }

    fn matches(&self, terminal: Element, position: usize) -> bool {
        let mut ranges = self.cnf.classes.get(terminal - self.cnf.entries.len());
        ranges.any(|range| {
            self.input.at(position).iter().any(|it| (range.first..=range.last).contains(it))
        })
    }
}
