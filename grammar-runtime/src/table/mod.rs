//! The result of `table`, and how it prints.

mod triangle;
mod working;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
pub use triangle::Table;

impl Table {
    /// The row of the cells of one `length`, after its heading.
    fn row(&self, length: usize) -> Vec<String> {
        let cell = |start| match Vec::from_iter(self.cell(start..start + length)) {
            names if names.is_empty() => "-".into(),
            names => names.join(" "),
        };
        headed(&length.to_string(), (0..=self.symbols() - length).map(cell))
    }
}

fn headed(heading: &str, cells: impl Iterator<Item = String>) -> Vec<String> {
    [heading.into()].into_iter().chain(cells).collect()
}

/// Writes `rows` with their columns aligned.
fn write_grid(f: &mut fmt::Formatter<'_>, rows: &[Vec<String>]) -> fmt::Result {
    let width = |column| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|text: &String| text.chars().count())
            .max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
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

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = headed("length", (0..self.symbols()).map(|start| start.to_string()));
        let lengths = (1..=self.symbols()).rev();
        let mut rows = Vec::from_iter([header].into_iter().chain(lengths.map(|it| self.row(it))));
        if !f.alternate() {
            return write_grid(f, &rows);
        }
        rows.push(headed("input", self.spellings.labels()));
        write_grid(f, &rows)?;
        f.write_str("\n")?;
        self.write_working(f)
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
