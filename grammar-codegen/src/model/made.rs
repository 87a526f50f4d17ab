//! Rules for the tokens that the lexer makes: `EOF`, and those of `#[indent]`.

use super::names::Names;
use crate::finding::{Check, Findings, Level};
use crate::syntax::{At, Document, END_OF_INPUT, Made, Marks, Rule, Term};
use grammar_tables::Kind;

/// The rules for those tokens. Each takes any one symbol, which keeps the checks of rules from
/// seeing anything special in it.
pub(super) fn rules(document: &Document, findings: &mut Findings) -> Vec<Rule> {
    let rule = |name: &At<String>, made| Rule {
        name: name.clone(),
        docs: Vec::new(),
        marks: Marks { token: Some(name.place), made: Some(made), ..Marks::default() },
        alternatives: vec![Term::Any.at(name.place)],
    };
    let mut rules: Vec<Rule> = Vec::new();
    let has_tokens = document.rules.iter().any(|rule| rule.marks.token.is_some());
    if document.rules.is_empty() || !(has_tokens || document.options.indent.is_some()) {
        return rules;
    }
    let (names, kinds) = (Names::new(document, &[]), [Made::Newline, Made::Indent, Made::Dedent]);
    for (name, made) in document.options.indent.iter().flatten().zip(kinds) {
        if !document.options.input.is_none_or(Kind::is_made_of_bytes) && made == Made::Newline {
            findings.error(name.place, "`#[indent]` reads the lines of text or bytes, and this input is cut already; remove it, and have your lexer make these tokens");
        }
        if names.find(&name.value, name.place).is_some() || rules.iter().any(|it| it.name == *name)
        {
            findings.error(name.place, format!(
                "`#[indent]` defines the token `{}`, and that name is taken; choose another, or remove the rule", name.value
            ));
        } else {
            rules.push(rule(name, made));
        }
    }

    let mut first_use = None;
    for rule in &document.rules {
        rule.walk(&mut |expr| {
            if matches!(&expr.value, Term::Name(name) if name == END_OF_INPUT) {
                first_use.get_or_insert(expr.place);
            }
        });
    }
    let end = first_use.filter(|&place| {
        names.find(END_OF_INPUT, place).is_none()
            && rules.iter().all(|it| it.name.value != END_OF_INPUT)
            && findings.level(Check::Undefined, place) != Level::Allow
    });
    rules
        .extend(end.map(|place| rule(&At { value: END_OF_INPUT.into(), place }, Made::EndOfInput)));
    if !document.options.input.is_none_or(Kind::is_made_of_bytes) {
        for rule in &mut rules {
            rule.marks.token = None;
        }
    }
    rules
}
