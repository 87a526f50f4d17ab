//! A table without doubts, to and from the form in which the macro puts it into a program. That then
//! links none of what builds a table, resolves a doubt or fills a chart.

use super::cell::{Cell, Move, Row};
use super::machine::Machine;
use super::table::{EmptyChild, EmptyTreePart, Fork, Table};
use crate::derive::Aim;
use grammar_tables::{
    Alphabet, AltId, Class, Ending, SettledChild, SettledFork, SettledPart, SettledTable,
    TreeGrammar,
};

/// A table with more cells would add more to a program than the code that it spares.
const MOST_CELLS: usize = 1 << 15;

/// The table of `grammar`, if it is small and no symbol of one class leaves it in doubt.
pub fn settle(grammar: &'static TreeGrammar, alphabet: &Alphabet) -> Option<SettledTable> {
    let Machine { table, doubts, .. } = Machine::new(grammar, alphabet, Aim::Uniqueness)?;
    let is_open = |row: Row, class: Class| table.cell(row, class) != Cell::STOP;
    let is_in_doubt = |fork: &Fork| {
        let mut classes = (0..table.classes).map(Class::new).filter(|&it| it != Class::OVERLAP);
        classes.any(|class| is_open(fork.enter, class) && is_open(fork.resume, class))
    };
    let has_doubts = doubts.len() > Move::OVERLAP_DOUBT as usize + 1;
    (!has_doubts && table.cells.len() <= MOST_CELLS && !table.forks.iter().any(is_in_doubt))
        .then(|| pack(&table))
}

fn pack(table: &Table) -> SettledTable {
    let alt = |ending: Ending| table.endings.iter().position(|&it| it == ending).map(AltId::new);
    let child = |child: &EmptyChild| SettledChild {
        rule: child.rule,
        to: child.to.0,
        pushes: child.pushes,
        tree_start: child.tree.start as u32,
        tree_end: child.tree.end as u32,
    };
    let part = |part: &EmptyTreePart| match *part {
        EmptyTreePart::Open => SettledPart { opens: true, closes: None },
        EmptyTreePart::Close(ending) => SettledPart { opens: false, closes: alt(ending) },
        EmptyTreePart::Both(ending) => SettledPart { opens: true, closes: alt(ending) },
    };
    SettledTable {
        cells: table.cells.iter().map(|cell| cell.0).collect(),
        forks: table
            .forks
            .iter()
            .map(|it| SettledFork { enter: it.enter.0, resume: it.resume.0 })
            .collect(),
        empty_children: table.empty_children.iter().map(child).collect(),
        empty_trees: table.empty_trees.iter().map(part).collect(),
        runs: table.runs.iter().copied().collect(),
        hides_ambiguity: table.hides_ambiguity,
    }
}

#[inline(never)]
pub(super) fn unpack(packed: &SettledTable, grammar: &TreeGrammar) -> Table {
    let child = |child: SettledChild| EmptyChild {
        rule: child.rule,
        to: Row(child.to),
        pushes: child.pushes,
        tree: child.tree_start as usize..child.tree_end as usize,
    };
    let part = |part: SettledPart| match part.closes.map(|alt| grammar.endings.get(alt.index())) {
        None => EmptyTreePart::Open,
        Some(ending) if part.opens => EmptyTreePart::Both(ending),
        Some(ending) => EmptyTreePart::Close(ending),
    };
    Table {
        classes: grammar.network.classes,
        cells: packed.cells.iter().map(Cell).collect(),
        endings: grammar.endings.iter().collect(),
        forks: packed
            .forks
            .iter()
            .map(|it| Fork { enter: Row(it.enter), resume: Row(it.resume) })
            .collect(),
        empty_children: packed.empty_children.iter().map(child).collect(),
        empty_trees: packed.empty_trees.iter().map(part).collect(),
        runs: packed.runs.iter().collect(),
        hides_ambiguity: packed.hides_ambiguity,
    }
}
