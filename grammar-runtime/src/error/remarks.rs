//! What a message can add by looking at the input around an error.

use super::choices::Choices;
use super::found::{Origin, name_of, place};
use crate::input::{DeadEnds, Flaw, Found, Reader, Slice, Source, Tokenizer};
use alloc::{format, string::String, vec, vec::Vec};
use core::{mem, ops::Range};
use grammar_tables::{Alphabet, Class, Kind, Lexer, Network, Shift, Step};

const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];
/// The most characters or ranges that are listed for a token that breaks off.
const LISTED: usize = 12;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Remark {
    pub(super) text: String,
    /// Whether it takes the place of what was found and expected.
    pub(super) says_all: bool,
}

/// The cause of an error, if the lexer has it.
#[cold]
pub(crate) fn on_tokens<'i, I: Source<'i>>(
    source: I,
    found: &Found,
    origin: Origin,
) -> Option<Remark> {
    let dead_ends = &DeadEnds::default();
    let tokenizer = Tokenizer::new(I::lexed_in(source.input())?, source.alphabet(), dead_ends);
    let modes = tokenizer.lexer.scanning.as_ref().and_then(|it| it.modes.as_ref());
    let text = match found.flaw {
        Flaw::Margin => {
            "the indentation of this line neither extends the present level nor equals an open one"
                .into()
        }
        Flaw::NoMode => {
            let name = name_of(source, found.span.clone(), origin);
            format!("{name} ends a mode of the lexer, and none has begun")
        }
        _ if modes.is_some_and(|it| it.modes.len() > 1) => return None,
        Flaw::Stray => broken_off(source, tokenizer, found.span.start, origin)?,
        _ => {
            let start = open_comment(source, tokenizer, found.span.start)?;
            format!("the comment at {} is not closed", place(source, start, origin))
        }
    };
    Some(Remark { text, says_all: true })
}

/// Where a comment starts, up to `last`, that the input ends in. It was then read as tokens.
fn open_comment(input: impl Reader, tokenizer: Tokenizer<'_>, last: usize) -> Option<usize> {
    let spans = input.glances().map(|(_, symbol)| input.locate(symbol));
    let is_open = |span: &Range<usize>| {
        !span.is_empty()
            && tokenizer.token_apart(span.start).end == span.end
            && tokenizer.dead_ends.has_met_end()
            && span.end < tokenizer.bytes.len()
    };
    let start = spans.take_while(|span| span.start <= last).find(is_open)?.start;
    let (row, end) = tokenizer.furthest(start)?;
    (end == tokenizer.bytes.len() && leads_to_trivia(tokenizer, row)).then_some(start)
}

fn leads_to_trivia(tokenizer: Tokenizer<'_>, row: u32) -> bool {
    let lexer = tokenizer.lexer;
    let (mut is_seen, mut pending) = (vec![false; lexer.steps.len() / lexer.width], vec![row]);
    while let Some(row) = pending.pop() {
        if tokenizer.class_at(row) == Lexer::TRIVIA {
            return true;
        } else if !mem::replace(&mut is_seen[row as usize / lexer.width], true) {
            let steps = (0..lexer.width).map(|class| lexer.steps.get(row as usize + class));
            pending.extend(steps.filter_map(Step::row));
        }
    }
    false
}

/// The remark for text at `start` that begins like a token, and then breaks off.
fn broken_off<'i, I: Source<'i>>(
    source: I,
    tokenizer: Tokenizer<'_>,
    start: usize,
    origin: Origin,
) -> Option<String> {
    let (row, at) = tokenizer.furthest(start).filter(|&(_, at)| at < tokenizer.bytes.len())?;
    let goes_on =
        |class: Class| tokenizer.lexer.steps.get(row as usize + class.index()).row().is_some();
    let (alphabet, found) =
        (source.alphabet(), name_of(source, at..source.input().symbol_end(at), origin));
    let choices =
        Some(Choices::of(alphabet.letters(&goes_on), alphabet)).filter(|it| !it.is_empty())?;
    let (begun, place) = (name_of(source, start..at, origin), place(source, at, origin));
    let mut text = format!("the token that starts with {begun} breaks off at {found} ({place})");
    choices.write(&mut text, LISTED, None).ok()?;
    Some(text)
}

/// The number of a bracket's pair, and whether it opens.
type Bracket = (usize, bool);

/// Whether `class` is just the bracket `text`. Among characters, one that a string could also hold is not.
#[inline(never)]
fn is_bracket(alphabet: &Alphabet, network: &Network, class: Class, text: &str) -> bool {
    let is_in_range = |it: Shift| it.first != it.last && (it.first..=it.last).contains(&class);
    match (&alphabet.lexer, alphabet.kind) {
        _ if class < Class::NAMED => false,
        (Some(lexer), _) => lexer.spellings.get(class.index()) == text,
        (_, Kind::Words | Kind::Tokens) => alphabet.name(class) == text,
        _ => {
            alphabet.class_of_byte(text.as_bytes()[0]) == class
                && !network.shifts.items.iter().any(is_in_range)
                && alphabet.letters(&|it| it == class).len() == 1
        }
    }
}

/// For each class: which bracket it is, if any.
fn brackets(alphabet: &Alphabet, network: &Network) -> Vec<Option<Bracket>> {
    let bracket = |class| {
        BRACKETS.as_flattened().iter().position(|text| is_bracket(alphabet, network, class, text))
    };
    let classes = (0..alphabet.classes).map(Class::new);
    classes.map(|class| bracket(class).map(|it| (it / 2, it % 2 == 0))).collect()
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
    for (class, Range { start: at, .. }) in source.glances() {
        if at >= stuck && *depth.get_or_insert(open.len()) == 0 {
            return None;
        }
        match (brackets[class.index()], open.last()) {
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
