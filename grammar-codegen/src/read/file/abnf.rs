//! ABNF, to RFC 5234 and RFC 7405.

use super::cursor::{Context, Cursor, Read, is_space};
use super::dialect::{Dialect, Reading};
use super::regex;
use super::table::{ABNF, Syntax};
use crate::finding::{Check, Findings, Place};
use crate::model::names::identifier;
use crate::syntax::{At, Bounds, Document, Expr, Literal, Rule, Term};
use grammar_tables::hash::Interner;

/// The rules that every ABNF grammar may use. Each comes before those that it uses.
const CORE: &str = "
LWSP = *(WSP / CRLF WSP)
WSP = SP / HTAB
CRLF = CR LF
HEXDIG = DIGIT / %x41-46 / %x61-66
ALPHA = %x41-5A / %x61-7A
BIT = %x30-31
CHAR = %x01-7F
CR = %x0D
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HTAB = %x09
LF = %x0A
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
";

/// What the lists of RFC 9110 have around their commas.
const LIST_SPACE: &str = "OWS = *(%x20 / %x09)\n";

pub fn read(cursor: Cursor<'_>) -> Reading {
    let mut abnf = Abnf::default();
    let reading = abnf.read(cursor);
    Reading { additions: abnf.additions, ..reading }
}

fn rules(text: &str) -> Vec<Rule> {
    Abnf::default().read(Cursor::new(text, &Context::default())).rules
}

pub fn is_core(name: &str) -> bool {
    let mut all = rules(CORE).into_iter().chain(rules(LIST_SPACE));
    all.any(|rule| rule.name.value.eq_ignore_ascii_case(name))
}

/// Warns of a name that has a second `=`, or only `=/`.
pub fn check_definitions(reading: &Reading, supplied: &[Rule], findings: &mut Findings) {
    let (mut defined, mut seen) = (Interner::default(), Interner::default());
    let key = |rule: &Rule| identifier(&rule.name.value).to_ascii_uppercase();
    for rule in rules(CORE).iter().chain(supplied) {
        defined.insert(key(rule));
    }
    let is_addition = |rule: &&Rule| reading.additions.contains(&rule.name.place);
    let mut firsts = Vec::new();
    for rule in reading.rules.iter().filter(|rule| !is_addition(rule)) {
        defined.insert(key(rule));
        let number = seen.intern(rule.name.value.to_ascii_uppercase());
        firsts.extend((number == firsts.len()).then_some(rule));
        if firsts[number].alternatives != rule.alternatives {
            findings.report(Check::Redefined, rule.name.place, || {
                let (first, name) = (&firsts[number].name.value, &rule.name.value);
                format!("`{first}` is defined already, and names ignore case, so `{name}` adds alternatives to it; rename one, or write `=/`")
            });
        }
    }
    for rule in reading.rules.iter().filter(is_addition).filter(|rule| defined.insert(key(rule))) {
        findings.report(Check::Redefined, rule.name.place, || {
            format!("`=/` adds to `{}`, which no `=` defines; supply the rest after the header, as `{} -> …;`", rule.name.value, identifier(&rule.name.value))
        });
    }
}

