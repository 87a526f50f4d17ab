//! What a message can add by looking at the input around an error.

use super::Origin;
use crate::input::{Cutter, DeadEnds, Flaw, Found, Slice, Source};
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};
use grammar_tables::hash::Interner;
use grammar_tables::{Alphabet, Class, Kind, Lexer, Network};

const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];
/// The most characters or ranges that are listed for a token that breaks off.
const LISTED: usize = 12;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Remark {
    pub(super) text: String,
    /// Whether it takes the place of what was found and expected.
    pub(super) says_all: bool,
}

/// `line 1, column 3`, or `offset 2`.
fn place<'i>(source: impl Source<'i>, offset: usize, origin: Origin) -> String {
    let Origin { offset: whole, position, .. } = origin.after(source, offset);
    match source.text() {
        Some(_) => format!("line {}, column {}", position.line, position.column),
        None => format!("offset {whole}"),
    }
}

/// The cause of an error, if the lexer has it.
#[cold]
pub(crate) fn on_tokens<'i, I: Source<'i>>(
    source: I,
    found: &Found,
    origin: Origin,
) -> Option<Remark> {
    let dead_ends = &DeadEnds::default();
    let cutter = Cutter::new(I::lexed_in(source.input())?, source.alphabet(), dead_ends);
    let mut spans = source.offsets().map(|at| source.locate(at..source.peek_solid(at).1));
    let modes = cutter.lexer.scanning.as_ref().and_then(|it| it.modes.as_ref());
    let text = match found.flaw {
        Flaw::Margin => {
            "the indentation of this line neither extends the present level nor equals an open one"
                .into()
        }
        Flaw::NoMode => {
            let name = super::name_of(source, found.span.clone(), origin);
            format!("{name} ends a mode of the lexer, and none has begun")
        }
        _ if modes.is_some_and(|it| it.modes.len() > 1) => return None,
        Flaw::Stray => broken_off(source, cutter, found.span.start, origin)?,
        _ => {
            let earlier = spans.by_ref().take_while(|span| span.start <= found.span.start);
            let open = earlier.filter(|span| !span.is_empty()).find(|span| {
                cutter.token(span.start).end == span.end
                    && dead_ends.has_met_end()
                    && span.end < cutter.bytes.len()
            })?;
            let (row, end) = cutter.walk(0, open.start).last()?;
            (end == cutter.bytes.len() && leads_to_gap(cutter, row)).then_some(())?;
            format!("the comment at {} is not closed", place(source, open.start, origin))
        }
    };
    Some(Remark { text, says_all: true })
}

fn leads_to_gap(cutter: Cutter<'_>, row: u32) -> bool {
    let (lexer, mut rows, mut done) = (cutter.lexer, Interner::from_iter([row]), 0);
    while let Some(&row) = rows.values.get(done) {
        done += 1;
        let next = (0..lexer.width).filter_map(|class| lexer.steps.get(row as usize + class).row());
        next.for_each(|row| _ = rows.insert(row));
    }
    rows.values.into_iter().any(|row| cutter.class_at(row) == Lexer::GAP)
}

/// For text at `start` that begins like a token.
fn broken_off<'i, I: Source<'i>>(
    source: I,
    cutter: Cutter<'_>,
    start: usize,
    origin: Origin,
) -> Option<String> {
    let (row, at) = cutter.walk(0, start).last().filter(|&(_, at)| at < cutter.bytes.len())?;
    let goes_on =
        |class: Class| cutter.lexer.steps.get(row as usize + class.index()).row().is_some();
    let (alphabet, found) =
        (source.alphabet(), super::name_of(source, at..source.input().symbol_end(at), origin));
    let mut letters = Vec::from_iter(alphabet.letters(&goes_on).iter().map(ToString::to_string));
    if letters.len() > LISTED {
        let more = letters.split_off(LISTED - 1).len();
        letters.push(format!("{more} more"));
    }
    let last = letters.pop()?;
    let choices =
        if letters.is_empty() { last } else { format!("{} or {last}", letters.join(", ")) };
    let begun = super::name_of(source, start..at, origin);
    Some(format!(
        "the token that starts with {begun} breaks off at {found} ({}); expected {choices}",
        place(source, at, origin)
    ))
}

/// The number of a bracket's pair, and whether it opens.
type Bracket = (usize, bool);

/// By class. Among characters, those that a string could also hold are left out.
fn brackets(alphabet: &Alphabet, network: &Network) -> Vec<Option<Bracket>> {
    let is_alone = |class: Class| {
        network
            .shifts
            .items
            .iter()
            .all(|it| it.first == it.last || !(it.first..=it.last).contains(&class))
            && alphabet.letters(&|it| it == class).len() == 1
    };
    let is = |class: Class, text: &str| match (&alphabet.lexer, alphabet.kind) {
        _ if class < Class::NAMED => false,
        (Some(lexer), _) => lexer.spellings.get(class.index()) == text,
        (_, Kind::Words | Kind::Tokens) => alphabet.name(class) == text,
        _ => alphabet.class_of_byte(text.as_bytes()[0]) == class && is_alone(class),
    };
    let bracket = |class| BRACKETS.as_flattened().iter().position(|text| is(class, text));
    (0..alphabet.classes)
        .map(|class| bracket(Class::new(class)).map(|it| (it / 2, it % 2 == 0)))
        .collect()
}

/// Where the innermost bracket around the offset `stuck` was opened, if it is never closed.
#[cold]
pub(crate) fn on_brackets<'i>(
    source: impl Source<'i>,
    network: &Network,
    stuck: usize,
) -> Option<Remark> {
    let brackets = brackets(source.alphabet(), network);
    brackets.iter().flatten().next()?;
    let (mut open, mut depth) = (Vec::new(), None);
    for at in source.offsets() {
        if at >= stuck && *depth.get_or_insert(open.len()) == 0 {
            return None;
        }
        match (brackets[source.peek(at).0.index()], open.last()) {
            (Some((pair, true)), _) => open.push((pair, at)),
            (Some((pair, false)), Some(&(own, _))) if own == pair && depth == Some(open.len()) => {
                return None;
            }
            (Some((pair, false)), Some(&(own, _))) if own == pair => drop(open.pop()),
            (Some(_), _) if depth == Some(open.len()) => break,
            _ => {}
        }
    }
    let &(pair, at) = open.get(depth? - 1)?;
    let place = place(source, source.locate(at..at).start, Origin::START);
    Some(Remark {
        text: format!("the '{}' at {place} is not closed", BRACKETS[pair][0]),
        says_all: false,
    })
}
