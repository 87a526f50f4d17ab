//! Keywords without quotes, as the manuals of Oberon and Lua print them.

use crate::finding::{Check, Findings, Place};
use crate::syntax::{Literal, Rule, Term};
use grammar_tables::hash::Interner;

/// Fewer words without a rule than this are more likely to be missing tokens.
const LEAST: usize = 5;

/// Makes terminals of the words in `rules` that have no rule there or in `supplied`, if the file
/// quotes no word and has many such, all in capitals or else all in small letters.
pub fn quote(rules: &mut [Rule], supplied: &[Rule], findings: &mut Findings) {
    let mut defined = Interner::default();
    for rule in rules.iter().chain(supplied) {
        defined.insert(rule.name.value.as_str());
    }
    let (mut undefined, mut quotes_words) = (Vec::<(&str, Place)>::new(), false);
    for rule in rules.iter() {
        rule.walk(&mut |expr| match &expr.value {
            Term::Name(name) if !defined.contains(name.as_str()) => {
                undefined.push((name, expr.place))
            }
            Term::Literal(Literal::Text { text, .. }) => {
                quotes_words |= text.len() > 1 && text.chars().all(char::is_alphabetic)
            }
            _ => {}
        });
    }
    let all_in = |case: fn(char) -> bool| {
        let mut words = Interner::default();
        for (word, _) in undefined.iter().filter(|(word, _)| word.chars().all(case)) {
            words.insert(word.to_string());
        }
        (words.values.len() >= LEAST && !quotes_words).then_some(words)
    };
    let Some(words) = all_in(char::is_uppercase).or_else(|| all_in(char::is_lowercase)) else {
        return;
    };

    let place = undefined
        .iter()
        .find(|(word, _)| *word == words.values[0])
        .map_or(Place::Whole, |&(_, place)| place);
    findings.report(Check::Keywords, place, || {
        format!(
            "the file quotes no keyword, so these words without a rule are read as keywords: {}; \
             if one is not, give it a rule after the header",
            words.values.join(", ")
        )
    });
    for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        alternative.walk_mut(&mut |expr| match &expr.value {
            Term::Name(word) if words.contains(word) => expr.value = Term::text(word),
            _ => {}
        });
    }
}
