//! The table of the predictive engine, and the conflicts that keep a grammar from it.

use crate::automata::States;
use crate::base::bitset::ClassSet;
use grammar_runtime::__private::{Alphabet, AltId, ByteSet, Class, Descent, Move, Moves, StateId};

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

/// The table, which stops wherever there is more than one move.
pub fn tables(states: &States, alphabet: &Alphabet) -> Moves {
    let offset = |row: usize| (row * alphabet.classes) as u32;
    let (mut cells, mut descents) = (Vec::new(), Vec::new());
    let mut loops = Vec::new();
    for (id, state) in states.ids().zip(&states.states) {
        let (mut row, mut offers) = (vec![Move::Stop; alphabet.classes], vec![0; alphabet.classes]);
        choices(states, id, |class, choice, alt| {
            offers[class.index()] += 1;
            row[class.index()] = match choice {
                _ if offers[class.index()] > 1 => Move::Stop,
                Choice::Shift(to) => Move::Shift(offset(to.index())),
                Choice::Call(at) => Move::Call((descents.len() + at) as u32),
                Choice::Return => Move::Return(alt),
                Choice::Jump => Move::Stop,
            };
        });
        if alphabet.kind.is_made_of_bytes() && state.shifts.iter().any(|shift| shift.to == id) {
            let bytes = ByteSet::of(alphabet, |class| {
                row[class.index()] == Move::Shift(offset(id.index()))
            });
            loops.extend(bytes.lead_in().map(|lead_in| (id.index(), bytes, lead_in)));
        }
        cells.append(&mut row);
        descents.extend(state.calls.iter().map(|call| Descent {
            rule: call.rule,
            start: offset(states.start(call.rule).index()),
            resume: offset(call.to.index()),
        }));
    }

    // A run's lead-in is counted by copies of its state, so that a short one costs no branch.
    let mut on_entry = vec![None; states.states.len()];
    for (&(state, _, lead_in), run) in loops.iter().zip(0..) {
        let (stay, run) = (Move::Shift(offset(state)), Move::Run(run));
        on_entry[state] = (lead_in == 0).then_some(run);
        let original = cells[offset(state) as usize..][..alphabet.classes].to_vec();
        let mut row = offset(state) as usize;
        for taken in 1..=lead_in {
            let copy = cells.len();
            let next = if taken == lead_in { run } else { Move::Shift(copy as u32) };
            cells[row..][..alphabet.classes]
                .iter_mut()
                .filter(|cell| **cell == stay)
                .for_each(|cell| *cell = next);
            cells.extend(original.iter().filter(|_| taken < lead_in));
            row = copy;
        }
    }
    let entered = |cell| match cell {
        Move::Shift(row) => {
            on_entry.get(row as usize / alphabet.classes).copied().flatten().unwrap_or(cell)
        }
        _ => cell,
    };
    Moves {
        cells: cells.into_iter().map(entered).collect(),
        descents: descents.into_iter().collect(),
        run_rows: loops.iter().map(|&(state, ..)| offset(state)).collect(),
        run_bytes: loops.iter().map(|&(_, bytes, _)| bytes).collect(),
    }
}
