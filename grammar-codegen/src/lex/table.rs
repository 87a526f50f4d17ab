//! The lexer's table.

use crate::automata::{Automaton, State};
use grammar_tables::hash::Interner;
use grammar_tables::{Alphabet, Class, Kind, Lexer, Opening, StateId, Step};

/// The lexer of `automaton`, over the symbols of `chars`. `stops` has what each state has matched.
pub(super) fn tables(automaton: &Automaton, stops: &[Class], chars: &Alphabet) -> Lexer {
    let row = |state: StateId| (state.index() * chars.classes) as u32;
    let mut sets = Interner::default();
    // Only the body of a string or a comment is long enough to skip.
    let mut entry = |(state, id): (&State, StateId)| {
        if let Ok(class) = u8::try_from(stops[id.index()].0)
            && state.shifts.is_empty()
            && row(id) < Step::RUN_ROWS
        {
            return Step::Last { row: row(id), class };
        }
        let loops = state.shifts.iter().any(|shift| shift.to == id);
        let bytes = loops.then(|| chars.bytes_of(|class| state.shift_on(class) == Some(id)));
        let set = bytes.filter(|bytes| bytes.lead_in() == Some(0) && row(id) < Step::RUN_ROWS);
        match set.and_then(|bytes| u8::try_from(sets.intern(bytes)).ok()) {
            Some(set) => Step::Run { row: row(id), set },
            None => Step::Go(row(id)),
        }
    };
    let entries: Vec<Step> = automaton.0.iter().zip((0..).map(StateId)).map(&mut entry).collect();

    let mut steps = Vec::new();
    for (state, &stop) in automaton.0.iter().zip(stops) {
        let mut own = vec![Step::Stop(stop); chars.classes];
        own[Class::OVERLAP.index()] = Step::Wide;
        for shift in &state.shifts {
            own[shift.first.index()..=shift.last.index()].fill(entries[shift.to.index()]);
        }
        steps.append(&mut own);
    }
    Lexer {
        is_over_text: chars.kind == Kind::Text,
        width: chars.classes,
        steps: steps.into_iter().collect(),
        sets: sets.values.into_iter().collect(),
        openings: openings(automaton, stops, chars),
    }
}

fn openings(automaton: &Automaton, stops: &[Class], chars: &Alphabet) -> [u8; 256] {
    let start = &automaton.0[0];
    let leads_to_gap =
        automaton.sources().reachable((0..stops.len()).filter(|&state| stops[state] == Lexer::GAP));

    // A class is blank if all that can follow it in a match is blank too, and is skipped as well.
    let mut is_blank: Vec<bool> =
        (0..chars.classes).map(|class| start.shift_on(Class::new(class)).is_some()).collect();
    loop {
        let is_mixed = |&state: &usize| {
            let mut classes =
                automaton.0[state].shifts.iter().flat_map(|it| it.first.index()..=it.last.index());
            stops[state] != Lexer::GAP || classes.any(|class| !is_blank[class])
        };
        let leads_to_mixed = automaton.sources().reachable((0..stops.len()).filter(is_mixed));
        let stays = |class: usize| {
            start.shift_on(Class::new(class)).is_some_and(|to| !leads_to_mixed[to.index()])
        };
        let fewer: Vec<bool> = (0..chars.classes).map(stays).collect();
        if std::mem::replace(&mut is_blank, fewer) == is_blank {
            break;
        }
    }

    let can_skip = |class: Class| start.shift_on(class).is_some_and(|to| leads_to_gap[to.index()]);
    let can_skip_wide = can_skip(chars.search(0x80))
        || chars.intervals.iter().any(|it| it.first >= 0x80 && can_skip(it.class));
    std::array::from_fn(|byte| {
        let (class, is_wide) =
            (chars.class_of_byte(byte as u8), byte >= 0x80 && chars.kind == Kind::Text);
        let opening = match is_wide {
            true if can_skip_wide => Opening::Unknown,
            false if is_blank[class.index()] => Opening::Blank,
            false if can_skip(class) => Opening::Unknown,
            _ => Opening::Solid,
        };
        opening as u8
    })
}
