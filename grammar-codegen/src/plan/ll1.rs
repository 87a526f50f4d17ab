//! The table of the LL(1) engine, and the conflicts that keep a grammar from it.

use crate::automata::States;
use crate::base::bitset::ClassSet;
use grammar_tables::hash::{Interner, distinct};
use grammar_tables::{Alphabet, AltId, ByteSet, Class, Descent, Ll1Table, Move, RuleId, StateId};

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
        for class in shift.first.0..=shift.last.0 {
            offer(Class(class), Choice::Shift(shift.to), shift.alt);
        }
    }
    if let Some(&alt) = state.accepts.first() {
        let follow = states.unbarred(id, states.follow(id));
        for class in follow.iter() {
            offer(class, Choice::Return, alt);
        }
    }
    for (at, call) in state.calls.iter().enumerate() {
        for class in states.director(call).iter() {
            offer(class, Choice::Call(at), call.alt);
        }
    }
    for &to in &state.jumps {
        for class in states.viable(to).iter() {
            offer(class, Choice::Jump, AltId(0));
        }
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
        for &(_, class) in clashes.iter().filter(|clash| clash.0 == alts) {
            classes.insert(class);
        }
        if alts[0] != alts[1] {
            return Some(Conflict { alts, classes });
        }
        within_one.get_or_insert(Conflict { alts, classes });
    }
    within_one
}

/// The table of `states`, which have no conflict.
pub fn tables(states: &States, alphabet: &Alphabet) -> Ll1Table {
    let offset = |row: usize| (row * alphabet.classes) as u32;
    let (mut cells, mut descents) = (Vec::new(), Interner::default());
    let mut loops = Vec::new();
    // A bracket is one move with the call or the return that it stands for.
    let closes = |to: StateId| {
        states.states[to.index()].edges() == 0 && states.owners[to.index()] != RuleId(0)
    };
    for (id, state) in states.ids().zip(&states.states) {
        let mut row = vec![Move::Stop; alphabet.classes];
        choices(states, id, |class, choice, _| {
            row[class.index()] = match choice {
                Choice::Shift(to) if closes(to) => Move::Return { takes: true },
                Choice::Shift(to) => Move::Shift(offset(to.index())),
                Choice::Call(at) => {
                    let (start, resume) = (states.start(state.calls[at].rule), state.calls[at].to);
                    let opened = states.states[start.index()].shift_on(class);
                    let rows = [opened.unwrap_or(start), resume].map(|state| offset(state.index()));
                    Move::Call { descent: descents.intern(rows) as u32, takes: opened.is_some() }
                }
                Choice::Return => Move::Return { takes: false },
                Choice::Jump => Move::Stop,
            };
        });
        if alphabet.kind.is_made_of_bytes() && state.shifts.iter().any(|shift| shift.to == id) {
            let bytes =
                alphabet.bytes_of(|class| row[class.index()] == Move::Shift(offset(id.index())));
            loops.extend(bytes.lead_in().map(|lead_in| Loop {
                row: offset(id.index()),
                bytes,
                lead_in,
            }));
        }
        cells.append(&mut row);
    }

    let sets = add_runs(&mut cells, alphabet.classes, &loops);
    Ll1Table {
        cells: cells.into_iter().collect(),
        descents: descents
            .values
            .into_iter()
            .map(|[start, resume]| Descent { start, resume })
            .collect(),
        sets: sets.into_iter().collect(),
    }
}

/// A row whose state stays as it is on `bytes`, of which it takes `lead_in` before it skips.
struct Loop {
    row: u32,
    bytes: ByteSet,
    lead_in: usize,
}

/// Turns shifts into runs, and returns the sets that those are made of.
fn add_runs(cells: &mut Vec<Move>, classes: usize, loops: &[Loop]) -> Vec<ByteSet> {
    let mut sets = distinct(loops.iter().map(|it| it.bytes));
    sets.sort_by_key(|set| std::cmp::Reverse(loops.iter().filter(|it| it.bytes == *set).count()));
    sets.truncate(u8::MAX.into());

    let mut on_entry = vec![None; cells.len() / classes];
    for &Loop { row, bytes, lead_in } in loops.iter().filter(|it| it.row < Move::RUN_ROWS) {
        let Some(set) = sets.iter().position(|&set| set == bytes) else { continue };
        let (stay, run) = (Move::Shift(row), Move::Run { row, set: set as u8 });
        on_entry[row as usize / classes] = (lead_in == 0).then_some(run);
        // The lead-in is counted by copies of the row, so that a short run costs no branch.
        let mut last = row as usize;
        let original = cells[last..][..classes].to_vec();
        for taken in 1..=lead_in {
            let copy = cells.len();
            let next = if taken == lead_in { run } else { Move::Shift(copy as u32) };
            for cell in cells[last..][..classes].iter_mut().filter(|cell| **cell == stay) {
                *cell = next;
            }
            cells.extend(original.iter().filter(|_| taken < lead_in));
            last = copy;
        }
    }
    for cell in cells {
        if let Move::Shift(row) = *cell
            && let Some(&Some(run)) = on_entry.get(row as usize / classes)
        {
            *cell = run;
        }
    }
    sets
}
