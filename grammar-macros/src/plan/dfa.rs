//! The tables of the automaton engine.

use super::moves::looping_bytes;
use crate::automata::{Automaton, State};
use grammar_runtime::__private::{Alphabet, ByteSet, Class, Dfa, StateId};

pub fn tables(automaton: &Automaton, alphabet: &Alphabet) -> Dfa {
    // State 0 of the tables is the dead one.
    let row = |state: &State| {
        let mut row = vec![0; alphabet.classes];
        row[Class::END.index()] = usize::from(!state.accepts.is_empty());
        state.shifts.iter().for_each(|shift| {
            row[shift.first.index()..=shift.last.index()].fill(shift.to.index() + 1)
        });
        row
    };
    let dead = State::default();
    let rows: Vec<Vec<usize>> = [&dead].into_iter().chain(&automaton.0).map(row).collect();
    let is_packed = rows.len() * Dfa::PACKED_BITS <= 64;
    let packed = |class: usize| {
        rows.iter()
            .rev()
            .fold(0, |word, row| word << Dfa::PACKED_BITS | (row[class] * Dfa::PACKED_BITS) as u64)
    };
    let run = |(id, state)| looping_bytes(state, StateId::new(id), alphabet).unwrap_or_default();
    let runs = [ByteSet::default()].into_iter().chain(automaton.0.iter().enumerate().map(run));
    Dfa {
        packed: (0..alphabet.classes).filter(|_| is_packed).map(packed).collect(),
        rows: rows
            .iter()
            .filter(|_| !is_packed)
            .flatten()
            .map(|to| (to * alphabet.classes) as u32)
            .collect(),
        runs: runs.filter(|_| alphabet.kind.is_made_of_bytes()).collect(),
    }
}