/// Adds the core rules that `document` uses and does not define. Its plain inline rules, and those
/// at the places of `additions`, only add to them.
pub fn add_core_rules(document: &mut Document, additions: &[Place], findings: &mut Findings) {
    let mut used = Interner::default();
    let note = |used: &mut Interner<String>, expr: &Expr| {
        if let Term::Name(name) = &expr.value {
            used.insert(name.to_ascii_uppercase());
        }
    };
    for rule in &document.rules {
        rule.walk(&mut |expr| note(&mut used, expr));
    }
    used.insert(
        document
            .rules
            .first()
            .map_or_else(String::new, |first| first.name.value.to_ascii_uppercase()),
    );
    for name in document
        .options
        .start
        .iter()
        .chain(&document.options.further_starts)
        .chain(&document.options.skip)
    {
        used.insert(name.value.to_ascii_uppercase());
    }
    let mut has_list = false;
    for rule in &document.rules {
        rule.walk(&mut |expr| {
            has_list |= matches!((&expr.value, expr.place), (Term::Separated(..), Place::File(_)))
        });
    }
    for mut core in rules(CORE).into_iter().chain(rules(if has_list { LIST_SPACE } else { "" })) {
        let is_namesake = |rule: &&Rule| rule.name.value.eq_ignore_ascii_case(&core.name.value);
        let is_inline = |rule: &&Rule| !matches!(rule.name.place, Place::File(_));
        let mut namesakes = document.rules.iter().filter(is_namesake);
        let is_defined = namesakes.clone().any(|rule| match is_inline(&rule) {
            true => rule.marks.replace.is_some(),
            false => !additions.contains(&rule.name.place),
        });
        if !is_defined && used.contains(&core.name.value) {
            if let Some(Rule { name: At { value: name, place }, .. }) = namesakes.find(is_inline) {
                findings.report(Check::Redefined, *place, || {
                    format!("`{name}` is a core rule of ABNF, so this adds alternatives to it; `#[replace]` before the rule puts it in the core rule's place")
                });
            }
            core.walk(&mut |expr| note(&mut used, expr));
            // The core rules are in no file, so what is found in them is shown at the top of this
            // one.
            core.name.place = Place::File(0);
            for body in &mut core.alternatives {
                body.walk_mut(&mut |expr| expr.place = Place::File(0));
            }
            document.rules.push(core);
        }
    }
}

#[derive(Default)]
struct Abnf {
    /// How far the present rule is indented.
    margin: Option<usize>,
    additions: Vec<Place>,
}

fn name<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let is_name = cursor.peek()?.is_ascii_alphabetic();
    is_name.then(|| {
        cursor.take_while(|char| char.is_ascii_alphanumeric() || matches!(char, '-' | '_'))
    })
}

impl Dialect for Abnf {
    const SYNTAX: &Syntax = &ABNF;

    fn head(&mut self, cursor: &mut Cursor<'_>) -> Option<String> {
        let (place, indent, name) = (cursor.place(), cursor.indent()?, name(cursor)?);
        cursor.skip_space_in_line();
        if self.margin.is_none_or(|margin| indent <= margin) {
            self.blank(cursor);
        }
        if cursor.eat_sign(&ABNF.defines)? == "=/" && self.additions.last() != Some(&place) {
            self.additions.push(place);
        }
        self.margin = Some(indent);
        Some(name.into())
    }

    fn body(&mut self, cursor: &mut Cursor<'_>) -> Read<Vec<Expr>> {
        let start = *cursor;
        // Slashes also separate alternatives, so only a rule that cannot be read is searched.
        self.alternatives(cursor).or_else(|fault| match regular_expression(start, fault.at) {
            Some(slash) => slash.fault(
                "this is a regular expression, which ABNF does not have; write it with values \
                 and repetitions, as in `1*%x61-7A`",
            ),
            None => Err(fault),
        })
    }

    fn bar(&mut self, cursor: &mut Cursor<'_>) -> Read<bool> {
        match cursor.peek() {
            Some('|') => cursor.fault("ABNF separates alternatives with `/`, not `|`"),
            _ => Ok(cursor.eat("/")),
        }
    }

    fn sequence(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        let before = *cursor;
        match self.elements(cursor)? {
            (items, _) if items.is_empty() => {
                before.fault("expected an element after this; the empty string is `\"\"`")
            }
            (items, place) => Ok(Expr::sequence(items, place)),
        }
    }

