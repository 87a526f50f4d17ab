//! FIRST and FOLLOW as a student finds them: by going over all productions until nothing changes.
//!
//! The sets that a program gets come from [`first_follow`](crate::plain::first_follow), which needs
//! no rounds.

use super::Page;
use crate::base::bitset::ClassSet;
use crate::plain::Symbol;
use crate::plan::GrammarForms;
use grammar_tables::{Class, RuleId};

/// A table has no room for more columns.
const MOST_ROUNDS: usize = 10;

/// A set for each rule, in which [`Class::END`] stands for `ε`.
type Sets = Vec<ClassSet>;

/// The tables of the rounds of FIRST and of FOLLOW, with their headings.
pub(super) fn working(page: Page<'_>, forms: &GrammarForms<'_>) -> [String; 4] {
    let (plain, lookahead, terminals) = (forms.plain, forms.lookahead, forms.lexicon.class_sets());
    let is_used = plain.uses().reachable(forms.grammar.roots());
    let productions = || plain.productions().filter(|(head, _)| is_used[head.index()]);
    let empty = vec![ClassSet::default(); plain.rules.len()];

    let first = rounds(empty.clone(), |first| {
        for (head, body) in productions() {
            let own = first_of(body, first, &terminals);
            first[head.index()].add(&own);
        }
    });

    let final_first: Sets = plain.ids().map(|rule| lookahead.first_with_epsilon(rule)).collect();
    let mut at_first = empty;
    at_first[plain.start.index()] = epsilon();
    let follow = rounds(at_first, |follow| {
        for (head, body) in productions() {
            let mut after = follow[head.index()].clone();
            for symbol in body.iter().rev() {
                if let Symbol::Rule(rule) = symbol {
                    follow[rule.index()].add(&after);
                }
                let own = first_of(&[*symbol], &final_first, &terminals);
                after = concatenate(own, &after);
            }
        }
    });
    [
        "## Rounds of FIRST".into(),
        table(page, forms, &first),
        "## Rounds of FOLLOW".into(),
        table(page, forms, &follow),
    ]
}

/// The set of `ε` alone.
fn epsilon() -> ClassSet {
    let mut set = ClassSet::default();
    set.insert(Class::END);
    set
}

/// FIRST of a string that has a part with the set `first`, and then one with the set `rest`.
fn concatenate(first: ClassSet, rest: &ClassSet) -> ClassSet {
    if first.contains(Class::END) { first.without(&epsilon()).union(rest) } else { first }
}

fn first_of(string: &[Symbol], first: &Sets, terminals: &[ClassSet]) -> ClassSet {
    string.iter().fold(epsilon(), |before, symbol| match symbol {
        Symbol::Rule(rule) => concatenate(before, &first[rule.index()]),
        Symbol::Terminal(terminal) => concatenate(before, &terminals[terminal.index()]),
    })
}

/// The sets after the first round, and after each further one that changes them. It stops one past
/// [`MOST_ROUNDS`].
fn rounds(mut sets: Sets, round: impl Fn(&mut Sets)) -> Vec<Sets> {
    let mut all = Vec::new();
    while all.len() <= MOST_ROUNDS {
        round(&mut sets);
        if all.last() == Some(&sets) {
            break;
        }
        all.push(sets.clone());
    }
    all
}

fn table(page: Page<'_>, forms: &GrammarForms<'_>, rounds: &[Sets]) -> String {
    let shown = &rounds[..rounds.len().min(MOST_ROUNDS)];
    let titles = Vec::from_iter((1..=shown.len()).map(|number| format!("Round {number}")));
    let header = Vec::from_iter(["Rule"].into_iter().chain(titles.iter().map(String::as_str)));
    let row = |rule: RuleId| {
        let sets = shown.iter().map(|sets| page.set(&sets[rule.index()]));
        [forms.grammar.rule(rule).ident.clone()].into_iter().chain(sets).collect()
    };
    let ending = match rounds.len() > MOST_ROUNDS {
        true => "The later rounds are left out.".into(),
        false => format!("Round {} changes nothing.", rounds.len() + 1),
    };
    format!("{}\n\n{ending}", page.table(&header, forms.grammar.start_first().map(row)))
}
