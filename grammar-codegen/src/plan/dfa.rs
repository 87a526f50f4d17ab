//! The tables of the DFA engine.

use crate::automata::{Automaton, State};
use grammar_tables::{Alphabet, Class, Dfa};

pub fn tables(automaton: &Automaton, alphabet: &Alphabet) -> Dfa {
    // State 0 of the tables is the dead one.
    let row = |state: &State| {
        let mut row = vec![0; alphabet.classes];
        row[Class::END.index()] = usize::from(!state.accepts.is_empty());
        for shift in &state.shifts {
            row[shift.first.index()..=shift.last.index()].fill(shift.to.index() + 1)
        }
        row
    };
    let dead = State::default();
    let rows = [&dead].into_iter().chain(&automaton.0).map(row).collect::<Vec<_>>();
    let is_packed = rows.len() * Dfa::PACKED_BITS <= 64;
    let packed = |class: usize| {
        rows.iter()
            .rev()
            .fold(0, |word, row| word << Dfa::PACKED_BITS | (row[class] * Dfa::PACKED_BITS) as u64)
    };
    let run = |(id, row): (usize, &Vec<usize>)| {
        Some(alphabet.bytes_of(|class| row[class.index()] == id))
            .filter(|run| id != 0 && run.lead_in().is_some())
            .unwrap_or_default()
    };
    Dfa {
        packed: (0..alphabet.classes).filter(|_| is_packed).map(packed).collect(),
        next: (0..alphabet.classes)
            .filter(|_| !is_packed)
            .flat_map(|class| rows.iter().map(move |row| row[class] as u32))
            .collect(),
        runs: rows
            .iter()
            .enumerate()
            .filter(|_| alphabet.kind.is_made_of_bytes())
            .map(run)
            .collect(),
    }
}
