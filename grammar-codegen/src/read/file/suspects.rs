//! Warnings for files that were read in one way, where their author may have meant another.

use super::files::File;
use crate::base::graph::Graph;
use crate::finding::{Check, Findings, Level, Place};
use crate::model::names::identifier;
use crate::syntax::{Document, Expr, Literal, Notation, Term};
use grammar_tables::Kind;
use grammar_tables::hash::Map;

/// The rules of a document, of which several may have one name.
struct Outline<'a> {
    document: &'a Document,
    /// For each key: its first rule.
    firsts: Map<String, usize>,
    /// By first rule.
    uses: Graph,
}

impl<'a> Outline<'a> {
    fn new(document: &'a Document) -> Self {
        let mut outline =
            Self { document, firsts: Map::default(), uses: Graph::new(document.rules.len()) };
        for (at, rule) in document.rules.iter().enumerate() {
            outline.firsts.add(outline.key(&rule.name.value), at);
        }
        for rule in &document.rules {
            let (mut used, own) = (Vec::new(), outline.firsts[&outline.key(&rule.name.value)]);
            rule.walk(&mut |expr| {
                if let Term::Name(name) = &expr.value {
                    used.extend(outline.find(name).filter(|&other| other != own));
                }
            });
            outline.uses.0[own].extend(used);
        }
        outline
    }

    fn key(&self, name: &str) -> String {
        if self.document.ignores_case {
            identifier(name).to_ascii_lowercase()
        } else {
            identifier(name)
        }
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.firsts.get(&self.key(name)).copied()
    }

    /// Every part of the rules that the start uses.
    fn used_parts(&self) -> Vec<&'a Expr> {
        let start = self.document.options.start.as_ref().and_then(|name| self.find(&name.value));
        let (is_used, mut parts) = (self.uses.reachable([start.unwrap_or(0)]), Vec::new());
        for rule in self
            .document
            .rules
            .iter()
            .filter(|rule| self.find(&rule.name.value).is_some_and(|it| is_used[it]))
        {
            rule.walk(&mut |expr| parts.push(expr));
        }
        parts
    }
}

/// A rule that plainly is the top one, though another comes first, given what each rule `uses`.
pub(super) fn top(uses: &Graph, skip: Option<usize>) -> Option<usize> {
    const MOST_TRIED: usize = 100;
    // Rules that use each other count as one, which goes by its first.
    let (groups, mut is_used) = (uses.component_numbers(), vec![false; uses.0.len()]);
    for (user, used) in uses.0.iter().enumerate() {
        for &rule in used {
            is_used[groups[rule]] |= groups[rule] != groups[user];
        }
    }
    for rule in skip.into_iter().chain([0]) {
        is_used[groups[rule]] = true;
    }
    let roots = (1..groups.len())
        .filter(|&it| !std::mem::replace(&mut is_used[groups[it]], true) && !uses.0[it].is_empty())
        .collect::<Vec<_>>();
    let size =
        |reached: Vec<bool>| reached[0].then(|| reached.into_iter().filter(|&it| it).count());
    let sizes = roots
        .iter()
        .take(MOST_TRIED)
        .filter_map(|&root| Some((size(uses.reachable([root]))?, root)));
    let (most, top) = sizes.max()?;
    let first = size(uses.reachable([0]))?;
    // Beside a large first rule, one that only wraps it is a variant, as in `URI-reference`.
    (2 * first <= most || (roots.len() == 1 && first < MOST_WRAPPED * (most - first)))
        .then_some(top)
}

pub(super) fn other_start(first: &str, top: &str) -> String {
    format!(
        "the start is the first rule, `{first}`, but `{top}` looks like the top one; add `#[start({})]`, or name the first",
        identifier(top)
    )
}

/// A top rule adds more than one rule for so many of those that the first one uses.
const MOST_WRAPPED: usize = 20;

/// `document` has the rules of a file in `notation` first.
pub fn check(document: &Document, notation: Notation, findings: &mut Findings) {
    if document.is_partial || document.rules.is_empty() {
        return;
    }
    let (outline, options) = (Outline::new(document), &document.options);
    let skip = options.skip.as_ref().and_then(|name| outline.find(&name.value));
    if let Some(top) = options.start.is_none().then(|| top(&outline.uses, skip)).flatten() {
        let [first, top] = [0, top].map(|rule| &document.rules[rule].name);
        findings.report(Check::Start, first.place, || other_start(&first.value, &top.value));
    }
    match (notation, options.input) {
        (Notation::Abnf, None | Some(Kind::Text)) => octets(&outline, findings),
        (Notation::Nltk, None) if options.skip.is_none() => words(&outline.used_parts(), findings),
        (Notation::W3c, _)
            if options.skip.is_some() && document.rules.iter().any(|rule| rule.marks.is_atomic) =>
        {
            findings.suggest_level(Check::Longest, Level::Warn);
        }
        _ => {}
    }
}

