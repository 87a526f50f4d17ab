//! The lexer's table.

use super::classes::Classes;
use super::forms::Special;
use super::lexemes::Lexemes;
use super::scanner::Scanner;
use crate::automata::{Automaton, State};
use crate::model::{Grammar, Lexicon, lexical};
use crate::syntax::Made;
use grammar_tables::hash::Interner;
use grammar_tables::{
    Alphabet, ByteSet, Class, Indentation, Kind, Lexer, Matcher, MatcherId, Opening, Piece,
    Scanning, StateId, Step, Tail,
};

/// The lexer over the symbols of `lexicon`.
pub(super) fn tables(
    grammar: &Grammar,
    lexicon: &Lexicon,
    lexemes: &Lexemes,
    (main, specials): (&Automaton, &[Special<'_>]),
    classes: &Classes<'_>,
) -> Lexer {
    let chars = &lexicon.alphabet;
    let mut rows = Rows { chars, steps: Vec::new(), sets: Interner::default() };
    rows.add(main, &classes.stops);
    let made = |made| {
        let is_it = |rule| grammar.rule(rule).lexical.made == Some(made);
        lexemes.all.iter().position(|it| it.rule().is_some_and(is_it)).map(|it| classes.of(it))
    };
    let indentation = || {
        let [newline, indent, dedent] = [Made::Newline, Made::Indent, Made::Dedent].map(made);
        Some(Indentation { newline: newline?, indent: indent?, dedent: dedent? })
    };
    let (end_of_input, indentation) = (made(Made::EndOfInput), indentation());
    let needs_a_look = |class: Class| {
        let is_line_end = [b'\n', b'\r'].iter().any(|&byte| chars.class_of_byte(byte) == class);
        (indentation.is_some() && is_line_end)
            || specials.iter().any(|it| !it.is_contextual && it.starts_with(class))
    };
    let openings = openings(main, &classes.stops, chars, &needs_a_look);
    let blanks = (0..=u8::MAX).filter(|&byte| openings[usize::from(byte)] == Opening::Blank as u8);
    let blanks = blanks.map(|byte| chars.class_of_byte(byte)).collect::<Vec<_>>();
    let scanning =
        (!specials.is_empty() || end_of_input.is_some() || indentation.is_some()).then(|| {
            Scanning { end_of_input, indentation, ..rows.add_specials(specials, classes, &blanks) }
        });
    Lexer {
        is_over_text: chars.kind == Kind::Text,
        width: chars.classes,
        steps: rows.steps.into_iter().collect(),
        sets: rows.sets.values.into_iter().collect(),
        openings,
        spellings: classes.spellings(grammar, lexicon),
        scanning,
    }
}

/// The rows of several automata, end to end.
struct Rows<'a> {
    chars: &'a Alphabet,
    steps: Vec<Step>,
    sets: Interner<ByteSet>,
}

impl Rows<'_> {
    /// Adds `automaton`, and gives its first row. `stops` has what each state has matched.
    fn add(&mut self, automaton: &Automaton, stops: &[Class]) -> u32 {
        let (first, Self { chars, steps, sets }) = (self.steps.len(), self);
        let row = |state: StateId| (first + state.index() * chars.classes) as u32;
        // Only the body of a string or a comment is long enough to skip.
        let mut entry = |(state, id): (&State, StateId)| {
            if let Ok(class) = u8::try_from(stops[id.index()].0)
                && stops[id.index()] != Class::OTHER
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
        let entries =
            automaton.0.iter().zip((0..).map(StateId)).map(&mut entry).collect::<Vec<_>>();
        for (state, &stop) in automaton.0.iter().zip(stops) {
            let mut own = vec![Step::Stop(stop); chars.classes];
            own[Class::OVERLAP.index()] = Step::Wide;
            for shift in &state.shifts {
                own[shift.first.index()..=shift.last.index()].fill(entries[shift.to.index()]);
            }
            steps.append(&mut own);
        }
        first as u32
    }

    /// Adds a scanner that matches only `class`.
    fn add_one(&mut self, scanner: &Scanner, class: Class) -> u32 {
        let stop = |matches: &Vec<usize>| if matches.is_empty() { Class::OTHER } else { class };
        self.add(&scanner.automaton, &scanner.matches.iter().map(stop).collect::<Vec<_>>())
    }

    fn add_specials(
        &mut self,
        specials: &[Special<'_>],
        classes: &Classes<'_>,
        blanks: &[Class],
    ) -> Scanning {
        let (mut matchers, mut openers, mut closers, mut segments): (
            Vec<_>,
            Vec<_>,
            Vec<_>,
            Vec<_>,
        ) = Default::default();
        for &Special { lexeme, is_contextual, tail, ref scanner, ref helpers } in specials {
            let class = classes.of(lexeme);
            let start = self.add_one(scanner, class);
            let rows = helpers.iter().map(|it| self.add_one(it, Lexer::TRIVIA)).collect::<Vec<_>>();
            let (tail, opener, closer) = match tail {
                None => (Tail::Nothing, &[][..], &[][..]),
                Some(lexical::Tail::NotBefore(_)) => (Tail::NotBefore(rows[0]), &[][..], &[][..]),
                Some(lexical::Tail::Nested { opener, closer }) => {
                    (Tail::Nested, &**opener, &**closer)
                }
                Some(lexical::Tail::Fenced { closer, .. }) => (Tail::Fenced, &[][..], &**closer),
            };
            matchers.push(Matcher { start, class, rank: lexeme as u32, is_contextual, tail });
            openers.push(opener.iter().copied());
            closers.push(closer.iter().map(|&piece| match piece {
                Piece::Echo(segment) => Piece::Echo(segment + 1),
                _ => piece,
            }));
            segments.push(if tail == Tail::Fenced { rows } else { Vec::new() });
        }
        let is_eager = |it: &Special<'_>| blanks.iter().any(|&blank| it.starts_with(blank));
        let by_letter = |is_wanted: &dyn Fn(&Special<'_>) -> bool| {
            let starting_with = |letter| {
                let starts =
                    move |&it: &usize| specials[it].starts_with(letter) && is_wanted(&specials[it]);
                (0..specials.len()).filter(starts).map(MatcherId::new)
            };
            (0..self.chars.classes).map(Class::new).map(starting_with).collect()
        };
        Scanning {
            matchers: matchers.into_iter().collect(),
            by_letter: by_letter(&|_| true),
            eager: specials
                .iter()
                .filter(|it| is_eager(it))
                .map(|it| classes.of(it.lexeme))
                .collect(),
            by_letter_otherwise: by_letter(&|it| !is_eager(it)),
            openers: openers.into_iter().collect(),
            closers: closers.into_iter().collect(),
            segments: segments.into_iter().collect(),
            ranks: classes.ranks().into_iter().collect(),
            blends: classes.blends.iter().copied().collect(),
            end_of_input: None,
            indentation: None,
            modes: None,
        }
    }
}

fn openings(
    automaton: &Automaton,
    stops: &[Class],
    chars: &Alphabet,
    needs_a_look: &dyn Fn(Class) -> bool,
) -> [u8; 256] {
    let start = &automaton.0[0];
    let leads_to_trivia = automaton
        .sources()
        .reachable((0..stops.len()).filter(|&state| stops[state] == Lexer::TRIVIA));

    // A class is blank if all that can follow it in a match is blank too, and is skipped as well.
    let mut is_blank = (0..chars.classes)
        .map(Class::new)
        .map(|it| start.shift_on(it).is_some() && !needs_a_look(it))
        .collect::<Vec<_>>();
    loop {
        let is_mixed = |&state: &usize| {
            let mut classes =
                automaton.0[state].shifts.iter().flat_map(|it| it.first.index()..=it.last.index());
            stops[state] != Lexer::TRIVIA || classes.any(|class| !is_blank[class])
        };
        let leads_to_mixed = automaton.sources().reachable((0..stops.len()).filter(is_mixed));
        let stays = |class: usize| {
            is_blank[class]
                && start.shift_on(Class::new(class)).is_some_and(|to| !leads_to_mixed[to.index()])
        };
        let fewer = (0..chars.classes).map(stays).collect::<Vec<_>>();
        if std::mem::replace(&mut is_blank, fewer) == is_blank {
            break;
        }
    }

    let can_skip =
        |class: Class| start.shift_on(class).is_some_and(|to| leads_to_trivia[to.index()]);
    let can_skip_wide = can_skip(chars.search(0x80))
        || chars.intervals.iter().any(|it| it.first >= 0x80 && can_skip(it.class));
    std::array::from_fn(|byte| {
        let (class, is_wide) =
            (chars.class_of_byte(byte as u8), byte >= 0x80 && chars.kind == Kind::Text);
        let opening = match is_wide {
            true if can_skip_wide => Opening::Unknown,
            false if is_blank[class.index()] => Opening::Blank,
            false if can_skip(class) => Opening::Unknown,
            _ => Opening::Token,
        };
        opening as u8
    })
}
