//! Takes keywords out of a lexer's automaton, and puts them into a perfect hash table.
//!
//! In the automaton, each letter of a name that starts like a keyword is a branch that the CPU cannot foresee.
//! Without them a name is one run of bytes, and one lookup after it.

use super::dfa::{Dfa, State};
use super::letters::Letters;
use crate::base::{graph::Graph, ranges::RangeSet};
use grammar_tables::hash::mix;
use grammar_tables::{CASE_BIT, Keyword, PackedName, StateId};

/// How many multipliers are tried for one size of table.
const ATTEMPTS: u64 = 300;

/// The most bits of a hash. Past that, the keywords stay in the automaton.
const MOST_BITS: u32 = 14;

/// Up to so many slots hold the keywords themselves, which spares each name a load.
const MOST_DIRECT_SLOTS: usize = 64;

/// The owned form of [`grammar_tables::Keywords`].
pub struct KeywordTable {
    /// The state in which a name is looked up here.
    pub name: StateId,
    pub multiplier: u64,
    pub slots: Vec<u16>,
    pub list: Vec<Keyword>,
}

/// One letter of a keyword. It is the small one, if either case matches.
#[derive(Clone, Copy)]
struct Letter {
    byte: u8,
    is_any_case: bool,
}

/// Leads the moves of `dfa` past the keywords that look like names, and gives a table for each kind of name.
pub fn extract(dfa: &mut Dfa, letters: &Letters) -> Vec<KeywordTable> {
    let (spellings, mut tables) = (spellings(dfa, letters), Vec::new());
    for name in dfa.ids() {
        if !dfa.state(name).is_token() || !dfa.state(name).moves.contains(&Some(name)) {
            continue;
        }
        let is_alike = states_like(name, dfa, &spellings);
        let is_keyword = |state: &StateId| {
            is_alike[state.index()] && dfa.state(*state).stop != dfa.state(name).stop
        };
        let list = dfa
            .ids()
            .filter(is_keyword)
            .filter_map(|it| Some(keyword(spellings[it.index()].as_ref()?, dfa.state(it))));
        let Some(table) = KeywordTable::new(name, list.collect()) else { continue };
        for to in dfa.0.iter_mut().flat_map(|state| &mut state.moves).flatten() {
            if is_alike[to.index()] {
                *to = name;
            }
        }
        tables.push(table);
    }
    tables
}

/// For each state: the only text that leads to it, if there is one and it is short enough for a table.
fn spellings(dfa: &Dfa, letters: &Letters) -> Vec<Option<Vec<Letter>>> {
    let moves = dfa.0.iter().map(State::moves_by_target).collect::<Vec<_>>();
    let mut ways = vec![0; dfa.0.len()];
    let graph =
        Graph(moves.iter().map(|moves| moves.iter().map(|(to, _)| to.index()).collect()).collect());
    for state in graph.postorder(Dfa::START.index()) {
        graph.0[state].iter().for_each(|&to| ways[to] += 1);
    }
    let (mut spellings, mut pending) = (vec![None; dfa.0.len()], vec![(Dfa::START, Vec::new())]);
    while let Some((state, spelling)) = pending.pop() {
        for (to, classes) in moves[state.index()].iter().filter(|(to, _)| ways[to.index()] == 1) {
            let letter = letter(classes, letters).filter(|_| spelling.len() < PackedName::LONGEST);
            pending.extend(letter.map(|letter| (*to, [&spelling[..], &[letter]].concat())));
        }
        spellings[state.index()] = Some(spelling);
    }
    spellings
}

/// The one letter that `classes` have, if that is a single byte.
fn letter(classes: &RangeSet, letters: &Letters) -> Option<Letter> {
    letters.wide_classes(classes).is_empty().then_some(())?;
    match letters.single_bytes(classes).values().map(|it| it as u8).collect::<Vec<_>>()[..] {
        [byte] => Some(Letter { byte, is_any_case: false }),
        [capital, byte] if capital.eq_ignore_ascii_case(&byte) => {
            Some(Letter { byte, is_any_case: true })
        }
        _ => None,
    }
}

/// For each state: whether it can be replaced by `name`, and a lookup. It has to have a spelling, end a token
/// too, and go on as `name` does, or to another such state where that stays.
fn states_like(name: StateId, dfa: &Dfa, spellings: &[Option<Vec<Letter>>]) -> Vec<bool> {
    let mut is_alike = vec![false; dfa.0.len()];
    let mut spelt = dfa
        .ids()
        .filter_map(|it| Some((spellings[it.index()].as_ref()?.len(), it)))
        .collect::<Vec<_>>();
    // These states are a trie, so the longest spellings have to be settled first.
    spelt.sort_unstable();
    for &(_, id) in spelt.iter().rev() {
        let agrees = |(own, theirs): (&Option<StateId>, &Option<StateId>)| {
            own == theirs || (*theirs == Some(name) && own.is_some_and(|to| is_alike[to.index()]))
        };
        let state = dfa.state(id);
        is_alike[id.index()] =
            state.is_token() && state.moves.iter().zip(&dfa.state(name).moves).all(agrees);
    }
    is_alike
}

fn keyword(spelling: &[Letter], end: &State) -> Keyword {
    let bytes = spelling.iter().map(|letter| letter.byte).collect::<Vec<_>>();
    let case_bit = |letter: &Letter| if letter.is_any_case { CASE_BIT.into() } else { 0 };
    Keyword {
        name: PackedName::new(&bytes, bytes.len()),
        case_bits: spelling
            .iter()
            .rfold(0, |bits: u128, letter| bits << u8::BITS | case_bit(letter)),
        class: end.stop,
    }
}

impl KeywordTable {
    /// The smallest table that is found for `list`. There is none if two differ only in their case.
    fn new(name: StateId, list: Vec<Keyword>) -> Option<Self> {
        // A random hash is perfect about once in e^(n² / 2m) times, for n keywords in m slots.
        let fewest_slots = (list.len() * list.len() / 10).max(2 * list.len());
        let fewest_bits = fewest_slots.checked_ilog2()?;
        let mut attempts =
            (fewest_bits..=MOST_BITS).flat_map(|bits| (1..=ATTEMPTS).map(move |seed| (bits, seed)));
        let (multiplier, slots) = attempts.find_map(|(bits, seed)| {
            let multiplier = mix(mix(0, seed), seed) | 1;
            let mut slots = vec![0; 1 << bits];
            let hashes = list.iter().map(|it| it.name.hash(multiplier, bits));
            // The first keyword stands in the free slots too, as it has to be compared anyway.
            let first = list[0].name.hash(multiplier, bits);
            for (hash, position) in hashes.zip(0..).skip(1) {
                (hash != first && std::mem::replace(&mut slots[hash], position) == 0)
                    .then_some(())?;
            }
            Some((multiplier, slots))
        })?;
        Some(match slots.len() {
            ..=MOST_DIRECT_SLOTS => {
                let list = slots.into_iter().map(|position| list[usize::from(position)]).collect();
                Self { name, multiplier, slots: Vec::new(), list }
            }
            _ => Self { name, multiplier, slots, list },
        })
    }
}
