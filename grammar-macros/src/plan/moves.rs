//! The table of the predictive engine, and the conflicts that keep a grammar from it.

use crate::automata::{State, States};
use crate::base::bitset::ClassSet;
use crate::base::interner::Interner;
use grammar_runtime::__private::{
    Alphabet, AltId, ByteSet, Class, Descent, Move, Moves, Run, StateId,
};

/// Two alternatives that can both go on at each of `classes`.
pub struct Conflict {
    pub alts: [AltId; 2],
    pub classes: ClassSet,
}

/// One thing that a state can do.
#[derive(Clone, Copy)]
enum Choice {
    Shift(StateId),
    /// The call at this position.
    Call(usize),
    Return,
    Jump,
}

/// Calls `offer` with each thing that `id` can do on each class, and the alternative behind it.
fn choices(states: &States, id: StateId, mut offer: impl FnMut(Class, Choice, AltId)) {
    let state = &states.states[id.index()];
    for shift in &state.shifts {
        (shift.first.0..=shift.last.0)
            .for_each(|class| offer(Class(class), Choice::Shift(shift.to), shift.alt));
    }
    if let Some(&alt) = state.accepts.first() {
        states.follow(id).iter().for_each(|class| offer(class, Choice::Return, alt));
    }
    for (at, call) in state.calls.iter().enumerate() {
        states.director(call).iter().for_each(|class| offer(class, Choice::Call(at), call.alt));
    }
    for &to in &state.jumps {
        states.viable(to).iter().for_each(|class| offer(class, Choice::Jump, AltId(0)));
    }
}

/// A conflict, between two different alternatives if there is one.
pub fn conflict(states: &States, alphabet: &Alphabet) -> Option<Conflict> {
    let mut within_one = None;
    for id in states.ids() {
        let (mut first, mut clashes) = (vec![None; alphabet.classes], Vec::new());
        choices(states, id, |class, _, alt| match first[class.index()] {
            Some(earlier) => clashes.push(([alt.min(earlier), alt.max(earlier)], class)),
            None => first[class.index()] = Some(alt),
        });
        let Some(&(alts, _)) = clashes.iter().min_by_key(|([one, other], _)| one == other) else {
            continue;
        };
        let mut classes = ClassSet::default();
        clashes
            .iter()
            .filter(|clash| clash.0 == alts)
            .for_each(|&(_, class)| classes.insert(class));
        if alts[0] != alts[1] {
            return Some(Conflict { alts, classes });
        }
        within_one.get_or_insert(Conflict { alts, classes });
    }
    within_one
}

/// The bytes on which `state` stays as it is, if there are any and the input has bytes.
pub fn looping_bytes(state: &State, id: StateId, alphabet: &Alphabet) -> Option<ByteSet> {
    let loops: Vec<_> = state
        .shifts
        .iter()
        .filter(|shift| shift.to == id)
        .map(|shift| shift.first..=shift.last)
        .collect();
    let has_run = !loops.is_empty() && alphabet.kind.is_made_of_bytes();
    has_run.then(|| {
        ByteSet::of(alphabet, |class| loops.iter().any(|classes| classes.contains(&class)))
    })
}

/// The table, which stops wherever there is more than one move.
pub fn tables(states: &States, alphabet: &Alphabet) -> Moves {
    let offset = |state: StateId| (state.index() * alphabet.classes) as u32;
    let (mut rows, mut runs, mut sets) = (Vec::new(), Vec::new(), Interner::default());
    let mut entries = Vec::new();
    for id in states.ids() {
        let (mut row, mut is_contested) =
            (vec![None; alphabet.classes], vec![false; alphabet.classes]);
        choices(states, id, |class, choice, alt| {
            is_contested[class.index()] |= row[class.index()].replace((choice, alt)).is_some()
        });
        row.iter_mut()
            .zip(&is_contested)
            .filter(|(_, is_contested)| **is_contested)
            .for_each(|(cell, _)| *cell = None);

        // A run must not pass a symbol on which there is a choice.
        let mut sure = states.states[id.index()].clone();
        sure.shifts.retain(|shift| {
            !is_contested[shift.first.index()..=shift.last.index()].contains(&true)
        });
        entries.push(looping_bytes(&sure, id, alphabet).map_or(Move::Shift(offset(id)), |set| {
            runs.push(Run { row: offset(id), set: sets.intern(set) as u32 });
            Move::Run(runs.len() as u32 - 1)
        }));
        rows.push(row);
    }

    let (mut cells, mut descents) = (Vec::new(), Vec::new());
    for (state, row) in states.states.iter().zip(rows) {
        cells.extend(row.into_iter().map(|cell| match cell {
            Some((Choice::Shift(to), _)) => entries[to.index()],
            Some((Choice::Call(at), _)) => Move::Call((descents.len() + at) as u32),
            Some((Choice::Return, alt)) => Move::Return(alt),
            Some((Choice::Jump, _)) | None => Move::Stop,
        }));
        descents.extend(state.calls.iter().map(|call| Descent {
            rule: call.rule,
            start: offset(states.start(call.rule)),
            resume: offset(call.to),
        }));
    }
    Moves {
        cells: cells.into_iter().collect(),
        descents: descents.into_iter().collect(),
        runs: runs.into_iter().collect(),
        sets: sets.values.into_iter().collect(),
    }
}