    fn element(&mut self, cursor: &mut Cursor<'_>) -> Read<Option<Expr>> {
        if cursor.peek().is_some_and(|char| "/|)]".contains(char)) {
            return Ok(None);
        }
        if cursor.indent().is_some_and(|indent| Some(indent) <= self.margin) {
            return cursor
                .fault("this line is not a rule, and is not indented to continue the one before");
        }
        let (place, min) = (cursor.place(), cursor.number());
        let is_list = cursor.style().is_generous && cursor.eat("#");
        let bounds = match is_list || cursor.eat("*") {
            true => Some(Bounds { min: min.unwrap_or(0), max: cursor.number(), is_lazy: false }),
            false => min.map(Bounds::exactly),
        };
        let atom = self.atom(cursor)?;
        Ok(Some(match bounds {
            Some(bounds) if is_list => {
                let space = || Term::Name("OWS".into()).at(place);
                let comma = Term::Sequence(vec![space(), Term::text(',').at(place), space()]);
                Term::Separated(Box::new(atom), bounds, Box::new(comma.at(place))).at(place)
            }
            Some(bounds) => atom.repeat(bounds, place),
            None => atom,
        }))
    }
}

impl Abnf {
    fn atom(&mut self, cursor: &mut Cursor<'_>) -> Read<Expr> {
        let place = cursor.place();
        let term = match cursor.peek() {
            Some('(') => return self.group(cursor, "(", ")"),
            Some('[') => return Ok(self.group(cursor, "[", "]")?.repeat(Bounds::OPTIONAL, place)),
            Some('<') => Term::Prose(cursor.enclosed('>')?.into()),
            Some('"' | '“' | '”' | '„') => string(cursor, true)?,
            Some('%') => percent(cursor)?,
            Some('=') => {
                return cursor.fault(
                    "`=` and `=/` need the rule's name before them, at the start of the line",
                );
            }
            _ => match name(cursor) {
                Some(name) => Term::Name(name.into()),
                None => return cursor.unexpected("a name, a string, a value or a group"),
            },
        };
        Ok(term.at(place))
    }
}

/// The first regular expression from `cursor` on that the offset `fault` is in or next to.
fn regular_expression(mut cursor: Cursor<'_>, fault: usize) -> Option<Cursor<'_>> {
    let last = fault + cursor.rest()[fault - cursor.at..].find(|char| !is_space(char))?;
    while cursor.at <= last {
        let line = cursor.rest().lines().next().filter(|_| regex::is_next(&cursor));
        if line.and_then(|line| line.rfind('/')).is_some_and(|end| fault <= cursor.at + end + 1) {
            return Some(cursor);
        }
        cursor.take();
    }
    None
}

fn string(cursor: &mut Cursor<'_>, any_case: bool) -> Read<Term> {
    let text = cursor.quoted(&ABNF)?;
    let any_case = any_case && text.contains(|char: char| char.is_ascii_alphabetic());
    Ok(Term::Literal(Literal::Text { text, any_case }))
}

/// `%s"Ab"`, `%x41`, `%d13.10` or `%x30-39`
fn percent(cursor: &mut Cursor<'_>) -> Read<Term> {
    let start = *cursor;
    cursor.take();
    let radix = match cursor.take().map(|letter| letter.to_ascii_lowercase()) {
        Some('s') => return string(cursor, false),
        Some('i') => return string(cursor, true),
        Some('b') => 2,
        Some('d') => 10,
        Some('x') => 16,
        _ => {
            return start.fault(
                "`%` is followed by `b`, `d` or `x` for a value, or by `s` or `i` for a string",
            );
        }
    };
    let value = |cursor: &mut Cursor<'_>| {
        let start = *cursor;
        let digits = cursor.take_while(|char| char.is_ascii_alphanumeric());
        u32::from_str_radix(digits, radix)
            .or_else(|_| start.fault(format!("expected a 32-bit number in base {radix}")))
    };
    let mut values = vec![value(cursor)?];
    if cursor.eat("-") {
        return Ok(Term::Literal(Literal::Values(values[0], value(cursor)?)));
    }
    while cursor.eat(".") {
        values.push(value(cursor)?);
    }
    Ok(Term::Literal(Literal::Codes(values)))
}