/// Finds the upper half of a byte, in a grammar that knows of nothing above it.
fn octets(outline: &Outline<'_>, findings: &mut Findings) {
    let range = |expr: &Expr| {
        if let Term::Literal(Literal::Values(first, last)) = expr.value {
            Some((first, last))
        } else {
            None
        }
    };
    let parts = outline.used_parts();
    let is_high =
        |expr: &&&Expr| range(expr).is_some_and(|(first, last)| first <= 0x80 && last >= 0xbf);
    if let Some(high) = parts.iter().find(is_high)
        && parts.iter().filter_map(|it| range(it)).all(|(_, last)| last <= 0xff)
    {
        let core = parts
            .iter()
            .find(|it| matches!(&it.value, Term::Name(name) if name.eq_ignore_ascii_case("OCTET")));
        let place = core.filter(|_| high.place == Place::File(0)).unwrap_or(high).place;
        findings.report(Check::Octets, place, || {
            "this looks like a range of bytes, but the input is text, where it takes `é` and refuses `€`; add `#[input(bytes)]`".into()
        });
    }
}

/// Finds terminals that are mostly words, with nothing to stand between them.
fn words(parts: &[&Expr], findings: &mut Findings) {
    let texts = parts.iter().filter_map(|expr| match &expr.value {
        Term::Literal(Literal::Text { text, .. }) => Some((text, expr.place)),
        _ => None,
    });
    let is_word = |text: &str| text.chars().filter(|it| it.is_alphabetic()).count() > 1;
    let words = texts.clone().filter(|(text, _)| is_word(text)).collect::<Vec<_>>();
    if let Some(&(word, place)) = words.first()
        && 3 * words.len() > texts.clone().count()
        && !texts.clone().any(|(text, _)| text.contains(char::is_whitespace))
    {
        findings.report(Check::Words, place, || {
            format!("{word:?} looks like a word, but the input is text, so the terminals run together without spaces; add `#[input(words)]`, or `#[input(str)]` to keep that")
        });
    }
}

/// Finds a terminal that depends on the guess that `file` is in Windows-1252.
pub fn encoding(document: &Document, file: &File, findings: &mut Findings) {
    let mut guesses = Vec::new();
    for rule in document.rules.iter().filter(|rule| matches!(rule.name.place, Place::File(_))) {
        rule.walk(&mut |expr| {
            let guess: String = match &expr.value {
                Term::Literal(Literal::Text { text, .. }) => text.clone(),
                &Term::Literal(Literal::Values(first, last)) => {
                    let ends = [first, last].into_iter().take(1 + usize::from(first < last));
                    ends.filter_map(char::from_u32).collect()
                }
                Term::Literal(Literal::Sets(sets)) => {
                    let ranges = sets.iter().flat_map(|set| set.ranges().last());
                    ranges.filter_map(|range| char::from_u32(*range.end())).collect()
                }
                _ => return,
            };
            // An escape or a number means the same in any encoding.
            let Some(at) = file.offset(expr.place) else { return };
            let line = || file.text[at..].lines().next().unwrap_or_default();
            if guess.chars().any(|char| !char.is_ascii() && line().contains(char)) {
                guesses.push((guess, expr.place));
            }
        });
    }
    if let Some((guess, place)) = guesses.iter().find(|(guess, _)| is_implausible(guess)) {
        findings.error(*place, format!("the file is not UTF-8, and as Windows-1252 this is {guess:?}, so it is in another code page; save it as UTF-8"));
    } else if let Some((guess, place)) = guesses.first() {
        findings.report(Check::Encoding, *place, || {
            format!("the file is not UTF-8, so it is taken for Windows-1252, in which this is {guess:?}; save it as UTF-8")
        });
    }
}

/// Whether no one writes `text`: it has a sign stuck to a letter, or many accents in a row that are
/// no alphabet.
fn is_implausible(text: &str) -> bool {
    const LONGEST_RUN: usize = 3;
    text.split(|char: char| !('¢'..='ÿ').contains(&char)).any(|run| {
        let is_sign = |char: char| char < 'À' && !"«»¿".contains(char);
        let is_alphabet = run.chars().is_sorted() || run.chars().all(|it| "äöüßÄÖÜ".contains(it));
        let is_mixed =
            run.contains(is_sign) && run.chars().any(|it| it != run.chars().next().unwrap_or(it));
        is_mixed || (run.chars().count() > LONGEST_RUN && !is_alphabet)
    })
}
