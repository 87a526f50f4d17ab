//! A small table, to and from the bytes that the macro puts into a program. That then links nothing
//! that builds one. If the table has no doubts, it links no resolver and no chart either.

use super::cell::{Cell, Move, Row};
use super::codec::{Codec, records, structs};
use super::followers::Followers;
use super::machine::{About, Machine, Standing};
use super::states::Lead;
use super::table::{EmptyChild, EmptyTreePart, Fork, Table};
use crate::derive::Aim;
use alloc::{vec, vec::Vec};
use grammar_tables::{Alphabet, Child, Class, Stored, TreeGrammar};

/// A table with more cells takes the macro too long.
const MOST_CELLS: usize = 1 << 17;
/// Tables of more bytes would add more to a program than the code that they spare.
const MOST_SETTLED_BYTES: usize = 160 << 10;
const MOST_BYTES: usize = 64 << 10;

/// The tables of `grammar`, if they are small. They are only settled if the grammar `may_settle`.
pub fn store(
    grammar: &'static TreeGrammar,
    alphabet: &Alphabet,
    may_settle: bool,
) -> Option<Stored> {
    let machine = |aim| Machine::within(grammar, alphabet, aim, MOST_CELLS);
    let whole = machine(Aim::Uniqueness)?;
    if may_settle && is_settled(&whole) {
        let table = whole.table.to_bytes();
        return (table.len() <= MOST_SETTLED_BYTES).then_some(Stored::Settled(table));
    }
    let mut tables = vec![write(&whole)];
    if !grammar.greed.is_empty() {
        tables.push(write(&machine(Aim::Chosen)?));
    }
    (tables.iter().map(Vec::len).sum::<usize>() <= MOST_BYTES).then_some(Stored::General(tables))
}

/// Whether no symbol of one class leaves the table in doubt.
fn is_settled(Machine { table, doubts, .. }: &Machine) -> bool {
    let is_open = |row: Row, class: Class| table.cell(row, class) != Cell::STOP;
    let is_in_doubt = |fork: &Fork| {
        let mut classes = (0..table.classes).map(Class::new).filter(|&it| it != Class::OVERLAP);
        classes.any(|class| is_open(fork.enter, class) && is_open(fork.resume, class))
    };
    doubts.len() <= Move::OVERLAP_DOUBT as usize + 1 && !table.forks.iter().any(is_in_doubt)
}

fn write(machine: &Machine) -> Vec<u8> {
    let Machine { table, grammar: _, states, standings, alts, doubts, followers } = machine;
    let mut bytes = table.to_bytes();
    states.write(&mut bytes);
    standings.write(&mut bytes);
    alts.write(&mut bytes);
    doubts.write(&mut bytes);
    followers.write(&mut bytes);
    bytes
}

/// The machine for `aim`, among [general](Stored::General) `tables`.
pub(super) fn machine(tables: &[&[u8]], grammar: &'static TreeGrammar, aim: Aim) -> Machine {
    let bytes = &mut &tables[usize::from(aim == Aim::Chosen)][..];
    Machine {
        table: Codec::read(bytes),
        grammar,
        states: Codec::read(bytes),
        standings: Codec::read(bytes),
        alts: Codec::read(bytes),
        doubts: Codec::read(bytes),
        followers: Codec::read(bytes),
    }
}

#[inline(never)]
pub(super) fn settled(mut bytes: &[u8]) -> Table {
    Codec::read(&mut bytes)
}

records!(Row);

structs! {
    Table { classes, cells, endings, forks, empty_children, empty_trees, runs, hides_ambiguity }
    Cell { 0 }
    Fork { enter, resume }
    EmptyChild { rule, to, pushes, tree }
    About { lead, rules, is_gap, tail, can_shift }
    Standing { urgency, may_end_again, seat, is_gap }
    Followers { seconds, rules }
}

impl Codec for EmptyTreePart {
    fn write(&self, bytes: &mut Vec<u8>) {
        let (opens, closes) = match *self {
            Self::Open => (true, None),
            Self::Close(ending) => (false, Some(ending)),
            Self::Both(ending) => (true, Some(ending)),
        };
        opens.write(bytes);
        closes.is_some().write(bytes);
        if let Some(ending) = &closes {
            ending.write(bytes);
        }
    }

    fn read(bytes: &mut &[u8]) -> Self {
        match (bool::read(bytes), bool::read(bytes)) {
            (_, false) => Self::Open,
            (false, true) => Self::Close(Codec::read(bytes)),
            (true, true) => Self::Both(Codec::read(bytes)),
        }
    }
}

/// The kinds of [`Lead`]. Each is stored with its rule, if it has one.
const EMPTY: u8 = 0;
const FIRST: u8 = 1;
const NO_FIRST: u8 = 2;
const AMONG: u8 = 3;
const SEVERAL: u8 = 4;

impl Codec for Lead {
    fn write(&self, bytes: &mut Vec<u8>) {
        let (kind, rule) = match *self {
            Self::Empty => (EMPTY, None),
            Self::First(Child::Rule(rule)) => (FIRST, Some(rule)),
            Self::First(Child::Symbol) => (FIRST, None),
            Self::First(Child::Nothing) => (NO_FIRST, None),
            Self::Among(rule) => (AMONG, Some(rule)),
            Self::Several => (SEVERAL, None),
        };
        kind.write(bytes);
        rule.write(bytes);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        match (u8::read(bytes), Codec::read(bytes)) {
            (EMPTY, _) => Self::Empty,
            (FIRST, rule) => Self::First(Option::map_or(rule, Child::Symbol, Child::Rule)),
            (NO_FIRST, _) => Self::First(Child::Nothing),
            (AMONG, Some(rule)) => Self::Among(rule),
            _ => Self::Several,
        }
    }
}
