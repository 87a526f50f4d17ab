//! The `ambiguous` check, which needs the automata that trees are read from.

mod search;

use crate::automata::{Automata, Ends, States, alternatives};
use crate::finding::{Check, Findings, Level, Place};
use crate::model::expand::{Purpose, Variant, expand};
use crate::model::{Grammar, Lexicon};
use crate::plain::lower::lower;
use grammar_tables::{Class, Role, RuleId};
use search::{Event, Outcome};

/// Looks for an input with two trees in `grammar`, which is pruned. If it does look, it gives
/// the fewest symbols of an input that it could not clear.
pub fn check(
    Variant { grammar, emptiness }: &Variant,
    lexicon: &Lexicon,
    findings: &mut Findings,
) -> Option<usize> {
    if findings.level(Check::Ambiguous, Place::Whole) == Level::Allow {
        return None;
    }
    // Skipped text makes no ambiguity, and would only lengthen the search.
    let grammar =
        &expand(&Grammar { skip: None, ..grammar.clone() }, lexicon, emptiness, Purpose::Trees);
    let states = States::new(&Automata::new(
        grammar,
        lexicon,
        &lower(grammar, lexicon, &[]).nullable(),
        Ends::Distinct,
    ));
    let painter = Painter { grammar, lexicon, alternatives: alternatives(grammar) };
    let differ = |one: &[Event], other: &[Event]| {
        [one, other].iter().all(|tree| heeds_restrictions(grammar, tree))
            && painter.tree(one, true) != painter.tree(other, true)
    };
    let Outcome { uncleared_length, twins } = search::search(&states, differ);
    let Some([one, other]) = twins else { return Some(uncleared_length) };

    let rule = grammar.rule(painter.fork(&one, &other));
    let needs_numbers = painter.tree(&one, false) == painter.tree(&other, false);
    let symbols = one
        .iter()
        .filter_map(|event| if let Event::Symbol(class) = event { Some(*class) } else { None })
        .collect::<Vec<_>>();
    findings.report(Check::Ambiguous, rule.place, || {
        format!(
            "the grammar is ambiguous: the input {} has two trees, which part in `{}`\n  {}\n  {}\n\
             rewrite the rule so that only one fits",
            lexicon.example(&symbols),
            rule.name,
            painter.tree(&one, needs_numbers),
            painter.tree(&other, needs_numbers),
        )
    });
    Some(uncleared_length)
}

fn heeds_restrictions(grammar: &Grammar, tree: &[Event]) -> bool {
    let mut blocked = Vec::new();
    tree.iter().all(|&event| {
        match event {
            Event::Open(rule) => blocked.extend(&grammar.rule(rule).restriction),
            Event::Symbol(class) => return !blocked.drain(..).any(|set| set.contains(class)),
            Event::Close(_) => {}
        }
        true
    })
}

struct Painter<'a> {
    grammar: &'a Grammar,
    lexicon: &'a Lexicon,
    alternatives: Vec<(RuleId, usize)>,
}

impl Painter<'_> {
    /// The one-line form, with the number of each node's alternative if `numbered`.
    fn tree(&self, events: &[Event], numbered: bool) -> String {
        let (mut line, mut leaf) = (String::new(), None::<Vec<Class>>);
        for &event in events {
            match (event, self.role(event), &mut leaf) {
                (Event::Open(rule), Some(Role::Node), _) => {
                    line += &format!(" ({}", self.grammar.rule(rule).name)
                }
                (Event::Close(alt), Some(Role::Node), _) => {
                    let (rule, at) = self.alternatives[alt.index()];
                    line += &if numbered {
                        format!(" #{})", self.grammar.rule(rule).alternatives[at].index)
                    } else {
                        ")".into()
                    };
                }
                (Event::Open(_), Some(Role::Leaf), leaf) => *leaf = Some(Vec::new()),
                (Event::Close(_), Some(Role::Leaf), leaf) => {
                    line += &format!(" {}", self.lexicon.example(&leaf.take().unwrap_or_default()))
                }
                (Event::Symbol(class), _, Some(leaf)) => leaf.push(class),
                (Event::Symbol(class), _, None) => {
                    line += &format!(" {}", self.lexicon.example(&[class]))
                }
                _ => {}
            }
        }
        line.trim_start().into()
    }

    fn role(&self, event: Event) -> Option<Role> {
        match event {
            Event::Open(rule) => Some(self.grammar.rule(rule).role),
            Event::Close(alt) => Some(self.grammar.rule(self.alternatives[alt.index()].0).role),
            Event::Symbol(_) => None,
        }
    }

    /// The innermost of the user's rules that is open where two trees first differ.
    fn fork(&self, one: &[Event], other: &[Event]) -> RuleId {
        let mut open = Vec::new();
        for (&event, _) in one
            .iter()
            .zip(other)
            .take_while(|(a, b)| a == b)
            .filter(|(event, _)| self.role(**event) == Some(Role::Node))
        {
            match event {
                Event::Open(rule) => open.push(rule),
                _ => drop(open.pop()),
            }
        }
        open.pop().unwrap_or(self.grammar.start)
    }
}
